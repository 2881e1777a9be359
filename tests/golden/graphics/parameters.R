# par(), layouts, coordinates and devices
dev.cur(); dev.list()
pdf(NULL)
old <- par(no.readonly = TRUE)
str(par())
print(par(mfrow = c(2, 2), mar = c(4, 4, 2, 1), oma = c(0, 0, 2, 0)))
plot(Nile); plot(lh)
par("cex", "mfg", "fig", "plt", "pin", "mai", "omi", "usr", "xaxp", "yaxp")
par(old)
par("mfrow"); par(c("mar", "cex"))
plot(AirPassengers, log = "y", xaxs = "i"); par("usr", "yaxp", "ylog"); axTicks(2)
plot(c(1, 1000), c(5, 5), log = "x"); axTicks(1); par("usr")
plot(10:1, ylim = c(10, 1), asp = 1); par("usr", "yaxp")
grconvertX(c(0, 1), "npc", "ndc"); grconvertY(5, "user", "inches")
layout(matrix(c(1, 1, 2, 3), 2, byrow = TRUE), widths = c(2, 1), heights = c(lcm(8), 1))
for (i in 1:3) { plot.new(); print(par("fig")) }
par(pty = "s", fig = c(0, 0.5, 0.5, 1), new = TRUE); plot(1); par("pin")
par(old)
par(lty = 2, col = 2, lend = 1, pch = "+", xpd = NA); par("lty", "col", "lend", "pch", "xpd")
pdf(NULL, width = 4, height = 3); dev.list(); dev.size(); dev.set(2); dev.off(); dev.off()
pdf(NULL)
for (bad in expression(
  lines(1:3), par(mfrow = 2), par(las = 7), plot(1:3, 1:4), plot(1:3, type = "z"),
  plot(1:3, xlim = c(0, NA)), plot(1:3, col = "nocolour"), axis(1, 1:2, "a"),
  { pdf(NULL); par(mfrow = c(9, 9)); plot(1) }
)) cat(tryCatch(eval(bad), error = conditionMessage), "\n")
