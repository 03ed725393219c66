#!/usr/bin/env bats
# Real spheres, flakes, and potentials from a table.
load ../support/helpers

like_walls() {
    theta-theory --curve best --bc ++ >like
}

@test "a small sphere has the force that was simulated, and not Derjaguin's" {
    like_walls
    samples=$ROOT/examples/spheres
    sphere-force --rings "$samples/rings-4.6.tsv" "$samples/integral-sphere-4.6-pp-0.377.tsv" | pick gap radius xi distance force force_err force_sys >simulated
    read -r _ radius xi distance force error systematic < <(grep '^8 ' simulated)
    # At this Tc, a force in fN is one in kT/nm.
    sphere=(theta-force --geometry sphere-plate --radius "$radius" --xi "$xi" --distance "$distance" --Tc 0.0724297 like)
    "${sphere[@]}" 2>/dev/null | tee real | pick force | holds "abs(a - $force) < 2 * sqrt($error ^ 2 + $systematic ^ 2) && $systematic < 0.06 * abs(a)"
    pick flag <real | has -x ok
    "${sphere[@]}" --derjaguin 2>/dev/null | tee approximate | pick force | holds "a / $force < 0.8"
    pick flag <approximate | has -x derjaguin
}

@test "the force is known to 3% near a wall and to 5% in a pair, wherever the potential exceeds 0.05 kT" {
    for bc in ++ +-; do
        theta-theory --curve best --bc $bc >curve
        for case in sphere-plate:0.03 spheres:0.05; do for xi in 0.3 1 3 10 30 100 300 700 1000 1500 3000 10000; do
            theta-force --geometry "${case%:*}" --radius 100 --xi $xi --Tc 300 curve \
                --distance "$(awk -v xi=$xi 'BEGIN { for (D = 0.01; D < 13 * xi; D *= 1.1) printf "%g,", D; print 13 * xi }')" 2>/dev/null |
                pick potential force force_err force_sys | holds "abs(a) < 0.05 || c ^ 2 + d ^ 2 < (${case#*:} * b) ^ 2"
        done; done
    done
}

@test "the true force is the slope of the true potential" {
    for bc in ++ +-; do
        theta-theory --curve best --bc $bc >curve
        for bodies in 'sphere-plate --radius 8' 'spheres --radius 8' 'spheres --radius 3 --radius2 40'; do
            # shellcheck disable=SC2086  # several words
            theta-force --geometry $bodies --xi 5,50 --Tc 300 --distance 11.99,12,12.01 curve | pick potential force | xargs -n 6 |
                awk '{ print ($1 - $5) / 0.02 * 1.380649e-23 * 300 / 1e-24 / $4 }'
        done
    done | near 1 1e-3
}

@test "a sphere near a far larger one is a sphere near a wall" {
    like_walls
    paste <(theta-force --geometry spheres --radius 5 --radius2 1e6 --xi 10 --distance 1,10,40 like | pick potential potential_sys) \
        <(theta-force --geometry sphere-plate --radius 5 --xi 10 --distance 1,10,40 like | pick potential potential_sys) |
        holds 'abs(a / c - 1) < 1e-3 && abs(b / d - 1) < 0.02'
}

@test "where the ratio is only guessed, its size is in sys and a small sphere is flagged" {
    for curve in '--bc +o' '--wall 3' '--class xy --bc free'; do
        # shellcheck disable=SC2086  # several words
        theta-theory --curve best $curve >table
        theta-force --geometry sphere-plate --radius 4 --xi 20 --distance 4 table 2>/dev/null | tee small | pick flag | has -x derjaguin
        pick potential potential_sys <small | holds 'b > 0.3 * abs(a)'
        theta-force --geometry sphere-plate --radius 2000 --xi 20 --distance 30 table | pick flag | has -x ok
    done
}

@test "the fit gives back the xi of a nanoparticle, where Derjaguin's approximation does not" {
    like_walls
    pair=(--geometry spheres --radius 15)
    theta-force "${pair[@]}" --xi 10 --distance 5:50:46 like |
        awk -v OFS='\t' 'NR == 1 { print "distance", "potential", "potential_err" } /^[0-9]/ { print $1, $6 + exp((10 - $1) / 2), 0.01 }' >measured
    fit=(potential-fit --curve like "${pair[@]}" --fix slope=0 --print parameters measured)
    "${fit[@]}" >true
    parameter xi <true | near 10 0.02
    awk '$1 == "xi" { print $4, $7 }' true | has -E '^0\.[0-9]+ ok$'
    "${fit[@]}" --derjaguin 2>/dev/null | pick flag | sort -u | has derjaguin
}

@test "a flake has its area times the energy of the film" {
    # theta = u^3 exp(-u) gives P = kT exp(-u)/xi^3, and U = area exp(-u)/xi^2.
    plant 'print "x", "theta"; for (u = 0; u < 30; u += 0.02) print u ^ (1 / nu), u ^ 3 * exp(-u)' >curve
    theta-force --area 1e6 --xi 50 --xi0 0.2 --Tc 300 --distance 25,100,180 curve >flake
    pick distance potential potential_sys <flake | holds 'abs(b / (400 * exp(-a / 50)) - 1) < 1e-4 && abs(c / b - 0.1 * a / (a + 50)) < 1e-3'
    pick pressure force <flake | holds 'abs(a * 1e-12 / 1e-15 / b - 1) < 1e-9'
    theta-force --area 400 --xi 50 --distance 25 curve 2>/dev/null | pick flag | has -x derjaguin
    fails 2 '--area goes with --geometry plates' theta-force --area 400 --geometry spheres --radius 5 --xi 50 --distance 25 curve
    fails 2 'without an --area' potential-fit --curve curve --geometry plates flake
}

# A flake of 4 square micrometres, with the planted film above at xi = 30 nm, a retarded attraction, and its own weight.
flake_data() {
    plant 'print "x", "theta"; for (u = 0; u < 30; u += 0.02) print u ^ (1 / nu), u ^ 3 * exp(-u)' >curve
    plant 'print "distance", "potential"; for (D = 60; D < 900; D *= 1.03) print D, -3e8 / D ^ 3 / (1 + 50 / D)' >retarded
    plant 'print "distance", "count"
        for (D = 121; D < 400; D += 2) {
            U = 4e6 / 900 * exp(-D / 30) + exp((170 - D) / 8) - 3e8 / D ^ 3 / (1 + 50 / D) + 0.01 * D
            weight[D] = exp(-U); sum += weight[D]
        }
        for (D = 121; D < 400; D += 2) { mean = 2e5 * weight[D] / sum; count = int(mean + sqrt(mean) * gauss() + 0.5); print D, (count > 0 ? count : 0) }' >heights
}

@test "the heights of a flake give its xi, with a dispersion force from a table" {
    flake_data
    fit=(potential-fit --curve curve --geometry plates --area 4e6 --fix debye=8 --fix contact=170 --print parameters heights)
    "${fit[@]}" --add retarded >with
    parameter xi <with | holds 'abs(a - 30) < 3.5 * b && b < 0.3'
    pick flag <with | sort -u | has -x ok
    "${fit[@]}" --add retarded --free added --fix slope=0.01 | parameter added | holds 'abs(a - 1) < 3.5 * b && b < 0.1'
    "${fit[@]}" 2>&1 >/dev/null | has 'chi2/dof is .* the misfit is largest'
    awk 'NR == 1 || $1 > 200' retarded >short
    fails 1 'short: this potential runs from 20[0-9.]* to' "${fit[@]}" --add short
    fails 2 'which --add gives' "${fit[@]}" --free added
    fails 2 'not for a flake' "${fit[@]}" --fix exposure=3
}

@test "a table adds to the potential of theta-force and of pair-table" {
    like_walls
    plant 'print "distance", "potential"; for (D = 10; D < 900; D *= 1.03) print D, -520 / 6 / D' >own
    pair=(theta-force --geometry spheres --radius 1040 --xi 20 --Tc 300 --distance 30:600:200 like)
    "${pair[@]}" --add own | tee total | pick distance potential total_potential | holds 'abs(c - b + 520 / 6 / a) < 1e-5'
    pick distance force total_force <total | holds 'abs((c - b) / (-520 / 6 / a ^ 2 * 4141.947) - 1) < 1e-3'
    "${pair[@]}" >casimir
    well=(pair-table --debye 12 --contact 95 --print parameters casimir)
    paste <("${well[@]}" --add own 2>/dev/null | pick depth) <("${well[@]}" --hamaker 1 2>/dev/null | pick depth) | holds 'abs(a - b) < 1e-4'
    awk 'NR <= 2 || NR % 30 == 0' own >coarse
    "${pair[@]}" --add coarse 2>&1 >/dev/null | has 'coarse: the rows lie so far apart'
    sed 3p own >twice
    fails 1 'twice:[34]: this distance stands in line [34] too' "${pair[@]}" --add twice
    table 'name value err' 'debye 12 0' 'contact 95 0' 'added 1 0.1' >fitted
    fails 2 'give that to --add here too' pair-table --parameters fitted total
    fails 2 'fit with added fixed' pair-table --parameters fitted --add own total
}

@test "a table to add is refused or doubted if it has the wrong units, ends too soon, or would be lost" {
    like_walls
    flake=(theta-force --area 1e6 --xi 20 --distance "60,95,200" like)
    plant 'print "distance", "potential"; for (D = 30; D < 3000; D *= 1.1) print D, -1e6 / D ^ 3' >good
    awk -v OFS='\t' 'NR > 1 { $1 /= 1000 } 1' good >micrometres
    fails 2 'micrometres: this potential runs from 0.03 to' "${flake[@]}" --add micrometres
    awk -v OFS='\t' 'NR > 1 { $2 *= 4e-21 } 1' good >joules
    "${flake[@]}" --add joules 2>&1 >/dev/null | has 'joules: this potential never exceeds'
    plant 'print "distance", "potential"; for (D = 30; D <= 90; D += 10) print D, 0.05 * (90 - D)' >crossing
    fails 2 'crossing: this potential runs from 30 to 90' "${flake[@]}" --add crossing
    sed 1d good >headless
    fails 1 'needs the header: distance potential' "${flake[@]}" --add headless
    fails 2 'takes one table' "${flake[@]}" --add good --add joules
    theta-force --geometry spheres --radius 500 --xi 20 --distance 40:300:60 --add good like >summed
    fails 1 'summed:[0-9]+: .*give --add to pair-table' pair-table --debye 8 --contact 70 summed
}

@test "pair-table takes neither lattice spheres nor the repulsion of a flake" {
    fails 1 'in lattice spacings' pair-table --debye 0.5 --contact 6 "$ROOT/examples/spheres/forces.tsv"
    flake_data
    potential-fit --curve curve --geometry plates --area 4e6 --fix debye=8 --fix contact=170 --add retarded --print parameters heights >flake
    fails 1 'flake: these are the parameters of a flake' pair-table --parameters flake --add retarded /dev/null
}

@test "the error of a small sphere is continuous at Tc, and grows below it" {
    like_walls
    theta-force --geometry spheres --radius 10 --xi0 0.2 --Tc 307 --T 307,306.99999999999,306.99 --distance 20 like 2>/dev/null | pick potential_sys | xargs |
        holds 'b < 1.5 * a && c > 20 * a'
}
