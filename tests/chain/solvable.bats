#!/usr/bin/env bats
# The best ansatz, on films whose corrections nobody planted: solvable ones, and parts of the shipped studies.
load ../support/helpers

ZETA3_OVER_PI=0.38262659603

solvable() {
    "$(dirname "$(command -v collapse-fit)")/../solvable" "$@"
}

# covered TRUTH [OPTION]...: theta0 of the forces on standard input lies within 2.5 total errors of that. It prints them.
covered() {
    collapse-fit --print parameters "${@:2}" 2>/dev/null | total theta0 | tee value | holds "abs(a - ($1)) < 2.5 * b"
    cut -d ' ' -f 2 value
}

shipped() { # STUDY
    local folder=$ROOT/examples/best/$1
    if [[ $1 == *-periodic ]]; then stress-theta "$folder"/stress-*.tsv; else force-diff "$folder"/integral-*.tsv; fi 2>/dev/null
}

headlines() { # [OPTION]...
    collapse-fit --print parameters "$@" 2>/dev/null | awk '$1 ~ /^(theta0|theta_peak|x_peak)$/ { print $1, $2, sqrt($3 ^ 2 + $4 ^ 2) }'
}

@test "exact tori are covered at any length, and long ones give -pi/12 to four digits" {
    for aspect in 1 2 3 4 64; do
        solvable torus $aspect 0 8 16 32 64 | force-diff | covered '-pi / 12' >error
    done
    holds 'a < 1e-4' <error
    solvable torus 3 0 8 16 32 64 | force-diff | collapse-fit --print budget 2>/dev/null | has 'theta0.*total.*wider films'
}

@test "a model of one's own gives its amplitude to a few per cent, without a peak, and --omega travels and helps" {
    solvable dirichlet 100 2e-4 8 12 16 24 >integrals
    force-diff integrals | covered "-$ZETA3_OVER_PI / 8" >unknown
    force-diff --omega 2 integrals | tee g | covered "-$ZETA3_OVER_PI / 8" | paste - unknown | holds 'a < 0.7 * b && b < 0.002'
    collapse-fit --print parameters g | parameter x_peak | has -x 'nan nan'
    fails 1 'omega is given as both' collapse-fit --omega 1 g
}

@test "the force in a single film is read, and a pair that lacks L2 is refused" {
    # The excess free energy alone has no bulk to subtract.
    solvable dirichlet 100 2e-4 6 8 12 | awk -v OFS='\t' 'NR == 1 { $7 = "theta"; $8 = "theta_err" } NR > 1 { $7 *= $6 * ($5 - 0.5) ^ 3; $8 = 2e-4 } 1' >theta
    covered "-$ZETA3_OVER_PI / 8" --omega 2 <theta | holds 'a < 0.002'
    sed '1s/\tL\t/\tL1\t/' theta >pair
    fails 1 'pair:2: .*needs L1 and L2' collapse-fit pair
    cut -f 1,2,4- theta >narrow
    fails 1 'Lx' collapse-fit narrow
    run -1 grep 'pass it through' failed.err
}

@test "Gaussian films are covered at any sizes and widths, however small their errors are" {
    long
    for case in dirichlet:-1/8 periodic:-1 antiperiodic:3/4; do for sizes in 4 '4 5 6' '8 16 32'; do for aspect in 1 3 8 64; do
        for error in 1e-3 0; do
            # shellcheck disable=SC2086  # a list
            solvable "${case%:*}" $aspect $error $sizes | force-diff --omega 2 | covered "${case#*:} * $ZETA3_OVER_PI"
        done
    done; done; done
}

@test "one thin pair keeps the measured Ls, and covers the whole study however precise it is" {
    shipped ising-po | awk 'NR == 1 || $5 == 4' | cut -f 1-13 >g
    for shrink in 1 100; do
        awk -v OFS='\t' -v shrink=$shrink 'NR > 1 { $12 /= shrink } 1' g >precise
        covered "$(parameter theta0 <"$ROOT/examples/best/ising-po/parameters.tsv" | cut -d ' ' -f 1)" <precise | holds 'a < 0.15'
        collapse-fit --print parameters precise 2>/dev/null | total Ls | holds 'abs(a - 1.4) < 0.1 && b > 0.1'
    done
}

# truth PEAK: the headlines of the whole study, for a part whose peak has the height PEAK. A curve that changes sign
# has a maximum and a minimum, and either may stand out in a part.
truth() {
    if awk -v peak="$1" '$1 == "theta_peak" { exit !($2 * peak < 0) }' whole; then
        grep theta0 whole
        awk -v peak="$1" '$2 * peak > most { most = $2 * peak; x = $1; theta = $2 } END { print "x_peak", x; print "theta_peak", theta }' points
    else
        cat whole
    fi
}

# A place may be off by three errors: the +o run of L = 16 has a row beside its peak that lies 3.1 errors low.
@test "each thickness of each shipped study, and its two thinnest, agree with the whole" {
    long
    for folder in "$ROOT"/examples/best/*/; do
        shipped "$(basename "$folder")" >g
        headlines g >whole
        collapse-fit --print curve g 2>/dev/null | pick x theta >points
        pick L1 <g | sort -nu >sizes
        for part in $(cat sizes) "$(first 2 <sizes | paste -sd '|')"; do
            awk -v part="^($part)$" 'NR == 1 || $5 ~ part' g | headlines >own
            truth "$(awk '$1 == "theta_peak" { print $2 }' own)" | paste own - | awk '$2 != "nan" { print ($2 - $5) / $3, $1 == "x_peak" ? 3 : 2.5 }'
        done
    done | tee pulls | holds 'abs(a) < b'
    awk '{ squares += $1 ^ 2 } END { print sqrt(squares / NR), NR }' pulls | holds 'a < 1.2 && b > 120'
}

@test "the number of pieces moves no result, and the curves of one model agree on g_tau" {
    long
    for study in ising-{pp,pm,po,free,periodic} xy-free; do
        shipped "$study" >g
        paste <(headlines --intervals 36 g) <(headlines --intervals 60 g) | awk '{ print $2, $3, $5, $6 }' | holds 'abs(a - c) < 0.3 * d && abs(b / d - 1) < 0.25'
        [[ $study == xy* ]] || collapse-fit --constants none --print parameters g 2>/dev/null | total g_tau >>curvatures
    done
    awk '{ value[NR] = $1; error[NR] = $2; sum += $1 / $2 ^ 2; weight += 1 / $2 ^ 2 }
        END { for (i = 1; i <= NR; i++) print value[i], error[i], sum / weight }' curvatures | agree
}

@test "the posterior has one peak: far starts end at the same result" {
    force-diff "$ROOT"/examples/improved/blume-capel-pm/integral-*.tsv >g
    headlines --constants none g >usual
    for start in -1:-2.5 5:2.5; do
        headlines --constants none --start Ls="${start%:*}" --start g_tau="${start#*:}" g | paste - usual | awk '{ print $2, $3, $5, $6 }' |
            holds 'abs(a - c) < 0.1 * d && abs(b / d - 1) < 0.1'
    done
}

@test "as a measured constant goes wrong, the result moves without a jump, and the forces win in the end" {
    long
    force-diff "$ROOT"/examples/improved/blume-capel-pp/integral-*.tsv >g
    for step in {0..16}; do
        table 'model name value err' "blume-capel:D=0.655 wall $(plant "print 0.95 + 0.05 * $step") 0.02" >constants
        collapse-fit --constants constants --print parameters g 2>/dev/null | total theta0
    done | tee results | awk 'NR > 1 { print $1 - value, $2, error } { value = $1; error = $2 }' | holds 'abs(a) < b + c'
    tail -n 1 results | holds 'abs(a - like_walls) < 2.5 * b'
}

# An inversion spreads flags to neighbouring rows, so they are cleared first.
@test "the same forces give the same fit, however they were inverted" {
    force-diff "$ROOT"/examples/improved/blume-capel-pm/integral-*.tsv | sed -E 's/\t(short|drift|,)+\t/\tok\t/' >g
    for options in '--tail constant' '--iterations 1'; do
        # shellcheck disable=SC2086  # a list
        theta-invert $options g 2>/dev/null | headlines --ansatz best | paste - <(headlines g) | awk '{ print $2, $3, $5, $6 }' |
            holds 'abs(a - c) < 0.05 * d && abs(b / d - 1) < 0.1'
    done
}

@test "too few nodes show in g_sys, in theta_sys and in the total error" {
    for nodes in 2 16; do
        exact-sample --model ising --bc +- -L 4,8 --Lx 200 --Ly 1 --y -1.5:1.5:7 --k0 2 --lambda gauss:$nodes | lambda-integrate | force-diff >g$nodes
    done
    paste <(pick g g_sys <g2) <(pick g g_sys <g16) | holds 'abs(a - c) < 2 * b && d < 1e-4'
    paste <(theta-invert g2 2>/dev/null | pick theta_sys) <(pick g_sys <g2) | holds 'a >= b'
    collapse-fit --print budget g2 2>/dev/null | has 'theta0.*total.*more nodes'
    stress-theta "$ROOT"/examples/best/xy-periodic/stress-{4x64,6x60}*.tsv | awk -v OFS='\t' '/^phi4/ { $12 = 0.05 } 1' |
        collapse-fit --print budget 2>/dev/null | has 'theta0.*total.*wider films, and more temperatures'
    force-diff "$ROOT"/examples/best/ising-pp/integral-*.tsv | pick g_sys | holds 'a == 0'
}

@test "a periodic film may belong to two pairs, at different temperatures" {
    folder=$ROOT/examples/best/xy-periodic
    for pair in 4x64 8x64; do stress-theta "$folder"/stress-$pair*.tsv | pick L1 beta theta; done >apart
    stress-theta "$folder"/stress-{4x64,8x64}*.tsv | pick L1 beta theta | diff - apart
    awk 'NR == 1 || $5 != 8' "$folder"/stress-4x64*.tsv >lonely
    fails 1 'L=4 .* has no partner' stress-theta lonely
}

@test "a random wall without a mean field lies on the curve of an open surface" {
    long
    for L in 4 6 8; do
        mc-sample --model blume-capel --bc ++ --pattern random:0.5 -L $L,$((2 * L)) --Lx $((4 * L)) --k0 -2 --y -1.5:1.5:7 --sweeps 600
    done | lambda-integrate | force-diff >g
    covered 0.497 <g | holds 'a < 0.3'
    collapse-fit --print curve g 2>/dev/null | pick bc | sort -u | has -x +o
    sed 's/random:0.5/random:0.3/' g >biased
    fails 1 'different scaled states' collapse-fit biased
}
