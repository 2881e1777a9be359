suppressPackageStartupMessages(library(vars))
y <- log(Seatbelts[, c("front", "rear", "kms")])
VARselect(y, lag.max = 4, type = "both", season = 12)
fit <- VAR(y, p = 2)
fit
summary(fit, equations = "rear")
roots(fit)
logLik(fit)
AIC(fit)
coef(fit)$kms
head(residuals(fit), 2)
Acoef(fit)[[2]]
predict(fit, n.ahead = 3, ci = 0.9)
predict(fit, n.ahead = 1)
chosen <- VAR(y, lag.max = 5, ic = "SC", type = "both", season = 12,
              exogen = cbind(law = c(Seatbelts[, "law"])))
chosen$p
predict(chosen, n.ahead = 14, dumvar = cbind(law = rep(1, 14)))$fcst$front[c(1, 14), ]
small <- restrict(fit, thresh = 2.5)
Bcoef(small)
predict(small, n.ahead = 2)$fcst$rear
serial.test(small, type = "BG")
plot(fit, names = "rear"); plot(predict(fit)); fanchart(predict(fit)); plot(stability(fit))
round(stability(fit)$stability$front$process[1:4], 4)
ahead <- forecast::forecast(fit, h = 2)
ahead
round(forecast::accuracy(ahead$forecast$rear), 4)
stability(fit)
