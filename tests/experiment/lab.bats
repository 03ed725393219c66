#!/usr/bin/env bats
# The tools for those who measure: the best curves and theta-force.
load ../support/helpers

lab=(theta-force --xi0 0.2 --Tc 300)
kT='1.380649e-23 * 300'

@test "at Tc, theta-force gives the closed forms, with errors" {
    table 'x theta theta_err' '-9 0 0' '0 -0.8 0.04' '9 -2 0.1' >curve
    "${lab[@]}" --T 300 --distance 100 curve | pick pressure pressure_err | holds "abs(a / (-0.8 * $kT / 1e-21) - 1) < 1e-9 && abs(b / a + 0.05) < 1e-6"
    "${lab[@]}" --T 300 --distance 100 --geometry sphere-plate --radius 1000 curve | pick force potential potential_err |
        holds "abs(a / (-0.8 * pi * 1e-6 * $kT / 1e-14 * 1e15) - 1) < 1e-9 && abs(b + 8 * pi) < 1e-8 && abs(c / b + 0.05) < 1e-6"
    "${lab[@]}" --T 300 --distance 100 --geometry spheres --radius 1000 curve | pick potential | near '-4 * pi' 1e-8
    "${lab[@]}" --T 300 --distance 100 --geometry spheres --radius 1000 --radius2 3000 curve | pick potential | near '-6 * pi' 1e-8
}

@test "off Tc, the force is the integral of the pressure and the slope of the potential" {
    # theta = u^3 exp(-u) with u = D/xi gives P = kT exp(-u)/xi^3, and U = 2 pi R exp(-u)/xi.
    plant 'print "x", "theta"; for (u = 0; u < 30; u += 0.02) print u ^ (1 / nu), u ^ 3 * exp(-u)' >curve
    "${lab[@]}" --xi 50 --distance 25,100,180 --geometry sphere-plate --radius 1000 curve | pick distance potential force |
        holds "abs(b / (6.2831853 * 20 * exp(-a / 50)) - 1) < 1e-4 && abs(c / (b * $kT / 50e-24) - 1) < 1e-3"
}

@test "a lower critical point turns the temperature axis around" {
    table 'x theta' '-50 -1' '50 1' >curve
    "${lab[@]}" --T 299.9 --distance 60 --lower curve | pick x | near '0.1 / 300 * 300 ^ (1 / 0.6301)' 1e-8
    "${lab[@]}" --T 299.9 --distance 60 curve | pick x | near '-0.1 / 300 * 300 ^ (1 / 0.6301)' 1e-8
}

@test "theta-force warns where its assumptions end" {
    table 'x theta' '0 1' '5 1' >curve
    "${lab[@]}" --xi 50 --distance 120,400 --geometry sphere-plate --radius 50 curve 2>err | pick force force_sys | holds 'a > 0 && b > 0'
    grep -q 'from 120 nm on, the result leans on the curve.s tail' err
    grep -q 'not small against the size of the bodies' err
    "${lab[@]}" --T 299.9 --distance 50 curve 2>err | pick pressure | has -x nan
    grep -q 'demixed side of Tc; give --lower' err
    fails 2 'either --T or --xi' "${lab[@]}" --distance 1 curve
    fails 2 'which need it' "${lab[@]}" --T 300 --distance 1 --geometry spheres curve
    fails 1 'has another theta' "${lab[@]}" --T 300 --distance 1 curve <(table 'x theta' '5 2')
}

@test "theta-force refuses a strip's curve, and one that is not normalised" {
    fails 1 'two.dimension' "${lab[@]}" --T 300 --distance 50 <(theta-theory --curve strip --bc ++)
    fails 1 'not normalised' "${lab[@]}" --T 300 --distance 50 <(theta-theory --curve mean-field --bc ++)
}

sphere=(theta-force --geometry sphere-plate --radius 1200)

@test "lists give a row for each, which says its T and xi" {
    theta-theory --curve best --bc ++ >curve
    "${sphere[@]}" --xi0 0.2 --Tc 307 --lower --T 306.7,306.9 --distance 50,60 curve | pick T xi >rows
    [ "$(wc -l <rows)" -eq 4 ]
    holds 'abs(b / (0.2 * (1 - a / 307) ^ -0.62997) - 1) < 1e-6' <rows
    "${sphere[@]}" --xi 10,20 --distance 50 curve | pick xi | xargs | has -x '10 20'
}

@test "far from the wall the potential is that of the tail A u^3 exp(-u), also from a curve that ends early" {
    # A = 1.5, from a published fit, is known to a few per cent.
    for x in -20:60:161 -20:25:91; do
        theta-theory --curve best --bc ++ --x $x | "${sphere[@]}" --xi 20 --distance 140,160,240 | pick distance potential potential_sys |
            holds 'abs(b / (-1.5 * 6.2832 * 60 * exp(-a / 20)) - 1) < 2 * sqrt(0.03 ^ 2 + (c / b) ^ 2) && c < 0.15 * abs(b)'
    done
}

# The amplitudes are the published ones of examples/README.md, and the plateau is -zeta(3)/(8 pi).
@test "the best curves have the known amplitudes, and their physical tails" {
    while read -r class bc known error; do
        echo "$(theta-theory --curve best --class "$class" --bc "$bc" --x 0 | pick theta theta_err theta_sys) $known" |
            holds "(a - d) ^ 2 < 2.5 ^ 2 * (b ^ 2 + c ^ 2 + $error ^ 2)"
    done <<CASES
ising ++ -0.820 0.015
ising +- 5.613 0.020
ising +o 0.492 0.005
ising free -0.030 0.002
xy free -0.060 0.002
xy periodic -0.608 0.003
CASES
    # These two disagree with the published -0.3062(8) and -0.903(4), by as much as that page says. curves.bats checks them.
    theta-theory --curve best --class ising --bc periodic --x 0 | pick theta | holds 'abs(a / -0.3062 - 1) < 0.02'
    theta-theory --curve best --class heisenberg --bc periodic --x 0 | pick theta | holds 'abs(a / -0.903 - 1) < 0.03'
    for curve in ising:{++,+-,+o,free,periodic} xy:{free,periodic} heisenberg:periodic; do
        theta-theory --curve best --class "${curve%:*}" --bc "${curve#*:}" --x 300,1e6 | pick theta theta_sys | holds 'abs(a) < 1e-6 && b < 1e-6'
    done
    theta-theory --curve best --class xy --bc free --x -1e9 | pick theta | near '-1.2020569 / 8 / pi' 1e-5
    fails 2 'no .*curve' theta-theory --curve best --class xy --bc +-
}

@test "a curve that is too coarse gets a warning, and an error that covers it" {
    for x in -10:30:9 -10:30:17; do
        theta-theory --curve best --bc ++ --x $x | "${sphere[@]}" --xi 20 --distance 5,20 2>"err$x" | pick potential potential_sys >coarse
        theta-theory --curve best --bc ++ | "${sphere[@]}" --xi 20 --distance 5,20 2>quiet | pick potential | paste coarse - | holds 'abs(a - c) < 2 * b'
    done
    grep -q 'too far apart' err-10:30:9
    [ ! -s quiet ]
}

@test "a curve carries its own nu, and opposite walls twist a superfluid" {
    theta-theory --curve epsilon --bc periodic --nu 0.7 | "${lab[@]}" --T 300.1 --distance 60 | pick x | near '0.1 / 300 * 300 ^ (1 / 0.7)' 1e-8
    plant 'print "x", "theta", "class", "bc"; for (x = -6; x <= 6; x += 2) print x, 6 - 0.7 * x, "xy", "+-"' >twisted
    helium=(theta-force --xi0 0.14 --Tc 2.17 --T 2.16 --distance '300,3000' twisted)
    "${helium[@]}" | pick pressure | xargs | holds 'b > 0 && abs(a / b - 100) < 1'
    "${helium[@]}" --geometry sphere-plate --radius 1e6 2>err | pick potential | has -x nan
    grep -q 'too slowly for a potential' err
}

@test "temperatures in Celsius are converted or refused" {
    theta-theory --curve best --bc ++ >curve
    warm=("${sphere[@]}" --xi0 0.2 --lower --distance 100 curve)
    paste <("${warm[@]}" --celsius --Tc 33.85 --T 33.65 | pick potential T) <("${warm[@]}" --Tc 307 --T 306.8 | pick potential T) |
        holds 'abs(a - c) < 1e-8 && b == d'
    fails 2 'give --celsius' "${warm[@]}" --Tc 33.85 --T 33.65
    "${sphere[@]}" --xi0 0.2 --Tc 26 --T 26.1 --distance 100 curve 2>&1 >/dev/null | has 'warning.*give --celsius'
}
