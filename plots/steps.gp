# A staircase for each curve. Its first point is marked, and then those far enough from the last mark.
along(x) = share(x, XMin, XMax, XScaled)
marked(i) = column(1) == i && (Last != i || column(0) <= LastRow || along(column(2)) > LastAt + 0.1) \
    ? (Last = i, LastRow = column(0), LastAt = along(column(2)), 1) : 0
Last = 0
plot for [i = 1:Curves] Data skip 1 using (only(i, $2)):3 with steps linewidth width(i) dashtype dash(i) \
        linecolor rgb colour(i) notitle, \
    @Marks, @LinesInKey
