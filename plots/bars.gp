# A group of bars for each category, with each bar's interval.
Width = 0.8 / Curves
place(i) = column(2) + (i - (Curves + 1) / 2.0) * Width
interval_colour(i) = Print ? '#000000' : '#333333'
Base = YScaled ? YMin / 2 : 0
eval 'set ' . Y . 'range [(YMin < 0 && !YScaled ? Bottom : Base):(larger(Ceiling, Base))]'
# In a PDF, each bar has a tint of its colour, and over that one of gnuplot's hatchings or none.
array Tints[14] = [0.3, 0, 1, 0, 0, 0, 0, 0.45, 0.45, 0.45, 0, 0.45, 0.45, 0.45]
array Hatchings[14] = [0, 4, 0, 1, 0, 5, 2, 4, 1, 5, 6, 2, 6, 7]
middle(i) = only(i, YScaled && column(3) <= 0 ? NaN : column(3))
Box = "Data skip 1 using (across(place(i), middle(i))):(up(place(i), middle(i))): \
    (across(place(i) - 0.45 * Width, Base)):(across(place(i) + 0.45 * Width, middle(i))): \
    (up(place(i) - 0.45 * Width, Base)):(up(place(i) + 0.45 * Width, middle(i))) with boxxyerror"
plot for [i = 1:Curves] @Box linecolor rgb hue(i) \
        fillstyle solid (Print ? Tints[Style[i]] : 1.0 / Dash[i]) noborder title name(i) @InKey, \
    for [i = 1:(Print ? Curves : 0)] @Box linecolor rgb '#000000' linewidth 0.5 \
        fillstyle transparent pattern Hatchings[Style[i]] border title ' ' @InKey, \
    @Intervals, @Crosses
