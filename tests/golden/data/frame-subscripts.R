# Reading and replacing parts of data frames.
d <- data.frame(a=1:4, b=c("x","y",NA,"w"), c=c(1.5,NA,3,4))
d
d[2,]
d[,2]
d[2]
d[-1,-1]
d[c(1,1),]
d[c(NA,7),]
d[d$c>2,]
d["2","c"]
d[[2,1]]
d[0,]
d[,0]
d[,"a",drop=FALSE]
d[2,,drop=TRUE]
d[is.na(d)]
d[]

d$z <- 0
d$a <- NULL
d[["k"]] <- 4:1
d
d[6,] <- list("n",1,2,3)
d
d[2,"c"] <- 9
d[,"new"] <- letters[1:6]
d[is.na(d)] <- 0
d
d[c("p","q")] <- list(1,2)
d[1,2:3] <- c(7,8)
d["row",2] <- 1
d
d[,5:7] <- NULL
d

try(d$x <- 1:3)
try(d[,"no"])
dim(d)
dimnames(d)
names(d)[1] <- "B"
rownames(d) <- NULL
colnames(d)[2] <- "C"
d
t(d)
as.matrix(d)
as.matrix(d[2:3])
data.matrix(d)
as.list(d[1:2,1:2])
unlist(d[1,2:3])
sapply(d,class)
lapply(d[2:3], mean)
nrow(d)
length(d)
summary(d)
str(d)
