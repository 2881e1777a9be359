# Every kind of subscript, on vectors, lists and matrices.
x <- c(a = 1, b = 2, c = 3)
x[-1]; x[-3]; x[-4]; x[c(TRUE, NA)]; x[5]; x[0]; x[1.9]; x[c("c", "z")]; x[2:3 - 1]
l <- list(alpha = 1, beta = list(g = 2, h = 3:5))
l$al; l[["al"]]; l[[c(2, 2, 3)]]; l["nope"]
m <- matrix(1:6, 2)
m[2, ]; m[, 3]; m[2.5, ]; m[, 2, drop = FALSE]; m[-1, ]; m[m > 4]; m[cbind(1:2, 2:3)]; m[0, ]
m[1, ] <- c(0.5, 1.5, 2.5); m[, 2] <- 0; m
dimnames(m) <- list(c("r", "s"), c("A", "B", "C"))
m["s", ]; m[, "C"]; m[2, 2]
a <- array(1:12, c(2, 3, 2))
a[, , 2]; a[1, 2, ]
for (bad in expression(m[3, ], m[, "Z"], x[[4]], x[c(-1, 1)], x[1, 1], x$a, mean[1], m[1, ] <- 1:2))
  print(tryCatch(eval(bad), error = conditionMessage))
