# Does a full search beat auto.arima's short cuts? Monthly corticosteroid sales in Australia.
library(fpp2)

# By default auto.arima walks from model to neighbouring model, on an approximate likelihood.
quick <- auto.arima(h02, lambda = 0)

# This tries all 264 models with up to nine coefficients, each on the exact likelihood.
full <- auto.arima(h02, lambda = 0, max.order = 9, stepwise = FALSE, approximation = FALSE)

rbind(quick = arimaorder(quick), full = arimaorder(full))
round(c(quick = quick$aicc, full = full$aicc), 1)

# The lower AICc costs four more coefficients, and the forecasts hardly move.
round(cbind(quick = forecast(quick, h = 6)$mean, full = forecast(full, h = 6)$mean), 2)
plot(forecast(full, h = 24))
