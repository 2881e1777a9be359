# Least squares and Yule-Walker equations by hand.
X <- cbind(one = 1, speed = cars$speed)
beta <- solve(t(X) %*% X) %*% t(X) %*% cars$dist
beta
solve(crossprod(X), crossprod(X, cars$dist))
qr.solve(X, cars$dist)
gamma <- toeplitz(c(1, 0.6, 0.3))
solve(gamma, c(0.6, 0.3, 0.1)); det(gamma); chol(gamma); round(chol2inv(chol(gamma)) %*% gamma, 10)
eigen(gamma)$values; svd(gamma)$d; norm(gamma, "F"); isSymmetric(gamma)
eigen(rbind(c(0.5, -0.8), c(1, 0)))$values
moves <- prop.table(table(from = c(1, 1, 2, 2, 2), to = c(1, 2, 1, 2, 2)), 1)
moves %*% moves
1:2 %*% 1:2; 1:2 %o% 1:2
tryCatch(solve(matrix(1, 2, 2)), error = conditionMessage)
tryCatch(X %*% X, error = conditionMessage)
# Systems too large or too nearly singular for plain elimination.
big <- toeplitz(0.5^(0:19))
round(solve(big, 1:20)[1:3], 8)
hilbert <- 1 / (outer(1:13, 1:13, "+") - 1)
grepl("computationally singular", tryCatch(solve(hilbert), error = conditionMessage))
