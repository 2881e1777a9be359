library(urca)
test <- ur.za(Nile, model = "both", lag = 2)
test
summary(test)
plot(test)
summary(ur.za(LakeHuron))
trend <- ur.za(lh, model = "trend", lag = 1)
round(trend@tstats, 3)
FinTS::AutocorTest(lh)
FinTS::AutocorTest(lh, lag = 6, type = "Box-Pierce", df = 4)
FinTS::AutocorTest(lh, type = "rank")$statistic
