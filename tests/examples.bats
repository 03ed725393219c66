#!/usr/bin/env bats
# The shipped results follow from the shipped samples.
load helpers

setup_file() {
    make -C "$ROOT" -j2 examples BUILD="${BUILD:-build}" EXAMPLES_OUT="$BATS_FILE_TMPDIR" >/dev/null
}

# same_numbers FILE VALUE ERROR [SHIPPED FILE]: the two columns are as shipped, to a hundredth of the error.
same_numbers() {
    paste <(pick "$2" "$3" <"${4:-$ROOT/examples/$1}") <(pick "$2" "$3" <"$BATS_FILE_TMPDIR/$1") | sed 's/nan/0/g' |
        holds 'abs(a - c) <= 0.01 * b + 1e-4 * abs(a) && abs(b - d) <= 0.02 * b'
}

@test "every study gives its shipped points, curve and parameters" {
    cd "$ROOT/examples"
    for study in best/*/; do
        same_numbers "$study/curve.tsv" theta theta_sys "$ROOT/lib/lab/curves/$(basename "$study").tsv"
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
    cd "$ROOT/examples"
    for table in colloid/*.tsv; do same_numbers "$table" potential potential_err; done
    for example in field-map weak-wall stripes; do same_numbers $example/theta.tsv theta theta_err; done
    same_numbers measurement/parameters.tsv value err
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

@test "like walls attract at every x: the fit adds no bulk term to a tail that has died away" {
    pick theta theta_err theta_sys <"$BATS_FILE_TMPDIR/improved/blume-capel-pp/curve.tsv" | holds 'a < sqrt(b ^ 2 + c ^ 2)'
}

@test "at full size, the stress gives the theta of the lambda route" {
    at_tc() { pick L1 x theta theta_err <"$BATS_FILE_TMPDIR/paper/$1/theta-10x60.tsv" | awk '$2 == 0 { print $3, $4 }'; }
    echo "$(at_tc ising-stress) $(at_tc ising-periodic)" | agree
}

@test "off the critical composition like walls attract more, a weak wall meets the three amplitudes, and stripes lie between" {
    cd "$BATS_FILE_TMPDIR"
    pick theta h_scaled <field-map/theta.tsv | sort -g | sed -n 1p | holds 'a < -10 && b < 0'
    pick L amplitude theta_err <weak-wall/theta.tsv | awk '$1 == 12 && $2 != "nan" { print $2, $3 }' | paste - <(printf '%s\n' 0.492 -0.820 5.613) | agree
    pick theta_low theta_high <stripes/theta.tsv | sed -n '1p; $p' | xargs | holds 'abs(a - 0.492) < 0.05 && d > 0.9 * 2.4 && d < 2.4'
}
