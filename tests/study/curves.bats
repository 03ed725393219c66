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
