suppressPackageStartupMessages(library(tseries))
returns <- 100 * diff(log(EuStockMarkets[, "CAC"]))
fit <- garch(returns, trace = FALSE)
fit
summary(fit)
logLik(fit)
round(AIC(fit), 2)
signif(vcov(fit), 3)
names(fit)
round(head(residuals(fit)), 3)
round(tail(predict(fit, genuine = TRUE)[, 1], 3), 3)
round(predict(fit, newdata = c(0.5, -2, 1)), 3)
signif(confint(fit), 3)
arch <- garch(c(returns), order = c(0, 2), control = garch.control(trace = FALSE))
summary(arch)
round(head(fitted(arch), 4), 3)
signif(coef(garch(returns, order = c(1, 2), grad = "numerical", trace = FALSE)), 2)
plot(fit)

summary(arma(log10(lynx), order = c(2, 1)))
chosen <- arma(diff(log(UKgas)), order = NULL, lag = list(ar = c(1, 4), ma = 1),
               include.intercept = FALSE)
chosen
window(round(residuals(chosen), 3), end = c(1962, 4))
chosen$lag
arma(c(lh), order = c(0, 2), method = "BFGS")
plot(chosen)
