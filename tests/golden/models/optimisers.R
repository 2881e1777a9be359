banana <- function(p, a = 100) a * (p[2] - p[1]^2)^2 + (1 - p[1])^2
slope <- function(p, a = 100) c(-4 * a * p[1] * (p[2] - p[1]^2) - 2 * (1 - p[1]), 2 * a * (p[2] - p[1]^2))
show <- function(o) cat(round(c(o$par, o$value), 4), o$counts, o$convergence, o$message, "\n")
for (m in c("Nelder-Mead", "BFGS", "CG", "L-BFGS-B")) show(optim(c(-1.2, 1), banana, slope, a = 10, method = m))
set.seed(1); show(optim(c(-1.2, 1), banana, method = "SANN", control = list(maxit = 300)))
show(optim(0, function(x) (x - 1)^2, method = "Brent", lower = -3, upper = 3))
likelihood <- function(p, x) sum(dnorm(x, p["mean"], p["sd"], log = TRUE))
best <- optim(c(mean = 800, sd = 100), likelihood, x = Nile, method = "L-BFGS-B", lower = c(0, 1),
              control = list(fnscale = -1, parscale = c(100, 10)), hessian = TRUE)
show(best); round(diag(best$hessian), 4)
optimize(function(x) sin(x) + x / 3, c(0, 4), maximum = TRUE)
uniroot(function(x, k) x^3 - k, c(0, 3), k = 5)
uniroot(function(x) exp(x) - 9, c(0, 1), extendInt = "yes")[c("root", "iter", "init.it")]
uniroot(function(x) exp(x) - 9, c(0, 1), extendInt = "upX")[c("root", "iter", "init.it")]
found <- nlm(banana, c(-1.2, 1), hessian = TRUE)
round(found$estimate, 5); round(found$hessian, 1); found$code; found$iterations
round(nlminb(c(-1.2, 1), banana)$par, 4); round(nlminb(c(0, 0), banana, upper = 0.5)$par, 4)
integrate(dnorm, -Inf, Inf); integrate(function(x) 1 / sqrt(x), 0, 1)
for (bad in expression(
  optim(1:2, function(p) NA), optim(1:2, function(p) p), uniroot(exp, 0:1), optimize(sin, c(1, 1)),
  integrate(function(x) 1, 0, 1), integrate(function(x) 1 / x, 0, 1)
)) cat(tryCatch(eval(bad), error = conditionMessage), "\n")
# This search runs into a corner of its box twice, and must then restart.
cornered <- HoltWinters(AirPassengers, gamma = 0.2)
round(c(cornered$alpha, cornered$beta), 6)
