# Forecasts: hold back two years, forecast them three ways, and measure the errors.
# The data are monthly deaths from lung diseases in the UK, 1974 to 1979.
train <- window(ldeaths, end = c(1977, 12))
test <- window(ldeaths, start = 1978)

# A seasonal ARIMA model of the logarithms. Undoing the logarithm gives the median forecast.
fit <- arima(log(train), order = c(0, 0, 1), seasonal = c(1, 1, 0))
ahead <- predict(fit, n.ahead = 24)
by.arima <- exp(ahead$pred)
lower <- exp(ahead$pred - 1.96 * ahead$se)
upper <- exp(ahead$pred + 1.96 * ahead$se)
round(window(cbind(lower, by.arima, upper, test), end = c(1978, 6)))
mean(test >= lower & test <= upper)

# Exponential smoothing, and the benchmark that any method should beat: last year again.
by.smoothing <- predict(HoltWinters(train, beta = FALSE, seasonal = "multiplicative"), 24)
last.year <- ts(window(train, start = 1977), start = 1978, end = c(1979, 12), frequency = 12)

score <- function(forecast) {
  error <- test - forecast
  c(RMSE = sqrt(mean(error^2)), MAE = mean(abs(error)), MAPE = 100 * mean(abs(error / test)))
}
round(rbind(arima = score(by.arima), smoothing = score(by.smoothing), naive = score(last.year)), 1)

ts.plot(ldeaths, by.arima, lower, upper, col = c(1, 2, 4, 4), lty = c(1, 1, 2, 2), ylab = "Deaths")

# The standard errors come from the psi weights: each step adds one more unknown shock.
ar1 <- arima(lh, order = c(1, 0, 0))
psi <- c(1, ARMAtoMA(ar = coef(ar1)["ar1"], lag.max = 3))
round(sqrt(ar1$sigma2 * cumsum(psi^2)), 4)
round(predict(ar1, n.ahead = 4)$se, 4)
