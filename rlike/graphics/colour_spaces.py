"""Conversions between sRGB and the HSV, polar CIE LUV and CIE Lab descriptions of a colour."""

import colorsys

import numpy as np
from numpy.typing import ArrayLike

from rlike.numerics.arrays import Floats

_WHITE_U, _WHITE_V = 0.1978398, 0.4683363
_WHITE_XYZ = np.array([0.95047, 1.0, 1.08883])
_XYZ_TO_LINEAR = np.array(
    [
        [3.240479, -1.537150, -0.498535],
        [-0.969256, 1.875992, 0.041556],
        [0.055648, -0.204043, 1.057311],
    ]
)


def from_hsv(hue: ArrayLike, saturation: ArrayLike, value: ArrayLike) -> Floats:
    """Rows of red, green and blue, from 0 to 1."""
    rows = np.column_stack(np.broadcast_arrays(np.mod(hue, 1.0), saturation, value))
    return np.array([colorsys.hsv_to_rgb(*row) for row in rows.tolist()]).reshape(-1, 3)


def _from_xyz(xyz: Floats) -> Floats:
    linear = xyz @ _XYZ_TO_LINEAR.T
    curved = 1.055 * np.maximum(linear, 0) ** (1 / 2.4) - 0.055
    return np.where(linear > 0.00304, curved, 12.92 * linear)


def from_hcl(hue: ArrayLike, chroma: ArrayLike, luminance: ArrayLike) -> Floats:
    """Rows of red, green and blue; colours outside the gamut fall outside 0 to 1."""
    angle, radius, light = np.broadcast_arrays(np.radians(np.atleast_1d(hue)), chroma, luminance)
    light = np.maximum(light, 1e-12)
    y = np.where(light > 7.999592, ((light + 16) / 116) ** 3, light / 903.3)
    u = radius * np.cos(angle) / (13 * light) + _WHITE_U
    v = radius * np.sin(angle) / (13 * light) + _WHITE_V
    x = 9 * y * u / (4 * v)
    return _from_xyz(np.column_stack([x, y, -x / 3 - 5 * y + 3 * y / v]))


def to_lab(rgb: Floats) -> Floats:
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    shares = linear @ np.linalg.inv(_XYZ_TO_LINEAR).T / _WHITE_XYZ
    x, y, z = np.where(shares > 216 / 24389, np.cbrt(shares), (24389 / 27 * shares + 16) / 116).T
    return np.column_stack([116 * y - 16, 500 * (x - y), 200 * (y - z)])


def from_lab(lab: Floats) -> Floats:
    y = (lab[:, 0] + 16) / 116
    roots = np.column_stack([y + lab[:, 1] / 500, y, y - lab[:, 2] / 200])
    shares = np.where(roots > 6 / 29, roots**3, (116 * roots - 16) * 27 / 24389)
    return _from_xyz(shares * _WHITE_XYZ)
