both <- ts.intersect(men = mdeaths, women = lag(fdeaths, -1), dframe = TRUE)
fit <- lm(men ~ women, data = both, na.action = NULL)
summary(aov(fit)); str(fitted(fit)); round(window(rstudent(fit), c(1979, 10)), 4)
predict(fit, list(women = 500), se.fit = TRUE)$se.fit
t <- seq_along(LakeHuron)
library(splines)
bent <- lm(LakeHuron ~ bs(t, knots = 50, degree = 1)); coef(bent)
suppressWarnings(predict(bent, data.frame(t = 99:100)))
natural <- lm(LakeHuron ~ ns(t, df = 4)); coef(natural); predict(natural, data.frame(t = 99:100))
attributes(ns(t, 3))[c("knots", "class")]; predict(bs(t, 5), 20)[1, ]
D(quote(a / (1 + exp(-b * x))), "x"); D(D(quote(sqrt(1 - x^2)), "x"), "x")
