library(astsa)
fit <- sarima(lh, 1, 0, 0)
fit$fit
sarima(log(jj), 1, 0, 0, 0, 1, 0, 4, details = FALSE)$fit$call
sarima(lh, 2, 0, 0, fixed = c(NA, 0, NA), details = FALSE)
sarima(lh, 1, xreg = 1:48, details = FALSE)
sarima(Nile, 0, 1, 0, no.constant = TRUE, details = FALSE)
print(sarima(residuals(fit$fit), fitdf = 1))
lapply(sarima.for(log(AirPassengers), 3, 0, 1, 1, 0, 1, 1, 12), round, 3)
round(sarima.for(lh, 2, 1, xreg = 1:48, newxreg = 49:50, plot.all = TRUE)$pred, 2)
set.seed(3)
sarima.sim(ar = 0.5, d = 1, sma = -0.4, D = 1, S = 4, n = 8, t0 = 2000, sd = 2)
sarima.sim(ar = 0.5, ma = -0.45, n = 2)
ARMAtoAR(0.9, 0.5, 4)
arma.spec(c(1, -0.9), n.freq = 3)[1:2]
