barplot(c(2, 3, 1), offset = c(0, 5, 10))
par("usr")
barplot(matrix(1:4, 2), offset = c(10, 20))
par("usr")
barplot(matrix(1:4, 2), beside = TRUE, offset = c(0, 10))
par("usr")

# A negative line type leaves the line out, and a `locator` with no clicks prints nothing.
names(legend("top", c("points", "line"), pch = c(1, NA), lty = c(-1, 2)))
locator(1)
