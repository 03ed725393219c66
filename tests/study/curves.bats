#!/usr/bin/env bats
# The installed curves obey the theorems.
load ../support/helpers

@test "identical surfaces attract at every x, with a force that falls with the distance" {
    for curve in ising:++ ising:free ising:ss ising:periodic xy:free xy:periodic heisenberg:periodic; do
        for side in -1 1; do
            theta-theory --curve best --class "${curve%:*}" --bc "${curve#*:}" --x "$side:$((side * 80)):400" | pick x theta nu |
                awk '{ force = $2 / ($1 * $1) ^ (1.5 * $3) } NR > 1 { print force, last } { last = force }' | holds 'a < 0 && a > b'
        done
    done
}

@test "the installed curves have no corner, and their peaks lie where the fits say" {
    for study in "$ROOT"/examples/best/{ising-*,xy-free}/; do
        read -r class bc < <(pick class bc <"$ROOT/lib/curves/installed/$(basename "$study").tsv" | sort -u)
        theta-theory --curve best --class "$class" --bc "$bc" --x -50:50:20001 | pick x theta >fine
        # At a corner the slope of ln |theta| jumps, however short the steps are. A curve with a zero is taken as it is.
        awk -v bc="$bc" '{ f = bc ~ /^(antiperiodic|os)$/ ? $2 : log($2 * $2) / 2; slope = (f - last) / 0.005 } NR > 2 { print slope - before } { last = f; before = slope }' fine | holds 'abs(a) < 0.05'
        awk '$2 * $2 > most { most = $2 * $2; at = $1 } END { print at }' fine | near "$(parameter x_peak <"$study/parameters.tsv" | cut -d ' ' -f 1)" 0.015
    done
}

installed() { # OPTION...: theta and its total error
    theta-theory --curve best "$@" | pick theta theta_err theta_sys | awk '{ print $1, sqrt($2 ^ 2 + $3 ^ 2) }'
}

@test "the periodic amplitudes follow from the energies alone too, without the stress and the fit" {
    while read -r class beta_c nu; do
        awk -v beta_c="$beta_c" -v nu="$nu" -f "$ROOT/tests/support/amplitude.awk" "$ROOT/examples/best/$class-periodic"/stress-*.tsv >energy
        installed --class "$class" --bc periodic --x 0 | paste - energy | holds 'abs(a - c) < 2 * b && d < b'
    done <<CASES
ising 0.387721735 0.62997
xy 0.50874988 0.67169
heisenberg 0.68798521 0.71164
CASES
}

# The energies' a + b/L^2 means an excess free energy of a/(2 L^2) + 14 b/(31 L^4), and a force is its step from L to L - 1.
@test "the lambda route at Tc finds the force that the energies of periodic Ising films predict" {
    folder=$ROOT/examples/best/ising-periodic
    awk -v beta_c=0.387721735 -v nu=0.62997 -f "$ROOT/tests/support/amplitude.awk" "$folder"/stress-*.tsv | awk '
        function excess(L) { return $1 / 2 / L ^ 2 + 14 / 31 * $3 / L ^ 4 }
        { print 7.5 ^ 3 * (excess(7) - excess(8) - excess(15) + excess(16)), $2 }' >predicted
    force-diff "$folder"/lambda-8x80-*.tsv | pick g g_err | paste - predicted | holds 'abs(a - c) < 2.5 * sqrt(b ^ 2 + d ^ 2) && b < 0.002 * abs(a)'
}

# Both tails are the exchange of one particle between the walls, and the two studies share no sample.
@test "far above Tc, like walls attract as strongly as opposite ones repel" {
    paste <(installed --bc ++ --x 30,40,50) <(installed --bc +- --x 30,40,50) | holds 'abs(a + c) < 2.5 * sqrt(b ^ 2 + d ^ 2) && b < 0.04 * abs(a)'
}
