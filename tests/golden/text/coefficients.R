table <- cbind(Estimate = c(a = 1234.5, b = 0.012, c = -3, d = NA), "Std. Error" = c(10, 0.005, 4, NA),
               "t value" = c(123.45, 2.4, -0.75, NaN), "Pr(>|t|)" = c(1e-30, 0.0164, 0.45, NA))
printCoefmat(table); printCoefmat(table, digits = 3, signif.stars = FALSE, na.print = "")
printCoefmat(table, P.values = FALSE); printCoefmat(table[, 1:3]); printCoefmat(table[, 1:2]); printCoefmat(table[3, , drop = FALSE])
printCoefmat(table, cs.ind = NULL, zap.ind = 1, tst.ind = 3, signif.legend = FALSE); printCoefmat(table, eps.Pvalue = 0.001)
printCoefmat(as.data.frame(table)); printCoefmat(cbind(1e-9, 2e5, 1e-8, 0.5), has.Pvalue = TRUE, P.values = TRUE)
old <- options(width = 50); printCoefmat(table[1:2, ]); options(old)
symnum(cor(longley)); symnum(c(TRUE, FALSE, NA)); symnum(diag(2) > 0)
symnum(c(0.0001, 0.03, 0.5, NA), corr = FALSE, na = FALSE, cutpoints = c(0, 0.001, 0.05, 1), symbols = c("**", "*", " "))
