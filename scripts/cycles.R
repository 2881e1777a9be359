# Cycles: three ways to measure the rhythm of a series.
# The data are yearly numbers of lynx trapped in Canada, 1821 to 1934.
y <- log10(lynx)
par(mfrow = c(2, 2))
plot(y)

# 1. The correlogram peaks again after one cycle.
r <- acf(y, lag.max = 15)$acf[-1]
which.max(r[-(1:4)]) + 4

# 2. An AR(2) with complex roots oscillates. Their angle sets the period, and their size the damping.
ar2 <- ar(y, aic = FALSE, order.max = 2)
ar2
root <- polyroot(c(1, -ar2$ar))[1]
round(c(period = 2 * pi / abs(Arg(root)), damping = 1 / Mod(root)), 3)

# AIC asks for many more lags. The pair of roots nearest the unit circle is the lasting cycle.
long <- ar(y)
long$order
roots <- polyroot(c(1, -long$ar))
round(2 * pi / abs(Arg(roots[which.min(Mod(roots))])), 2)

# 3. The spectrum splits the variance by frequency. Smoothing trades detail for precision.
raw <- spec.pgram(y, taper = 0, plot = FALSE)
smooth <- spec.pgram(y, spans = c(3, 3))
model <- spec.ar(long)
peak <- function(s) 1 / s$freq[which.max(s$spec)]
round(c(raw = peak(raw), smooth = peak(smooth), model = peak(model)), 2)

# The share of the variance at periods from 8 to 12 years.
band <- raw$freq >= 1 / 12 & raw$freq <= 1 / 8
round(sum(raw$spec[band]) / sum(raw$spec), 2)
