"""BATS and TBATS: Box-Cox, ARMA errors, trend, and seasons that may be trigonometric.

De Livera, Hyndman and Snyder (2011), Forecasting time series with complex seasonal patterns using
exponential smoothing.
"""
