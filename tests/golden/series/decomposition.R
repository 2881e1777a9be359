show <- function(e) tryCatch(print(e), error = function(e) cat("Error:", conditionMessage(e), "\n"))
gas <- window(UKgas, c(1970, 2), c(1974, 1))
decompose(gas, "mult"); decompose(gas, filter = rep(1 / 3, 3))$figure
decompose(ts(lh, frequency = 5))$figure; show(decompose(lh)); show(decompose(presidents))
fit <- stl(gas, "per"); fit; summary(fit)
robust <- stl(log(AirPassengers), "periodic", robust = TRUE); summary(robust)
head(stl(nottem, 7, s.degree = 1, t.window = 20, t.jump = 7)$time.series, 3)
show(stl(lh, "per")); show(stl(gas)); show(stl(gas, "x")); show(stl(gas, 7, 2)); show(stl(presidents, 7))
show(stl(cbind(gas, gas), 7))
