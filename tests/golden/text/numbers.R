c(1e-99, 1); c(1e-100, 1); c(1e100, 1); c(9996, 1); print(9996, digits = 3); print(c(99999.7, 1), digits = 5)
print(0.1, digits = 17); print(c(1e5, 0.1), digits = 22); 1e15; 1e-15; 123456789012; 5e-324; .Machine$double.xmax
c(-1e-5, NA, NaN, -Inf); c(NA_real_, NA); (1:50) / 7; 10^(-3:45); c(TRUE, NA); as.raw(1:3)
c(1e10 + 1i, 1e-5 + 1000i); 1e-20 + 1i; complex(real = NaN, imaginary = Inf); c(0i, NA); 1e5 + 0i; 123456.789 + 0.001i
c(1 + 1e-17i, 2.5 - 1e-16i); matrix(c(1 + 1i, 2.5, NA, 10 - 10.25i), 2)
print(c(1.5, NA), na.print = "-"); print(c(a = 1, b = 2), print.gap = 3); print(c(1, 2), print.gap = 3)
print(1:100, max = 10); print(1:30, width = 20)
old <- options(OutDec = ","); c(1.5, 2); cat(2.25, "\n"); format(1234.5, big.mark = "."); options(old)
old <- options(scipen = -3); 1; 100L; c(1.5, 20); options(old)
zapsmall(c(1000, 1e-5, 0.123456789)); zapsmall(c(1 + 1e-20i, 2)); zapsmall(1:2)
