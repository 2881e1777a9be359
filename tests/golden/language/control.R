# Loops, switch, pipes and what is printed at the top level.
i <- 0
repeat { i <- i + 1; if (i %% 2 == 0) next; if (i > 5) break; cat(i, "") }
while (i > 0) i <- i - 4
i
for (i in 1:0) print(i)
for (i in seq_len(0)) print("never")
for (column in data.frame(a = 1:2, b = c("u", "v"))) print(column)
describe <- function(model) switch(model, ar = , ma = "pure", arma = "mixed", "unknown")
sapply(c("ar", "arma", "garch"), describe)
switch(2, "one", "two")
is.null(switch("z", a = 1))
if (FALSE) 1
quiet <- function() invisible(3)
quiet(); (quiet()); y <- quiet(); y
c(4, 1, 9) |> sqrt() |> sort(decreasing = TRUE)
sapply(1:3, \(k) k^2)
`%+%` <- function(a, b) paste(a, b)
"a" %+% "b" %+% "c"
c(TRUE || stop("never"), FALSE && stop("never"), NA && FALSE, NA || FALSE)
for (bad in list(NA, NULL, c(TRUE, FALSE), "x")) print(tryCatch(if (bad) 1, error = conditionMessage))
