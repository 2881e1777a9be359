# Types, recycling, NA and rounding.
x <- c(1.5, -2, NA)
x * 2L; 1 - x; 2^x; x / c(3, 0, 1); x %/% 2; 7 %% x; x > 0; c(1, 2, 3, 4) + c(10, 20); numeric() + 1
str(5L %/% 2L); str(5L / 2L); str(TRUE + TRUE); str(round(1L)); str(max(1L, 2L)); str(max(3L, 2))
c(NA^0, NA || TRUE, 0 / 0, -1 / 0)
c(round(0.5), round(1.5), round(-2.5), round(0.15, 1), round(1234.5, -2), signif(123456, 2))
c(sum(x), mean(x), max(x), min(c(NaN, 1)), sum(c(Inf, 1)), max(1, NA), min(2, -1L))
c(sum(x, na.rm = TRUE), mean(1:10, trim = 0.2), mean(numeric()), mean(c(0.1, 0.2, 0.6)))
cumsum(x); pmax(x, 0); range(x, na.rm = TRUE)
ifelse(x > 0, "up", "down"); ifelse(TRUE, c(a = 1, b = 2), 0); ifelse(FALSE, stop("never"), "no")
suppressWarnings(c(.Machine$integer.max + 1L, sqrt(-1)))
choose(5, 0:5); factorial(10); log(8, base = 2); bitwAnd(12L, 10L); bitwShiftL(1L, 0:3)
roots <- polyroot(c(1, -1.5, 0.75))
round(Mod(roots), 6); round(2 * pi / abs(Arg(roots)), 6); (1 + 2i)^2
