"""Densities, distribution functions and quantiles, on `scipy.special`.

Parameters are numbers or arrays, and broadcast against the argument:

>>> round(float(Student(5).quantile(0.975)), 4)
2.5706
"""

from rlike.numerics.distributions.base import Distribution
from rlike.numerics.distributions.continuous import (
    Beta,
    Cauchy,
    ChiSquared,
    Exponential,
    Gamma,
    Logistic,
    LogNormal,
    Normal,
    Student,
    Uniform,
    VarianceRatio,
    Weibull,
)
from rlike.numerics.distributions.discrete import (
    Binomial,
    Geometric,
    Hypergeometric,
    NegativeBinomial,
    Poisson,
)
from rlike.numerics.distributions.noncentral import (
    NoncentralBeta,
    NoncentralChiSquared,
    NoncentralStudent,
    NoncentralVarianceRatio,
)

__all__ = [
    "Beta", "Binomial", "Cauchy", "ChiSquared", "Distribution", "Exponential", "Gamma",
    "Geometric", "Hypergeometric", "LogNormal", "Logistic", "NegativeBinomial", "NoncentralBeta",
    "NoncentralChiSquared", "NoncentralStudent", "NoncentralVarianceRatio", "Normal", "Poisson",
    "Student", "Uniform", "VarianceRatio", "Weibull",
]  # fmt: skip
