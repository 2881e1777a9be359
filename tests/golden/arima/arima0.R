arima0(lh, order = c(1, 0, 1))
arima0(lh, order = c(3, 0, 0), method = "CSS")
fit <- arima0(USAccDeaths, order = c(0, 1, 1), seasonal = list(order = c(0, 1, 1), period = 12))
fit
lapply(predict(fit, n.ahead = 3), round)
arima0(LakeHuron, order = c(2, 0, 0), xreg = time(LakeHuron) - 1920)
suppressWarnings(arima0(presidents, order = c(1, 0, 0)))
