# Draws theta(0) of FOLDER/parameters.tsv against the scaled field, the aspect ratio, or the stripes' width over L.
#   FOLDER=dir gnuplot amplitudes.gp > theta0.png
pipelines = system('printf "%s" "${CASIMIR_PIPELINES:-.}"')
load pipelines . "/plots/look.gp"
load pipelines . "/plots/members.gp"
name = word(labels, words(labels) - (words(labels) > 1 && strstrt(labels, "rho") > 0))
place(dummy) = name eq "pattern" ? real(strcol(name)[9:strlen(strcol(name)) - 1]) : column(name)
wall = name eq "h1_scaled" ? "lower" : "upper"
set xlabel name eq "pattern" ? "width of a stripe / L" : name eq "ray" ? "angle of the ray" : name eq "rho" ? "aspect ratio ρ" : \
    "scaled strength of the " . wall . " wall, " . name noenhanced
set ylabel "θ(0), with its total error"
set offsets graph 0.05, graph 0.05, graph 0.05, graph 0.05
plot setting("FOLDER") . "/parameters.tsv" using (place(0)):(strcol("name") eq "theta0" ? column("value") : NaN):(sqrt(known("err")**2 + known("sys")**2)) \
    with yerrorbars pointtype symbol(1) linecolor rgb colour(1) notitle
