# Outliers in an ARIMA model: find them, take them out, and fit again.
# An additive outlier (AO) touches one value, a level shift (LS) all later ones, and a
# transitory change (TC) fades by 30% a step. outdetec and lineal need no library() or source().

y <- log(UKDriverDeaths)
fit <- arima(y, order = c(0, 1, 1), seasonal = c(0, 1, 1))
fit

# dif repeats the model's differences: one ordinary, and one at lag 12.
# crit is the ratio that an outlier must pass; 2.8 to 3.5 is usual, higher for long series.
found <- outdetec(fit, dif = c(1, 12), crit = 3, LS = TRUE)

# On the log scale a size of w multiplies the series by exp(w).
# The largest is February 1983, when wearing a seat belt became compulsory.
report <- found$atip
report$date <- paste(month.abb[cycle(y)[report$Obs]], floor(time(y)[report$Obs] + 0.01))
report$percent <- round(100 * (exp(report$W_coeff) - 1))
print(report, digits = 3)

# The linearised series is what would have been seen without them.
linear <- lineal(y, found$atip)
par(mfrow = c(2, 1))
ts.plot(exp(y), exp(linear), col = c("black", "red"), main = "Observed, and without outliers (red)")
plot(y - linear, ylab = "Log scale", main = "Effect of the outliers")
par(mfrow = c(1, 1))

# Each outlier costs a parameter, which the refitted model's AIC does not know about.
refit <- arima(linear, order = c(0, 1, 1), seasonal = c(0, 1, 1))
round(c(before = AIC(fit), after = AIC(refit) + 2 * nrow(report)), 1)

# Level shifts last, so they go back into the forecasts.
shift <- sum(report$W_coeff[report$type_detected == "LS"])
round(exp(predict(refit, n.ahead = 6)$pred + shift))
