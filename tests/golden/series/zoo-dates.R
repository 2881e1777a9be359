# zoo's `as.Date`, without attaching the package.
zoo::as.Date(zoo::as.yearmon(2020), frac = c(0, 1))
head(zoo::as.Date(time(AirPassengers)), 3)
zoo::as.Date(18262)
