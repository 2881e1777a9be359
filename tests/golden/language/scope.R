# Closures, <<-, environments and the search path.
counter <- function() { n <- 0; function() { n <<- n + 1; n } }
first <- counter(); second <- counter()
c(first(), first(), second())
powers <- lapply(1:3, function(p) function(x) x^p)
sapply(powers, function(f) f(2))
x <- c(1, 2)
spoil <- function(x) { x[1] <- 0; x }
spoil(x); x
c <- 3
c(c, c)
rm(c)
store <- new.env()
for (p in 1:2) assign(paste0("fit", p), p^2, envir = store)
ls(store)
unlist(mget(ls(store), envir = store))
c(exists("fit1"), exists("fit1", envir = store))
settings <- function(a, b = 2) { extra <- 1; names(as.list(environment())) }
settings(1)
local({ x <- 10; x + 1 }); x
sales <- data.frame(month = 1:3, units = c(5, 7, 6))
with(sales, sum(month * units))
attach(sales); mean(units); search()[2]; detach(sales)
exists("month")
(function(n) if (n < 2) 1 else n * Recall(n - 1))(5)
level <- 0
makeActiveBinding("doubled", function(v) if (missing(v)) 2 * level else level <<- v / 2, environment())
for (i in 1:300) doubled <- doubled + 2
c(level, doubled, bindingIsActive("doubled", environment()))
