# Which method forecasts best? Australian beer production, with the last ten quarters held back.
library(fpp2)

train <- window(ausbeer, start = 1992, end = c(2007, 4))
test <- window(ausbeer, start = 2008)
h <- length(test)

# A method is only worth its trouble if it beats the seasonal naive one, whose MASE is near 1.
forecasts <- list(
  mean = meanf(train, h = h),
  naive = snaive(train, h = h),
  regression = forecast(tslm(train ~ trend + season), h = h),
  ets = forecast(ets(train), h = h),
  stl = stlf(train, h = h)
)
errors <- sapply(forecasts, function(fc) accuracy(fc, test)["Test set", c("RMSE", "MAPE", "MASE")])
round(t(errors), 2)

# Ten values are few. A rolling origin uses nearly all of them as test data in turn.
rolling <- tsCV(train, snaive, h = 4, initial = 8)
round(sqrt(colMeans(rolling^2, na.rm = TRUE)), 1)

autoplot(window(ausbeer, start = 2004)) +
  autolayer(forecasts$ets, series = "ETS") +
  autolayer(forecasts$naive, series = "Seasonal naive", PI = FALSE) +
  ylab("Megalitres") + guides(colour = guide_legend(title = "Method"))
