suppressPackageStartupMessages(library(tseries))
adf.test(log(lynx), k = 3)
adf.test(WWWusage, alternative = "explosive")
str(suppressWarnings(adf.test(diff(Nile), k = 0)))
tryCatch(adf.test(diff(Nile)), warning = conditionMessage)
tryCatch(kpss.test(diff(Nile)), warning = conditionMessage)
kpss.test(WWWusage, lshort = FALSE)
kpss.test(nhtemp, null = "T")$statistic
pp.test(LakeHuron, type = "Z(t_alpha)", lshort = FALSE)
po.test(log(EuStockMarkets))
po.test(cbind(BJsales, BJsales.lead), demean = FALSE)
jarque.bera.test(lynx)
runs.test(factor(sign(diff(LakeHuron)) >= 0), alternative = "less")
na.remove(window(presidents, end = c(1949, 4)))
na.remove(c(a = 1, b = NA, c = 3))
na.remove(cbind(u = c(1, NA, 3), v = 4:6))
for (bad in expression(adf.test(presidents), adf.test(EuStockMarkets), adf.test(Nile, k = -1),
                       runs.test(1:5), po.test(Nile), pp.test(rep(1, 30)), adf.test(1))) {
  print(tryCatch(eval(bad), error = conditionMessage))
}
