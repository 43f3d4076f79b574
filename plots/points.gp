# A cloud of points for each curve. They are hollow, so that equal values do not hide each other.
plot for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)):4:5 with yerrorbars \
        pointsize 0 linecolor rgb colour(i) notitle, \
    for [i = 1:Curves] Data skip 1 using 2:(only(i, $3)) with points linewidth 2 \
        pointtype hollow(i) pointsize Dot linecolor rgb colour(i) title Title[i], \
    for [i = 1:Curves] Data skip 1 using 2:(stopped(i)) with points \
        pointtype 2 pointsize Dot * (1.3 + 0.4 * (i % 3)) linewidth 2 linecolor rgb colour(i) notitle, \
    for [i = 1:Stopped] keyentry with points pointtype 2 pointsize 1.5 * Dot linewidth 2 \
        linecolor rgb '#555555' title 'out of time or memory'
