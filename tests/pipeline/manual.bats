#!/usr/bin/env bats
# The commands in the manuals run as typed.
load ../support/helpers

# run_page PAGE: its examples, with each table that they print in the files out1, out2 and so on.
run_page() {
    awk '/^\.SH/ { inside = /EXAMPLES|TUTORIAL/ } /^\.EE/ { code = 0 } inside && code; /^\.EX/ { code = 1 }' "$ROOT/$1" |
        sed "s/\\\\-/-/g; s/\\\\(aq/'/g; s/\\\\(ha/^/g; s/\\\\e/\\\\/g" >commands
    echo "$1"
    rm -f out[0-9] ./*.tsv
    bash -e -o pipefail commands >out
    awk '/^#/ && !comment { n++; print last >"out" n; last = "" } !/^#/ && last != "" { print last >"out" n }
        { comment = /^#/; if (!comment) last = $0 } END { print last >"out" n }' out
}

# amplitude TRUTH LARGEST_ERROR: theta0, in the parameters on standard input.
amplitude() {
    awk '$1 == "theta0" { print $2, sqrt($3 ^ 2 + $4 ^ 2) }' | holds "abs(a - ($1)) < 2.5 * b && b < $2"
}

@test "the tutorial and the pages of the fits give the known amplitudes" {
    run_page lib/casimir.7
    amplitude like_walls 0.15 <out1
    run_page tools/collapse-fit.1
    amplitude "23 * pi / 48" 0.3 <out1
    run_page tools/study/model-constants.1
    # arXiv:1005.4749 has 1.9(1) for two walls.
    awk '$2 == "wall" { print $3, sqrt($4 ^ 2 + $5 ^ 2) }' out1 | holds 'abs(a - 0.95) < 2.5 * b && b < 0.2'
    run_page tools/study/plan-runs.1
    pick error_before error_after <out1 | holds 'b < a / 10'
    pick error_before error_after <out2 | holds 'b < a'
    run_page tools/study/study-summary.1
    awk '$1 == "theta(0)" { print $3, $5 + 0 }' out | holds 'abs(a - 23 * pi / 48) < 2.5 * b && b < 0.3'
    run_page tools/experiment/theta-theory.1
    pick x theta <out1 | awk '$1 == 0 { print $2 }' | near like_walls 0.03
    pick x theta <out2 | awk '$1 == 0 { print $2 }' | near 5.6 1e-9
}

@test "the examples of the other pages give forces and profiles of the right sign" {
    long
    run_page tools/mc-sample.1
    pick largest_error <out1 | holds 'a < 0.002'
    pick z m <out2 | holds '(a - 6.5) * b < 0'
    run_page tools/lambda-integrate.1
    pick I I_err <out1 | holds 'a > 0 && b < 0.01 * a'
    for tool in exact-sample force-diff beta-integrate; do
        run_page "$(cd "$ROOT" && find tools -name $tool.1)"
        pick y g g_err <out1 | awk '$1 >= 0 && $1 <= 2' | holds 'b < -2 * c'
    done
    run_page tools/theta-invert.1
    pick theta <out1 | holds 'a < 0'
    run_page tools/routes/stress-theta.1
    # A thin film lies near the published amplitude.
    pick y theta <out1 | awk '$1 == 0 { print $2 }' | near -0.3 0.06
    run_page tools/experiment/theta-force.1
    pick force potential <out1 | holds 'a < 0 && b < 0'
    run_page tools/experiment/potential-fit.1
    parameter xi <out1 | holds 'abs(a - 20) < 0.1 && b < 2'
    run_page tools/study/theta-family.1
    # The shipped family, with far more data, has s0 = 0.82.
    parameter s0 <out1 | near 0.75 0.3
    run_page tools/experiment/pair-table.1
    pick B2 <out1 | sed -n '1p; $p' | xargs | holds 'a > 0 && b < a'
    run_page tools/experiment/distance-histogram.1
    pick count <out1 | awk '{ sum += $1 } END { print sum }' | near 9000 0
}

@test "the README's Makefile is plain.mk" {
    awk '/^```$/ { code = 0 } code; /^```make$/ { code = 1 }' "$ROOT/README.md" >shown
    sed -n '/^slope-/,$p' "$ROOT/pipelines/plain.mk" | grep . | diff - shown
}

@test "the README's five stages give the known amplitude" {
    sed -n '/^for L in/,/^done/p' "$ROOT/README.md" | sed 's/--print curve |$/--print parameters/' | bash -o pipefail | amplitude like_walls 0.06
}

# Whole studies take minutes, so their sweeps are scaled down, by the environment.
@test "the commands of the READMEs run, but for those that build, install or need a cluster" {
    long
    ln -s "$ROOT/pipelines" "$ROOT/examples" "$ROOT/tests" .
    awk '/^```$/ { code = 0 } code; /^```sh$/ { code = 1 }' "$ROOT"/{.,pipelines,examples}/README.md |
        sed -e ':join' -e '/\\$/ { N; s/\\\n//; b join' -e '}' | grep -vE '^make [a-z]|ENGINE=slurm' >commands
    [ "$(wc -l <commands)" -ge 6 ]
    SCALE=0.02 BIN=$(dirname "$(command -v mc-sample)") bash -ex -o pipefail commands >out
    grep -c '[A*]' out | holds 'a > 8'
}
