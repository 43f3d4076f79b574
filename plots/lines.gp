# A line for each curve, with each point's interval.
plot for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)):4:5 with yerrorbars \
        pointsize 0 linecolor rgb colour(i) notitle, \
    for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)) with linespoints linewidth 2 \
        dashtype Dash[i] pointtype shape(i) pointsize Dot linecolor rgb colour(i) title Title[i], \
    for [i = 1:Curves] Data skip 1 using 2:(stopped(i)) with points \
        pointtype 2 pointsize Dot * (1.3 + 0.4 * (i % 3)) linewidth 2 linecolor rgb colour(i) notitle, \
    for [i = 1:Stopped] keyentry with points pointtype 2 pointsize 1.5 * Dot linewidth 2 \
        linecolor rgb '#555555' title 'out of time or memory'
