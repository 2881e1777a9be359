show <- function(e) tryCatch(print(e), error = function(e) cat("Error:", conditionMessage(e), "\n"),
                             warning = function(w) cat("Warning:", conditionMessage(w), "\n"))
x <- ts(c(3, 1, 4, 1, 5, 9, 2, 6), start = c(2001, 3), freq = 4)
m <- ts(cbind(a = 1:6, b = c(2.5, NA, 1, 8, 3, 4)), start = c(1999, 11), frequency = 12)
ts(1:5, end = c(2000, 2), frequency = 4); ts(1:3, start = 1, end = 7); ts(1:9, 2, 4)
ts(1:4, start = 0.5, deltat = 0.25); ts(1:3, start = 1990, deltat = 10)
ts(1:5, start = 2000.3, frequency = 12); ts(1:4, frequency = 365.25, start = 2020)
ts(c(a = 1, b = 2)); ts(letters[1:5], frequency = 4); ts(c(TRUE, NA), frequency = 12)
ts(data.frame(v = c(1.5, 2, 3))); ts(data.frame(v = 1:5), frequency = 4)
ts(factor(c("u", "v", "u")))
ts(matrix(1:4, 2), names = c("p", "q"), frequency = 7)
attributes(m); attributes(m[, 1]); attributes(m[, 1, drop = FALSE]); m[2:3, ]; m[, "b"]; x[]
show(ts(numeric())); show(ts(1:3, start = 5, end = 2)); show(ts(1:3, start = 1, end = 2.5))
start(m); end(m); start(1:4); end(ts(1:3, start = 0.3)); frequency(1:3); deltat(m); tsp(1:3)
time(m); cycle(m); time(1:3); time(x, offset = 0.5); lag(1:3, -1); show(lag(x, 1.4))
window(x, 2002); window(x, 2001.6, 2002.9); window(x, frequency = 1); window(m, 2000, deltat = 1 / 6)
window(x, 2001, 2002, extend = TRUE); window(m, c(2000, 3), c(2000, 6), extend = TRUE)
window(x, 2010, 2010.5, extend = TRUE); window(1:5, 2, 3)
show(window(x, 1990)); show(window(x, end = 2020)); show(window(x, 2003, 2002))
show(window(x, frequency = 3)); show(window(x, start = 1:3))
y <- x; window(y, 2002, c(2002, 4)) <- c(0, -1); y
window(y, start = 2002, deltat = 1) <- NA; y
suppressWarnings(window(y, c(2003, 4), c(2003, 4)) <- 7); y
show(window(y, 2002, 2002.5) <- 1:2); show(y[20] <- 1)
for (i in 1:3) y[i] <- i; y
diff(x, 2, 2); diff(m); diff(x, 8); diff(c(a = 1, b = 4, c = 9)); diff(matrix(1:6, 3)); diff(1:4, 3)
diff(c(TRUE, FALSE, TRUE)); show(diff(x, 0)); show(diff(1:3, 0)); show(diff(letters))
-x; x > 3; x * 1:2; x / lag(x); m + m; m * m[, 1]; 1 - m; !x
show(x + m); show(x + ts(1:8, start = 2001.1, frequency = 4)); show(x + 1:9)
cbind(x, 1); cbind(m, z = lag(m[, 1], 1)); cbind(x); ts.union(x, lag(x, 9), NULL)
show(cbind(x, 1:3)); show(ts.union(1:3, 1:3)); show(ts.intersect(x, lag(x, 20)))
str(ts.union(x, d = diff(x), dframe = TRUE)); t(x); t(m)
print(x, calendar = FALSE); print(m, calendar = FALSE); print(ts(1:9, frequency = 5), calendar = TRUE)
print(x / 7, digits = 2); print(m / 7, digits = 2); .preformat.ts(x)
g <- ts(c(NA, 1, 2, NA, 3, 4, 5, NA), start = 2000)
na.omit(window(g, 2003)); na.contiguous(g); show(na.omit(g)); show(na.omit(g * NA))
aggregate(x); aggregate(m, 4, mean, na.rm = TRUE); aggregate(x, ndeltat = 0.5, FUN = max)
show(aggregate(x, 3))
as.ts(1:2); is.ts(x); is.mts(m); tsp(y) <- NULL; y; hasTsp(1:2)
