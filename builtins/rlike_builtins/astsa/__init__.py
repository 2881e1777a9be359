"""The astsa package, which goes with Shumway and Stoffer's time-series textbooks."""

from rlike.runtime import call

VERSION = "2.5"
LOADS = ("zoo",)  # for its daily series, such as `djia`
PALETTE = ("black", "#F6483C", "#00BA38", "#1874cd", "#0D9AC0", "#cd1874", "#CD7118", "gray62")


def on_attach() -> None:
    call("palette", PALETTE)
