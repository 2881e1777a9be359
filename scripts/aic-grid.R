# Choosing among 81 seasonal models by AIC and BIC.
# Both criteria compare models with the same differences, so those are settled first.

y <- log(AirPassengers)
grid <- expand.grid(p = 0:2, q = 0:2, P = 0:2, Q = 0:2)
grid$AIC <- grid$BIC <- NA

fit_row <- function(row) {
  arima(y, order = c(row$p, 1, row$q), seasonal = c(row$P, 1, row$Q))
}

# Overfitted models may fail or warn. A failure leaves NA and the search goes on.
for (i in seq_len(nrow(grid))) {
  fit <- try(suppressWarnings(fit_row(grid[i, ])), silent = TRUE)
  if (!inherits(fit, "try-error")) {
    grid$AIC[i] <- AIC(fit)
    grid$BIC[i] <- BIC(fit)
  }
}

# BIC charges more for each coefficient. Differences under about 2 mean little.
print(round(head(grid[order(grid$BIC), ], 4), 1), row.names = FALSE)
print(grid[which.min(grid$AIC), 1:4], row.names = FALSE)

best <- fit_row(grid[which.min(grid$BIC), ])
round(coef(best), 3)
Box.test(residuals(best), lag = 24, type = "Ljung-Box", fitdf = length(coef(best)))

size <- rowSums(grid[, 1:4])
plot(size, grid$BIC, xlab = "Number of coefficients", ylab = "BIC", main = "81 seasonal models")
