# Accuracy measures, cross-validation and residual tests.
suppressPackageStartupMessages(library(forecast))

accuracy(c(1, 2, 3), c(1.5, 2.5, 2))
accuracy(ts(1:4), ts(c(2, 2, 5, 3)))
early <- naive(window(Nile, end = 1950), h = 10)
accuracy(early, Nile)
accuracy(early, c(800, 900, 700))
accuracy(naive(Nile), test = 10:20)
accuracy(snaive(UKgas), d = 1, D = 0)
dm.test(residuals(meanf(Nile)), residuals(ses(Nile)), "greater", h = 2, power = 1)

round(tail(tsCV(Nile, ses, h = 2, window = 20, initial = 70), 4), 1)
with_trend <- function(x, h, xreg, newxreg) {
  forecast(Arima(x, order = c(1, 0, 0), xreg = xreg), xreg = newxreg)
}
round(tail(tsCV(lh, with_trend, xreg = cbind(t = 1:48, wave = sin(1:48)), initial = 44), 4), 3)

checkresiduals(ets(Nile), plot = FALSE)
checkresiduals(meanf(Nile), lag = 5, plot = FALSE)
checkresiduals(arima(lh, c(1, 0, 1)), plot = FALSE)
Acf(UKgas, lag.max = 4, plot = FALSE)
Pacf(lh, lag.max = 4, plot = FALSE)
Ccf(mdeaths, fdeaths, lag.max = 2, plot = FALSE)
