suppressMessages(library(TSA))
acf(lh, 4, plot = FALSE); acf(lh, 2, "covariance", plot = FALSE); acf(lh, 2, plot = FALSE, drop.lag.0 = FALSE)
round(eacf(LakeHuron, 3, 5)$eacf, 3); skewness(lh); kurtosis(c(lh, NA), na.rm = TRUE); zlag(1:4, 2)
unlist(runs(diff(lh))); unlist(runs(lh, 2.3)); unlist(runs(1:3))
gas <- window(UKgas, c(1960, 2), c(1961, 2)); print(season(gas)); print(round(harmonic(gas, 2), 6))
str(periodogram(lh, plot = FALSE)); spec(lh, plot = FALSE)$spec[1:3]
ARMAspec(list(ar = 0.5, ma = 0.3, seasonal = list(sar = 0.4, period = 4)), c(0, 0.2), plot = FALSE)$spec
fit <- arima(LakeHuron, order = c(1, 0, 1)); fit; head(rstandard(fit), 3); head(fitted(fit), 3)
print(plot(fit, n.ahead = 2, n1 = 1950, Plot = FALSE)); LB.test(fit, 8)
McLeod.Li.test(fit, gof.lag = 3, plot = FALSE)$p.values; McLeod.Li.test(y = lh, plot = FALSE)$p.values[16]
spiked <- lh; spiked[20] <- 5; odd <- arima(spiked, c(1, 0, 0)); detectAO(odd); detectIO(odd); detectAO(fit)
arimax(spiked, c(1, 0, 0), io = c(20))
law <- Seatbelts[, "law"]; drivers <- log(Seatbelts[, "drivers"])
arimax(drivers, c(1, 0, 0), list(order = c(0, 1, 1)), xtransf = data.frame(law), transfer = list(c(1, 0)), method = "ML")
unlist(Keenan.test(log(lynx))); unlist(Tsay.test(log(lynx), 2))
BoxCox.ar(lynx, lambda = seq(-0.2, 0.4, 0.1), method = "burg")[c("mle", "ci")]
prewhiten(diff(BJsales.lead), diff(BJsales), plot = FALSE)$ccf[-4:0]
best <- summary(armasubsets(log(lynx), 6, 5)); best$which[1:3, ]; round(best$BIC, 3)
set.seed(3); x <- garch.sim(c(0.1, 0.2), 0.6, n = 300); x[1:3]; qar.sim(n = 4)
round(gBox(tseries::garch(x, trace = FALSE), 1:3, x, plot = FALSE)$pvalue, 3)
round(gBox(tseries::garch(x, trace = FALSE), 1:3, x, "absolute", plot = FALSE)$pvalue, 3)
tar.sim(n = 3, Phi1 = c(0, 0.5), Phi2 = c(0, -1.8), p = 1, d = 1, sigma1 = 1, sigma2 = 2, thd = -1)$y
