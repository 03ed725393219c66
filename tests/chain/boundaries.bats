#!/usr/bin/env bats
# Antiperiodic films, stronger surface bonds and a fixed aspect ratio, against exact values.
load ../support/helpers

# summed BETA WALL SEAM JS_LOWER JS_UPPER LOOSE: I of an Ising strip of 3 by 4 sites, by a sum over all states. The last
# is the strength of the bonds that stay within the loose layer.
summed() {
    awk -v beta="$1" -v wall="$2" -v seam="$3" -v lower="$4" -v upper="$5" -v loose="$6" '
        function log_z(L, wall, seam, lower, upper,    state, i, z, s, energy, sum) {
            for (state = 0; state < 2 ^ (3 * L); state++) {
                for (i = 0; i < 3 * L; i++) s[i] = 2 * (int(state / 2 ^ i) % 2) - 1
                for (energy = i = 0; i < 3 * L; i++) {
                    z = int(i / 3)
                    energy += s[i] * s[3 * z + (i + 1) % 3] * (z == 0 ? lower : z == L - 1 ? upper : 1)
                    energy += s[i] * ((z < L - 1 ? s[i + 3] : seam * s[i % 3]) + (z == 0 ? wall : 0))
                }
                sum += exp(beta * energy)
            }
            return log(sum)
        }
        BEGIN { printf "%.12g\n", (log_z(4, wall, seam, lower, upper) - log_z(3, wall, seam, lower, upper) - log_z(1, 0, 0, loose)) / 3 / beta }'
}

# each_strip SAMPLER...: lines of its I, the error, and the sum over all states.
each_strip() {
    while IFS='|' read -r options arguments; do
        # shellcheck disable=SC2086  # lists of words
        echo "$("$@" --model ising -L 4 --Lx 3 --Ly 1 --beta 0.4 $options | lambda-integrate | pick I I_err) $(summed 0.4 $arguments)"
    done <<STRIPS
--bc antiperiodic|0 -1 1 1 1
--bc +o --Js 2.5 --k0 1|1 0 1 2.5 1
--bc free --Js 0.3 --k0 3|0 0 0.3 0.3 1
--bc periodic --rho 1.333|0 1 1 1 0
--bc +o --Js 2 --rho 1.333 --k0 1|1 0 1 2 0
--bc antiperiodic --rho 1.333 --k0 3|0 -1 1 1 0
STRIPS
}

# torus_at_tc RHO: the exact theta(0), from the partition function of the conformal theory.
torus_at_tc() {
    awk -v rho="$1" 'function log_z(r,    q, n, sum, eta) {
            q = exp(-3.141592653589793 * r); eta = q ^ (1 / 12)
            for (n = 1; n < 60; n++) eta *= 1 - q ^ (2 * n)
            for (n = -9; n <= 9; n++) sum += q ^ ((n + 0.5) ^ 2) + (n % 2 ? 0 : 2 * q ^ (n ^ 2))
            return log(sum / eta)
        }
        BEGIN { print rho ^ 2 * (log_z(rho + 1e-4) - log_z(rho - 1e-4)) / 2e-4 }'
}

similar_tori() { # RHO ERROR L...
    "$(dirname "$(command -v collapse-fit)")/../solvable" similar-tori "$(awk -v rho="$1" 'BEGIN { print 1 / rho }')" "${@:2}"
}

@test "the transfer matrices and both samplers give the sum over all states" {
    each_strip exact-sample | holds 'abs(a - c) < 1e-8'
    each_strip mc-sample --sweeps 1000 | agree
    each_strip mc-sample --sweeps 5000 --algorithm hybrid | agree
}

@test "lists of Js and of rho give the exact values, in slopes and energies, in either direction of the transfer" {
    for film in '--model blume-capel --bc free --Js 0,1,2 -L 4,5 --Lx 24 --Ly 1' '--model ising --bc os -L 4,6 --Lx 3 --k0 1' \
        '--model ising --bc antiperiodic -L 4,6 --Lx 3' '--model ising --bc +o --Js 1,2 --rho 0.125,1 -L 4,8 --Ly 1'; do
        for measure in dH:dH energy:E; do
            read -ra options <<<"$film --beta 0.3 --measure ${measure%:*} --lambda 0,0.4,1"
            paste <(mc-sample "${options[@]}" --sweeps 1000 | pick "${measure#*:}" "${measure#*:}_err" flag) <(exact-sample "${options[@]}" | pick "${measure#*:}") |
                awk '$3 != "frozen" { print $1, $2, $4 }'
        done
    done | agree
}

@test "continuous spins agree with a plain Metropolis program" {
    direct=$(dirname "$(command -v mc-sample)")/../direct
    while IFS='|' read -r options arguments; do
        # shellcheck disable=SC2086  # lists of words
        echo "$(mc-sample -L 4 --Lx 3 --Ly 1 --k0 2 --beta 0.8 --lambda 0.3 --sweeps 2000 $options | pick dH dH_err) $("$direct" $arguments 1)"
    done <<STRIPS | agree
--model xy --bc antiperiodic|2 0 0 0 -1 2 0.8 0 0.3 1 1 0
--model xy --bc antiperiodic --rho 1.333 --algorithm hybrid|2 0 0 0 -1 2 0.8 0 0.3 1 1 1
--model phi4 --N 1 --bc antiperiodic|1 1.1 0 0 -1 2 0.8 0 0.3 1 1 0
--model phi4 --N 3 --bc free --Js 3 --rho 1.333|3 5.2 0 0 0 2 0.8 0 0.3 3 3 1
STRIPS
}

@test "continuous films of several widths in one call are those of separate calls" {
    film=(--model xy --bc +o --beta 0.45 --rho 0.25 --k0 1 --lambda 0.3 --sweeps 200)
    paste <(mc-sample "${film[@]}" -L 4,10 | pick dH dH_err) <(for L in 4 10; do mc-sample "${film[@]}" -L $L | pick dH dH_err; done) | agree
}

@test "antiperiodic strips give pi/6, and the exact curve" {
    for L in 4 5; do
        exact-sample --model ising --bc antiperiodic -L $L,$((2 * L)) --Lx 400 --Ly 1 --y -0.6:3:13 --lambda gauss:10 | lambda-integrate | force-diff
    done >forces
    # The corrections go as 1/l^2.
    theta-invert forces 2>/dev/null | pick L1 x theta | awk '$2 == 0 { print ($1 - 0.5) ^ 2, $3 }' | xargs |
        holds 'abs((c * d - a * b) / (c - a) - pi / 6) < 0.005'
    collapse-fit --print curve forces 2>/dev/null | pick x theta theta_err theta_sys | awk 'NR % 20 == 0' >fitted
    theta-theory --curve strip --bc antiperiodic --x "$(cut -d ' ' -f 1 fitted | paste -sd ,)" | pick theta | paste - fitted |
        awk '{ print $1, $3, $5 }' | holds 'abs(a - b) < 2.5 * c'
    theta-theory --curve strip --bc antiperiodic --x 0 | pick theta | near 'pi / 6' 1e-10
}

@test "Kaufman's tori give the exact amplitude at each aspect ratio, as one family" {
    for rho in 0.25 0.5 1 2; do similar_tori $rho 1e-3 8 16 32 | force-diff; done | collapse-fit --print parameters 2>/dev/null |
        awk '$1 == "theta0" { print $2, sqrt($3 ^ 2 + $4 ^ 2), $6 }' >found
    [ "$(wc -l <found)" -eq 4 ]
    while read -r value error rho; do echo "$value $error $(torus_at_tc "$rho")"; done <found | holds 'abs(a - c) < 2.5 * b && b < 0.01'
}

@test "thin tori cover the whole curve of very thick ones" {
    long
    for rho in 0.25 0.5 1 2; do
        similar_tori $rho 0 64 128 256 | force-diff | collapse-fit --print curve 2>/dev/null | pick x theta >thick
        for sizes in 8 '6 8 12' '8 16 32'; do for error in 1e-3 0; do
            # shellcheck disable=SC2086  # a list
            similar_tori $rho $error $sizes | force-diff | collapse-fit --print curve 2>/dev/null | pick x theta theta_err theta_sys |
                awk 'NR == FNR { x[NR] = $1; y[n = NR] = $2; next } $1 > x[1] && $1 < x[n] {
                    for (i = 2; x[i] < $1; i++) continue
                    print ($2 - y[i - 1] - (y[i] - y[i - 1]) * ($1 - x[i - 1]) / (x[i] - x[i - 1])) / sqrt($3 ^ 2 + $4 ^ 2 + 1e-8) }' thick -
        done; done
    done | holds 'abs(a) < 3'
}

@test "sampled square tori have no force at Tc, where pairs of one width get a warning" {
    for L in 4 6 8; do
        mc-sample --model ising --bc periodic -L $L,$((2 * L)) --Ly 1 --rho 1 --y -1:3:9 --sweeps 20000 --seed $L
    done | lambda-integrate | force-diff | collapse-fit --print parameters 2>/dev/null | total theta0 | holds 'abs(a) < 3 * b && b < 0.08'
    "$(dirname "$(command -v collapse-fit)")/../solvable" torus 1 0 8 16 | force-diff | collapse-fit 2>&1 >/dev/null | has 'sample with --rho'
}

@test "what makes no sense is refused by name, before any work" {
    film=(mc-sample --model ising -L "4,8" --y 0)
    fails 2 '--h: .*antiperiodic' "${film[@]}" --Lx 6 --bc antiperiodic --h 0.1
    fails 2 '--ray: .*antiperiodic' "${film[@]}" --Lx 6 --bc antiperiodic --ray 90
    fails 2 'stress .*antiperiodic' "${film[@]}" --Lx 6 --bc antiperiodic --measure stress
    fails 2 '--Js: .*open surface' "${film[@]}" --Lx 6 --bc ++ --Js 2
    fails 2 '--Js: .*open surface' "${film[@]}" --Lx 6 --bc periodic --Js 2
    fails 2 'k0 is 1' "${film[@]}" --Lx 6 --bc free --Js 0.5,1 --k0 1
    fails 2 'strip has no special transition' "${film[@]}" --Lx 6 --Ly 1 --bc +s
    for bc in +s os ss; do
        fails 2 'known for .* only' theta-theory --curve strip --bc $bc
    done
    fails 2 '--Js: ss needs it' mc-sample --model xy -L 4 --Lx 6 --y 0 --bc ss
    fails 2 '--rho: .*13.33 wide' "${film[@]}" --bc periodic --rho 0.3
    fails 2 '--rho: .*2 wide' "${film[@]}" --bc periodic --rho 2
    fails 2 'leave out --Lx' "${film[@]}" --bc periodic --rho 1 --Lx 16
    fails 2 'leave out --Ly' "${film[@]}" --bc periodic --rho 1 --Ly 4
    fails 2 'stress .*--rho' "${film[@]}" --bc periodic --rho 1 --measure stress
    fails 2 '--rho: .*spheres' mc-sample --model ising --bc ++ --sphere 2 --gap 3 --x 1 --rho 1
}

@test "a table whose widths contradict its rho is refused, and a curve at a fixed rho gives no force" {
    similar_tori 1 1e-3 8 16 >integrals
    fails 1 'stdin:2: .*rho' force-diff < <(sed '2s/\t1$/\t0.5/' integrals)
    force-diff integrals | collapse-fit --print curve >fitted 2>/dev/null
    fails 1 'infinitely wide' theta-force --xi 20 --Tc 300 --distance 100 fitted
}

@test "a surface is fitted as what it acts as, and one in the crossover is refused" {
    forces() { exact-sample --model ising -L 4,8 --Lx 3 --y -1:3:9 --lambda gauss:3 --k0 2 "$@" | lambda-integrate | force-diff; }
    for case in +o:0.5:+o +o:4:++ +s:4:++ +o:1.502:+s free:1.502:ss free:4:++ os:4:+o os:1:free; do
        IFS=: read -r bc Js limit <<<"$case"
        forces --bc "$bc" --Js "$Js" | collapse-fit --print curve 2>/dev/null | pick bc | has -Fx -- "$limit"
    done
    fails 1 'Js = 1.4 .*theta-invert --ladder' collapse-fit <(forces --bc +o --Js 1.4)
    fails 2 'Js = 2 .*is not known' plan-runs --budget 9 --model xy --bc free --Js 2 --y 0 </dev/null
    fails 1 'no common curve' collapse-fit <(forces --bc +o --Js 1,4)
}

@test "a study takes RHO, JS and the new boundaries, with sizes of its own or with a budget" {
    long
    study MODEL=ising BC=periodic LY=1 RHO='0.5 1' L='4 6' SWEEPS=300 Y=-1:3:9 OUT=fixed >/dev/null 2>&1
    study MODEL=ising BC=periodic LY=1 RHO='0.5 1' BUDGET=3 PLAN_FLAGS='--speed 0.2' Y=-1:3:9 OUT=planned tables >/dev/null 2>&1
    study FROM=fixed OUT=again tables >/dev/null 2>&1
    cmp <(rows fixed/parameters.tsv) <(rows again/parameters.tsv)
    [ -s fixed/theta0.png ]
    awk '$1 == "theta0" { print $2, sqrt($3 ^ 2 + $4 ^ 2), $6 }' {fixed,planned}/parameters.tsv |
        while read -r value error rho; do echo "$value $error $(torus_at_tc "$rho")"; done | tee found | agree
    [ "$(wc -l <found)" -eq 4 ]
    study MODEL=ising BC=antiperiodic LY=1 BUDGET=3 PLAN_FLAGS='--speed 0.2' OUT=seam tables >/dev/null 2>&1
    total theta0 <seam/parameters.tsv | holds 'abs(a - pi / 6) < 3 * b && b < 0.1'
    study MODEL=blume-capel BC=+o JS=3 BUDGET=5 PLAN_FLAGS='--speed 0.08' OUT=ordered tables >/dev/null 2>&1
    total theta0 <ordered/parameters.tsv | holds 'abs(a - like_walls) < 3 * b && b < 0.15'
}

@test "the shipped profiles locate the special transitions where they are built in, and too few profiles locate none" {
    for model in blume-capel ising; do
        echo "$(model-constants "$ROOT/examples/constants/$model"/profile-special-*.tsv | pick name value err sys | total Js)" \
            "$(mc-sample --model $model --bc +s -L 4 --Lx 3 --y 0 --lambda 0.5 --sweeps 32 2>/dev/null | pick Js)"
    done | holds 'abs(a - c) < 2 * b && b < 0.002'
    fails 1 'needs 4 thicknesses' model-constants "$ROOT"/examples/constants/ising/profile-special-{4,6,8}.tsv
    cat "$ROOT"/examples/constants/blume-capel/profile-special-*.tsv | pick model bc Lx Ly L beta z m m_err Js seed |
        awk 'BEGIN { print "model bc Lx Ly L beta z m m_err Js seed" } $10 < 1.405' >below
    fails 1 'does not seem to lie between Js = 1.38 and 1.4' model-constants below
}

@test "a random start leaves a strong surface ordered, so that it agrees with the ordered start" {
    forces() { mc-sample --model ising --bc free --Js 3 -L 4,8 --Lx 12 --y 0,1 --sweeps 500 "$@" | lambda-integrate | force-diff | pick g g_err; }
    paste <(forces) <(forces --start random) | agree
}

@test "the pilot takes thin films that suit the aspect ratios, and Make refuses others before it samples" {
    pilot() { plan-runs --model ising --bc periodic --y 0 --budget 100 --rho "$1" </dev/null; }
    [ "$(pilot 0.7 | pick L Lx | xargs)" = '21 30 14 20 7 10' ]
    fails 1 'aspect ratios' pilot 0.7,0.9
    fails 2 'above 0' pilot 0
    run -2 study L='4 5' RHO=0.4 SWEEPS=64 OUT=odd tables
    [[ $output == *'L = 5 would be 12.5 wide'* && ! -e odd/samples ]]
    run -2 study BC=+o JS=1.45 L=4 SWEEPS=64 OUT=between tables
    [[ $output == *'share no curve'* && ! -e between/samples ]]
}

@test "a surface that loses its order when it is heated still covers the curve of ++" {
    long
    for L in 4 6 8; do
        mc-sample --model blume-capel --bc +o --Js 1.7 -L $L,$((2 * L)) --Lx $((4 * L)) --k0 1 --y -1.5:4:12 --sweeps 2000 2>/dev/null
    done | lambda-integrate | force-diff | collapse-fit --print curve 2>/dev/null | pick x theta theta_err theta_sys | awk 'NR % 10 == 0' >fitted
    theta-theory --curve best --bc ++ --x "$(cut -d ' ' -f 1 fitted | paste -sd ,)" | pick theta | paste - fitted |
        awk '{ print $1, $3, sqrt($4 ^ 2 + $5 ^ 2) }' | holds 'abs(a - b) < 2.5 * c'
}
