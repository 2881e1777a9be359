# Interventions and transfer functions with esti: regression with ARIMA errors.
# xreg.in needs a row for each observation and for each forecast.

options(digits = 4)

# An intervention: seat belts became compulsory in Britain in February 1983, the 170th month.
# The regressor is differenced along with the series, so a step stays a step.
drivers <- list(time.series = UKDriverDeaths, title = "Car drivers killed or seriously injured",
                units = "Drivers", time.units = "Year")
law <- cbind(law = as.numeric(seq_len(192 + 6) >= 170))
fit <- esti(drivers, gamma = 0, model = model.pdq(d = 1, q = 1, D = 1, Q = 1),
            xreg.in = law, number.forecasts = 6, lag.max = 8)
cat("Change due to the law:", round(100 * (exp(fit$reg.coef) - 1)), "percent\n\n")

# A transfer function: how do sales follow their leading indicator?
# Filter both by the input's own model first, or its autocorrelation blurs the picture.
input <- arima.mle(BJsales.lead, model.pdq(d = 1, q = 1))
table <- capture.output(cross <- prewhiten(BJsales.lead, BJsales, input$model))
round(setNames(cross$acf, cross$lag)[as.character(0:8)], 2)

# The effect starts at lag 3 and then fades. That delay gives three forecasts from known inputs.
changes <- diff(BJsales)
delayed <- lead.matrix(diff(BJsales.lead), lagvec = 3:10, number.forecasts = 3)
esti(changes, model = model.pdq(q = 1), xreg.in = delayed, number.forecasts = 3, lag.max = 8)
