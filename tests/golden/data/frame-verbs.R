# subset, merge and their like, and printing.
subset(airquality, Temp>96, select=c(Ozone,Temp:Day))
subset(1:5, 1:5>3)
within(women[1:2,], {r <- weight/height; s <- 1; rm(height)})
transform(women[1:2,], height=height*2, z=1)
unique(data.frame(a=c(1,1,2),b=c(1,1,3)))
duplicated(iris)[143]
expand.grid(a=1:2,b=c("y","x"))
str(expand.grid(a=1:2,b=c("y","x")))
expand.grid(1:2,3)
droplevels(iris[1,])$Species
na.omit(airquality[4:7,1:2])

a <- data.frame(k=c(10,2,2,5), x=1:4)
b <- data.frame(k=c(2,10,7,2), x=5:8)
merge(a,b,by="k")
merge(a,b,by="k",all=TRUE)
merge(a,b,by="k",sort=FALSE)
merge(a,b,by=NULL)[1:5,]
merge(a,b,by=0)
merge(a,b,by.x="x",by.y="k",all.x=TRUE)
merge(a,a)
merge(a,a[1:2,],all=TRUE)
merge(a,b)

print(mtcars[1:2,1:3], right=FALSE)
print(data.frame(a=c("x","yyy")), right=FALSE)
print(data.frame(a=c("x","yyy")), quote=TRUE)
format(data.frame(a=c(1.234,10),b=c("x","yyy")), nsmall=2)$b
print(iris, max=12)
data.frame(z=c(1+2i,3), t=as.POSIXct("2020-01-01 10:00",tz="UTC"), n=c(1e-10,1e5))
head(ChickWeight,2)
head(freeny,2)
attributes(data.frame(a=1))
identical(women[1:15,], women)
as.matrix(head(women,2))
Reduce(merge, list(a[1:2,],a))
nchar(names(a))
a[a$k==99,"x"] <- 1
a$k[2] <- 0
a[a>4] <- NA
a
a[,1][2]
a[3:4,] <- a[1:2,]
a
r <- data.frame(matrix(ncol=2,nrow=0))
r[1,] <- c(1,2)
r
r <- data.frame()
r[1,"a"] <- 1
r[2,"b"] <- "x"
r
r <- data.frame()
try(r$a <- 1:2)
r
