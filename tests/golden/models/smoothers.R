year <- as.numeric(time(Nile)); at <- c(1, 30, 100)
lowess(Nile, f = 0.1)$y[at]; supsmu(year, Nile, bass = 5)$y[at]
ksmooth(year, Nile, "normal", bandwidth = 10)$y[at]; runmed(Nile, 9)[at]
local <- loess(Nile ~ year, span = 0.3)
local; summary(local); predict(local, data.frame(year = c(1880, 1900.5, 2000)), se = TRUE)
predict(loess(Nile ~ year, family = "sym", surface = "direct"), 1975)
head(fitted(loess(mpg ~ wt + hp, mtcars)), 3); loess.smooth(year, Nile, evaluation = 4)
stiff <- smooth.spline(year, Nile, spar = 0.8)
print(stiff, digits = 5); lapply(predict(stiff, c(1900.5, 1980)), round, 2)
round(smooth.spline(Nile, df = 6)$lambda, 5); round(smooth.spline(Nile, cv = TRUE)$df, 2)
approx(c(1, 2, 4), c(3, NA, 9), n = 4); approx(1:3, c(2, 4, 8), c(0, 1.5), "constant", rule = 2)$y
spline(1:4, c(1, 3, 2, 6), n = 5, method = "natural"); splinefun(1:5, c(1, 3, 2, 6, 5))(2.5, deriv = 1)
density(lh); round(density(precip, bw = "SJ", kernel = "epan", n = 4)$y, 8)
cumulative <- ecdf(lh)
cumulative; cumulative(2:3); quantile(cumulative, 0.9); summary(cumulative)
stepfun(1:3, c(0, 2, 5, 9), right = TRUE)
