"""A session's open devices, numbered as R numbers them."""

from contextlib import ExitStack
from pathlib import Path

from rlike.graphics.canvas import Canvas
from rlike.graphics.colours import DEFAULT_PALETTE
from rlike.graphics.errors import GraphicsError
from rlike.graphics.outputs import Output, PdfOutput, as_pattern
from rlike.graphics.parameters import Parameters

NULL_DEVICE = 1
LAST_DEVICE = 63


class Device:
    """A canvas, and the output that its pages go to."""

    def __init__(self, output: Output, par: Parameters, palette: list[str]) -> None:
        self.output = output
        self.canvas = Canvas(par, palette, self._turn_page)
        self.is_default = False
        self._page_number: int | None = None
        self._items_stored: int | None = None

    def flush(self) -> None:
        """Hand the open page to the output, if it has changed."""
        page = self.canvas.page
        if page is None or len(page.items) == self._items_stored:
            return
        if self._page_number is None:
            self._page_number = self.output.next_number()
        try:
            self.output.put(self._page_number, page)
        except GraphicsError:
            # Reported once; trying again at every later step would only repeat the message.
            self._items_stored = len(page.items)
            raise
        self._items_stored = len(page.items)

    def _turn_page(self) -> None:
        self.flush()
        self._page_number = self._items_stored = None
        if size := self.output.current_size():
            self.canvas.par.resize(*size)

    def close(self) -> None:
        try:
            self.flush()
        finally:
            self.output.close()


class Devices:
    """The device list. Drawing with none open starts one on the default output."""

    def __init__(self) -> None:
        self.default_output: Output = PdfOutput(as_pattern(Path("Rplots.pdf")))
        self.palette = list(DEFAULT_PALETTE)
        self.open_devices: dict[int, Device] = {}
        self.current = NULL_DEVICE

    @property
    def device(self) -> Device:
        return self.open_devices.get(self.current) or self.open_default()

    def open(
        self,
        output: Output,
        size: tuple[float, float],
        pointsize: float = 12.0,
        background: str = "transparent",
    ) -> Device:
        """Start a device and make it current."""
        free = set(range(NULL_DEVICE + 1, LAST_DEVICE + 1)) - set(self.open_devices)
        if not free:
            raise GraphicsError("too many open devices")
        device = Device(output, Parameters(*size, pointsize, background), self.palette)
        self.current = min(free)
        self.open_devices[self.current] = device
        return device

    def open_default(self, size: tuple[float, float] | None = None, ps: float = 12.0) -> Device:
        """Start a device of the session's own kind."""
        earlier = [number for number, device in self.open_devices.items() if device.is_default]
        # Default devices share one sequence of pages, which this keeps in the order drawn.
        for number in earlier:
            self.open_devices[number].flush()
        if earlier and len(self.open_devices) >= LAST_DEVICE - NULL_DEVICE:
            self.close(earlier[0])
        output = self.default_output.for_new_device()
        device = self.open(output, size or output.size, ps)
        device.is_default = True
        return device

    def neighbour(self, number: int, step: int) -> int:
        """The next open device after (`step` 1) or before (-1) a number, going round."""
        numbers = sorted(self.open_devices)[::step]
        beyond = [other for other in numbers if (other - number) * step > 0]
        return (beyond or numbers or [NULL_DEVICE])[0]

    def close(self, number: int) -> None:
        device = self.open_devices.pop(number, None)
        if number == self.current:
            self.current = self.neighbour(number, 1)
        if device is not None:
            device.close()

    def close_all(self) -> None:
        """Close every device, even if some cannot be written."""
        with ExitStack() as closing:
            for number in reversed(self.open_devices):
                closing.callback(self.close, number)

    def close_defaults(self) -> None:
        for number, device in list(self.open_devices.items()):
            if device.is_default:
                self.close(number)

    def flush_live(self) -> None:
        for device in self.open_devices.values():
            if device.output.live:
                device.flush()

    def pump(self) -> None:
        """Keep windows responsive, and forget those that the user has closed."""
        for number, device in list(self.open_devices.items()):
            if not device.output.pump():
                self.close(number)
