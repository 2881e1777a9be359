str(spectrum(lh, plot = FALSE)); str(spec.ar(lh, 5, plot = FALSE))
str(spectrum(ldeaths, method = "ar", order = 2, plot = FALSE))
s <- spec.pgram(cbind(mdeaths, fdeaths, diff = mdeaths - fdeaths), c(3, 5), pad = 0.5, plot = FALSE)
s$spec[1:2, ]; s$coh[1:2, ]; s$phase[1:2, ]; s[c("df", "bandwidth", "n.used", "snames", "method")]
spec.pgram(lh[1:13], kernel("daniell", 1), fast = FALSE, detrend = FALSE, demean = TRUE, plot = FALSE)$spec
spec.ar(ar.burg(lh), n.freq = 3, plot = FALSE)$spec
