# The mean and random walk methods, and the shape of a forecast.
suppressPackageStartupMessages(library(forecast))

meanf(c(1, 4, 2, 8), h = 2)
meanf(UKgas, h = 2, lambda = 0, biasadj = TRUE)
summary(snaive(presidents, h = 6, level = c(50, 99)))
rwf(airmiles, drift = TRUE, h = 3, lambda = 0.3, biasadj = TRUE)
rwf(airmiles, drift = TRUE)$model
str(naive(Nile, h = 2))
dim(snaive(AirPassengers, h = 2, fan = TRUE)$upper)

set.seed(1)
meanf(Nile, h = 2, bootstrap = TRUE, npaths = 100)
naive(Nile, h = 3, bootstrap = TRUE, npaths = 200)
rwf(Nile, h = 3, drift = TRUE, bootstrap = TRUE, npaths = 50)
simulate(naive(Nile)$model, 4, seed = 3)
runif(1)

# Rows are labelled according to the frequency.
naive(ts(1:20, frequency = 7), h = 2)
naive(ts(1:200, frequency = 365, start = c(2020, 5)), h = 2)
snaive(ts(sqrt(1:120), frequency = 365.25 / 7, start = 2020), h = 2)
naive(uspop, h = 2)
as.ts(naive(UKgas, h = 2, level = 0.9))
forecast(naive(Nile, h = 5), h = 2)

# A zoo series keeps its times.
snaive(zoo::as.zoo(ldeaths), h = 2)
