load system('printf "%s" "$CASIMIR_PIPELINES"') . "/look.gp"
points = setting("FOLDER") . "/theta.tsv"
set title "A striped wall facing a uniform one, at the critical point: Blume-Capel, {/:Italic L} = 8"
set xlabel "width of a stripe / thickness"
set ylabel "θ(0)"
set logscale x
set xrange [0.08:10]
set yrange [0:2.8]
set key center right
set label "mean of ++ and +-" at 0.1, 2.5
set label "+o" at 7, 0.6
plot 0.492 dashtype 2 linecolor "#888888" notitle, (5.613 - 0.820) / 2 dashtype 2 linecolor "#888888" notitle, \
    points using "ratio":"theta_low":"theta_high" with filledcurves fillstyle transparent solid 0.25 noborder linecolor rgb colour(1) \
        title "{/:Italic L}_s from that of +o to that of ++", \
    points using "ratio":"theta":"theta_err" with yerrorbars pointtype symbol(1) linecolor rgb colour(1) notitle
