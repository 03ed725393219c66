#!/usr/bin/env bats
# The shipped results follow from the shipped samples.
load helpers

setup_file() {
    make -C "$ROOT" -j2 examples BUILD="${BUILD:-build}" EXAMPLES_OUT="$BATS_FILE_TMPDIR" >/dev/null
}

# same_numbers FILE VALUE ERROR: the two columns are as shipped, to a hundredth of the error.
same_numbers() {
    paste <(pick "$2" "$3" <"$ROOT/examples/$1") <(pick "$2" "$3" <"$BATS_FILE_TMPDIR/$1") | sed 's/nan/0/g' |
        holds 'abs(a - c) <= 0.01 * b + 1e-4 * abs(a) && abs(b - d) <= 0.02 * b'
}

@test "every study gives its shipped points, curve and parameters" {
    cd "$ROOT/examples"
    for study in paper/* improved/* strip; do
        same_numbers "$study/theta.tsv" theta theta_err
        same_numbers "$study/curve.tsv" theta theta_err
        for table in "$study"/parameters*.tsv; do same_numbers "$table" value err; done
        [ -s "$BATS_FILE_TMPDIR/$study/theta.png" ]
    done
}

@test "the smaller examples give their shipped tables" {
    cd "$ROOT/examples"
    for table in colloid/*.tsv; do same_numbers "$table" potential potential_err; done
    same_numbers transfer-matrix/sampled.tsv g g_err
    same_numbers aspect/aspect.tsv g14 g14_err
}

@test "periodic strips give theta(0) = -pi/12 within 3%, and the exact curve" {
    cd "$BATS_FILE_TMPDIR/strip"
    pick x theta theta_err <theta.tsv >ours
    parameter theta0 <parameters.tsv | near '-3.14159265 / 12' '0.03 * 3.14159265 / 12'
    awk '$1 == 0 { print $2 }' ours | near '-3.14159265 / 12' '0.03 * 3.14159265 / 12'
    theta-theory --curve strip --bc periodic --x "$(cut -d ' ' -f 1 ours | paste -sd ,)" | pick theta | paste ours - |
        holds 'abs(b - d) < 3 * c + 0.03 * 3.14159265 / 12'
}

@test "at full size, energies give the g of the lambda route" {
    pick energy energy_err lambda lambda_err <"$BATS_FILE_TMPDIR/energy/routes.tsv" | agree
}

@test "like walls attract at every x: the shift fit adds no bulk term to a tail that has died away" {
    pick theta theta_err <"$BATS_FILE_TMPDIR/improved/blume-capel-pp/curve.tsv" | holds 'a < b'
}
