# How many differences does a series need? Electricity generated in the United States, by month.
library(fpp2)
library(urca)

# The swings grow with the level, so take logs first.
logged <- log(usmelec)

# nsdiffs measures the strength of the season; ndiffs repeats the KPSS test until it passes.
nsdiffs(logged)
yearly <- diff(logged, lag = 12)
ndiffs(yearly)

# The null hypothesis of KPSS is stationarity: a statistic above 0.463 rejects it at 5%.
summary(ur.kpss(yearly))
round(ur.kpss(diff(yearly))@teststat, 4)

steps <- cbind(Logs = logged, Seasonal = yearly, Both = diff(yearly))
autoplot(steps, facets = TRUE) + ylab(NULL) + ggtitle("From a growing series to a stationary one")
