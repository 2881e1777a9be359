# The apply family, and the shapes that results take.
m <- matrix(c(1, 4, 2, 8, 5, 7), 2, dimnames = list(run = c("a", "b"), lag = 1:3))
apply(m, 1, sum); apply(m, 2, range); apply(m, 1, function(r) r / sum(r)); apply(m, 1:2, sqrt)
apply(cbind(c(lh)), 2, function(v) Box.test(v)$p.value < 0.05)
apply(cbind(c(lh)), 2, Box.test)[[1]]$data.name
sapply(1:3, function(k) c(k = k, square = k^2))
sapply(c("u", "v"), toupper); sapply(1:2, seq_len); sapply(list(), length)
sapply(1:2, function(k) list(k = k, name = letters[k]))
vapply(cars, range, numeric(2))
mapply(function(p, q) p + q, c(x = 1, y = 2), 3:4)
Map(Box.test, list(lh))[[1]]$data.name
Reduce(function(level, e) 0.5 * level + e, 1:3, 0, accumulate = TRUE)
Filter(is.numeric, list(a = 1, b = "x"))
outer(c(p0 = 0, p1 = 1), c(q0 = 0, q1 = 1), function(p, q) 2 * p + q)
Vectorize(function(n, r = 2) sum(r^(1:n)))(1:3)
set.seed(1); replicate(3, round(rnorm(2), 2))
max.col(rbind(c(1, 1, 0), c(2, 2, 2), c(0, 1, 3)))
rapply(list(a = 1.5, b = list(c = 2L, d = 4)), function(v) v * 2, "numeric", how = "unlist")
unlist(list(a = list(b = 1, 2), c = 1:2))
# A variable with a function's name does not hide the function.
sd <- 2
apply(m, 1, sd); sapply(list(1:3), sd); tapply(1:4, c(1, 1, 2, 2), sd)
