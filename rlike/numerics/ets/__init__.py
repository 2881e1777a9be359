"""Exponential smoothing as innovations state space models.

The reference throughout is Hyndman, Koehler, Ord and Snyder (2008), Forecasting with Exponential
Smoothing.
"""

from rlike.numerics.ets.estimate import Fit, Search, candidate_forms, fit_form, select
from rlike.numerics.ets.model import Form, Smoothing
from rlike.numerics.ets.prediction import forecast_moments, point_forecasts, simulate

__all__ = [
    "Fit",
    "Form",
    "Search",
    "Smoothing",
    "candidate_forms",
    "fit_form",
    "forecast_moments",
    "point_forecasts",
    "select",
    "simulate",
]
