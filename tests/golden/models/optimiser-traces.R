banana <- function(p) 100 * (p[2] - p[1]^2)^2 + (1 - p[1])^2
optim(c(-1.2, 1), banana, control = list(trace = 1, maxit = 40))$convergence
optim(1:3, function(p) round(sum(sin(30 * p)), 1), control = list(trace = 1))$value
set.seed(1)
fit <- optim(c(-1.2, 1), banana, method = "SANN", control = list(trace = 1, maxit = 1500))
round(HoltWinters(co2, optim.control = list(trace = 1))$alpha, 4)
round(HoltWinters(co2, optim.control = list(fnscale = 10, parscale = c(0.1, 0.1, 1)))$alpha, 4)
signif(StructTS(Nile, "level", optim.control = list(parscale = c(2, 3)))$coef, 4)

# Series this long are searched through the ARIMA form of the model.
round(HoltWinters(treering, gamma = FALSE)$alpha, 4)
round(HoltWinters(sunspots, beta = FALSE)$gamma, 4)
