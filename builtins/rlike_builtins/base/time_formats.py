"""Writing and reading times by `%` conversions, with English names as in the C locale."""

import re
from collections.abc import Callable
from functools import lru_cache

from rlike_builtins.base.civil_time import (
    CivilTime,
    civil_from_days,
    days_from_civil,
    days_in_month,
    is_leap,
)

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
DAY_NAMES = ("Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday")

_SHORTHANDS = {
    "c": "%a %b %e %H:%M:%S %Y",
    "D": "%m/%d/%y",
    "F": "%Y-%m-%d",
    "h": "%b",
    "r": "%I:%M:%S %p",
    "R": "%H:%M",
    "T": "%H:%M:%S",
    "x": "%m/%d/%y",
    "X": "%H:%M:%S",
}
_CONVERSION = re.compile(r"%OS(\d?)|%([-_0^]?)(\d*)[EO]?(.)", re.DOTALL)


def _expand_shorthands(template: str, shorthands: dict[str, str]) -> str:
    return re.sub("%(.)", lambda found: shorthands.get(found[1], found[0]), template)


def _iso_week(time: CivilTime) -> tuple[int, int]:
    """ISO 8601 year and week: those of the week's Thursday."""
    thursday = civil_from_days(time.days + 3 - (time.weekday + 6) % 7)
    return thursday.year, thursday.year_day // 7 + 1


def _offset_text(time: CivilTime) -> str:
    offset = time.utc_offset or 0
    hours, minutes = divmod(abs(offset) // 60, 60)
    return f"{'-' if offset < 0 else '+'}{hours:02d}{minutes:02d}"


# Conversion: its number, default width and default padding.
_NUMBERS: dict[str, tuple[Callable[[CivilTime], int], int, str]] = {
    "C": (lambda t: t.year // 100, 2, "0"),
    "d": (lambda t: t.day, 2, "0"),
    "e": (lambda t: t.day, 2, "_"),
    "g": (lambda t: _iso_week(t)[0] % 100, 2, "0"),
    "G": (lambda t: _iso_week(t)[0], 1, "0"),
    "H": (lambda t: t.hour, 2, "0"),
    "I": (lambda t: (t.hour + 11) % 12 + 1, 2, "0"),
    "j": (lambda t: t.year_day + 1, 3, "0"),
    "k": (lambda t: t.hour, 2, "_"),
    "l": (lambda t: (t.hour + 11) % 12 + 1, 2, "_"),
    "m": (lambda t: t.month, 2, "0"),
    "M": (lambda t: t.minute, 2, "0"),
    "s": (lambda t: int(t.wall_seconds) - (t.utc_offset or 0), 1, "0"),
    "S": (lambda t: int(t.second), 2, "0"),
    "u": (lambda t: t.weekday or 7, 1, "0"),
    "U": (lambda t: (t.year_day + 7 - t.weekday) // 7, 2, "0"),
    "V": (lambda t: _iso_week(t)[1], 2, "0"),
    "w": (lambda t: t.weekday, 1, "0"),
    "W": (lambda t: (t.year_day + 7 - (t.weekday + 6) % 7) // 7, 2, "0"),
    "y": (lambda t: t.year % 100, 2, "0"),
    "Y": (lambda t: t.year, 1, "0"),
}
_WORDS: dict[str, Callable[[CivilTime], str]] = {
    "a": lambda t: DAY_NAMES[t.weekday][:3],
    "A": lambda t: DAY_NAMES[t.weekday],
    "b": lambda t: MONTH_NAMES[t.month - 1][:3],
    "B": lambda t: MONTH_NAMES[t.month - 1],
    "n": lambda t: "\n",
    "p": lambda t: "AM" if t.hour < 12 else "PM",
    "P": lambda t: "am" if t.hour < 12 else "pm",
    "t": lambda t: "\t",
    "z": _offset_text,
    "Z": lambda t: t.zone,
    "%": lambda t: "%",
}


@lru_cache(maxsize=64)
def time_writer(template: str, second_digits: int = 0) -> Callable[[CivilTime], str]:
    """The function that writes a time by `template`. A bare `%OS` shows `second_digits`."""
    template = _expand_shorthands(template, _SHORTHANDS)
    parts: list[str | Callable[[CivilTime], str]] = []
    copied = 0
    for found in _CONVERSION.finditer(template):
        parts += (template[copied : found.start()], _field_writer(found, second_digits))
        copied = found.end()
    parts.append(template[copied:])
    return lambda time: "".join([part if isinstance(part, str) else part(time) for part in parts])


def _field_writer(found: re.Match[str], second_digits: int) -> str | Callable[[CivilTime], str]:
    decimals, flag, width, letter = found.groups()
    if letter is None:
        places = min(int(decimals or second_digits), 6)
        scale = 10**places
        return lambda t: f"{int(t.second * scale) / scale:0{places + 2 + (places > 0)}.{places}f}"
    if letter in _NUMBERS:
        number, default_width, padding = _NUMBERS[letter]
        size = int(width or default_width)
        spec = {"0": f"0{size}d", "_": f"{size}d", "-": "d"}[flag.strip("^") or padding]
        return lambda t: format(number(t), spec)
    if letter in _WORDS:
        word = _WORDS[letter]
        return (lambda t: word(t).upper()) if flag == "^" else word
    return found[0]


def _name_pattern(names: tuple[str, ...]) -> str:
    return "(?i:(" + "|".join(f"{name[:3]}(?:{name[3:]})?+" for name in names) + "))"


# Conversion: the field it sets, its most digits and its range.
_READ_NUMBERS = {
    "C": ("century", 2, 0, 99),
    "d": ("day", 2, 1, 31),
    "e": ("day", 2, 1, 31),
    "g": ("ignored", 2, 0, 99),
    "G": ("ignored", 4, 0, 9999),
    "H": ("hour", 2, 0, 24),
    "k": ("hour", 2, 0, 24),
    "I": ("hour12", 2, 1, 12),
    "l": ("hour12", 2, 1, 12),
    "j": ("year_day", 3, 1, 366),
    "m": ("month", 2, 1, 12),
    "M": ("minute", 2, 0, 59),
    "S": ("second", 2, 0, 61),
    "u": ("weekday", 1, 1, 7),
    "w": ("weekday", 1, 0, 6),
    "U": ("sunday_week", 2, 0, 53),
    "V": ("ignored", 2, 0, 53),
    "W": ("monday_week", 2, 0, 53),
    "y": ("short_year", 2, 0, 99),
    "Y": ("year", 4, 0, 9999),
}
_READ_OTHERS = {
    **dict.fromkeys("aA", _name_pattern(DAY_NAMES)),
    **dict.fromkeys("bB", _name_pattern(MONTH_NAMES)),
    "p": "(?i:([AP]M))",
    "s": r"(\d++)",
    "z": r" *(Z|[+-]\d\d(?::?\d\d)?+)",
    "OS": r" *(\d++(?:\.\d*+)?+)",
}
_MONTH_NUMBERS = {name[:3].lower(): number for number, name in enumerate(MONTH_NAMES, 1)}
_DAY_NUMBERS = {name[:3].lower(): number for number, name in enumerate(DAY_NAMES)}


@lru_cache(maxsize=64)
def _reader(template: str) -> tuple[re.Pattern[str], list[str]]:
    """A pattern with a group for each conversion of `template`, and those conversions."""
    template = _expand_shorthands(template, {**_SHORTHANDS, "x": "%y/%m/%d", "n": " ", "t": " "})
    pieces, letters = [], []
    for token in re.findall(r"%OS\d?|%[EO]?.|.", template, re.DOTALL):
        letter = "OS" if token.startswith("%OS") else token[-1]
        if len(token) == 1 or letter == "%":
            pieces.append(r"\s*+" if letter.isspace() else re.escape(letter))
        elif letter in _READ_NUMBERS:
            pieces.append(f" *([0-9]{{1,{_READ_NUMBERS[letter][1]}}}+)")
            letters.append(letter)
        elif letter == "Z":
            raise ValueError("use of %Z for input is not supported")
        else:
            pieces.append(_READ_OTHERS.get(letter, "((?!))"))
            letters.append(letter)
    return re.compile("".join(pieces)), letters


def read_time(text: str, template: str, today: CivilTime) -> CivilTime | None:
    """The time that `text` starts with, or None. A missing year or date is `today`'s."""
    pattern, letters = _reader(template)
    found = pattern.match(text)
    if found is None:
        return None
    fields: dict[str, float] = {}
    for letter, piece in zip(letters, found.groups()):
        if letter in _READ_NUMBERS:
            field, _, lowest, highest = _READ_NUMBERS[letter]
            fields[field] = int(piece)
            if not lowest <= fields[field] <= highest:
                return None
        else:
            fields.update(_read_other(letter, piece))
    return _assemble(fields, today)


def _read_other(letter: str, piece: str) -> dict[str, float]:
    if letter in "bB":
        return {"month": _MONTH_NUMBERS[piece[:3].lower()]}
    if letter in "aA":
        return {"weekday": _DAY_NUMBERS[piece[:3].lower()]}
    if letter == "p":
        return {"afternoon": piece.upper() == "PM"}
    if letter == "OS":
        return {"second": float(piece)}
    if letter == "s":
        return {"year": 1970, "month": 1, "day": 1, "offset": -int(piece)}
    digits = piece[1:].replace(":", "").ljust(4, "0")
    size = int(digits[:2]) * 3600 + int(digits[2:]) * 60
    return {"offset": -size if piece[0] == "-" else size}


def _assemble(fields: dict[str, float], today: CivilTime) -> CivilTime | None:
    time = _date_of(fields, today)
    if time is None:
        return None
    time.hour, time.minute = int(fields.get("hour", 0)), int(fields.get("minute", 0))
    time.second = float(fields.get("second", 0))
    if "hour12" in fields:
        time.hour = int(fields["hour12"] % 12 + 12 * fields.get("afternoon", 0))
    if time.hour == 24:
        if time.minute or time.second:
            return None
        time = civil_from_days(time.days + 1)
    time.is_dst = -1
    time.utc_offset = int(fields["offset"]) if "offset" in fields else None
    return time if time.second < 62 else None


def _date_of(fields: dict[str, float], today: CivilTime) -> CivilTime | None:
    year = int(fields.get("year", today.year))
    if "short_year" in fields:
        short = int(fields["short_year"])
        year = short + 100 * int(fields.get("century", 20 if short < 69 else 19))
    if "month" in fields and "day" in fields:
        month, day = int(fields["month"]), int(fields["day"])
    elif (year_day := _day_of_year(fields, year)) is not None:
        date = civil_from_days(days_from_civil(year, 1, year_day))
        return date if 1 <= year_day <= 365 + is_leap(year) else None
    elif "month" in fields:
        return None
    else:
        month, day = today.month, int(fields.get("day", today.day))
    return CivilTime(year, month, day) if day <= days_in_month(year, month) else None


def _day_of_year(fields: dict[str, float], year: int) -> int | None:
    if "year_day" in fields:
        return int(fields["year_day"])
    for first_weekday, field in enumerate(("sunday_week", "monday_week")):
        if field in fields and "weekday" in fields:
            week_one = (first_weekday - CivilTime(year).weekday) % 7 + 1
            within = (int(fields["weekday"]) - first_weekday) % 7
            return week_one + (int(fields[field]) - 1) * 7 + within
    return None
