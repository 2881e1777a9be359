library(astsa)
temp <- tempr - mean(tempr)
ttable(lm(cmort ~ time(cmort) + temp + I(temp^2) + part), vif = TRUE)
ttable(lm(dist ~ speed, cars), digits = 2, vif = TRUE)
ttable(lm(dist ~ speed + I(2 * speed), cars))

arma.check(ar = c(0.3, 0.4), ma = 0.5)
arma.check(ar = 1.2, sma = -0.5)
arma.check(ma = 0.4, sar = 0.5, sma = -0.52, S = 4, plot.it = TRUE)
arma.check(ar = 0.5, ma = -0.45, redtol = 0.01)

white <- pre.white(cmort, part, diff = TRUE)
round(tail(white, 2), 3)
bart(2)
bart(c(1, 2))
FDR(c(0.5, 0.001, 0.02, 0.3))
FDR(c(0.5, 0.9))

signal <- SigExtract(soi, L = 9, M = 16, max.freq = 0.1)
round(window(signal$series.filt, 1951, c(1951, 4)), 4)
invisible(SigExtract(soi, M = 6, max.freq = 0.125))

fit <- stoch.reg(climhyd, cols.full = c(1, 5), cols.red = 5, alpha = 0.01, L = 25, M = 8,
                 plot.which = "F.stat")
lapply(fit, function(part) signif(head(part, 3), 5))
envelope <- specenv(cbind(nyse, abs(nyse), nyse^2), spans = c(3, 3), real = TRUE)
signif(abs(envelope[1:3, ]), 5)
bases <- outer(c(bnrf1ebv), 1:4, "==") + 0
signif(abs(specenv(bases, section = 1:600, spans = 5)[199:201, ]), 5)

set.seed(1)
trace <- capture.output(states <- ssm(gtemp_land, A = 1, phi = 1, alpha = 0.01, sigw = 0.01,
                                      sigv = 0.1, fixphi = TRUE))
substr(tail(trace, 4), 1, 12)
round(window(states$Xs, 2020), 3)
tspairs(cbind(cmort, tempr, part))
scatter.hist(tempr, cmort, title = "Mortality", reset.par = FALSE)
lines(lowess(tempr, cmort))
