#!/usr/bin/env bats
# mc-sample as a program: its table, its reproducibility and its ways to stop.
load ../support/helpers

small=(--model ising --bc ++ -L "4,8" --Lx 6)

@test "the table has the promised columns, a history, and blocks that give the error" {
    mc-sample "${small[@]}" --y 0 --sweeps 500 --seed 7 >out
    head -n 1 out | tr '\t' ' ' | has '^model bc Lx Ly L k0 beta lambda dH dH_err tau sweeps seed .* b1 b2 .* b32$'
    sed -n 2p out | has '^# mc-sample [0-9.]*: --model ising .*(seed 7)'
    pick dH dH_err b{1..32} <out | awk '{
        m = v = 0
        for (i = 3; i <= NF; i++) { m += $i / 32; v += ($i - $1) ^ 2 / 32 / 31 }
        print m - $1, sqrt(v) / $2 }' | holds 'abs(a) < 1e-11 && abs(b - 1) < 1e-5'
    [ "$(mc-sample "${small[@]}" --y 0 --sweeps 500 --blocks never | first 1 | wc -w)" -eq 16 ]
}

@test "--y refers to the first L" {
    mc-sample --model ising --bc ++ -L 13,26 --Lx 3 --y 2 --lambda 0 --sweeps 32 2>/dev/null | pick beta |
        near '0.2216544 / (1 + 2 / 12.5 ^ (1 / 0.6301))' 1e-12
}

@test "the bytes do not depend on threads or instruction set" {
    for model in ising blume-capel xy; do
        run=(mc-sample --model "$model" --bc free -L "4,7" --Lx 21 --Ly 35 --beta "0.3,0.7" --sweeps 40 --warmup 3 --start random)
        "${run[@]}" --threads 1 --isa portable >expected
        "${run[@]}" --threads 2 | cmp - expected
        "${run[@]}" --threads 5 | cmp - expected
        if grep -qw avx2 /proc/cpuinfo; then "${run[@]}" --isa avx2 | cmp - expected; fi
    done
    run=(mc-sample "${small[@]}" --y "0,1" --sweeps 700 --algorithm hybrid)
    cmp <("${run[@]}" --threads 1) <("${run[@]}" --threads 3)
}

@test "seeds that differ only in high bits, or by one, or are 0, give different runs" {
    for seed in 0 1 2 4294967297 18446744073709551615; do
        mc-sample "${small[@]}" --y 0 --lambda 0.5 --sweeps 300 --seed $seed | pick dH
    done | sort -u | wc -l | near 10 0
}

@test "one temperature fills all 512 lanes, and so do 37" {
    mc-sample "${small[@]}" --y 0 --sweeps 200 | pick replicas | near 64 0
    mc-sample "${small[@]}" --y 0:3:37 --sweeps 32 2>/dev/null | pick replicas | awk '{ n += $1 } END { print n / 2 }' | near 512 0
}

@test "coupled films give a g far more precise than their two errors" {
    mc-sample --model ising --bc ++ -L 8,16 --Lx 8 --y -2 --sweeps 500 | lambda-integrate >I
    paste <(force-diff I | pick df_err beta) <(pick I_err <I | first 1) | holds 'a < b * c / 3'
}

@test "tau is 1/2 for independent sweeps, and grows when the loose layer orders and turns over slowly" {
    mc-sample "${small[@]}" --beta 0.0001 --lambda 0.5 --sweeps 2000 | pick tau | near 0.5 0.05
    mc-sample --model ising --bc ++ -L 8 --Lx 6 --beta 0.35 --lambda 0.5,1 | pick tau | paste -s | holds 'b > 10 * a'
}

@test "a run that is too short is flagged, and every later stage passes that on" {
    mc-sample --model ising --bc +- -L 6,12 --Lx 12 --y -5:-4:32 --sweeps 300 >out 2>err
    grep -q 'flagged short' err
    lambda-integrate out | force-diff | theta-invert | collapse-fit --ansatz none 2>err | pick flag | grep -c short | holds 'a >= 16'
    grep -q 'flagged short' err
}

@test "a wide XY film at its transition is flagged until the run could show its slow mode" {
    long
    film=(--model xy --bc free -L 4 --Lx 24 --lambda gauss:8 --y "-1.4,1" --warmup 300)
    mc-sample "${film[@]}" --sweeps 500 2>err | pick beta flag | awk '$1 > 0.46 { print $2 }' | sort -u | diff - <(echo short)
    mc-sample "${film[@]}" --sweeps 20000 | pick flag | sort -u | diff - <(echo ok)
}

@test "a run that still drifts is flagged, and the automatic warm-up avoids it" {
    film=(--model ising --bc periodic -L 8 --Lx 16 --beta 0.2216544 --lambda 0.5 --sweeps 400)
    mc-sample "${film[@]}" --warmup 0 2>err | pick flag | has drift
    grep -q 'still drifts' err
    mc-sample "${film[@]}" | pick flag | has -x ok
}

@test "a healthy curve is not flagged" {
    mc-sample "${small[@]}" --y -3:6:64 --sweeps 4000 | pick flag | sort -u | diff - <(echo ok)
}

@test "a frozen lattice gives a defined result" {
    mc-sample "${small[@]}" --beta 10 --lambda 0,0.5 --sweeps 100 >out 2>err
    pick dH dH_err tau <out | holds 'a == 1 && b == 0 && c == 0.5'
    pick flag <out | has -x frozen
}

# The places of a flat interface give these films a g of 0.04, of which a stuck one shows nothing.
@test "a wide film whose interface is too cold to move is flagged, and a warmer, narrow or plain one is not" {
    flags() { mc-sample --model ising -L 8,16 --sweeps 200 "$@" 2>err | lambda-integrate 2>err2 | force-diff | pick flag; }
    flags --bc +- --Lx 24 --k0 1 --beta 0.53 | has frozen
    grep -q 'too cold to move' err
    flags --bc antiperiodic --Lx 24 --beta 0.53 | has frozen
    for film in "+- --Lx 24 --k0 1 --beta 0.35" "+- --Lx 6 --k0 1 --beta 0.53" "++ --Lx 24 --beta 0.53"; do
        read -ra film <<<"$film"
        flags --bc "${film[@]}" | has -v frozen
    done
}

@test "in a list of scaled walls, only those that hold a cold interface are flagged" {
    for walls in "++ -30" "+- 30"; do
        mc-sample --model ising --bc "${walls% *}" -L 8 --Lx 12 --beta 0.53 --h1-scaled -30,30 --sweeps 200 >out 2>err
        pick h1_scaled flag <out | awk -v cold="${walls#* }" '($1 == cold) != ($2 ~ /frozen/) { bad = 1 } END { exit bad || NR < 2 }'
    done
}

@test "the cold interface of a narrow film moves if it is a negative scaled wall that makes it" {
    g() { lambda-integrate | force-diff | pick g g_err; }
    for walls in --h1-scaled=-30 --hL-scaled=-30,30; do
        film=(--model ising --bc ++ -L "4,8" --Lx 3 --beta "0.7,0.9" "${walls%=*}" "${walls#*=}")
        paste <(mc-sample "${film[@]}" --sweeps 16000 2>err | g) <(exact-sample "${film[@]}" | g) | agree
    done
}

@test "--target-error is met, with more replicas where the variance is" {
    mc-sample --model ising --bc +- -L 4,8 --Lx 8 --y -2,8 --target-error 0.0008 >out
    lambda-integrate out | force-diff | pick g_err | holds 'a <= 0.0008 && a > 0.0002'
    pick beta replicas <out | awk '{ n[$1 > 0.2] += $2 } END { print n[1], n[0] }' | holds 'a > 3 * b'
    mc-sample --model xy --bc free -L 4 --Lx 4 --y 0 --target-error 3e-4 | lambda-integrate | pick I_err | holds 'a <= 3e-4'
}

@test "--sweeps caps --target-error, with a warning" {
    mc-sample "${small[@]}" --y 0 --target-error 1e-9 --sweeps 200 2>err | pick sweeps | near 200 0
    grep -q 'above the target' err
}

@test "--max-time ends the run and prints a whole table" {
    mc-sample "${small[@]}" --y 0 --max-time 0.2 | lambda-integrate | force-diff | pick g_err | holds 'a > 0'
    mc-sample "${small[@]}" --y 0 --max-time 0.001 --sweeps 1e9 2>err | pick sweeps | holds 'a >= 32 && a < 1e9'
    grep -q 'the time ran out' err
}

@test "mistakes are refused before any work" {
    fails 2 'unknown model .potts' mc-sample "${small[@]}" --y 0 --model potts
    fails 2 'hybrid' mc-sample "${small[@]}" --y 0 --model xy --algorithm hybrid
    fails 2 'did you mean --sweeps' mc-sample "${small[@]}" --y 0 --sweps 100
    fails 2 'either --beta or --y' mc-sample "${small[@]}"
    fails 2 'either --beta or --y' mc-sample "${small[@]}" --y 0 --beta 1
    fails 2 'below zero temperature' mc-sample "${small[@]}" --y -8
    fails 2 'listed twice' mc-sample "${small[@]}" --y 0,1,0
    fails 2 '3 is not a whole number from 4' mc-sample "${small[@]}" --y 0 -L 3
    fails 2 'Ly is 2' mc-sample "${small[@]}" --y 0 --Ly 2
    fails 2 'k0 is 4; for L = 4' mc-sample "${small[@]}" --y 0 --k0 4
    for walls in periodic "++ --h1 0.5" "+o --h1 0.5,1" "+- --h1 1,2"; do
        read -ra walls <<<"$walls"
        fails 2 'only an open surface or a wall of strength 1 can shed' mc-sample "${small[@]}" --bc "${walls[@]}" --y 0 --k0 1
    done
    fails 2 'even number of intervals' mc-sample "${small[@]}" --y 0 --lambda simpson:5
    fails 2 'outside 0 to 1' mc-sample "${small[@]}" --y 0 --lambda 0,1.5
    fails 2 'does not apply' mc-sample "${small[@]}" --y 0 --D 1
    fails 2 'give --beta-c --nu' mc-sample "${small[@]}" --y 0 --model xy --bc free --Ly 1
    fails 2 'give --beta-c$' mc-sample "${small[@]}" --y 0 --model blume-capel --D 1
    fails 2 'does not cover' mc-sample "${small[@]}" --y 0 --lambda 0.5 --target-error 1
    fails 2 '200000 values asked for; the limit is 100000' mc-sample "${small[@]}" --y 0:1:200000
    fails 1 'needs [0-9]+ MB of memory' mc-sample "${small[@]}" --y 0 --Lx 1000000 -L 10000
}

@test "--T and --x name the same temperatures as --beta and --y, and a mix-up is warned of" {
    same=(exact-sample --model ising --bc ++ -L 4 --Lx 3 --lambda 0.5)
    "${same[@]}" --T 5 | pick beta | near 0.2 1e-12
    paste <("${same[@]}" --x 2 | pick beta) <("${same[@]}" --y "$(plant 'print 2 * xi')" | pick beta) | holds 'abs(a - b) < 1e-10'
    "${same[@]}" --beta 4.5 2>&1 >/dev/null | has 'did you mean --T'
}

@test "--estimate foretells the error within a factor of two" {
    run=(mc-sample --model ising --bc ++ -L "4,8" --Lx 16 --y 0:3:16 --sweeps 3000)
    echo "$("${run[@]}" --estimate | pick sweeps typical_error) $("${run[@]}" | lambda-integrate | force-diff | pick g_err | sort -g | sed -n 8p)" |
        holds 'a == 3000 && b < 2 * c && c < 2 * b'
    run=(mc-sample --model ising --bc periodic -L "4,8" --Lx 16 --y -1:6:16 --sweeps 1000 --measure stress)
    echo "$("${run[@]}" --estimate | pick typical_error) $("${run[@]}" | stress-theta | pick theta_err | sort -g | sed -n 8p)" |
        holds 'a < 2 * b && b < 2 * a'
}

@test "a warm-up that is longer than --max-time is estimated, kept and warned of" {
    mc-sample --model ising --bc ++ -L 4,8 --Lx 12 --y 0 --warmup 2000000000 --max-time 0.5 --estimate | pick seconds | holds 'a > 10'
    mc-sample --model ising --bc ++ -L 4,8 --Lx 12 --y 0 --warmup 3000 --max-time 0.001 2>err | pick warmup | near 3000 0
    grep -q -e '--max-time' err
}

@test "another D still gives its slow states more replicas" {
    mc-sample --model blume-capel --bc +- -L 4,8 --Lx 8 --y -4,3 --lambda 0.5 --sweeps 200 --D 0.641 --beta-c 0.3856717 |
        pick L beta replicas | awk '$1 == 4' | sort -k 2 | xargs | awk '{ print $3, $6 }' | holds 'b > 2 * a'
}
