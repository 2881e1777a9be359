"""ARIMA models as S-PLUS writes and fits them.

Every polynomial is 1 − c₁B − c₂B² − …, so an MA coefficient here is the negative of R's.
"""
