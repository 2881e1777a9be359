# Theta, Croston, splines, bagging, neural networks and TBATS.
suppressPackageStartupMessages(library(forecast))

rounded <- function(fc, digits = 4) signif(as.data.frame(fc), digits)
thetaf(AirPassengers, h = 2)
sales <- c(0, 2, 0, 0, 1, 0, 3, 0, 0, 0, 2, 0)
croston(sales, h = 2)
fitted(croston(sales))
rounded(splinef(airmiles, h = 2, lambda = 0, method = "mle"))
rounded(forecast(HoltWinters(UKgas), h = 2))
rounded(forecast(StructTS(Nile, "level"), h = 2))

set.seed(2)
head(bld.mbb.bootstrap(UKgas, 2)[[2]], 4)
bag <- baggedETS(Nile, bld.mbb.bootstrap(Nile, 3))
bag
forecast(bag, h = 2)

set.seed(3)
net <- nnetar(UKgas, lambda = 0, decay = 0.1, repeats = 3)
net
rounded(forecast(net, h = 3, PI = TRUE, npaths = 50), 3)

fit <- tbats(USAccDeaths, use.box.cox = FALSE, use.trend = FALSE)
fit
forecast(fit, h = 2)
round(head(tbats.components(fit), 2), 2)
round(simulate(fit, 3, seed = 1), 1)
trending <- tbats(AirPassengers, TRUE, TRUE, FALSE, use.arma.errors = FALSE)
rounded(forecast(trending, h = 3))
as.character(tbats(lynx, use.trend = FALSE))
rounded(forecast(bats(UKgas, FALSE, TRUE, FALSE, use.arma.errors = FALSE), h = 5))
