# Identifying a stationary model with the S-PLUS functions of Iowa State's STAT 451.
# Every polynomial here is 1 - c1 B - c2 B^2 - ..., so MA signs are the reverse of R's.

options(digits = 4)

# What to look for: the PACF of an AR(p) model stops after lag p, the ACF of an MA(q) after lag q.
plot.true.acfpacf(model = list(ar = c(1.4, -0.7)), nacf = 6)
plot.true.acfpacf(model = list(ma = 0.8), nacf = 6)

# Complex roots make the ACF a damped wave. All must lie outside the unit circle.
roots <- arma.roots(c(1.4, -0.7))
cat("Period of the wave:", round(2 * pi / abs(Arg(roots[1])), 1), "\n")

# A sample ACF is a noisy copy of the true one, above all in a short series.
set.seed(451)
multiple.acf.sim(model = list(ar = c(1.4, -0.7)))

# Wolfer's sunspot numbers show just that pattern. The range grows with the mean, hence the root.
spots <- data.subset(sunspot.year, first = 71, end = 170)
spots$title <- "Sunspot numbers, 1770 to 1869"
spots$units <- "Sunspots"
spots$time.units <- "Year"
iden(spots, gamma = 0.5, lag.max = 8)
esti(spots, gamma = 0.5, model = model.pdq(p = 2), lag.max = 8, number.forecasts = 4)
