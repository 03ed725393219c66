load system('printf "%s" "$CASIMIR_PIPELINES"') . "/plots/look.gp"
set terminal pngcairo size 1500,900 font "sans,16" linewidth 1.6
table(i, kind) = setting("FOLDER") . "/" . word("antiperiodic ps os ss", i) . "." . kind
set multiplot layout 2,2 title "The installed curves, from Blume–Capel spins (blue), and the same from Ising spins (orange), with total errors"
do for [i = 1:4] {
    set title word("antiperiodic '+s: a wall and a special surface' 'os: an open and a special surface' 'ss: two special surfaces'", i) noenhanced
    set xrange [-15:15]
    plot for [k = 2:1:-1] table(i, word("installed curve", k)) using "x":(edge(-1)):(edge(1)) \
            with filledcurves fillstyle transparent solid 0.3 noborder linecolor rgb colour(k) notitle, \
        for [k = 2:1:-1] table(i, word("installed curve", k)) using "x":"theta" with lines linecolor rgb colour(k) notitle
}
unset multiplot
