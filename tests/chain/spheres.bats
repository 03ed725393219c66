#!/usr/bin/env bats
# Spheres: their sampling, their radius, and their force.
load ../support/helpers

SAMPLES=$ROOT/examples/spheres

# free STATES BETA LX LY L WALL [RADIUS HEIGHT SPIN]...: the exact free energy of a box.
free() {
    "$ROOT/$BUILD/boxsum" "$@"
}

# exact_step STATES BETA LX LY L WALL RADIUS SPIN UPPER [LOWER]: the work to remove a layer below the upper sphere, less
# that in the empty box. UPPER and LOWER are the heights of the centres.
exact_step() {
    local box=("${@:1:4}") lower=()
    [ -z "${10-}" ] || lower=("$7" "${10}" 1)
    echo "$(free "${box[@]}" $(($5 - 1)) "$6" "$7" $(($9 - 1)) "$8" "${lower[@]}") $(free "${box[@]}" "$5" "$6" "$7" "$9" "$8" "${lower[@]}")" \
        "$(free "${box[@]}" $(($5 - 1)) "$6") $(free "${box[@]}" "$5" "$6")" | awk '{ printf "%.9f\n", $1 - $2 - $3 + $4 }'
}

steps() {
    mc-sample "$@" 2>/dev/null | lambda-integrate | sphere-force 2>/dev/null | pick step step_err
}

@test "the steps agree with the sum over all states of tiny boxes" {
    {
        paste <(steps --model ising --bc ++ --sphere 1 --gap 2,3 -L 7 --Lx 4 --beta 0.2 --sweeps 4000) \
            <(for centre in 4 5; do exact_step 2 0.2 4 4 7 1 1 1 $centre; done)
        paste <(steps --model ising --bc +- --spheres 1 --gap 3 -L 11 --Lx 4 --beta 0.21 --sweeps 4000 --seed 2) <(exact_step 2 0.21 4 4 11 0 1 -1 9 3)
        paste <(steps --model blume-capel --bc +- --sphere 0.5 --gap 2,3 -L 6 --Lx 3 --beta 0.38 --sweeps 4000 --seed 3) \
            <(for centre in 3 4; do exact_step 3 0.38 3 3 6 1 0.5 -1 $centre; done)
        paste <(steps --model blume-capel --bc ++ --spheres 0.5 --gap 3 -L 7 --Lx 3 --beta 0.38 --sweeps 4000 --seed 4) <(exact_step 3 0.38 3 3 7 0 0.5 1 6 2)
        paste <(steps --model ising --bc +- --spheres 2.3 --gap 4 -L 17 --Lx 12 --Ly 1 --beta 0.42 --sweeps 8000 --seed 5) <(exact_step 2 0.42 12 1 17 0 2.3 -1 14 5)
    } | tee rows | agree
    [ "$(wc -l <rows)" = 7 ]
    holds 'b < 0.05 * abs(c)' <rows
}

# The values are from a separate program, which has one chain of plain Metropolis steps for each box.
@test "a sphere above a wall has the steps of an independent simulation" {
    paste <(steps --model blume-capel --bc ++ --sphere 4.6 --gap 2,3,5,7 -L 28 --Lx 28 --beta 0.358590 --sweeps 500) \
        <(printf '%s\n' '-2.182 0.004' '-1.2951 0.0025' '-0.5147 0.0016' '-0.2064 0.0015') | agree
}

@test "a run with spheres goes on from its checkpoint, on any number of threads" {
    run=(mc-sample --model blume-capel --bc +- --spheres 1.5 --gap "3,4" -L 14 --Lx 8 --x "1,2" --warmup 40)
    "${run[@]}" --sweeps 128 --threads 1 | rows >whole
    "${run[@]}" --sweeps 64 --checkpoint saved >/dev/null
    "${run[@]}" --sweeps 128 --checkpoint saved --threads 2 | rows | cmp - whole
    fails 1 'gap' "${run[@]}" --sweeps 128 --checkpoint saved --gap 3,5
    fails 1 'spheres' "${run[@]}" --sweeps 128 --checkpoint saved --spheres 1.8
}

@test "spheres that make no sense are refused before any work" {
    run=(mc-sample --model ising --bc ++ --x 1)
    fails 2 'does not fit a box of 6 x 6' "${run[@]}" --sphere 3 --gap 3 --Lx 6
    fails 2 'does not fit a box of L = 9' "${run[@]}" --sphere 3 --gap 3 -L 9
    fails 2 'touches the loose layer' "${run[@]}" --sphere 3 --gap 1,4
    fails 2 'touches the loose layer' "${run[@]}" --spheres 3 --gap 2
    fails 2 '--gap is required' "${run[@]}" --sphere 3
    fails 2 'no sphere' "${run[@]}" --gap 3 -L 4 --Lx 8
    fails 2 'below Tc' "${run[@]}" --sphere 3 --gap 3 --x -1
    fails 2 '--h does not go with spheres' "${run[@]}" --sphere 3 --gap 3 --h 0.1
    fails 2 'must be \+\+ or \+-' "${run[@]}" --sphere 3 --gap 3 --bc free
    fails 2 'ising and blume-capel' "${run[@]}" --sphere 3 --gap 3 --model xy
    fails 2 'sphere' exact-sample --model ising --bc ++ --x 1 --sphere 1 --gap 2 -L 7 --Lx 4
}

@test "the stages tell tables of spheres from those of films" {
    sample=$SAMPLES/integral-sphere-3.2-pp-0.366.tsv
    fails 1 'table is for sphere-force' force-diff "$sample"
    fails 1 'table is for force-diff' sphere-force "$ROOT"/examples/best/ising-pp/integral-8x*.tsv
    awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "gap") gap = i } $gap != "nan"' "$sample" >lonely
    fails 1 'lonely:[0-9]+: .* has no partner' sphere-force lonely
    fails 1 'rings of each size' sphere-force --print fit "$sample"
    mc-sample --model ising --bc +- --sphere 2 --y 0 --measure rings --sweeps 32 --warmup 0 >opposite 2>/dev/null
    fails 1 'a radius is measured from the rings of --sphere with --bc \+\+' sphere-force --rings opposite --print radii
}

@test "a measured radius shrinks the error, and lies within that of the guess" {
    sample=$SAMPLES/integral-sphere-4.6-pp-0.366.tsv
    sphere-force "$sample" 2>warnings | pick radius force_sys >guessed
    has 'only guessed' <warnings
    sphere-force --rings "$SAMPLES/rings-4.6.tsv" "$sample" | pick radius force_sys >measured
    paste guessed measured | sed 1,2d | holds 'abs(a - c) < 0.3 && d < b / 2'
}

@test "the potential is the sum of the steps, also where the gaps are far apart" {
    mc-sample --model blume-capel --bc ++ --sphere 2.3 --gap 3:14:12 --beta 0.35 --sweeps 400 2>/dev/null | lambda-integrate >all
    sphere-force all 2>/dev/null >whole
    # The potential in the middle of the first step lacks about half of that step.
    echo "$(pick step <whole | awk '{ sum += NR == 1 ? 0.44 * $1 : $1 } END { print sum }') $(pick potential <whole | first 1)" | holds 'abs(a / b - 1) < 0.015'
    awk -F '\t' 'NR == 1 { for (i = 1; i <= NF; i++) if ($i == "gap") gap = i } NR == 1 || $gap ~ /^(3|5|8|nan)$/' all | sphere-force 2>/dev/null >few
    echo "$(pick potential <whole | first 1) $(pick potential <few | first 1)" | holds 'abs(a / b - 1) < 0.02'
}

# disc_step BODIES SIGN GAP: the exact step at Tc, for discs of the nominal radius 4.6, which hold 69 sites. A wall of the
# square lattice acts as if it lay (1 + 1/sqrt(2))/2 behind its place, and so does the rim of a disc of that area.
disc_step() {
    awk -v n="$1" -v sign="$2" -v gap="$3" '
        function free(D,    c, q, even, odd, k) {
            c = n == 1 ? 1 + D / R : (D + 2 * R) ^ 2 / (2 * R * R) - 1
            q = (c + sqrt(c * c - 1)) ^ -2; even = 1; odd = sqrt(2) * q ^ (1 / 16)
            for (k = 1; k < 200; k++) { even *= 1 + q ^ (k - 0.5); odd *= 1 + q ^ k }
            return -log(even + sign * odd)
        }
        BEGIN {
            wall = (1 + sqrt(0.5)) / 2; R = sqrt(69 / 3.14159265) - wall
            D = gap + n * (4.5 - R) + (2 - n) * wall
            print free(D - 1) - free(D)
        }'
}

# The lattice adds a few percent, and so does the box.
@test "discs at Tc have the exact potential of conformal field theory" {
    long
    discs=(--model ising --Ly 1 --y 0 --gap "6,10" --sweeps 8000)
    {
        paste <(steps "${discs[@]}" --bc ++ --sphere 4.6 -L 128 --Lx 128) <(for gap in 6 10; do disc_step 1 1 $gap; done)
        paste <(steps "${discs[@]}" --bc +- --sphere 4.6 -L 128 --Lx 128) <(for gap in 6 10; do disc_step 1 -1 $gap; done)
        paste <(steps "${discs[@]}" --bc +- --spheres 4.6 -L 192 --Lx 192) <(for gap in 6 10; do disc_step 2 -1 $gap; done)
    } | holds 'abs(a - c) < 3 * b + 0.06 * abs(c) && b < 0.1 * abs(c)'
}

@test "the radius of a disc is right within its error, although the box bends its far rings" {
    mc-sample --model ising --Ly 1 --y 0 --bc ++ --sphere 4.6 --measure rings --sweeps 4000 2>/dev/null >rings.tsv
    sphere-force --rings rings.tsv --print radii | pick radius radius_err radius_sys | holds '(a - 3.83) ^ 2 < 4 * (b * b + c * c) && c < 0.5'
}

# Ising spins have the leading correction to scaling, which their systematic error must cover.
@test "Ising spins give the force that Blume-Capel spins have installed" {
    long
    mc-sample --model ising --bc ++ --sphere 3.2 --y 0 --measure rings --sweeps 1500 2>/dev/null >rings.tsv
    for bc in ++ +-; do mc-sample --model ising --bc $bc --sphere 3.2 --gap 6,9 --x 1 --sweeps 500; done 2>/dev/null |
        lambda-integrate | sphere-force --rings rings.tsv | pick force force_sys installed | holds 'abs(a - c) < b && abs(a / c - 1) < 0.2'
}

@test "the systematic error covers a box that is too narrow" {
    long
    for width in 14 20 36; do
        mc-sample --model blume-capel --bc ++ --sphere 3.2 --gap 8 --beta 0.3827 -L 28 --Lx $width --sweeps 600 2>/dev/null | lambda-integrate |
            sphere-force --rings "$SAMPLES/rings-3.2.tsv" | pick force force_sys
    done >forces
    for row in 1 2; do sed -n "${row}p; 3p" forces | xargs; done | holds 'abs(a - c) < 2 * sqrt(b * b - d * d) && a / c < 0.95'
}

@test "one Make line gives the force and the potential, and a new setting reruns only what depends on it" {
    run=(make -s -f "$ROOT/pipelines/spheres.mk" OUT=out RADIUS=2.3 X=1 GAP="3 5" RING_SWEEPS=200)
    "${run[@]}" SWEEPS=100 | has potential_sys
    pick force potential force_sys installed <out/force.tsv | holds 'a < 0 && b < a && abs(a - d) < 2 * c'
    head -c 4 out/force.png | has PNG
    "${run[@]}" SWEEPS=100 BC=+- | sed -n 's|^  making out/||p' | xargs | has -x 'slope.tsv integral.tsv force.tsv force.png'
    ("${run[@]}" GAP=1 2>&1 || echo refused) | grep -c 'touches the loose layer\|^refused' | has -x 2
}

@test "a run that is too short for the box to forget its start is flagged" {
    run=(mc-sample --model blume-capel --bc ++ --sphere 3.2 --gap 5 --x 1.5 --sweeps 32)
    "${run[@]}" 2>/dev/null | pick flag | sort -u | has drift
    "${run[@]}" --warmup 200 | pick flag | sort -u | xargs | has -x ok
}

# In the second run, the box without spheres happens to look three times as quiet as in the first.
@test "the boxes of one run weigh alike when runs are pooled, so that their noise still cancels" {
    runs=("$SAMPLES"/integral-spheres-2.3-pm-0.3827-[234].tsv)
    for run in "${runs[@]}"; do sphere-force "$run" 2>/dev/null | pick step step_err | first 1; done >single
    sphere-force "${runs[@]}" 2>/dev/null | pick step step_err | first 1 >pooled
    awk '{ sweeps = NR == 1 ? 6 / 16 : 5 / 16; mean += sweeps * $1; variance += (sweeps * $2) ^ 2 } END { print mean, sqrt(variance) }' single |
        paste pooled - | holds 'abs(a - c) < 1e-6 && b < 1.25 * d'
}
