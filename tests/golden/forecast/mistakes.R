# Common slips, with the warnings and errors that they bring.
suppressMessages(library(forecast))
report <- function(kind) function(condition) cat(kind, conditionMessage(condition), "\n")
show <- function(expr) {
  withCallingHandlers(
    tryCatch(print(expr), error = report("Error:")),
    warning = function(w) { report("Warning:")(w); invokeRestart("muffleWarning") }
  )
  invisible()
}
counts <- ts(c(0, 0, 3, 0, 5, 0, 0, 2, 0, 1, 4, 0, 0, 2, 3, 0), frequency = 4)

show(auto.arima(diff(AirPassengers), lambda = 0))
show(auto.arima(log(counts)))
show(nsdiffs(ts(1:14 + 0:1, frequency = 12)))
show(auto.arima(lh, xreg = c(NA, 2:48)))
show(predict(Arima(lh, c(1, 1, 0), include.drift = TRUE), n.ahead = 2))
show(predict(arima(lh, c(1, 0, 0), xreg = cbind(drift = 1:48)), n.ahead = 2))
show(acf(rep(3, 30)))
show(BoxCox(c(-1, 0, 2), -1))
