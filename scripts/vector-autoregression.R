# Two series that explain each other: sales, and an indicator that is thought to lead them.

suppressPackageStartupMessages(library(vars))

changes <- diff(cbind(lead = BJsales.lead, sales = BJsales))
plot(changes, main = "Changes in the indicator and in sales")

VARselect(changes, lag.max = 10)$selection
fit <- VAR(changes, p = 8)
round(head(coef(fit)$sales, 10), 3)

# A usable model is stable, and leaves no serial correlation.
round(max(roots(fit)), 3)
serial.test(fit, lags.pt = 16, type = "PT.adjusted")

# The indicator's past helps to predict sales, but not the other way round.
round(c(lead = causality(fit, cause = "lead")$Granger$p.value,
        sales = causality(fit, cause = "sales")$Granger$p.value), 3)

# A surprise in the indicator reaches sales three periods later.
response <- irf(fit, impulse = "lead", response = "sales", n.ahead = 8, seed = 1)
round(cbind(response$Lower$lead, response$irf$lead, response$Upper$lead), 2)
plot(response)
round(fevd(fit, n.ahead = 6)$sales, 2)

forecasts <- predict(fit, n.ahead = 5)
round(forecasts$fcst$sales, 2)
fanchart(forecasts)
