# What plotting functions give back
pdf(NULL)
pretty(c(0, 97)); pretty(lh, 10); pretty(1234); pretty(c(-0.013, 0.27)); pretty(0); str(pretty(1:20))
pretty(as.Date(c("2001-03-05", "2009-07-01")))
hist(Nile, plot = FALSE)
str(hist(lh, breaks = c(1, 2, 2.5, 4), right = FALSE))
hist(sunspot.year, "FD")$breaks; hist(sunspot.year, "Scott")$counts; hist(5)$breaks
c(nclass.Sturges(lh), nclass.scott(lh), nclass.FD(lh))
boxplot(len ~ supp * dose, data = ToothGrowth, plot = FALSE)
boxplot(list(a = c(x = 1, y = 2, z = 3, w = 2, v = 40), b = Nile))$out
boxplot.stats(c(lh, NA, 7))
print(barplot(VADeaths, beside = TRUE)); par("usr")
print(barplot(c(2, -1, 3), width = 1:3, space = 0.5, horiz = TRUE)); par("usr")
str(qqnorm(c(3, 1, NA, 2))); str(qqplot(1:4, lh)); ppoints(3); ppoints(1:11)[1]
str(curve(x^2, 1, 2, n = 3)); print(axis(1))
str(legend("bottomleft", c("11", "222"), lty = 1, pch = 1:2, inset = 0.05, cex = 0.5))
round(persp(volcano, theta = 40, phi = 30, expand = 0.5), 6)
str(xy.coords(Nile)); extendrange(lh); n2mfrow(5); n2mfrow(14)
