"""Seasonal ARIMA models with regressors: R's estimates, from a banded likelihood."""
