# Does a series need differencing? Unit-root tests and a stationarity test, side by side.
# ADF and Phillips-Perron assume a unit root; KPSS assumes there is none. Use both kinds.

suppressPackageStartupMessages(library(tseries))
library(urca)

plot(cbind(level = BJsales, change = diff(BJsales)), main = "Sales")

# In levels: ADF cannot reject a unit root, and KPSS rejects stationarity.
# Their p-values come from short tables, and a warning says when the end of one is reached.
adf.test(BJsales)
suppressWarnings(kpss.test(BJsales))

# After one difference the verdicts turn round.
p_values <- function(x) {
  suppressWarnings(c(ADF = adf.test(x, k = 2)$p.value, PP = pp.test(x)$p.value,
                     KPSS = kpss.test(x)$p.value))
}
round(rbind(level = p_values(BJsales), change = p_values(diff(BJsales))), 3)

# urca shows the regression behind the test, and can choose the number of lagged differences.
# Compare tau with its own critical values: the t-test's p-value in the table does not apply.
test <- ur.df(BJsales, type = "drift", lags = 4, selectlags = "BIC")
summary(test)
test@teststat[1] < test@cval[1, "5pct"]

# The lags should leave the residuals uncorrelated.
plot(test)

# Removing the mean by generalised least squares gives the test more power.
gls <- ur.ers(LakeHuron, lag.max = 1)
round(gls@teststat, 2)
gls@cval
