# Results gathered in loops.
v <- c(); for (i in 1:3) v <- c(v, i / 2); v
w <- NULL; for (i in 1:2) w <- c(w, i, 7L); str(w)
str(c(1L, 2.5)); str(c(c(1.5, 2), 3L)); str(c(1:2, 0.5)); c(c(a = 1), 2)
gaps <- numeric(); gaps[3] <- 1; gaps
rows <- NULL; for (p in 0:1) rows <- rbind(rows, c(p = p, aic = 10 - p)); rows
fits <- list(); for (p in 1:2) fits[[paste0("ar", p)]] <- p; fits$ar1 <- "changed"; str(fits)
aic <- matrix(NA, 2, 3, dimnames = list(p = 0:1, q = 0:2))
for (p in 0:1) for (q in 0:2) aic[p + 1, q + 1] <- (p - 1)^2 + (q - 1)^2
aic; which(aic == min(aic), arr.ind = TRUE)
table <- data.frame(p = integer(2), aic = NA, note = "")
before <- table
for (i in 1:2) { table[i, 1] <- i; table[i, "aic"] <- i / 4; table$note[i] <- letters[i] }
table[3, ] <- list(3L, 0, "c")
table; before; str(table); table[2, "aic"]; table[1, 3]; table[9, 1]
results <- data.frame()
for (p in 1:2) results <- rbind(results, data.frame(p = p, rmse = sqrt(p)))
results[which.min(results$rmse), ]
str(data.frame(p = as.integer(), aic = as.numeric()))
