# Missing, infinite and weightless cases.
sales <- data.frame(shop = c("a", "a", "b", NA), units = c(1, NA, 3, 4))
xtabs(units ~ shop, sales)
xtabs(units ~ shop, sales, addNA = TRUE)

dist(rbind(c(0, 1, 1, Inf), c(1, 1, 0, 1)), method = "binary")

fit <- lm(dist ~ speed, head(cars, 5), weights = c(1, 0, 1, 1, 1))
case.names(fit)
case.names(fit, full = TRUE)

smoothEnds(c(5, NA, 2, 8, 3, 9, 4, 1, NA, 7, 6), k = 5)

options(contrasts = c("contr.helmert", "contr.poly"))
tail(capture.output(aov(yield ~ block + N * P * K, npk)), 2)
