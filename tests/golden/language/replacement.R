# Replacement functions, nested and user-written.
`second<-` <- function(x, value) { x[2] <- value; x }
x <- c(a = 1, b = 2, c = 3)
second(x) <- 9
names(x)[3] <- "z"
copy <- x
x["d"] <- 4
x; copy
fit <- list(order = c(1, 0, 1), coef = list(ar = 0.5))
fit$order[2] <- 1
fit$coef$ma[2] <- 0.3
fit[["notes"]]$source <- "none"
second(fit$order) <- 2
fit$coef$ar <- NULL
str(fit)
m <- matrix(0, 2, 2)
diag(m) <- 1:2
colnames(m) <- c("p", "q")
dimnames(m)[[1]] <- c("r", "s")
m["r", "q"] <- NA
m
v <- 1:3; names(v)[2] <- "k"; length(v) <- 4; v
tally <- c(hits = 0)
score <- function() tally["hits"] <<- tally["hits"] + 1
score(); score(); tally
tryCatch(nothing[1] <- 1, error = conditionMessage)
tryCatch(m[3, ] <- 1, error = conditionMessage)
