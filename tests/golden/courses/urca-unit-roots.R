library(urca)
y <- log(lynx)
summary(ur.df(y, type = "trend", lags = 5, selectlags = "BIC"))
summary(ur.df(diff(Nile), lags = 0))
test <- ur.df(BJsales, "drift", lag = 2)
test
test@lags
round(test@testreg$coefficients, 3)
round(head(test@res), 3)
class(test)
plot(test)
summary(ur.kpss(presidents, type = "tau", use.lag = 2))
ur.kpss(Nile, lags = "nil")
summary(ur.pp(y, type = "Z-tau", model = "trend", lags = "long"))
summary(ur.pp(Nile))
ur.pp(Nile)@cval
summary(ur.ers(y, model = "trend", lag.max = 2))
summary(ur.ers(Nile, type = "P-test"))
ur.ers(Nile, lag.max = 0)@cval
plot(ur.pp(y)); plot(ur.kpss(y)); plot(ur.ers(y))
