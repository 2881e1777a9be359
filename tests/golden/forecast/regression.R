# Regression with trend and season, and forecasts from it.
suppressPackageStartupMessages(library(forecast))
attempt <- function(expr) tryCatch(print(expr), error = function(e) cat(conditionMessage(e), "\n"))

fit <- tslm(log(UKgas) ~ trend + I(trend^2) + season)
summary(fit)
forecast(fit, h = 2)
round(CV(fit), 4)
forecast(tslm(AirPassengers ~ trend + season, lambda = 0), h = 2, biasadj = TRUE)

belts <- tslm(drivers ~ PetrolPrice + law + season, data = Seatbelts)
forecast(belts, newdata = data.frame(PetrolPrice = c(0.1, 0.11), law = 1))
checkresiduals(belts, plot = FALSE)

waves <- tslm(nottem ~ trend + fourier(nottem, K = 2))
forecast(waves, newdata = data.frame(fourier(nottem, K = 2, h = 3)))
forecast(tslm(presidents ~ trend), h = 2)
forecast(lm(dist ~ speed, cars), newdata = data.frame(speed = c(10, 20)))
attempt(tslm(dist ~ speed, cars))
attempt(tslm(Nile ~ season))
