#!/usr/bin/env bats
# Studies with a budget. A given speed stands for the clock, so that their plans are the same on any machine.
load ../support/helpers

small=(MODEL=blume-capel Y=0 AIM=theta0 PLAN_FLAGS='--speed 0.1' tables)

@test "a budget runs in rounds, goes on when it is raised, and ends at its goal" {
    planned=("${small[@]}" Y=-1:4:11)
    study "${planned[@]}" BUDGET=4 OUT=out >said
    grep -q '4 of 4 CPU seconds are spent' said
    total theta0 <out/parameters.tsv | holds 'abs(a - like_walls) < 3 * b'
    grep -q 'A larger BUDGET' out/summary.txt
    sha1sum out/rounds/{plan-[0-9],integral-*}.tsv >before
    study "${planned[@]}" BUDGET=6 OUT=out | has 'round [1-9]: after 4 of 6 CPU seconds the total error is'
    sha1sum --quiet -c before
    study "${planned[@]}" BUDGET=100 GOAL=0.0001 OUT=out | has 'the goal of 0.0001 is'
    study "${planned[@]}" GOAL=5 OUT=out | has 'the goal is met'
    run -2 study "${planned[@]}" BUDGET=20 BC=+- OUT=out
    [[ $output == *'was begun with'* ]]
    run -2 study BUDGET=20 H=0.1 OUT=other
}

# This one measures its speed. Whatever plans come of that, no job looks at the clock.
@test "a study counts its CPU time, and repeats byte for byte from its plans" {
    study "${small[@]}" PLAN_FLAGS= BUDGET=3 OUT=out
    [ -s out/rounds/samples/slope-8x32-0001.tsv.seconds ]
    run -1 grep -r -e --max-time out
    mkdir -p again/rounds && cp out/rounds/plan-*.tsv again/rounds
    study "${small[@]}" PLAN_FLAGS= BUDGET=3 THREADS=2 OUT=again
    diff <(cd out && cksum rounds/integral-* parameters.tsv) <(cd again && cksum rounds/integral-* parameters.tsv)

    printf '0m0.000s 0m0.000s\n16m39,500s 0m0,500s\n' >out/rounds/samples/slope-8x32-0001.tsv.seconds
    study "${small[@]}" PLAN_FLAGS= BUDGET=900 OUT=out | sed -n 's/ of 900 CPU seconds are spent//p' | holds 'a >= 1000'
}

@test "mistakes bind no folder, a small budget is told so first, and new temperatures are sampled" {
    for mistake in MODEL=blume Y=abc Y=-1:3 Y=20,30; do run -2 study "${small[@]}" BUDGET=0.1 "$mistake" OUT=out; done
    # shellcheck disable=SC2016  # it must stay as it is
    study "${small[@]}" BUDGET=0.1 Y='0 1' TITLE='$(shell touch MARK) $(' OUT=out >said 2>&1
    [ ! -e MARK ]
    first 1 <said | has 'the pilot alone needs about'
    touch out/rounds/{,samples/}killed.tsv.123.part
    study "${small[@]}" BUDGET=0.1 Y=0,1,4 OUT=out | has 'the new temperatures need a larger budget'
    [ -z "$(find out -name '*.part')" ]
    study "${small[@]}" BUDGET=3 Y=0,1,4 OUT=out
    pick y <out/force-8x32.tsv | xargs printf '%.0f\n' | sort -g | xargs | has -x -E -e '-?0 1 4'
}

@test "the stress route is planned, and a periodic study by the lambda route is told of it" {
    long
    study MODEL=blume-capel METHOD=stress AIM=theta0 BUDGET=6 PLAN_FLAGS='--speed 0.1' OUT=out tables
    [ -s out/rounds/plan-1.tsv ]
    total theta0 <out/parameters.tsv | holds 'abs(a - periodic) < 3 * b && b < 0.04'
    for setting in BUDGET=5 L=4; do study -n BC=periodic $setting OUT=other | has METHOD=stress; done
}

@test "a planner of one's own is asked for the jobs of each round after the pilot" {
    stand_in mine "echo \"\$*\" >>'$PWD/calls'; cat >/dev/null; printf 'L\tLx\tsweeps\ty\n4\t12\t30000\t0\n'"
    study "${small[@]}" BUDGET=3 PLAN_RUNS=mine OUT=out
    [ -s out/rounds/integral-4x12-0101.tsv ]
    first 1 <calls | has -E -e '^--aim theta0 .*--speed 0.1 --budget [0-9.]+$'
}

@test "interrupting Make cancels the jobs on Slurm, with or without a budget" {
    stand_in scontrol false
    stand_in squeue true
    stand_in scancel "rm -f '$PWD/running'; echo \"\$*\" >'$PWD/cancelled'"
    stand_in sbatch "echo \"\$*\" >'$PWD/asked'; touch '$PWD/running'; echo 4711
        while [ -e '$PWD/running' ]; do sleep 0.05; done; exit 1"
    for setting in L=4 BUDGET=5; do
        rm -rf cancelled out
        study $setting THREADS=3 ENGINE=slurm OUT=out tables 3>&- &
        until grep -rqs 4711 --include=jobs.id out; do sleep 0.05; done
        kill "$(sed 's/.*://' out/.lock)"
        wait $! || true
        until [ -s cancelled ]; do sleep 0.05; done
        grep -qx 4711 cancelled
        grep -q -e --cpus-per-task=3 asked
    done
}
