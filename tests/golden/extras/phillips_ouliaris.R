library(urca)
prices <- log(EuStockMarkets[1:200, 1:3])
for (type in c("Pu", "Pz")) for (terms in c("none", "constant", "trend")) {
  test <- ca.po(prices, demean = terms, type = type, lag = "long")
  cat(type, terms, round(test@teststat, 3), test@lag, test@cval, "\n")
}
test
summary(ca.po(prices, demean = "trend"))
summary(ca.po(prices[, 1:2], demean = "constant", type = "Pz"))
