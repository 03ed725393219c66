#!/usr/bin/env bats
load ../support/helpers

tiny=(L="4 5" ASPECT=2 Y=-1:4:8 SWEEPS=600 ANSATZ=linear)

# The files that a call of the pipeline makes.
made() {
    study "$@" 2>>err | sed -n 's|^  making out/||p' | sort | xargs
}

@test "it ends in the three tables and a figure, and then has nothing to do" {
    study -j3 "${tiny[@]}" OUT=out
    pick theta <out/theta.tsv | wc -l | near 16 0
    parameter theta_peak <out/parameters.tsv | holds 'a < 0 && b > 0'
    head -c 4 out/theta.png | has PNG
    study -q "${tiny[@]}" OUT=out
}

@test "a changed setting reruns just what depends on it" {
    study "${tiny[@]}" OUT=out
    fit="budget.tsv curve.tsv fit.txt parameters.tsv summary.txt theta.png theta.tsv"
    [ "$(made "${tiny[@]}" OUT=out ANSATZ=none)" = "$fit" ]
    [ "$(made "${tiny[@]}" OUT=out ANSATZ=none TITLE=other)" = theta.png ]
    [ "$(made "${tiny[@]}" OUT=out INVERT_FLAGS='--tail constant')" = "budget.tsv curve.tsv fit.txt parameters.tsv summary.txt theta-4x8.tsv theta-5x10.tsv theta.png theta.tsv" ]
    [ "$(made "${tiny[@]}" OUT=out L="4 5 6" out/theta-6x12.tsv | grep -o 'samples/[^ ]*')" = samples/slope-6x12-0001.tsv ]
    [ "$(made "${tiny[@]}" OUT=out JOBS=2 out/theta-{4x8,5x10}.tsv | grep -o 'samples/[^ ]*' | xargs)" = "samples/slope-4x8-0002.tsv samples/slope-5x10-0002.tsv" ]
    study "${tiny[@]}" OUT=out BC=+- out/theta-4x8.tsv
    pick bc <out/theta-4x8.tsv | sort -u | diff - <(echo +-)
}

@test "more sweeps go on from the checkpoint" {
    study "${tiny[@]}" OUT=out out/theta-4x8.tsv
    study "${tiny[@]}" OUT=out SWEEPS=3000 out/theta-4x8.tsv
    study "${tiny[@]}" OUT=fresh SWEEPS=3000 CHECKPOINT=no fresh/theta-4x8.tsv
    cmp out/theta-4x8.tsv fresh/theta-4x8.tsv
    study "${tiny[@]}" OUT=out out/theta-4x8.tsv 2>err
    grep -q 'the checkpoint already holds more' err
}

@test "a tool can be replaced, and a failed stage leaves no output" {
    study "${tiny[@]}" ASPECT=1 LY=1 Y=-1:2:8 MC_SAMPLE=exact-sample OUT=out tables
    pick theta_err <out/theta.tsv | near 0 0
    run -2 study "${tiny[@]}" ASPECT=1 LY=1 Y=-1:2:8 MC_SAMPLE=exact-sample OUT=out FORCE_DIFF='(echo half; false) | cat'
    [ -z "$(find out -name 'force-4x4*')" ]
}

@test "make and GNU Parallel give the same bytes" {
    study -j2 "${tiny[@]}" JOBS=2 OUT=one tables
    study "${tiny[@]}" JOBS=2 OUT=two ENGINE=parallel tables
    for table in integral-4x8 theta parameters; do cmp one/$table.tsv two/$table.tsv; done
    pick sweeps <one/integral-4x8.tsv | near '2 * 600 * 64' 0
    study -q "${tiny[@]}" JOBS=2 OUT=two ENGINE=parallel tables
    run -2 study "${tiny[@]}" OUT=three ENGINE=parallel MC_SAMPLE=false
}

# The rows of one energy study share their noise, so one seed is not enough to judge an rms. Its errors come from 24
# replicas, and scatter by 15%, so each row is judged by the rms of the six seeds' errors. Their sum shows a bias best.
@test "METHOD=energy agrees with the lambda route" {
    long
    for seed in 1 2 3 4 5 6; do
        same=("${tiny[@]}" L=4 Y=-1:4:21 SWEEPS=3000 ANSATZ=none "SEED=$seed")
        study "${same[@]}" OUT=one$seed one$seed/force-4x8.tsv
        study "${same[@]}" OUT=two$seed METHOD=energy two$seed/force-4x8.tsv
        paste <(pick g g_err <one$seed/force-4x8.tsv) <(pick g g_err <two$seed/force-4x8.tsv) | awk '{ print NR, $1 - $3, $2 ^ 2 + $4 ^ 2 }' >>misses
    done
    awk 'NR == FNR { variance[$1] += $3 / 6; next } { print $2, sqrt(variance[$1]), 0 }' misses misses | agree
    awk '{ sum[$1] += $2; variance[$1] += $3 } END { for (row in sum) print sum[row] / sqrt(variance[row]) }' misses | holds 'abs(a) < 4.5'
}

@test "labels stay text, and names that Make cannot take are refused clearly" {
    mkdir "it's here" && cd "it's here"
    # shellcheck disable=SC2016  # nothing may expand it
    study "${tiny[@]}" OUT=out ENGINE=parallel TITLE='"it'\''s" `touch a` $(touch b) $(shell touch c)'
    [ -s out/theta.png ]
    [ "$(ls)" = out ]
    study -n "${tiny[@]}" OUT=out | has 'TITLE=[^ ]*ising ++'
    fails 2 'OUT is "a b": Make cannot take' study OUT='a b'
    fails 2 'whole numbers with spaces' study L=4,5
    fails 2 'must be one of: make parallel slurm' study ENGINE=pbs
}

@test "a pair's own sweeps beat the general ones, unless only those are on the command line" {
    plan() { make -n -f "$ROOT/pipelines/xy-free.mk" BIN="$(dirname "$(command -v mc-sample)")" PAIRS=10x40 "$@" | grep -o -m 1 -e '--k0 [a-z12]* .*--sweeps [0-9]*'; }
    [[ $(plan SWEEPS=77) == *' 77' ]]
    [[ $(plan SWEEPS=77 SWEEPS_10x40=88) == *' 88' ]]
    [[ $(SWEEPS=77 plan) == '--k0 cheapest '*' 12000' ]]
    mkdir -p released/samples
    for era in 1.1.0:16000 1.2.0:12000; do
        echo "# mc-sample ${era%:*}: --model xy" >released/samples/slope-10x40-0001.tsv
        [[ $(plan OUT=released) == *" ${era#*:}" ]]
    done
}

@test "the plain Makefile draws the curve of like walls" {
    make -f "$ROOT/pipelines/plain.mk" L="4 6" SWEEPS=500 theta.png parameters.tsv
    head -c 4 theta.png | has PNG
    total theta0 <parameters.tsv | holds 'abs(a - like_walls) < 3 * b && b < 0.1'
    make -q -f "$ROOT/pipelines/plain.mk" L="4 6"
    pick x theta <curve.tsv | holds 'b < 0'
}

@test "FROM finds its pairs, model, walls and route in its folder" {
    mkdir data stresses
    mc-sample --model blume-capel --bc +o -L 4,8 --Lx 12 --k0 cheapest --y -1.8:4:8 --sweeps 300 | lambda-integrate >data/integral-4x12-a.tsv
    study FROM=data OUT=out theta.svg
    grep -q 'blume-capel +o' out/theta.svg
    cp "$ROOT/examples/paper/ising-stress/stress-10x60.tsv" stresses
    study FROM=stresses ANSATZ=none OUT=periodic tables
    parameter theta0 <periodic/parameters.tsv | near -0.3 0.03
}

@test "D reaches the sampler, and the summary shows a result's flag" {
    study MODEL=blume-capel D=0.641 SAMPLE_FLAGS='--beta-c 0.3857 --xi0 0.23' L=8 ASPECT=2 Y=-1:4:6 SWEEPS=32 OUT=out tables
    pick D <out/force-8x16.tsv | near 0.641 0
    pick name flag <out/parameters.tsv | has '^theta0 .*short'
    grep -q 'theta(0) = [^,]* \[.*short' out/summary.txt
    study -n D=0.641 OUT=out 2>&1 | has 'no effect.*: D'
    study -n FROM=out RHO=0.5 OUT=again 2>&1 | has 'FROM gives the physics.*: RHO'
}
