# Each way of sampling, at sizes where it works in batches. The last number shows the stream's place.
check <- function(x) cat(sum(x * seq_along(x) %% 7), runif(1), "\n")
weights <- round(abs(sin(1:500)), 1)
for (kind in c("Rejection", "Rounding")) {
  suppressWarnings(set.seed(7, sample.kind = kind))
  check(sample(70000))
  check(sample(1025, 600))
  check(sample(1e5, 5000, replace = TRUE))
  check(sample(1e9, 50) %% 1000)
  check(sample(50, 2000, replace = TRUE, prob = weights[1:50]))
  check(sample(500, 2000, replace = TRUE, prob = weights))
  check(sample(500, 300, prob = weights))
}
