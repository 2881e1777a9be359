# Errors, warnings and messages: catching, resuming and cleaning up.
fit <- function(p) { if (p < 0) stop("order ", p, " is negative"); if (p > 2) warning("large"); p }
for (p in c(1, -1, 3))
  print(tryCatch(fit(p), error = function(e) e, warning = function(w) w, finally = cat("done\n")))
withCallingHandlers(fit(3) + 1, warning = function(w) {
  cat("noted:", conditionMessage(w), "\n"); invokeRestart("muffleWarning")
})
failed <- try(log("a"), silent = TRUE)
class(failed); cat(failed)
tryCatch(stop("a"), error = function(e) NA, silent = TRUE)
tryCatch(message("hello"), message = conditionMessage)
suppressWarnings(as.numeric(c("1", "x")))
tryCatch(stop(errorCondition("no root", class = "unstable", root = 1.2)), unstable = function(e) e$root)
tidy <- function() { on.exit(cat("first\n")); on.exit(cat("second\n"), add = TRUE); stop("oops") }
tryCatch(tidy(), error = conditionMessage)
for (i in 1:3) tryCatch({ if (i == 2) next; print(i) }, error = function(e) NULL)
positive <- function(n) stopifnot(is.numeric(n), "n must be positive" = n > 0)
tryCatch(positive("a"), error = print)
tryCatch(positive(-1), error = print)
cat(tryCatch(stopifnot(all.equal(1, 1.1)), error = conditionMessage), "\n")
tryCatch(1:3 + 1:2, warning = print)
tryCatch(undefined_thing, error = conditionMessage)
tryCatch(list(1)[[2]], subscriptOutOfBoundsError = print)
x <- 1:4
tryCatch(x[1:2] <- 1:3, warning = print)
tryCatch(stop("a"), error = function(e) sys.call())
