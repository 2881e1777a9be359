# Contingency tables.
table(c(1,1,2), c("a","b","a"))
table(a=c(1,NA), useNA="always")
table(character())
table(mtcars[c("am","vs")])

t3 <- table(mtcars$am, mtcars$vs, mtcars$cyl)
t3
margin.table(t3, c(3,1))

t1 <- table(mtcars$cyl)
t1
t1/sum(t1)
t1[2]
t1[["4"]]
t1[2:3]
names(t1)
sort(t1, decreasing=TRUE)
rev(t1)
which.max(t1)
as.vector(t1)
as.data.frame(t1)
data.frame(t1)
cumsum(t1)
t1 > 10
round(100*prop.table(t1),1)
addmargins(t1)
str(t1)
unclass(t1)
t(t1)
max(t1)
head(t1,2)
cbind(t1)
c(t1)

t2 <- with(mtcars, table(cyl, am))
t2[1,]
t2[,2:1]
t(t2)
rowSums(t2)
as.data.frame(t2)
as.data.frame.matrix(t2)
addmargins(t2, 1)
addmargins(t2, FUN=mean)
class(addmargins(t2))
apply(t2,1,sum)
print(t2-2, zero.print=".")
summary(t2)
dimnames(t2)

as.table(matrix(1:4,2))
as.table(c(a=1,b=2))
tabulate(c(1,3,3))
table(c(1,2,2,NA), exclude=1)
table(diff(Nile)>0)

xtabs(~cyl+am, mtcars)
xtabs(mpg~cyl, mtcars)
xtabs(Freq~Sex+Survived, as.data.frame(Titanic))
ftable(t2)
ftable(Titanic)
