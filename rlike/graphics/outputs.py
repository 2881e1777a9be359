"""Where pages go: files, memory or nowhere."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rlike.graphics.display import Page
from rlike.graphics.errors import GraphicsError

if TYPE_CHECKING:
    from rlike.graphics.pdf import PdfFile

SCREEN_DPI = 100.0
MAX_PIXELS = 100_000_000

_PAGE_NUMBER = re.compile(r"%%|%0?\d{0,2}[di]")


class Output:
    """Takes pages and drops them. Subclasses keep them."""

    # What `dev.cur()` calls a device with this output.
    name = "pdf"
    # Whether an unfinished page is shown after each top-level expression.
    live = False
    # Whether anything looks at the pages, so that costly plots are worth drawing.
    wants_pages = False
    size = (7.0, 7.0)
    dpi = 72.0

    def __init__(self) -> None:
        self.pages_begun = 0

    def next_number(self) -> int:
        self.pages_begun += 1
        return self.pages_begun

    def for_new_device(self) -> "Output":
        """The output of a further default device. Most add their pages to the same sequence."""
        return self

    def put(self, number: int, page: Page) -> None:
        """Store a page. A page that has changed comes again under the same number."""

    def current_size(self) -> tuple[float, float] | None:
        """The size that the user has given a window, in inches."""
        return None

    def has_pointer(self) -> bool:
        """Whether the page is on a screen, where it can be clicked."""
        return False

    def click(self) -> tuple[float, float] | None:
        """Wait for a click, and give its place as shares of the page. None if the user stops."""
        return None

    def pump(self) -> bool:
        """Handle a window's events; False once the user has closed it."""
        return True

    def close(self) -> None:
        """Complete what is stored. A default output may get more pages afterwards."""


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write a plot into one line."""
    try:
        yield
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise GraphicsError(f"cannot write the plot to '{path}': {reason}") from None


def numbered_path(pattern: str, number: int) -> Path:
    """The file for a page, where the pattern may hold a field such as `%03d`."""
    return Path(_PAGE_NUMBER.sub(lambda m: "%" if m[0] == "%%" else m[0] % number, pattern))


def as_pattern(path: Path) -> str:
    """A path as a pattern that stands for itself, and does not move with `setwd`."""
    return str(path.absolute()).replace("%", "%%")


class PdfOutput(Output):
    """Pages in one PDF file, or in one each if the pattern has a field for the number."""

    wants_pages = True

    def __init__(self, pattern: str, one_file: bool = True) -> None:
        super().__init__()
        self._pattern, self._one_file = pattern, one_file
        self._file: PdfFile | None = None

    def open(self, number: int = 1) -> "PdfFile":
        from rlike.graphics.pdf import PdfFile

        path = numbered_path(self._pattern, 1 if self._one_file else number).absolute()
        if self._file is None or (not self._one_file and self._file.path != path):
            self.close()
            with writing(path):
                self._file = PdfFile(path)
        return self._file

    def put(self, number: int, page: Page) -> None:
        file = self.open(number)
        with writing(file.path):
            file.put(number if self._one_file else 1, page)

    def close(self) -> None:
        if self._file is not None:
            with writing(self._file.path):
                self._file.save()


class ImageOutput(Output):
    """A file for each page, in a format that matplotlib paints."""

    wants_pages = True

    def __init__(self, pattern: str, file_format: str, dpi: float, transparent: bool = False):
        super().__init__()
        self.name, self.dpi = file_format, dpi
        self._pattern, self._format, self._transparent = pattern, file_format, transparent

    def put(self, number: int, page: Page) -> None:
        from rlike.graphics.painter import render

        path = numbered_path(self._pattern, number)
        with writing(path):
            path.write_bytes(render(page, self._format, self.dpi, self._transparent))


class FolderOutput(ImageOutput):
    """Numbered PNG files in a folder, which is made when the first one is drawn."""

    def __init__(self, folder: Path) -> None:
        super().__init__(f"{as_pattern(folder)}/Rplot%03d.png", "png", SCREEN_DPI)
        self._folder = folder.absolute()

    def put(self, number: int, page: Page) -> None:
        with writing(self._folder):
            self._folder.mkdir(parents=True, exist_ok=True)
        super().put(number, page)


class AnnouncedOutput(Output):
    """For a prompt with no display: PNG files in a temporary folder, each named as it appears."""

    name, live, wants_pages, dpi = "png", True, True, SCREEN_DPI

    def __init__(self, announce: Callable[[str], object] | None = None) -> None:
        super().__init__()
        self._announce = announce or (lambda line: print(line, file=sys.stderr))
        self._folder: Path | None = None

    def put(self, number: int, page: Page) -> None:
        import tempfile

        if self._folder is None:
            with writing(Path("a temporary folder")):
                self._folder = Path(tempfile.mkdtemp(prefix="rlike-plots-"))
        path = self._folder / f"Rplot{number:03}.png"
        is_new = not path.exists()
        FolderOutput(self._folder).put(number, page)
        self._announce(f"Plot {'saved to' if is_new else 'updated in'} {path}")


@dataclass(frozen=True)
class Picture:
    """A page as it stood when it was collected. A changed page keeps its number."""

    number: int
    page: Page

    def png(self, dpi: float = SCREEN_DPI) -> bytes:
        from rlike.graphics.painter import render

        return render(self.page, "png", dpi)


class Collector(Output):
    """Keeps pages in memory for a report, a notebook or a test."""

    name, live, wants_pages, dpi = "png", True, True, SCREEN_DPI

    def __init__(self, size: tuple[float, float] = Output.size) -> None:
        super().__init__()
        self.size = size
        self._changed: dict[int, Page] = {}

    def current_size(self) -> tuple[float, float]:
        return self.size

    def put(self, number: int, page: Page) -> None:
        self._changed[number] = Page(
            page.width, page.height, page.background, page.items[:], page.panels[:]
        )

    def take(self) -> list[Picture]:
        """The pages begun or changed since the last call."""
        changed, self._changed = self._changed, {}
        return [Picture(number, page) for number, page in sorted(changed.items())]
