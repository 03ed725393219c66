#!/usr/bin/env bats
# The shipped results follow from the shipped samples.
load ../support/helpers

setup_file() {
    [ -z "${LONG-}" ] || make -C "$ROOT" -j2 examples BUILD="${BUILD:-build}" EXAMPLES_OUT="$BATS_FILE_TMPDIR" >/dev/null
}

# same_numbers FILE VALUE ERROR [SHIPPED FILE]: the two columns are as shipped, to a hundredth of the error.
same_numbers() {
    paste <(pick "$2" "$3" <"${4:-$ROOT/examples/$1}") <(pick "$2" "$3" <"$BATS_FILE_TMPDIR/$1") | sed 's/nan/0/g' |
        holds 'abs(a - c) <= 0.01 * b + 1e-4 * abs(a) && abs(b - d) <= 0.02 * b'
}

@test "every study gives its shipped points, curve and parameters" {
    long
    cd "$ROOT/examples"
    for study in best/*/; do
        same_numbers "$study/curve.tsv" theta theta_sys "$ROOT/lib/curves/installed/$(basename "$study").tsv"
        same_numbers "$study/parameters.tsv" value err
    done
    for study in paper/* improved/* strip; do
        same_numbers "$study/theta.tsv" theta theta_err
        same_numbers "$study/curve.tsv" theta theta_err
        for table in "$study"/parameters*.tsv; do same_numbers "$table" value err; done
        [ -s "$BATS_FILE_TMPDIR/$study/theta.png" ]
    done
}

@test "the smaller examples give their shipped tables" {
    long
    cd "$ROOT/examples"
    for table in colloid/*.tsv derjaguin/*.tsv spheres/forces.tsv; do same_numbers "$table" potential potential_err; done
    same_numbers field-map/theta.tsv theta theta_err
    same_numbers virial/virial.tsv B2 B2_sys
    # A parameter that the data leave to its prior moves with the rounding, by more than its tiny statistical error.
    for example in weak-wall stripes aspect-ratio; do
        grep -E '^(name|theta0|x_peak|theta_peak)' $example/parameters.tsv >"$BATS_TEST_TMPDIR/shipped"
        grep -E '^(name|theta0|x_peak|theta_peak)' "$BATS_FILE_TMPDIR/$example/parameters.tsv" >"$BATS_FILE_TMPDIR/$example/results.tsv"
        same_numbers $example/results.tsv value err "$BATS_TEST_TMPDIR/shipped"
    done
    same_numbers measurement/parameters.tsv value err
    same_numbers transfer-matrix/sampled.tsv g g_err
    same_numbers aspect/aspect.tsv g14 g14_err
}

@test "periodic strips give theta(0) = -pi/12 within 3%, and the exact curve" {
    long
    cd "$BATS_FILE_TMPDIR/strip"
    pick x theta theta_err <theta.tsv >ours
    parameter theta0 <parameters.tsv | near '-pi / 12' '0.03 * pi / 12'
    awk '$1 == 0 { print $2 }' ours | near '-pi / 12' '0.03 * pi / 12'
    theta-theory --curve strip --bc periodic --x "$(cut -d ' ' -f 1 ours | paste -sd ,)" | pick theta | paste ours - |
        holds 'abs(b - d) < 3 * c + 0.03 * pi / 12'
}

@test "at full size, energies give the g of the lambda route" {
    long
    pick energy energy_err lambda lambda_err <"$BATS_FILE_TMPDIR/energy/routes.tsv" | agree
}

@test "like walls attract at every x in a study of thin films too" {
    long
    pick theta <"$BATS_FILE_TMPDIR/improved/blume-capel-pp/curve.tsv" | holds 'a < 0'
}

@test "at full size, the stress gives the theta of the lambda route" {
    long
    at_tc() { pick L1 x theta theta_err <"$BATS_FILE_TMPDIR/paper/$1/theta-10x60.tsv" | awk '$2 == 0 { print $3, $4 }'; }
    echo "$(at_tc ising-stress) $(at_tc ising-periodic)" | agree
}

@test "in a field like walls attract more, and stripes lie between +o and the mean of the two walls" {
    long
    cd "$BATS_FILE_TMPDIR"
    pick theta h_scaled <field-map/theta.tsv | sort -g | sed -n 1p | holds 'a < -10 && b < 0'
    parameter theta0 <stripes/parameters.tsv | cut -d ' ' -f 1 >amplitudes
    holds 'a > 0.492 && a < 2.4' <amplitudes
    sort -gc amplitudes
}

@test "Ising spins give the installed special and antiperiodic amplitudes, and a cube has no force at Tc" {
    long
    same_numbers boundaries/amplitudes.tsv theta0 theta0_error
    pick theta0 theta0_error installed installed_error <"$BATS_FILE_TMPDIR/boundaries/amplitudes.tsv" | agree
    awk '$1 == "theta0" && $6 == 1' "$BATS_FILE_TMPDIR/aspect-ratio/parameters.tsv" | total theta0 | holds 'abs(a) < 3 * b'
}

@test "the installed walls follow from their samples, and lead to the limits by themselves" {
    long
    limits=("$ROOT"/lib/curves/installed/ising-p[mop].tsv)
    theta-family "$BATS_FILE_TMPDIR/weak-wall/curve.tsv" "${limits[@]}" >"$BATS_FILE_TMPDIR/walls.tsv"
    same_numbers walls.tsv theta theta_sys "$ROOT/lib/curves/installed/ising-walls.tsv"
    # Each is the largest miss along a curve. Of some sixty independent pulls, one beyond 3.5 would be rare.
    theta-family --print checks "$BATS_FILE_TMPDIR/weak-wall/curve.tsv" "${limits[@]}" | pick miss_in_errors | grep -v nan | holds 'a < 3.5'
}

@test "the installed spheres follow from their samples, and each size follows from the others" {
    long
    paste <(pick value <"$ROOT/lib/spheres/installed.tsv") <(pick value <"$BATS_FILE_TMPDIR/spheres/fit") | holds 'abs(a - b) < 0.01'
    same_numbers spheres/checks.tsv predicted predicted_err
    pick pull <"$BATS_FILE_TMPDIR/spheres/checks.tsv" | holds 'abs(a) < 3.5'
}
