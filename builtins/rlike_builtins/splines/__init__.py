"""The splines package: regression splines for use in model formulas."""
