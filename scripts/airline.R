# The airline model: identify, fit, check and forecast monthly air passengers, 1949 to 1960.

# Identify. Logs steady the swings; a seasonal and a plain difference remove the trend.
y <- log(AirPassengers)
w <- diff(diff(y, lag = 12))
par(mfrow = c(2, 2))
plot(AirPassengers, main = "Passengers (thousands)")
plot(w, main = "Logged and differenced")
acf(w, lag.max = 36, main = "Spikes at lags 1 and 12")
pacf(w, lag.max = 36, main = "A slow decay")

# Fit. Lone spikes in the ACF suggest one MA term of each kind.
fit <- arima(y, order = c(0, 1, 1), seasonal = c(0, 1, 1))
fit

# Check. The residuals should be white noise.
tsdiag(fit, gof.lag = 24)
Box.test(residuals(fit), lag = 24, type = "Ljung-Box", fitdf = 2)

# Forecast two years, and return to the scale of the data.
ahead <- predict(fit, n.ahead = 24)
middle <- exp(ahead$pred)
lower <- exp(ahead$pred - 1.96 * ahead$se)
upper <- exp(ahead$pred + 1.96 * ahead$se)
round(middle)

par(mfrow = c(1, 1))
plot(AirPassengers, xlim = c(1949, 1963), ylim = range(AirPassengers, upper),
     ylab = "Passengers (thousands)", main = "Forecasts with 95% limits")
polygon(c(time(lower), rev(time(upper))), c(lower, rev(upper)), col = "lightblue", border = NA)
lines(middle, col = "blue", lwd = 2)
