# The random stream, its state, and sample().
set.seed(1)
sample(letters,3)
sample(5,2,prob=5:1)
sample(list(1,"a"))
sample(factor(c("a","b")))
s <- .Random.seed
s[1:4]
runif(1)
.Random.seed <- s
runif(1)
rmultinom(2,5,c(a=1,b=2))
rnorm(0)
rnorm(c(5,5))
rpois(2,-1)
sample(2.5)
sample(Nile,2)

suppressWarnings(set.seed(1, sample.kind="Rounding"))
sample(10)
RNGkind()
RNGkind(sample.kind="default")
rt(2,3,1)
rnbinom(3,2,mu=4)
