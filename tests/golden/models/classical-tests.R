options(warn = -1)
early <- Nile[1:20]; late <- Nile[81:100]
t.test(early, late, paired = TRUE, alternative = "greater", conf.level = 0.9)
t.test(extra ~ group, sleep); t.test(lh, mu = 2.2, alternative = "l")
var.test(early, late); bartlett.test(count ~ spray, InsectSprays)
fligner.test(nottem, cycle(nottem)); kruskal.test(weight ~ group, PlantGrowth)
oneway.test(weight ~ group, PlantGrowth); friedman.test(matrix(ldeaths, ncol = 12, byrow = TRUE))
cor.test(early, late, method = "kendall"); cor.test(~ speed + dist, cars, method = "spearman")
u <- sin(1:12); v <- cos(1:12) + u / 2
cor.test(u, v, method = "k")$p.value; cor.test(u, v, method = "s", alternative = "g")$p.value
wilcox.test(u, v, conf.int = TRUE); wilcox.test(early, late, conf.int = TRUE)
wilcox.test(u, mu = 0.3, conf.int = TRUE); wilcox.test(early, late, paired = TRUE)
ks.test(u, "pnorm", 0, 0.7); ks.test(early, late); ks.test(Nile, pnorm, 900, 170, alternative = "l")
shapiro.test(u)
chisq.test(mtcars$am, mtcars$vs); chisq.test(c(a = 12, b = 20, c = 9))$expected
chisq.test(table(mtcars$cyl, mtcars$am))$stdres
fisher.test(table(mtcars$am, mtcars$vs)); fisher.test(mtcars$cyl, mtcars$gear)
binom.test(14, 40, 0.25); prop.test(14, 40); prop.test(c(14, 25), c(40, 45))
prop.test(c(14, 25, 9), c(40, 45, 30)); mcnemar.test(matrix(c(20, 5, 12, 30), 2))
p <- c(0.01, 0.04, 0.03, 0.2, NA, 0.012)
sapply(p.adjust.methods, p.adjust, p = p)
pairwise.t.test(PlantGrowth$weight, PlantGrowth$group)
for (bad in expression(
  t.test(1), t.test(c(2, 2, 2)), t.test(count ~ spray, InsectSprays), shapiro.test(1:2),
  shapiro.test(rep(1, 5)), shapiro.test(letters), cor.test(1:3, 1:4), cor.test(1:2, 1:2),
  chisq.test(c(-1, 2)), binom.test(5, 3)
)) cat(tryCatch(eval(bad), error = conditionMessage), "\n")
