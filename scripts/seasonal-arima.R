# Identify, fit, check and forecast a seasonal ARIMA model. Retail trade in the euro area.
library(fpp2)

# After both differences the ACF has spikes at lags 1 and 4, which suggests an MA term for each.
euretail %>% diff(lag = 4) %>% diff() %>% ggtsdisplay()
first <- Arima(euretail, order = c(0, 1, 1), seasonal = c(0, 1, 1))
checkresiduals(first, plot = FALSE)

# Some autocorrelation is left at short lags. The AICc says how many more MA terms to add.
aicc <- sapply(1:4, function(q) Arima(euretail, order = c(0, 1, q), seasonal = c(0, 1, 1))$aicc)
round(setNames(aicc, paste0("q=", 1:4)), 2)

best <- Arima(euretail, order = c(0, 1, which.min(aicc)), seasonal = c(0, 1, 1))
best
checkresiduals(best)

# The automatic search ends at the same model.
arimaorder(auto.arima(euretail))

future <- forecast(best, h = 8)
round(as.data.frame(future), 1)
autoplot(future, include = 24)
