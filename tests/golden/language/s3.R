# S3 classes: methods, NextMethod and the group generics.
money <- function(x) structure(x, class = "money")
format.money <- function(x, ...) paste0("$", formatC(unclass(x), format = "f", digits = 2))
print.money <- function(x, ...) print(format(x), quote = FALSE)
`[.money` <- function(x, i) money(NextMethod())
Ops.money <- function(e1, e2) {
  result <- get(.Generic)(unclass(e1), unclass(e2))
  if (.Generic %in% c("+", "-", "*", "/")) money(result) else result
}
Math.money <- function(x, ...) { cat("[", .Generic, "] ", sep = ""); NextMethod() }
Summary.money <- function(..., na.rm) money(NextMethod())
prices <- money(c(1.5, 20.25, 3))
prices * 2; prices > 2; rev(prices); round(prices); max(prices)
list(cheap = prices[1])
describe <- function(x, ...) UseMethod("describe")
describe.default <- function(x, depth = 0, ...) cat("default at depth", depth, "\n")
describe.seasonal <- function(x, ...) { cat("seasonal, "); NextMethod(depth = 1) }
describe.numeric <- function(x, ...) { cat("numeric, "); NextMethod() }
describe(structure(1, class = c("seasonal", "model"))); describe(1L); describe("a")
`$.logged` <- function(x, name) { cat("reading", name, "\n"); NextMethod() }
`$<-.logged` <- function(x, name, value) { cat("writing", name, "\n"); NextMethod() }
record <- structure(list(a = 1), class = "logged")
record$b <- 2
record$b
lonely <- function(x) UseMethod("lonely")
tryCatch(lonely(1), error = conditionMessage)
