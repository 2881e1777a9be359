# Rough objectives make the simplex shrink after it has grown.
set.seed(2)
for (trial in 1:12) {
  centre <- rnorm(3, sd = 2)
  steps <- function(p) sum(floor(8 * abs(p - centre))) + 0.01 * sum((p - centre)^2)
  fit <- optim(rnorm(3, sd = 0.3), steps)
  cat(fit$convergence, fit$counts[[1]], round(fit$value, 4), "\n")
}
