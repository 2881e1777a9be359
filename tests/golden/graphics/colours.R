# Colours and palettes
rgb(c(0, 0.5, 1), 0.2, 0.9, names = c("a", "b", "c"))
rgb(255, 128, 0, 64, maxColorValue = 255)
rgb(t(col2rgb(c("tomato", "grey40"))), maxColorValue = 255)
col2rgb(c(line = "dark green", band = "#11223344", none = NA), alpha = TRUE)
col2rgb(1:3)
gray(0:4 / 4); grey(0.3, alpha = 0.5); gray.colors(4)
hsv(c(0, 0.3, 1), 0.5, 0.8); hcl(c(0, 120, 240)); hcl(0, 200, 50, fixup = FALSE)
rgb2hsv(60, 120, 180)
adjustcolor(c("blue", 2), 0.3); adjustcolor("white", red.f = 0.5)
for (n in c(1, 2, 5, 8)) {
  print(rainbow(n)); print(heat.colors(n)); print(terrain.colors(n))
  print(topo.colors(n)); print(cm.colors(n))
}
rainbow(4, start = 0.7, end = 0.1, alpha = 0.5, rev = TRUE)
for (name in c("Dark 3", "YlOrRd", "Blues", "Blue-Red 3", "Spectral", "Zissou 1")) print(hcl.colors(5, name))
colorRampPalette(c("navy", "white", "firebrick"))(6)
colorRamp(c("red", "green"))(c(0, 0.25))
length(colors()); colors()[c(24, 552)]
old <- palette(c("red", "#00FF00", "grey50")); palette(); col2rgb(5)
palette("default"); identical(palette(), old)
for (bad in expression(col2rgb("reddish"), rgb(2, 0, 0), gray(-1), col2rgb("#12")))
  cat(tryCatch(eval(bad), error = conditionMessage), "\n")
