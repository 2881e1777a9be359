# A seasonal model from start to finish with iden and esti. MA signs are the reverse of R's.

options(digits = 4)

airline <- list(time.series = AirPassengers, title = "International airline passengers",
                units = "Thousands", time.units = "Year")

# The pages are what matters at first, so the tables are put aside.
quietly <- function(command) { capture.output(result <- command); invisible(result) }

# The range of each year grows with its mean: take logarithms (gamma = 0).
quietly(iden(airline))
# The ACF dies out slowly, and again at lags 12, 24, 36: difference both ways.
quietly(iden(airline, gamma = 0, d = 1))
# What is left has spikes at lags 1 and 12: one MA term of each kind.
iden(airline, gamma = 0, d = 1, D = 1, lag.max = 13)

fit <- esti(airline, gamma = 0, model = model.pdq(d = 1, q = 1, D = 1, Q = 1, period = 12),
            lag.max = 12, number.forecasts = 12)

# R's arima agrees, with the signs reversed.
round(coef(arima(log(AirPassengers), order = c(0, 1, 1), seasonal = c(0, 1, 1))), 3)

# The product of the two MA factors fixes the term at lag 13. Freeing it gains too little.
additive <- model.like.tseries(d = 1, D = 1, period = 12, q = c(1, 12, 13))
round(c(multiplicative = fit$aic, additive = quietly(esti(airline, gamma = 0, model = additive))$aic), 2)

# The likelihood has one clear peak.
values <- seq(0, 0.9, by = 0.1)
arima.contour(log(AirPassengers), fit$model, list(1, values), list(2, values))
