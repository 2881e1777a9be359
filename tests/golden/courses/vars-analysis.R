suppressPackageStartupMessages(library(vars))
y <- log(Seatbelts[, c("front", "rear", "kms")])
fit <- VAR(y, p = 2, type = "trend")
for (type in c("PT.asymptotic", "PT.adjusted", "BG", "ES")) print(serial.test(fit, type = type)$serial)
normality.test(fit, multivariate.only = FALSE)
arch.test(fit, lags.single = 4, multivariate.only = FALSE)
causality(fit, cause = c("kms", "front"))
irf(fit, impulse = "kms", response = c("rear", "front"), n.ahead = 3, runs = 20, seed = 1)
irf(fit, impulse = "front", n.ahead = 2, ortho = FALSE, cumulative = TRUE, boot = FALSE)
irf(VAR(y, lag.max = 3), "rear", "kms", n.ahead = 2, runs = 10, seed = 2)$Upper
fevd(fit, n.ahead = 3)
plot(irf(fit, runs = 5)); plot(fevd(fit)); plot(serial.test(fit), names = "kms")

levels <- vec2var(ca.jo(y, ecdet = "trend", K = 3, season = 4), r = 2)
levels
predict(levels, n.ahead = 2)
serial.test(levels)
logLik(levels)
irf(levels, "front", "rear", n.ahead = 2, runs = 10, seed = 3)
fevd(levels, n.ahead = 2)$kms
