#!/usr/bin/env bats
load ../support/helpers

ising=(mc-sample --model ising --bc +- -L "4,8" --Lx 16 --y "0,1")

# stop_after_a_save SIGNAL COMMAND...: returns the command's exit status.
stop_after_a_save() {
    local signal=$1 first
    shift
    # A background job would ignore SIGINT, and one under nohup SIGHUP.
    env --default-signal "$@" --checkpoint run.ckpt --checkpoint-every 0.02 >stopped.out 2>stopped.err &
    until [ -e run.ckpt ]; do sleep 0.01; done
    first=$(cksum <run.ckpt)
    while kill -0 $! && [ "$(cksum <run.ckpt)" = "$first" ]; do sleep 0.01; done
    kill "-$signal" $!
    wait $!
}

# The stopped run is endless, so it cannot finish before its signal, however late that comes.
@test "after SIGTERM, SIGINT, SIGHUP or SIGKILL a run goes on into the bytes of an unbroken one, on other threads too" {
    for signal in TERM INT HUP KILL; do
        rm -f run.ckpt
        status=0
        stop_after_a_save $signal "${ising[@]}" --warmup 100 --sweeps 1e11 --threads 1 || status=$?
        [ $signal = KILL ] || [ $status -eq 1 ]
        [ $signal = KILL ] || has 'the same command resumes' stopped.err
        [ ! -s stopped.out ]
        held=$("${ising[@]}" --warmup 100 --sweeps 32 --checkpoint run.ckpt | pick sweeps | first 1)
        further=("${ising[@]}" --warmup 100 --sweeps $((2 * held + 500)))
        "${further[@]}" --checkpoint run.ckpt --threads 3 | cmp - <("${further[@]}")
    done
}

@test "a run for a target error resumes too" {
    "${ising[@]}" --target-error 0.0008 >expected
    stop_after_a_save KILL "${ising[@]}" --target-error 0.0008 || true
    "${ising[@]}" --target-error 0.0008 --checkpoint run.ckpt | cmp - expected
    "${ising[@]}" --target-error 0.0008 --checkpoint run.ckpt | cmp - expected
}

# The three states are hot and quiet, critical, and frozen. The header's stage turns 1 when the pilot is dropped.
@test "a timed run moves replicas to where the noise is, but not those of a flagged state" {
    run=(mc-sample --model ising --bc ++ -L "4,8" --Lx 8 --beta "0.02,0.22,10")
    "${run[@]}" --max-time 100 --checkpoint run.ckpt >stopped.out 2>stopped.err &
    until [ -e run.ckpt ] && [ "$(od -An -j 48 -N 8 -t u8 run.ckpt)" -eq 1 ]; do kill -0 $! && sleep 0.01 || return; done
    kill $!
    wait $! || has 'the same command resumes' stopped.err
    "${run[@]}" --sweeps 32 --checkpoint run.ckpt 2>err | pick beta replicas |
        awk '{ n[$1] += $2 / 2 } END { print n[0.02], n[0.22], n[10] }' |
        holds 'a + b + c == 512 && b > 3 * a && a > 512 / 3 / 2.5 && c > 512 / 3 / 1.25'
}

@test "a timed run keeps the sweeps and the replicas of a checkpoint" {
    run=(mc-sample --model ising --bc ++ -L "4,8" --Lx 8 --beta "0.02,0.22" --warmup 100 --checkpoint run.ckpt)
    "${run[@]}" --sweeps 500 >/dev/null
    "${run[@]}" --max-time 1 | pick sweeps replicas | holds 'a >= 500 && b == 32'
}

@test "more sweeps extend a finished run of any sampler into the unbroken one" {
    for kind in "ising --bc ++" "blume-capel --bc +o" "xy --bc free" "xy --bc periodic --algorithm hybrid" \
        "ising --bc +- --measure energy --warmup 77" "phi4 --N 2 --bc ++" "ising --bc periodic --measure stress"; do
        read -ra run <<<"mc-sample -L 4,6 --Lx 4 --y 0 --model $kind"
        rm -f run.ckpt
        "${run[@]}" --sweeps 601 --checkpoint run.ckpt >/dev/null
        "${run[@]}" --sweeps 2503 --checkpoint run.ckpt | cmp - <("${run[@]}" --sweeps 2503)
    done
}

@test "fewer sweeps than a checkpoint holds lose none of them" {
    "${ising[@]}" --sweeps 900 --warmup 100 --checkpoint run.ckpt >/dev/null
    "${ising[@]}" --sweeps 100 --warmup 100 --checkpoint run.ckpt 2>err | pick sweeps | near 900 0
    grep -q 'already holds more' err
}

@test "changed physics is refused by name, and the file is left alone" {
    "${ising[@]}" --sweeps 32 --checkpoint run.ckpt >/dev/null 2>&1
    cp run.ckpt before
    for change in "bc:--bc ++" "Lx:--Lx 17" "L:-L 4,9" "beta:--y 0,2" "lambda:--lambda gauss:4" "seed:--seed 2" \
        "k0:--k0 3" "algorithm:--algorithm hybrid" "start:--start random" "model:--model blume-capel"; do
        read -ra option <<<"${change#*:}"
        fails 1 "run.ckpt: .* different ${change%%:*}:" "${ising[@]}" "${option[@]}" --checkpoint run.ckpt
    done
    cmp run.ckpt before
    fails 1 'different h:' "${ising[@]}" --h 0.1 --checkpoint run.ckpt
    "${ising[@]}" --h 0.1 --sweeps 32 --checkpoint field.ckpt >/dev/null 2>&1
    fails 1 'different h: only it has h=0.1' "${ising[@]}" --checkpoint field.ckpt
}

@test "a damaged checkpoint is refused and left alone" {
    "${ising[@]}" --sweeps 32 --checkpoint good >/dev/null 2>&1
    size=$(wc -c <good)
    for offset in 0 33 41 57 90 700 $((size / 2)) $((size - 1)); do
        cp good bad
        printf '\252' | dd of=bad bs=1 seek="$offset" conv=notrunc 2>/dev/null
        cp bad before
        fails 1 'bad: .*damaged' "${ising[@]}" --checkpoint bad
        cmp bad before
    done
    for length in 0 30 $((size - 1)); do
        head -c "$length" good >bad
        fails 1 'bad: .*damaged' "${ising[@]}" --checkpoint bad
    done
}

@test "a save that fails is an error, and keeps the last good checkpoint" {
    "${ising[@]}" --sweeps 32 --checkpoint run.ckpt >/dev/null 2>&1
    cp run.ckpt before
    fails 1 'cannot save the checkpoint' bash -c 'ulimit -f 100; "$@"' - "${ising[@]}" --sweeps 200 --checkpoint run.ckpt
    cmp run.ckpt before
    [ ! -e run.ckpt.part ]
    fails 1 'cannot save the checkpoint' "${ising[@]}" --sweeps 1e9 --checkpoint no/such/folder
}

@test "a second run on a checkpoint is refused at once, and the first is unharmed" {
    "${ising[@]}" --sweeps 1000000000 --warmup 8 --threads 1 --checkpoint run.ckpt >/dev/null 2>&1 3>&- &
    until [ -e run.ckpt ]; do sleep 0.01; done
    status=0
    fails 1 'run.ckpt.*another run' "${ising[@]}" --sweeps 32 --warmup 8 --checkpoint run.ckpt || status=$?
    kill $! && wait $! || true
    [ $status -eq 0 ]
    "${ising[@]}" --sweeps 32 --warmup 8 --checkpoint run.ckpt | pick sweeps | holds 'a >= 32'
}

@test "where locks do not reach between hosts, the lock's file keeps a second run away until its holder falls silent" {
    printf elsewhere >run.ckpt.lock
    fails 1 'run.ckpt: a run on elsewhere' "${ising[@]}" --sweeps 32 --warmup 8 --checkpoint run.ckpt
    touch -d '10 minutes ago' run.ckpt.lock
    "${ising[@]}" --sweeps 32 --warmup 8 --checkpoint run.ckpt | pick sweeps | near 32 0
}
