"""Vector autoregressions and cointegration.

See Lütkepohl, New Introduction to Multiple Time Series Analysis (2005). Series are columns.
"""
