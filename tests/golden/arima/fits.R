# Methods, fixed values, starting values, regressors and gaps.
arima(lh, order = c(3, 0, 0), method = "CSS", n.cond = 5)
arima(lh, order = c(1, 0, 1), method = "ML", init = c(0.3, NA, 2))
arima(lh, order = c(0, 0, 2), fixed = c(NA, 0, NA))
arima(lh, order = c(1, 0, 0), fixed = c(0.5, 2.4))
arima(Nile, order = c(0, 1, 0))
arima(USAccDeaths, c(0, 1, 1), list(order = c(0, 1, 1)), method = "CSS")
years <- time(LakeHuron) - 1920
fit <- arima(LakeHuron, order = c(2, 0, 0), xreg = years)
fit
lapply(predict(fit, n.ahead = 2, newxreg = 53:54), round, 2)
round(coef(arima(LakeHuron, c(1, 1, 0), xreg = unname(cbind(c(years), c(years)^2 / 100)))), 3)
round(coef(arima(lh, c(1, 0, 0), xreg = data.frame(a = 1:48, b = rep(0:1, 24)))), 3)

gappy <- log(UKgas)
gappy[c(1, 3, 50:53, 108)] <- NA
fit <- arima(gappy, c(0, 1, 1), c(0, 1, 1))
fit
round(head(residuals(fit), 8), 3)
round(predict(fit, 2)$se, 3)
arima(presidents, c(1, 0, 0), method = "CSS")

fit <- arima(WWWusage, c(1, 1, 1))
sapply(fit, typeof)
lapply(fit$model, round, 3)
logLik(fit)
signif(vcov(fit), 3)
invisible(arima(lh, c(1, 0, 0), optim.control = list(trace = 1, REPORT = 2)))
round(coef(arima(lh, c(1, 0, 1), optim.method = "Nelder-Mead")), 3)
