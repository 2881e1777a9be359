# Binding data frames, and arithmetic on them.
e <- data.frame()
e <- rbind(e, data.frame(p=1,aic=2.5))
e <- rbind(e, c(2,3))
e <- rbind(e, list(3,4))
rbind(e, z=c(0,0))
rbind(data.frame(), c(1,2))
rbind(mtcars[1:2,1:2], mtcars[1:2,2:1])
rbind(a=e[1,], b=e[2:3,])
rbind(e[3,], e[1:2,])
do.call(rbind, split(e, c(1,2,1)))
try(rbind(e, data.frame(x=1,y=2)))
rbind(iris[1,], data.frame(Sepal.Length=1,Sepal.Width=1,Petal.Length=1,Petal.Width=1,Species="n"))$Species
rbind(data.frame(a=numeric(),b=character()), list(1,"x"))
rbind(data.frame(a=numeric(),b=numeric()), c(1,2))

cbind(e, n=3:1)
cbind(1, e)
cbind(e, matrix(1:6,3))
cbind(e, e)
cbind(e, x=e)
cbind.data.frame(a=1:2, b="x")
rbind(data.frame(d=as.Date("2020-01-01")), data.frame(d="2020-02-01"))

e*2
e/e
e>2
-e
log(e)
round(e/3,2)
sum(e)
range(e)
colMeans(e)
cumsum(e)
e - c(1,2,3)
try(log(iris))
apply(e,1,sum)
cor(e)
scale(e)[,1]
e[] <- lapply(e, as.integer)
str(e)
rev(e)
e[order(-e$p),]
e[nrow(e)+1,] <- c(9,9)
e
ts(e)
with(e, p+aic)
try(mean(e))
anyNA(e)
try(as.numeric(e))
as.numeric(e[1,])
e$m <- matrix(1:8,4)
e
e[2,]
format(e)
