year <- as.numeric(time(discoveries)) - 1910
counts <- glm(discoveries ~ year + I(year^2), family = poisson)
counts; summary(counts); anova(counts, test = "Chisq"); logLik(counts)
predict(counts, data.frame(year = 50), type = "response", se.fit = TRUE)
head(residuals(counts, "pearson"), 3); head(rstandard(counts), 3); head(cooks.distance(counts), 3)
drop1(counts, test = "Chisq"); round(suppressMessages(confint(counts)), 5)
summary(update(counts, family = quasipoisson))$coefficients
manual <- glm(am ~ wt, binomial(link = "probit"), mtcars)
anova(manual, update(manual, ~ . + drat), test = "Chisq"); manual$family
coef(glm(cbind(ncases, ncontrols) ~ agegp, binomial, esoph))
summary(glm(Volume ~ log(Girth), Gamma(link = log), trees))
AIC(glm(dist ~ speed, data = cars), lm(dist ~ speed, cars))
step(glm(am ~ wt + drat, binomial, mtcars), trace = 1)$call
t <- seq_along(uspop)
curve <- nls(uspop ~ K / (1 + exp(-r * (t - m))), start = list(K = 300, r = 0.3, m = 13))
round(coef(summary(curve))[, 1:3], 3); curve$convInfo$finIter; round(AIC(curve), 3)
round(predict(curve, list(t = 20:21)), 2); signif(suppressMessages(confint(curve)), 3)
round(coef(nls(uspop ~ SSlogis(t, K, m, s))), 2)
bounded <- nls(dist ~ a * speed^b, cars, list(a = 2, b = 1), algorithm = "port", lower = c(1, 0))
round(coef(bounded), 4)
for (bad in expression(
  glm(dist ~ speed, binomial, cars), glm(-dist ~ speed, poisson, cars),
  nls(dist ~ a * b * speed, cars, list(a = 1, b = 1)), nls(dist ~ a * speed^b, cars, list(a = 1)),
  nls(dist ~ a * speed^b, cars, list(a = 1, b = 1), control = list(maxiter = 1))
)) cat(tryCatch(eval(bad), error = conditionMessage), "\n")
