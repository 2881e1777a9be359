labels(terms(y ~ (a + b + c)^2 - a:c + d / e + f %in% g))
labels(terms(y ~ a * b * c, keep.order = TRUE))
attr(terms(y ~ a + a:b + offset(w) - 1), "factors")
terms(log(y) ~ x)
update(y ~ a + b, ~ . * c); update(y ~ a + b, log(.) ~ . - a - 1); update(y ~ x, . ~ 1)
update(y ~ a + offset(w), z ~ b + .)
formula(terms(mpg ~ .^2 - wt, data = mtcars[c("mpg", "wt", "hp")]))
as.formula("y ~ `a b` + I(x^2)"); reformulate(c("a", "b"), "y", intercept = FALSE)
all.vars(log(y) ~ poly(x, k) + z); length(y ~ x); (y ~ x + z)[[3]]; (y ~ x)[-2]
formula(delete.response(terms(y ~ x))); formula(drop.terms(terms(y ~ a + b + c), 2))
d <- data.frame(
  y = c(3, 5, NA, 8, 6, 9, 4), x = 1:7, g = c("u", "v", "w", "u", "v", "w", "u"),
  up = c(TRUE, FALSE, TRUE, TRUE, FALSE, FALSE, TRUE), o = ordered(c(1, 2, 3, 1, 2, 3, 3))
)
model.frame(log(y) ~ x + g, d, subset = x > 1, weights = x)
model.matrix(y ~ g * x, d)
model.matrix(~ 0 + up + g:x, d)
round(model.matrix(~ o + C(factor(g), sum), d), 3)
model.matrix(~ cbind(x, sq = x^2) + poly(x, 2, raw = TRUE), d)[1:2, ]
model.matrix(~ g, d, contrasts.arg = list(g = "contr.helmert"))[1:3, ]
f <- factor(d$g); contrasts(f) <- contr.sum(3); contrasts(f); contr.treatment(3, base = 2)
p <- poly(c(1, 2, 4, 8, 9), 2); attr(p, "coefs"); predict(p, 3)
unname(colnames(poly(1:9, (1:9)^2 %% 5, degree = 2)))
for (bad in expression(
  lm(y ~ z, d), lm(y ~ I(1:3), d), lm(y ~ x, as.matrix(d)), lm(y ~ d), terms(y ~ .),
  lm(y ~ factor(x > 0), d), terms(y ~ x + 2), poly(1:3, 3), lm(y ~ x, d, subset = x > 9),
  lm(y ~ log(x - 1), d), predict(lm(y ~ g, d), data.frame(g = "z")),
  predict(lm(y ~ x, d), data.frame(x = "a")), lm(y ~ x, d, weights = -x)
)) cat(tryCatch(eval(bad), error = conditionMessage), "\n")
