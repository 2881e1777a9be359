# Partial autocorrelations beyond the order are rounding error, and R's own shows.
ARMAacf(ar = c(1.5, -0.75), lag.max = 8, pacf = TRUE)
ARMAacf(ar = 0.7, lag.max = 8, pacf = TRUE)
ARMAacf(ar = c(0.3, -0.2, 0.4), lag.max = 8, pacf = TRUE)
ARMAacf(ar = c(0, 0, 0, 0.6), ma = 0.4, lag.max = 9)
ARMAacf(ma = c(0.5, 0.3), lag.max = 4)
ARMAacf(ar = c(0.5, 0.2), ma = 0.3, lag.max = 1)
