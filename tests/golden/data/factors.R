# Making, changing and printing factors.
f <- factor(c("b","a",NA,"c","a"))
f
levels(f)
table(f)
summary(f)
as.integer(f)

f[2] <- "z"
f
f[1:2, drop=TRUE]
f == "a"
c(f, factor("q"))
rep(f, 2)
rev(f)
unique(f)
sort(f)

factor(1:3, labels=c("x","y","x"))
factor(1:3, labels="L")
factor(c(a=1,b=2))
factor(character())

factor(c(1.5,NaN,NA))
factor(c(1,NA), exclude=NULL)
addNA(f)
factor(1:40)
factor(month.name, levels=month.name, ordered=TRUE)

o <- factor(c("l","h","m"), levels=c("l","m","h"), ordered=TRUE)
o < "h"
max(o)
range(o)
o + 1

factor(as.Date("2020-01-03") - 0:2)
factor(cycle(UKgas))[1:6]
as.factor(c(TRUE,FALSE))
gl(2,3)
gl(2,1,5,labels=c("a","b"))

levels(f) <- c("A","B","A")
f
levels(f) <- list(X="A", Y="B")
f
nlevels(f)
relevel(f,"Y")
is.na(f)

interaction(c("a","b"), c(1,2))
interaction(c("a","b"), c(1,2), drop=TRUE, sep="_")
interaction(1:2,c("x","y"),lex.order=TRUE)

reorder(factor(c("a","b","a")), c(5,1,6))
format(f)
paste(f)
as.vector(f)
ifelse(f=="X",1,0)
str(f)
as.list(f[1:2])
nchar(as.character(f))

print(f, max.levels=0)
try(sum(f))
matrix(f[1:4],2)
length(f) <- 2
f
