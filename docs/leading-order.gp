# Draws docs/leading-order.svg from the results of the two recipes that leading-order.md names.
set terminal svg size 860,380 font "sans-serif,13" background "white"
set output "docs/leading-order.svg"
set datafile separator tab
set datafile missing NaN
cases = "leading_log qcd_without_splitting qcd standard_model"
array names = ["leading log", "QCD, 2 ↔ 2", "QCD with splitting", "Standard Model"]
array colours = [0x555555, 0xe69f00, 0x0072b2, 0x009e73]
is(n) = strcol("case") eq word(cases, n)
set multiplot layout 1,2

set title "The top's friction on the paper's wall"
set xlabel "v"
set ylabel "P / T⁴"
set key top left Left reverse
set xrange [0:1]
set yrange [0:0.08]
plot for [n = 1:4] "results/leading_order/friction.tsv" \
    using (is(n) && strcol("species") eq "total" ? column("v") : NaN):"friction" \
    with linespoints lw 2 pt 7 ps 0.4 lc rgb colours[n] title names[n]

set title "The singlet's wall"
set xlabel "v_w"
unset ylabel
unset key
set xrange [0.4:0.6]
set xtics 0.1
set yrange [4.5:0.5]
set ytics (names[1] 1, names[2] 2, names[3] 3, names[4] 4) scale 0
set grid ytics
plot for [n = 1:4] "results/leading_order_singlet/velocity.tsv" \
    using (is(n) ? column("v_w") : NaN):(n) with points pt 7 ps 1.2 lc rgb colours[n]
unset multiplot
