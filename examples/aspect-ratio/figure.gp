load system('printf "%s" "$CASIMIR_PIPELINES"') . "/plots/look.gp"
set terminal pngcairo size 1500,650 font "sans,16" linewidth 1.6
curve = setting("FOLDER") . "/curve.tsv"
rhos = "0.25 0.5 1 2"
own(i, value) = strcol("rho") eq word(rhos, i) ? value : NaN
set multiplot layout 1,2 title "Periodic films at the aspect ratio ρ = thickness/width, with total errors"
set xrange [-15:20]
do for [panel = 1:2] {
    first = panel == 1 ? 1 : 3
    last = panel == 1 ? 3 : 4
    if (panel == 1) { set key bottom right } else { set key top right }
    plot for [i = first:last] curve using (own(i, column("x"))):(edge(-1)):(edge(1)) \
            with filledcurves fillstyle transparent solid 0.3 noborder linecolor rgb colour(i) notitle, \
        for [i = 1:2 - panel] setting("FOLDER") . "/wide.curve" using "x":"theta" with lines dashtype 2 linecolor rgb "black" title "ρ = 0", \
        for [i = first:last] curve using "x":(own(i, column("theta"))) with lines linecolor rgb colour(i) title "ρ = " . word(rhos, i)
}
unset multiplot
