# Simulation: how far may a sample correlogram stray from the model's?
set.seed(2024)

# An AR(1) forgets geometrically, and its partial autocorrelations stop after lag 1.
phi <- 0.8
x <- arima.sim(list(ar = phi), n = 200)
sample.acf <- acf(x, lag.max = 8, plot = FALSE)$acf[, 1, 1]
round(cbind(model = ARMAacf(ar = phi, lag.max = 8), sample = sample.acf), 3)
pacf(x, lag.max = 5, plot = FALSE)

# An MA(2) is the mirror image: it is the autocorrelations that stop.
theta <- c(0.7, 0.5)
y <- arima.sim(list(ma = theta), n = 200)
round(ARMAacf(ma = theta, lag.max = 5), 3)
acf(y, lag.max = 5, plot = FALSE)

par(mfrow = c(2, 3))
plot(x, main = "AR(1)"); acf(x); pacf(x)
plot(y, main = "MA(2)"); acf(y); pacf(y)

# Both models are filters applied to white noise. With phi = 1 the filter is a running sum.
shocks <- rnorm(200)
walk <- filter(shocks, 1, method = "recursive")
all.equal(as.numeric(walk), cumsum(shocks))

# In short series the first autocorrelation is biased towards zero, by about (1 + 4 phi) / n.
first.lag <- function(n) acf(arima.sim(list(ar = phi), n), lag.max = 1, plot = FALSE)$acf[2]
for (n in c(25, 100, 400)) {
  r <- replicate(100, first.lag(n))
  cat(sprintf("n = %3d  mean %.3f  expected %.3f  sd %.3f\n",
              n, mean(r), phi - (1 + 4 * phi) / n, sd(r)))
}
