# A cloud of points for each curve.
if (!Panels) {
    plot @Intervals, @Marks, \
        for [i = 1:Curves] keyentry with points linewidth Stroke pointtype shape(i) pointsize Dot \
            linecolor rgb colour(i) title name(i) @InKey, \
        @Crosses
    exit
}

# Two panels to a row, all with the same axes, and with the other curves' points in pale grey.
Left = 2.4 * Em + Letter * larger(larger(4, letters_in(YMax) + 1), YMin > 0 ? smaller(2 - log10(YMin), 6) : 0)
PanelWidth = (Across - Left) / 2
Foot = Down - (Curves + 1) / 2 * PanelHeight
unset key; unset xlabel; unset ylabel; unset mxtics; unset mytics
set label 1 fitted(XLabel, 2 * PanelRoom) center at screen (Left + PanelWidth) / Across, (Foot - 1.4 * Em - Line) / Down
set label 2 fitted(YLabel, 50) center rotate at screen 0.6 * Line / Across, (Down + Foot) / 2 / Down
if (Stopped) { set label 3 '× out of time or memory' at screen Left / Across, 0.7 * Em / Down }
# One pale point stands for all that fall on the same spot, which keeps the file small.
array PaleIn[61 * 41]
do for [spot = 1:|PaleIn|] { PaleIn[spot] = 0 }
spot_of(x, y) = 1 + 41 * int(60 * share(x, XMin, XMax, XScaled)) + int(40 * share(y, YMin, YMax, YScaled))
pale(i) = valid(3) && (spot = spot_of(column(2), column(3)), PaleIn[spot] != i) ? (PaleIn[spot] = i, column(3)) : NaN
ink(i) = Print ? 0 : colour(i)
set multiplot
do for [i = 1:Curves] {
    PanelLeft = Left + (i - 1) % 2 * PanelWidth
    PanelBottom = Down - (i + 1) / 2 * PanelHeight
    set lmargin at screen PanelLeft / Across
    set rmargin at screen (PanelLeft + PanelWidth - Letter * larger(2, letters_in(XMax) - 1)) / Across
    set tmargin at screen (PanelBottom + 7.2 * Em) / Down
    set bmargin at screen PanelBottom / Down
    Heading = fitted(Title[i], PanelRoom)
    set label 4 Heading at screen PanelLeft / Across, (PanelBottom + 7.9 * Em + Line * (lines_of(Heading) - 1)) / Down
    set format x (i + 2 > Curves ? '%.7g' : '')
    set format y (i % 2 ? '%.7g' : '')
    plot Data skip 1 using 2:(pale(i)) with points pointtype 7 pointsize 0.4 * Dot linecolor rgb '#cccccc', \
        Data skip 1 using 2:(low(i)):(0):(column(5) - low(i)) with vectors nohead linewidth 0.75 * Stroke linecolor rgb ink(i), \
        Data skip 1 using 2:(only(i, $3)) with points pointtype (Print ? 6 : 7) pointsize 0.65 * Dot linewidth Stroke linecolor rgb ink(i), \
        Data skip 1 using 2:(stopped(i)) with points pointtype 2 pointsize Dot linewidth Stroke linecolor rgb ink(i)
    unset for [label = 1:3] label label
}
unset multiplot
