# The members of a family in FOLDER/curve.tsv: the columns that label them, and a word for each.
labels = system('head -n 1 "$FOLDER/curve.tsv" | tr "\t" "\n" | grep -xE "pattern|h1_scaled|hL_scaled|ray|rho" | xargs')
member_here(dummy) = strcol(word(labels, 1)) . (words(labels) > 1 ? "," . strcol(word(labels, 2)) : "") . \
    (words(labels) > 2 ? "," . strcol(word(labels, 3)) : "")
members = " "
stats setting("FOLDER") . "/curve.tsv" using (members = strstrt(members, " " . member_here(0) . " ") ? members : members . member_here(0) . " ", 0) nooutput

# Beyond six members the colours run through a palette.
set palette defined (0 "#0072b2", 1 "#56b4e9", 2 "#009e73", 3 "#e69f00", 4 "#d55e00", 5 "#cc79a7", 6 "#000000")
unset colorbox
shade(i) = words(members) > 6 ? (i - 1.0) / (words(members) - 1) : (i - 1) / 6.0
