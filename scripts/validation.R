# Validation: has the model left anything in its residuals?
# The data are yearly levels of Lake Huron in feet, 1875 to 1972.
year <- time(LakeHuron) - 1920
short <- arima(LakeHuron, order = c(1, 0, 0), xreg = year)
fit <- arima(LakeHuron, order = c(2, 0, 0), xreg = year)
fit

# 1. Is every coefficient needed? Look for ratios beyond 2.
round(coef(fit) / sqrt(diag(vcov(fit))), 2)

# 2. Is the model stationary? The roots must lie outside the unit circle.
round(Mod(polyroot(c(1, -coef(fit)[c("ar1", "ar2")]))), 3)

# 3. Are the residuals uncorrelated? Each ARMA coefficient costs the test a degree of freedom.
Box.test(residuals(short), lag = 4, type = "Ljung-Box", fitdf = 1)
Box.test(residuals(fit), lag = 4, type = "Ljung-Box", fitdf = 2)
tsdiag(fit, gof.lag = 15)

# 4. Are they normal, with a steady variance?
e <- residuals(fit)
shapiro.test(e)
Box.test(e^2, lag = 8, type = "Ljung-Box")
par(mfrow = c(1, 2))
qqnorm(e); qqline(e)
cpgram(e, main = "Cumulative periodogram")

# 5. Is the model stable? Leaving out the last ten years should change little.
early <- arima(window(LakeHuron, end = 1962), order = c(2, 0, 0), xreg = window(year, end = 1962))
round(rbind(all = unname(coef(fit)), early = unname(coef(early))), 3)
