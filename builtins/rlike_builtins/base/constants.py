"""The constants of the base package."""

import math
import platform
import string
import sys

from rlike.runtime import constant
from rlike.values import MAX_INT, r_list

_MONTHS = "January February March April May June July August September October November December"
_VERSION = {
    "platform": f"{platform.machine()}-{sys.platform}",
    "arch": platform.machine(),
    "os": sys.platform,
    "system": f"{platform.machine()}, {sys.platform}",
    "status": "",
    "major": "4",
    "minor": "2.2",
    "year": "2022",
    "month": "10",
    "day": "31",
    "language": "R",
    "version.string": "R version 4.2.2 (2022-10-31)",
    "nickname": "Innocent and Trusting",
}

constant("T", True, __name__)
constant("F", False, __name__)
constant("pi", math.pi, __name__)
constant("letters", list(string.ascii_lowercase), __name__)
constant("LETTERS", list(string.ascii_uppercase), __name__)
constant("month.name", _MONTHS.split(), __name__)
constant("month.abb", [month[:3] for month in _MONTHS.split()], __name__)
constant("R.version", r_list(_VERSION, cls="simple.list"), __name__)
constant("version", r_list(_VERSION, cls="simple.list"), __name__)
constant("R.version.string", _VERSION["version.string"], __name__)
constant(
    ".Machine",
    {
        "double.eps": sys.float_info.epsilon,
        "double.neg.eps": sys.float_info.epsilon / 2,
        "double.xmin": sys.float_info.min,
        "double.xmax": sys.float_info.max,
        "double.base": 2,
        "double.digits": 53,
        "double.rounding": 5,
        "double.guard": 0,
        "double.ulp.digits": -52,
        "double.neg.ulp.digits": -53,
        "double.exponent": 11,
        "double.min.exp": -1022,
        "double.max.exp": 1024,
        "integer.max": MAX_INT,
        "sizeof.long": 8,
        "sizeof.longlong": 8,
        "sizeof.longdouble": 16,
        "sizeof.pointer": 8,
    },
    __name__,
)
constant(
    ".Platform",
    {
        "OS.type": "windows" if sys.platform == "win32" else "unix",
        "file.sep": "/",
        "GUI": "unknown",
        "endian": sys.byteorder,
        "path.sep": ";" if sys.platform == "win32" else ":",
    },
    __name__,
)
