# Cutting, splitting and summarising by group.
cut(c(-5,0,1e4), c(-Inf,0,1234.5,Inf))
cut(1:5, 2, labels=FALSE)
cut(1:3, 1:3, right=FALSE, include.lowest=TRUE)
cut(c(2,2),2)
cut(Nile[1:3], quantile(Nile), ordered_result=TRUE)

tapply(AirPassengers, cycle(AirPassengers), mean)
tapply(1:4, c(1,1,2,2), range)
tapply(mtcars$mpg, list(c=mtcars$cyl, g=mtcars$gear), mean)
tapply(1:3, factor(c(1,1,3), levels=1:3), sum)

by(warpbreaks[,1:2], warpbreaks[,"tension"], summary)
by(mtcars$mpg, list(am=mtcars$am), mean)
by(warpbreaks$breaks, warpbreaks[-1], sum)

split(1:6, list(c(1,2), c("a","a","b")))
split(women[1:4,], c(1,2))
unsplit(split(1:5, c(1,2,1,2,2)), c(1,2,1,2,2))
split(mtcars[1:3,1:2], ~cyl)

aggregate(cbind(Ozone,Temp) ~ Month, airquality, mean)
aggregate(. ~ Species, iris, median)
aggregate(mpg ~ cyl + am, mtcars, quantile, probs=c(.1,.9))
aggregate(mtcars[1:2], list(mtcars$am), sd)
aggregate(mtcars$mpg ~ mtcars$am, FUN=mean)
aggregate(Ozone~Month, data=airquality, FUN=length, subset=Day<10, na.action=na.pass)

ave(c(1,2,3,4), c(1,2,1,2), FUN=cumsum)
rowsum(1:4, c("b","a","b","a"))
stack(women[1:2,])
unstack(stack(women[1:2,]))
