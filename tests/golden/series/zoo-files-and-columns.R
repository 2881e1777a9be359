suppressPackageStartupMessages(library(zoo))
text <- "day,shop,sold\n2020-01-01,a,1\n2020-01-02,a,2\n2020-01-01,b,5\n2020-01-03,b,7"
shops <- read.csv.zoo(text = text, split = "shop")
shops
read.csv.zoo(text = text, colClasses = c(NA, "NULL", NA), aggregate = sum)
read.zoo(text = "Jan 1998 4\nFeb 1998 5", index.column = 1:2, FUN = paste, FUN2 = as.yearmon)
tryCatch(read.csv.zoo(text = text, format = "%d/%m/%Y"), error = conditionMessage)
write.zoo(shops, sep = ",")
subset(shops, a > 1)
subset(shops, select = b)

rollmean(c(1, NA, 3, 5, NA, NA), 2, na.rm = TRUE)
round(na.StructTS(window(presidents, start = 1946, end = 1950)), 1)
sapply(EuStockMarkets, max)
months(as.yearmon(2020 + 0:2 / 12))
as.zoo(ts(1:3, start = c(2019, 10), frequency = 365.25))
