wide <- data.frame(year = 2001:2003, sales.1 = c(5, 6, 8), sales.2 = c(7, 8, NA))
long <- reshape(wide, direction = "long", varying = 2:3, idvar = "year", timevar = "half")
long
reshape(long)
reshape(long[-1, ], direction = "wide", idvar = "year", timevar = "half", sep = "_")
reshape(wide, list(2:3), "y", times = c("a", "b"), direction = "long", drop = "year")

power.t.test(n = 20, delta = 1)
power.t.test(power = 0.9, delta = 1, type = "paired", alternative = "one")

gas <- data.frame(y = log(c(UKgas)), t = seq_along(UKgas), quarter = c(cycle(UKgas)))
fit <- lm(y ~ t + factor(quarter), gas)
termplot(fit, se = TRUE, plot = FALSE)$quarter
print(termplot(fit, partial.resid = TRUE, se = TRUE))
ls.print(lsfit(gas$t, gas$y))
