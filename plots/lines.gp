# A line for each curve, with each point's interval.
plot @Intervals, \
    for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)) with linespoints linewidth 2 \
        dashtype Dash[i] pointtype shape(i) pointsize Dot linecolor rgb colour(i) title Title[i], \
    @Crosses
