# Volatility: daily returns are nearly uncorrelated, but their sizes are not.
# GARCH lets today's variance depend on yesterday's squared return and yesterday's variance.

suppressPackageStartupMessages(library(tseries))

returns <- 100 * diff(log(EuStockMarkets[, "FTSE"]))
shocks <- residuals(arima(returns, order = c(1, 0, 0)))

par(mfrow = c(2, 2))
plot(shocks, main = "FTSE returns, less their AR(1) part", ylab = "Percent")
qqnorm(shocks); qqline(shocks)
acf(c(shocks), main = "Returns")
acf(c(shocks)^2, main = "Squared returns")
par(mfrow = c(1, 1))

Box.test(shocks, lag = 10, type = "Ljung-Box", fitdf = 1)
Box.test(shocks^2, lag = 10, type = "Ljung-Box")

# order = c(p, q) counts past variances first, so ARCH(3) is c(0, 3).
arch <- garch(shocks, order = c(0, 3), trace = FALSE)
fit <- garch(shocks, order = c(1, 1), trace = FALSE)
round(c(ARCH3 = AIC(arch), GARCH11 = AIC(fit)))
round(cbind(estimate = coef(fit), s.e. = sqrt(diag(vcov(fit)))), 3)

# a1 + b1 is the share of a rise in variance that is still there a day later.
persistence <- unname(coef(fit)["a1"] + coef(fit)["b1"])
round(c(persistence = persistence, half.life.in.days = log(0.5) / log(persistence)), c(3, 0))

# The standardised residuals should have no pattern left in their squares. Their tails stay heavy.
standardised <- na.remove(residuals(fit))
round(Box.test(standardised^2, lag = 10, type = "Ljung-Box")$p.value, 2)
jarque.bera.test(standardised)$p.value < 0.001

plot(shocks, col = "grey60", ylab = "Percent", main = "Two conditional standard deviations")
lines(2 * fitted(fit)[, 1], col = "red")
lines(2 * fitted(fit)[, 2], col = "red")

# genuine = TRUE goes one day past the data.
round(tail(c(predict(fit, genuine = TRUE)[, 1]), 1), 2)
