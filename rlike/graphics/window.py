"""A live plot window, on whichever toolkit matplotlib finds."""

import os
import sys
import time
from typing import Any

from rlike.graphics.colours import WHITE
from rlike.graphics.display import Page
from rlike.graphics.outputs import SCREEN_DPI, AnnouncedOutput, Output

_POLL_SECONDS = 0.02


def has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


class WindowOutput(Output):
    """Shows the latest page. Where no window can be opened, `fallback` gets the pages."""

    name, live, wants_pages, dpi = "X11cairo", True, True, SCREEN_DPI

    def __init__(self, fallback: AnnouncedOutput) -> None:
        super().__init__()
        self._fallback = fallback
        self._figure: Any = None
        self._unavailable = False
        self._closed_by_user = False

    def for_new_device(self) -> Output:
        return WindowOutput(self._fallback)

    def next_number(self) -> int:
        return self._fallback.next_number()

    def current_size(self) -> tuple[float, float] | None:
        if self._figure is None:
            return None
        width, height = self._figure.get_size_inches()
        return float(width), float(height)

    def put(self, number: int, page: Page) -> None:
        from rlike.graphics.painter import PageArtist

        if self._figure is None and not self._unavailable:
            self._open(page)
        if self._unavailable:
            self._fallback.put(number, page)
        elif not self._closed_by_user:
            self._figure.clear()
            self._figure.set_facecolor(page.background or WHITE)
            self._figure.add_artist(PageArtist(page))
            self._figure.canvas.draw_idle()
            self.pump()

    def _open(self, page: Page) -> None:
        import matplotlib.pyplot as plt

        try:
            with plt.rc_context({"toolbar": "None", "figure.raise_window": False}):
                figure: Any = plt.figure(figsize=(page.width, page.height), dpi=SCREEN_DPI)
                if figure.canvas.required_interactive_framework is None:
                    plt.close(figure)
                    self._unavailable = True
                    return
                figure.canvas.manager.set_window_title("rlike graphics")
                figure.canvas.manager.show()
        except Exception:  # Each toolkit has its own error for a display that does not answer.
            self._unavailable = True
            return
        figure.canvas.mpl_connect("close_event", self._note_closing)
        self._figure = figure

    def _note_closing(self, _event: object) -> None:
        self._closed_by_user = True

    def has_pointer(self) -> bool:
        return self._figure is not None and not self._closed_by_user

    def click(self) -> tuple[float, float] | None:
        canvas, size = self._figure.canvas, self._figure.bbox
        answers: list[tuple[float, float] | None] = []

        def on_click(event: Any) -> None:
            is_left = event.button == 1
            answers.append((event.x / size.width, event.y / size.height) if is_left else None)

        def on_key(event: Any) -> None:
            if event.key == "escape":
                answers.append(None)

        listeners = (
            canvas.mpl_connect("button_press_event", on_click),
            canvas.mpl_connect("key_press_event", on_key),
        )
        try:
            while not answers and self.pump():
                time.sleep(_POLL_SECONDS)
        finally:
            for listener in listeners:
                canvas.mpl_disconnect(listener)
        return answers[0] if answers else None

    def pump(self) -> bool:
        if self._figure is not None and not self._closed_by_user:
            self._figure.canvas.flush_events()
        return not self._closed_by_user

    def close(self) -> None:
        if self._figure is not None:
            import matplotlib.pyplot as plt

            figure, self._figure = self._figure, None
            plt.close(figure)
            if not self._closed_by_user:
                figure.canvas.flush_events()
