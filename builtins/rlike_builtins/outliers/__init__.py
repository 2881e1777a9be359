"""The outlier functions of the UPC time-series course, which it loads from `atipics2.r`."""
