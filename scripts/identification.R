# Identification: from a raw series to a short list of models.
# The data are quarterly UK gas consumption, 1960 to 1986.
plot(UKgas)

# 1. Steady the variance. The spread of a year grows with its level, so take logarithms.
level <- aggregate(UKgas, FUN = mean)
spread <- aggregate(UKgas, FUN = sd)
round(cor(level, spread), 3)
gas <- log(UKgas)

# 2. Look for a season and a trend.
parts <- decompose(gas)
round(parts$figure, 3)
plot(parts)

# 3. Difference while the variance falls. When it rises again, you have gone too far.
seasonal <- diff(gas, lag = 4)
round(c(none = var(gas), seasonal = var(seasonal), both = var(diff(seasonal)),
        twice = var(diff(seasonal, lag = 4))), 4)
PP.test(seasonal)

# 4. Read the correlograms. Lags are in years, so lag 1 is the same quarter of the year before.
par(mfrow = c(2, 1))
r <- acf(seasonal, lag.max = 12)
pacf(seasonal, lag.max = 12)
r
limit <- qnorm(0.975) / sqrt(length(seasonal))
which(abs(r$acf[-1]) > limit)

# 5. Fit the candidates. AIC compares only models with the same differencing.
candidates <- list(sma = c(0, 1, 1), sar = c(1, 1, 0), neither = c(0, 1, 0))
round(sapply(candidates, function(s) AIC(arima(gas, c(0, 1, 2), s))), 2)
