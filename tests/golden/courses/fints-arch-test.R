suppressPackageStartupMessages(library(FinTS))
returns <- diff(log(EuStockMarkets[, "SMI"]))
ArchTest(returns)
ArchTest(lh, lag = 2, demean = TRUE)
ArchTest(c(NA, diff(Nile)), 3)$p.value
