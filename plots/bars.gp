# A group of bars for each category, with each bar's interval.
Width = 0.8 / Curves
place(i) = column(2) + (i - (Curves + 1) / 2.0) * Width
if (YScaled) { set yrange [YMin / 2:] } else { set yrange [(YMin < 0 ? Bottom : 0):] }
plot for [i = 1:Curves] Data skip 1 using (place(i)):(only(i, $3)):(0.9 * Width) with boxes \
        linecolor rgb colour(i) fillstyle solid 1.0 / Dash[i] noborder title Title[i], \
    for [i = 1:Curves] Data skip 1 using (place(i)):(only(i, $3)):4:5 with yerrorbars \
        pointsize 0 linecolor rgb '#333333' notitle, \
    for [i = 1:Curves] Data skip 1 using (place(i)):(stopped(i)) with points \
        pointtype 2 pointsize 1.5 * Dot linewidth 2 linecolor rgb colour(i) notitle, \
    for [i = 1:Stopped] keyentry with points pointtype 2 pointsize 1.5 * Dot linewidth 2 \
        linecolor rgb '#555555' title 'out of time or memory'
