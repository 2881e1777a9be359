"""Writes display lists as a PDF file.

Nearly every script plots, and importing matplotlib's PDF backend takes over twice as long as
`Rscript` needs for a whole lesson. Lines, polygons and the standard fonts need very little of PDF.
"""

import math
import zlib
from functools import lru_cache
from itertools import groupby
from pathlib import Path

import numpy as np

from rlike.graphics.colours import Colour, fractions
from rlike.graphics.display import (
    POINTS_PER_INCH,
    Item,
    Lines,
    Marks,
    Page,
    Points,
    Region,
    Shape,
    Stroke,
    Text,
    pen_moves,
)
from rlike.graphics.fonts import SYMBOL_CODES, SYMBOL_FONT, is_western, measure
from rlike.graphics.typeset import RULE_WIDTH, Run, typeset

_CAPS = {"butt": 0, "round": 1, "square": 2}
_JOINS = {"mitre": 0, "round": 1, "bevel": 2}
_CATALOGUE, _PAGE_TREE = 1, 2
_HEADER = b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n"


class PdfFile:
    """A PDF file that grows by pages, and is complete after each `save`."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._pages: dict[int, int] = {}
        self._offsets: dict[int, int] = {}
        self._last_object = _PAGE_TREE
        self._end = len(_HEADER)
        path.write_bytes(_HEADER)

    def put(self, number: int, page: Page) -> None:
        """Add the page of that number, or replace it."""
        content = _Content(page)
        size = f"{page.width * POINTS_PER_INCH:.2f} {page.height * POINTS_PER_INCH:.2f}"
        stream, entry = self._last_object + 1, self._last_object + 2
        description = (
            f"<< /Type /Page /Parent {_PAGE_TREE} 0 R /MediaBox [0 0 {size}] "
            f"/Contents {stream} 0 R /Resources << {content.resources()} >> >>"
        )
        objects = {stream: _stream(content.encoded()), entry: description.encode()}
        # Nothing is recorded until the bytes are written, so an interrupted page leaves no trace.
        data, offsets = self._numbered(objects)
        self._write_at_end(data)
        self._offsets.update(offsets)
        self._end, self._last_object, self._pages[number] = self._end + len(data), entry, entry

    def save(self) -> None:
        """Write the index after the pages. A later page overwrites it."""
        kids = " ".join(f"{entry} 0 R" for _, entry in sorted(self._pages.items()))
        data, offsets = self._numbered(
            {
                _CATALOGUE: f"<< /Type /Catalog /Pages {_PAGE_TREE} 0 R >>".encode(),
                _PAGE_TREE: f"<< /Type /Pages /Kids [{kids}] /Count {len(self._pages)} >>".encode(),
            }
        )
        offsets.update(self._offsets)
        size = self._last_object + 1
        rows = "".join(f"{offsets[key]:010} 00000 n \n" for key in range(1, size))
        index = (
            f"xref\n0 {size}\n0000000000 65535 f \n{rows}trailer\n"
            f"<< /Size {size} /Root {_CATALOGUE} 0 R >>\n"
            f"startxref\n{self._end + len(data)}\n%%EOF\n"
        )
        self._write_at_end(data + index.encode())

    def _numbered(self, objects: dict[int, bytes]) -> tuple[bytes, dict[int, int]]:
        data, offsets = bytearray(), {}
        for key, body in objects.items():
            offsets[key] = self._end + len(data)
            data += b"%d 0 obj\n%b\nendobj\n" % (key, body)
        return bytes(data), offsets

    def _write_at_end(self, data: bytes) -> None:
        with self.path.open("r+b") as file:
            file.seek(self._end)
            file.write(data)
            if self.path.is_file():
                file.truncate()


def _stream(data: bytes) -> bytes:
    packed = zlib.compress(data, 1)
    head = f"<< /Filter /FlateDecode /Length {len(packed)} >>"
    return b"%b\nstream\n%b\nendstream" % (head.encode(), packed)


def _path(points: Points, closed: bool = False) -> str:
    vertices, starts, ends = pen_moves(points)
    steps = np.array(["%.2f %.2f l\n", "%.2f %.2f m\n", "%.2f %.2f l h\n"], object)
    template = "".join(steps[np.where(starts, 1, 2 * (ends & closed))])
    return template % tuple(vertices.ravel().tolist())


def _rectangle(region: Region) -> tuple[float, ...]:
    sizes = region.left, region.bottom, region.width, region.height
    return tuple(round(size * POINTS_PER_INCH, 2) for size in sizes)


@lru_cache(maxsize=1024)
def _ink(colour: str) -> str:
    return "{:.3f} {:.3f} {:.3f}".format(*fractions(colour))


def _font_for(char: str, text_font: str) -> str | None:
    if is_western(char):
        return text_font
    return SYMBOL_FONT if char in SYMBOL_CODES else None


class _Content:
    """The drawing operators of one page, and the fonts and opacities they name."""

    def __init__(self, page: Page) -> None:
        self._fonts: set[str] = set()
        self._opacities: dict[tuple[float, float], int] = {}
        self._operators: list[str] = []
        if page.background:
            whole = Region(0.0, page.width, 0.0, page.height)
            self._draw(Shape(whole.corners(), page.background, None))
        for item in page.items:
            self._draw(item)

    def encoded(self) -> bytes:
        return "\n".join(self._operators).encode("ascii")

    def resources(self) -> str:
        fonts = " ".join(
            f"/{name} << /Type /Font /Subtype /Type1 /BaseFont /{name}"
            f"{'' if name == SYMBOL_FONT else ' /Encoding /WinAnsiEncoding'} >>"
            for name in sorted(self._fonts)
        )
        states = " ".join(
            f"/G{index} << /ca {fill:.3f} /CA {stroke:.3f} >>"
            for (fill, stroke), index in self._opacities.items()
        )
        return f"/Font << {fonts} >> /ExtGState << {states} >>"

    def _draw(self, item: Item) -> None:
        emit = self._operators.append
        emit("q {} {} {} {} re W n".format(*_rectangle(item.clip)) if item.clip else "q")
        match item:
            case Lines():
                paint = self._use(None, item.stroke)
                emit(_path(item.points * POINTS_PER_INCH) + paint)
            case Shape():
                paint = self._use(item.fill, item.stroke)
                emit(_path(item.points * POINTS_PER_INCH, closed=True) + paint)
            case Marks():
                symbol = _path(item.outline) + self._use(item.fill, item.stroke)
                places = (item.points * POINTS_PER_INCH).tolist()
                emit("\n".join(f"q 1 0 0 1 {x:.2f} {y:.2f} cm {symbol} Q" for x, y in places))
            case Text():
                self._text(item)
        emit("Q")

    def _use(self, fill: Colour, stroke: Stroke | None) -> str:
        """Select a fill and a pen, and return the operator that paints with them."""
        emit = self._operators.append
        opacity = (fractions(fill)[3] if fill else 1, fractions(stroke.colour)[3] if stroke else 1)
        if opacity != (1, 1):
            emit(f"/G{self._opacities.setdefault(opacity, len(self._opacities))} gs")
        if fill:
            emit(f"{_ink(fill)} rg")
        if not stroke:
            return "f" if fill else "n"
        dashes = " ".join(f"{length:.2f}" for length in stroke.dashes)
        emit(
            f"{_ink(stroke.colour)} RG {stroke.width:.2f} w [{dashes}] 0 d "
            f"{_CAPS[stroke.cap]} J {_JOINS[stroke.join]} j"
        )
        return "B" if fill else "S"

    def _text(self, text: Text) -> None:
        box = typeset(text.label, text.font, text.across, text.up)
        cos, sin = math.cos(math.radians(text.angle)), math.sin(math.radians(text.angle))
        x, y = text.x * POINTS_PER_INCH, text.y * POINTS_PER_INCH
        self._operators.append(f"{cos:.4f} {sin:.4f} {-sin:.4f} {cos:.4f} {x:.2f} {y:.2f} cm")
        self._use(text.colour, Stroke(text.colour, RULE_WIDTH) if box.rules else None)
        for run in box.runs:
            self._run(run)
        self._operators.extend(_path(np.array(rule)) + "S" for rule in box.rules)

    def _run(self, run: Run) -> None:
        x, text_font = run.x, run.font.standard_name
        for font_name, chars in groupby(run.text, lambda char: _font_for(char, text_font)):
            text = "".join(chars)
            if font_name is None:
                self._outlines(run._replace(x=x, text=text))
            else:
                is_symbol = font_name == SYMBOL_FONT
                codes = bytes(SYMBOL_CODES[c] for c in text) if is_symbol else text.encode("cp1252")
                self._fonts.add(font_name)
                self._operators.append(
                    f"BT /{font_name} {run.font.size:.2f} Tf {x:.2f} {run.y:.2f} Td "
                    f"<{codes.hex()}> Tj ET"
                )
            x += measure(text, run.font).width

    def _outlines(self, run: Run) -> None:
        """Draw characters that the standard fonts lack as shapes from an installed font."""
        from rlike.graphics.glyphs import run_polygons

        self._operators.append(_path(run_polygons(run), closed=True) + "f")
