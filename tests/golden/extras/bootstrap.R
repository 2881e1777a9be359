suppressMessages(library(TSA))
fit <- arima(lh, order = c(2, 0, 0))
set.seed(5)
round(arima.boot(fit, B = 3), 3)
round(arima.boot(fit, cond.boot = TRUE, is.normal = FALSE, B = 3, init = c(2, 3)), 3)
trend <- lm(level ~ year, data.frame(level = c(LakeHuron), year = 1:98))
forecast::forecast(trend, newdata = data.frame(year = 99))$upper
