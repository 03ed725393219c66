#!/usr/bin/env bats
load helpers

@test "make install stages a working product, and make uninstall removes it" {
    make -C "$ROOT" install DESTDIR="$PWD/a stage" PREFIX=/opt/c BUILD="${BUILD:-build}"
    mv "a stage/opt/c" moved
    PATH=/usr/bin:/bin:$(dirname "$(command -v gnuplot)") make -f moved/share/casimir/casimir.mk L=4 ASPECT=2 SWEEPS=300 ANSATZ=none OUT=out
    [ -s out/theta.png ]
    [ "$(find moved/share/man -type f | wc -l)" -eq 18 ]
    for example in colloid measurement helium virial; do
        PATH=$PWD/moved/bin:/usr/bin:/bin:$(dirname "$(command -v gnuplot)") moved/share/casimir/examples/$example/run $example
        head -c 4 $example/figure.png | has PNG
    done
    mv moved "a stage/opt/c"
    make -C "$ROOT" uninstall DESTDIR="$PWD/a stage" PREFIX=/opt/c
    [ -z "$(find "a stage" -type f)" ]
}

@test "bash completes options and their choices" {
    # shellcheck source=lib/packaging/completion.bash
    source "$ROOT/lib/packaging/completion.bash"
    COMP_WORDS=(mc-sample --alg) COMP_CWORD=1
    _casimir mc-sample
    [ "${COMPREPLY[*]}" = --algorithm ]
    COMP_WORDS=(collapse-fit --print p) COMP_CWORD=2
    _casimir collapse-fit
    [ "${COMPREPLY[*]}" = "points parameters" ]
}
