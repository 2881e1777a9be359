"""Opening, choosing and closing graphics devices."""

import os
from pathlib import Path
from typing import Literal

from rlike.graphics import colours
from rlike.graphics.canvas import Snapshot
from rlike.graphics.devices import NULL_DEVICE
from rlike.graphics.errors import GraphicsError
from rlike.graphics.outputs import (
    MAX_PIXELS,
    ImageOutput,
    Output,
    PdfOutput,
    as_pattern,
    numbered_path,
)
from rlike.runtime import Context, Dots, Floats, builtin, call, invalid, note, session
from rlike.values import Foreign, Function, Promise, RError, Value, as_float, integer, with_attrs
from rlike_builtins.graphics.calling import current_canvas, setting
from rlike_builtins.grDevices.frontend import devices

PROVIDES = "png jpeg tiff bmp"
MAX_INCHES = 1000.0
Units = Literal["px", "in", "cm", "mm"]
_PER_INCH = {"in": 1.0, "cm": 2.54, "mm": 25.4}


def _numbered(number: int) -> Value:
    device = devices().open_devices.get(number)
    return integer([number], names=[device.output.name if device else "null device"])


def file_pattern(name: str) -> str:
    """A file name whose meaning no longer depends on the working folder."""
    return os.path.join(as_pattern(Path()), os.path.expanduser(name))


def _check_size(width: float, height: float, pointsize: float) -> None:
    for name, size in (("width", width), ("height", height), ("pointsize", pointsize)):
        if not 0 < size <= MAX_INCHES:
            raise invalid(name)


def start_device(output: Output, size: tuple[float, float], pointsize: float, bg: Value) -> None:
    _check_size(*size, pointsize)
    paper = colours.resolve((*setting(bg), None)[0], devices().palette)
    devices().open(output, size, pointsize, colours.name_of(paper))


def image_output(name: str, file_format: str, size: tuple[float, float], dpi: float) -> Output:
    """An output to image files, once it is known that they can be made."""
    if not (dpi > 0 and dpi * min(size) >= 1 and size[0] * size[1] * dpi**2 <= MAX_PIXELS):
        raise RError(f"unable to start {file_format}() device", hint="The size is out of range.")
    pattern = file_pattern(name)
    if not numbered_path(pattern, 1).parent.is_dir():
        raise RError(f"could not open file '{name}'")
    return ImageOutput(pattern, file_format, dpi, transparent=file_format in ("png", "svg"))


def pdf_output(name: str, one_file: bool = True) -> Output:
    output = PdfOutput(file_pattern(name), one_file)
    try:
        output.open()
    except GraphicsError:
        raise RError(f"cannot open file '{name}'") from None
    return output


@builtin(
    """pdf(file = if (onefile) "Rplots.pdf" else "Rplot%03d.pdf", width = 7, height = 7,
    onefile = TRUE, family = "", title = "", paper = "special", bg = "transparent",
    pointsize = 12, ...)""",
    visible=False,
    aliases="cairo_pdf",
    ignores="title paper",
)
def pdf(
    file: str | None,
    width: float,
    height: float,
    onefile: bool,
    family: str,
    bg: Value,
    pointsize: float,
    dots: Dots,
) -> None:
    """Draw into a PDF file, `width` by `height` inches, until `dev.off()`.

    > pdf(tempfile(fileext = ".pdf"), width = 8, height = 4)
    > plot(lh)
    > invisible(dev.off())
    """
    _check_size(width, height, pointsize)
    name = dots.get("filename", file)
    output = Output() if name is None else pdf_output(str(name), onefile)
    start_device(output, (width, height), pointsize, bg)
    current_canvas().set("family", family)


def _declare_bitmap(file_format: str) -> None:
    @builtin(
        f"""{file_format}(filename = "Rplot%03d.{file_format}", width = 480, height = 480,
        units = "px", pointsize = 12, bg = "white", res = NA, ...)""",
        visible=False,
    )
    def bitmap(
        filename: str,
        width: float,
        height: float,
        units: Units,
        pointsize: float,
        bg: Value,
        res: float,
    ) -> None:
        """Draw each page into an image file, until `dev.off()`. `%03d` in the name numbers them.

        > png(tempfile(fileext = ".png"), width = 800, height = 400)
        > plot(lh)
        > invisible(dev.off())
        """
        if units != "px" and res != res:
            raise RError("'res' must be specified unless 'units = \"px\"'")
        dpi = res if res > 0 else 72.0
        per_inch = _PER_INCH.get(units, dpi)
        size = width / per_inch, height / per_inch
        start_device(image_output(filename, file_format, size, dpi), size, pointsize, bg)


for _format in PROVIDES.split():
    _declare_bitmap(_format)


@builtin(
    'svg(filename = "Rplot%03d.svg", width = 7, height = 7, pointsize = 12, bg = "white", ...)',
    visible=False,
)
def svg(filename: str, width: float, height: float, pointsize: float, bg: Value) -> None:
    """Draw each page into an SVG file, until `dev.off()`."""
    start_device(image_output(filename, "svg", (width, height), 72), (width, height), pointsize, bg)


@builtin(
    """postscript(file = "Rplot%03d.eps", ..., width = 7, height = 7, pointsize = 12,
    bg = "transparent")""",
    visible=False,
    aliases="cairo_ps",
)
def postscript(file: str, width: float, height: float, pointsize: float, bg: Value) -> None:
    """Draw each page into an encapsulated PostScript file, until `dev.off()`."""
    output = image_output(file, "eps", (width, height), 72)
    output.name = "postscript"
    start_device(output, (width, height), pointsize, bg)


@builtin("setEPS(...)", visible=False, aliases="setPS pdf.options ps.options")
def device_options(dots: Dots) -> None:
    """Accepted for old scripts. Give sizes to the device itself."""
    if {"width", "height", "pointsize"} & set(dots.names):
        note("default sizes of file devices are fixed; give them to pdf() or postscript()")


@builtin("dev.new(width = NULL, height = NULL, pointsize = 12, ...)", visible=False)
def new_device(width: Value, height: Value, pointsize: float) -> None:
    """Start a further device of the session's own kind: a window, or more pages of the plot file.

    > dev.new(width = 9, height = 4)
    > par("din")
    [1] 9 4
    """
    usual = devices().default_output.size
    across, up = (
        default if given is None or isinstance(given, str) else as_float(given)
        for given, default in zip((width, height), usual)
    )
    _check_size(across, up, pointsize)
    devices().open_default((across, up), pointsize)


@builtin(
    "x11(..., width = NULL, height = NULL, pointsize = 12)",
    visible=False,
    aliases="X11 windows win.graph quartz motif graphsheet openlook",
)
def window_device(ctx: Context, dots: Dots, width: Value, height: Value, pointsize: float) -> None:
    """Open a window on any system or, in a script, go on to a new page of the plot file.

    > win.graph(width = 4.875, height = 2.5, pointsize = 8)
    > plot(lh)
    """
    name = ctx.call.head or "x11"
    if session().desktop.strict and name not in ("x11", "X11"):
        raise RError(f'could not find function "{name}"')
    if not session().interactive:
        note(f"{name}() starts a new page, not a window")
    # Sizes also come by position, after any name or title, and abbreviated.
    sizes = [value for value in dots.unnamed() if isinstance(value, float)] + [None, None]
    named = dots.named()
    width = width or next((v for k, v in named.items() if "width".startswith(k)), sizes[0])
    height = height or next((v for k, v in named.items() if "height".startswith(k)), sizes[1])
    new_device(width, height, pointsize)


@builtin("dev.cur()")
def current_device() -> Value:
    """The number and kind of the current device."""
    return _numbered(devices().current)


@builtin("dev.list()")
def device_list() -> Value:
    """The open devices, or NULL."""
    known = dict(sorted(devices().open_devices.items()))
    return integer(list(known), names=[d.output.name for d in known.values()]) if known else None


@builtin("dev.off(which = dev.cur())")
def close_device(which: Floats) -> Value:
    """Close a device, which completes its file, and say which is current now."""
    if not len(which) or not abs(which[0]) < 1e9:
        raise invalid("which")
    if which[0] == NULL_DEVICE:
        raise RError("cannot shut down device 1 (the null device)")
    devices().close(int(which[0]))
    return current_device()


@builtin("graphics.off()", visible=False)
def close_all_devices() -> None:
    """Close every device."""
    devices().close_all()


@builtin("dev.next(which = dev.cur())")
def next_device(which: int) -> Value:
    """The open device after this one."""
    return _numbered(devices().neighbour(which, 1))


@builtin("dev.prev(which = dev.cur())")
def previous_device(which: int) -> Value:
    """The open device before this one."""
    return _numbered(devices().neighbour(which, -1))


@builtin("dev.set(which = dev.next())")
def set_device(which: int) -> Value:
    """Make a device current."""
    known = devices()
    if which == NULL_DEVICE or not known.open_devices:
        known.open_default()
    else:
        known.current = which if which in known.open_devices else known.neighbour(which, 1)
    return current_device()


@builtin('dev.size(units = c("in", "cm", "px"))')
def device_size(units: Literal["in", "cm", "px"]) -> list[float]:
    """The width and height of the current device."""
    device = devices().device
    return [size * _PER_INCH.get(units, device.output.dpi) for size in device.canvas.par["din"]]


@builtin("dev.interactive(orNone = FALSE)", ignores="orNone")
def device_is_interactive() -> bool:
    """Whether plots go to someone at a prompt."""
    return session().interactive and devices().default_output.live


@builtin("dev.hold(level = 1L)", visible=False, aliases="dev.flush", ignores="level")
def hold_device() -> int:
    """Windows are redrawn after each command, so there is nothing to hold back."""
    return 0


@builtin("dev.control(displaylist)", visible=False, ignores="displaylist")
def control_device() -> None:
    """Every device keeps its display list, so there is nothing to turn on."""


@builtin("devAskNewPage(ask = NULL)", visible=None)
def ask_new_page(ask: bool | None) -> bool:
    """Set or get `par("ask")`. Pages never wait for a key."""
    canvas = current_canvas()
    old = bool(canvas.par.one("ask"))
    if ask is not None:
        canvas.set("ask", ask)
    session().visible = ask is None
    return old


@builtin("recordPlot(load = NULL, attach = NULL)", ignores="load attach")
def record_plot() -> Value:
    """A copy of the current page, which `replayPlot` or printing draws again."""
    if devices().current == NULL_DEVICE:
        raise RError("no current device to record from")
    return with_attrs(Foreign(current_canvas().snapshot()), cls="recordedplot")


@builtin("replayPlot(x, ...)", visible=False, aliases="print.recordedplot")
def replay_plot(x: Value) -> None:
    """Draw a recorded page on the current device, stretched to fit."""
    if not isinstance(x, Foreign) or not isinstance(x.payload, Snapshot):
        raise RError('argument is not of class "recordedplot"')
    current_canvas().restore(x.payload)


@builtin("dev.copy(device, ..., which = dev.next())")
def copy_device(device: Function | None, dots: Dots, which: Promise) -> Value:
    """Copy the current page to a new device, such as `dev.copy(png, "plot.png")`."""
    if devices().current == NULL_DEVICE:
        raise RError("cannot copy from the null device")
    page = record_plot()
    if device is None:
        call("dev.set", which)
    else:
        call(device, dots)
    replay_plot(page)
    return current_device()


@builtin("dev.print(device = postscript, ...)")
def print_device(device: Function, dots: Dots) -> Value:
    """Copy the current page to a file, and close that file."""
    if devices().current == NULL_DEVICE:
        raise RError("no device to print from")
    original, page = devices().current, record_plot()
    call(device, dots)
    replay_plot(page)
    devices().close(devices().current)
    return set_device(original)


@builtin("dev.copy2pdf(...)")
def copy_to_pdf(dots: Dots) -> Value:
    """Copy the current page to a PDF file of the same size."""
    width, height = current_canvas().par["din"]
    sized = dots.with_defaults({"width": width, "height": height})
    return call("dev.print", "pdf", sized)


@builtin("dev.copy2eps(...)")
def copy_to_eps(dots: Dots) -> Value:
    """Copy the current page to an encapsulated PostScript file."""
    return call("dev.print", "postscript", dots)


@builtin(
    'savePlot(filename = "Rplot", type = "png", device = dev.cur())',
    visible=False,
    ignores="device",
)
def save_plot(
    filename: str, kind: Literal["png", "jpeg", "jpg", "tiff", "bmp", "pdf", "eps"]
) -> None:
    """Save the current page in a file of the given type."""
    name = filename if Path(filename).suffix else f"{filename}.{kind}"
    call("dev.print", {"jpg": "jpeg", "eps": "postscript"}.get(kind, kind), name)
