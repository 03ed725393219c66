load system('printf "%s" "$CASIMIR_PIPELINES"') . "/plots/look.gp"
set terminal pngcairo size 1900,700 font "sans,16" linewidth 1.6
walls = "+- ++ +o free periodic free antiperiodic +s os ss"
curve(i) = setting("FOLDER") . "/" . (i == 6 ? "xy " : "ising ") . word(walls, i) . ".curve"
label(i) = i == 6 ? "XY free (helium)" : word(walls, i)
set multiplot layout 1,3 title "The critical Casimir force, with its total error: best ansatz, improved models. Ising class unless named."
do for [panel = 1:3] {
    first = int(word("1 3 7", panel))
    last = int(word("2 6 10", panel))
    if (panel == 1) { set xrange [-25:30]; set key top right } else { set xrange [-15:12]; set key bottom right }
    plot for [i = first:last] curve(i) using "x":(edge(-1)):(edge(1)) \
            with filledcurves fillstyle transparent solid 0.3 noborder linecolor rgb colour(i) notitle, \
        for [i = first:last] curve(i) using "x":"theta" with lines linecolor rgb colour(i) title label(i)
}
unset multiplot
