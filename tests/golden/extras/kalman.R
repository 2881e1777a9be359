library(astsa)
show <- function(fit) for (name in sort(names(fit))) {
  cat(name, dim(fit[[name]]), ":", round(tail(c(fit[[name]]), 4), 5), "\n")
}
y <- as.numeric(lh)
show(Kfilter(y, A = 1, mu0 = 0, Sigma0 = 1, Phi = 0.8, sQ = 0.5, sR = 0.3))
show(Ksmooth(y, 1, 2, 1, 0.8, 0.5, 0.3, Ups = 0.4, Gam = 0.1, input = rep(1, 48)))
Phi <- rbind(c(0.6, 0.2), c(1, 0))
show(Ksmooth(y, cbind(1, 0), c(2, 2), diag(2), Phi, diag(c(0.5, 0.1)), 0.2))
A <- array(diag(2), c(2, 2, 48))
both <- cbind(y, y^2)
A[2, 2, 47] <- both[47, 2] <- 0
show(Ksmooth(both, A, c(0, 0), diag(2), Phi, diag(2), diag(2)))
show(Ksmooth(y, 1, 0, 1, 0.8, 0.5, 0.3, S = 0.4, version = 2))
V <- rbind(c(2, 1), c(1, 3))
V %^% 0.5
V %^% -2
names(arma.spec(ar = 0.5))
