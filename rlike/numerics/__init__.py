"""The numerical library: NumPy arrays in, dataclasses out."""
