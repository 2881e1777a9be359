# Quoting, substituting, deparsing and evaluating.
expr <- quote(arima(x, order = c(1, 0, 0)))
expr[[1]]; length(expr); names(expr)
expr$order[[2]] <- 2
expr$method <- "ML"
expr
substitute(a * x + b, list(a = 0.5, b = quote(e[t])))
phi <- 0.9
bquote(AR(1) ~ phi == .(phi))
bquote(function(x, rate = .(phi)) x * rate)
eval(parse(text = "y <- 2; y^3"))
eval(quote(a + b), list(a = 1, b = 2))
title_of <- function(series) paste("ACF of", deparse(substitute(series)))
title_of(diff(log(AirPassengers), 12))
do.call("paste", list("a", "b", sep = "-"))
do.call(rbind, list(u = 1:2, v = 3:4))
call("round", 10.5)
eval(as.call(list(as.name("max"), 1, 5)))
deparse(c(1.5, 2)); deparse(1:3); deparse(list(a = "x", b = NULL))
deparse(quote(if (a) b else -(1 + 2)^2))
smooth <- function(x, w = 0.5) { s <- x[1]; for (v in x) s <- w * v + (1 - w) * s; s }
smooth
names(formals(smooth)); body(smooth)[[2]]
all.vars(y ~ trend + log(price))
