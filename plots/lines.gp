# A line for each curve, with each point's interval.
plot @Intervals, \
    for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)) with lines linewidth width(i) \
        dashtype dash(i) linecolor rgb colour(i) notitle, \
    @Marks, @LinesInKey, @Crosses
