# Lazy arguments, defaults, missing and dots.
shout <- function(x) { cat("evaluated\n"); x }
lazy <- function(a, b) { cat("start\n"); a + a }
lazy(shout(1), stop("never"))
late <- function(n, half = n / 2) { n <- 10; half }
late(4)
given <- function(a) missing(a)
outer_given <- function(b) given(b)
c(given(), given(1), outer_given(), outer_given(2))
matched <- function(lag.max, level = 95, ...) list(lag.max, level, c(...))
str(matched(lag = 3, 80, extra = 1, 2))
count <- function(...) c(nargs(), ...length(), ..2)
count(5, 6, 7)
labels_of <- function(...) sapply(substitute(list(...))[-1], deparse)
labels_of(log(x), y + 1)
kind <- function(type = c("additive", "multiplicative")) match.arg(type)
c(kind(), kind("mult"))
recall <- function(n, p = 0.5, ...) match.call()
recall(1 + 2, k = 3)
tryCatch(late(1, 2, 3), error = conditionMessage)
tryCatch(late(), error = conditionMessage)
forward <- function(x, ...) recall(x, ...)
forward(1, p = 1 / 3, k = 2)
lapply(list(lh), arima, order = c(1, 0, 0))[[1]]$call
