# ETS models: selection, fixed weights, refitting, intervals and short series.
suppressPackageStartupMessages(library(forecast))
attempt <- function(expr) tryCatch(print(expr), error = function(e) cat(conditionMessage(e), "\n"))

fit <- ets(UKgas)
summary(fit)
names(fit)
round(c(AIC(fit), BIC(fit)), 2)
forecast(fit, h = 6)
forecast(fit, h = 6, PI = FALSE)
round(head(residuals(fit, type = "response")), 2)
ets(window(UKgas, end = 1975), model = fit, use.initial.values = TRUE)
forecast(ets(USAccDeaths, "ANA"), h = 13)[["upper"]]
forecast(ets(JohnsonJohnson, "MAA", damped = FALSE), h = 5)
forecast(ets(austres, "AAN", lambda = 0, biasadj = TRUE), h = 2)
ets(UKgas, "AAA", damped = TRUE, beta = 0.01, phi = 0.9, opt.crit = "mae", bounds = "admissible")
round(coef(ets(Nile, "ANN", opt.crit = "amse", nmse = 5)), 3)
round(tail(fitted(ets(window(Nile, end = 1900)), h = 2), 3), 2)

set.seed(4)
forecast(fit, h = 3, bootstrap = TRUE, npaths = 300)$lower
forecast(ets(airmiles, "MMN", damped = TRUE), h = 3)
simulate(fit, 4, future = FALSE)

forecast(ets(c(3, 5, 4, 7, 8)), h = 2)
forecast(ets(ts(c(3, 5, 4, 7, 8, 9, 7, 12, 13), frequency = 4), "AAA"), h = 2)
attempt(ets(Nile, "AAA"))
attempt(ets(Nile, "AMN"))
attempt(ets(-Nile, "MNN"))
attempt(ets(Nile, "ANN", alpha = 1.2))
attempt(ets(EuStockMarkets))

summary(ses(Nile, h = 2, initial = "simple"))
summary(holt(airmiles, h = 2, damped = TRUE, phi = 0.9))
hw(UKgas, h = 2, seasonal = "multiplicative", damped = TRUE)
hw(UKgas, h = 5, initial = "simple")
forecast(cbind(flow = Nile, twice = 2 * Nile), h = 2)
forecast(c(1, 2, 4), h = 2)
