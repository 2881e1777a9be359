"""Files, folders, collectors and windows."""

import io
import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest
from PIL import Image

from rlike.graphics.errors import GraphicsError
from rlike.values import RError
from rlike_builtins.grDevices import frontend


def pdf_pages(path):
    """The content of each page, found by way of the file's own index as a reader finds it."""
    data = Path(path).read_bytes()
    index = data[int(re.search(rb"startxref\n(\d+)\n%%EOF\n\Z", data)[1]) :]
    offsets = [0, *map(int, re.findall(rb"(\d{10}) 00000 n", index))]

    def body(number):
        text = data[offsets[int(number)] :]
        assert text.startswith(b"%d 0 obj" % int(number))
        return text

    kids = re.findall(rb"(\d+) 0 R", re.search(rb"/Kids \[(.*?)\]", body(2))[1])
    streams = [body(re.search(rb"/Contents (\d+)", body(kid))[1]) for kid in kids]
    return [zlib.decompressobj().decompress(s.partition(b"stream\n")[2]).decode() for s in streams]


def shown(page):
    return [bytes.fromhex(code).decode("cp1252") for code in re.findall(r"<(\w*)> Tj", page)]


def test_the_default_file_keeps_every_page_in_order(r):
    r("plot(1, main = 'a'); dev.off(); plot(1, main = 'b'); x11(); plot(1, main = 'c) \\\\ é')")
    r("dev.off(); title(sub = 'later')")
    frontend.close_plots(r.interpreter)
    first, second, third = map(shown, pdf_pages("Rplots.pdf"))
    assert "a" in first and {"b", "later"} <= set(second) and "c) \\ é" in third


def test_a_script_that_fails_leaves_a_valid_file_without_loading_matplotlib(tmp_path):
    command = [sys.executable, "-X", "importtime", "-m", "rlike", "-e", "plot(lh); stop('no')"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert "lh" in shown(pdf_pages(tmp_path / "Rplots.pdf")[0])
    assert "matplotlib" not in done.stderr


def test_no_file_appears_without_a_plot_or_when_plots_are_off(r):
    r("par(mfrow = c(1, 2))")
    frontend.no_plots(r.interpreter)
    r("plot(1:3)")
    frontend.close_plots(r.interpreter)
    assert os.listdir() == []


def test_a_folder_gets_numbered_images(r):
    frontend.plots_to_folder(r.interpreter, Path("100%d/pages"))
    r("plot(1); plot(2)")
    frontend.close_plots(r.interpreter)
    assert sorted(os.listdir("100%d/pages")) == ["Rplot001.png", "Rplot002.png"]


def test_png_has_the_size_and_the_colours_asked_for(r):
    r("png('p.png', 300, 200); par(mar = rep(0, 4)); plot.new(); rect(0, 0, 0.5, 1, col = 'red')")
    r("dev.off()")
    image = Image.open("p.png").convert("RGB")
    assert image.size == (300, 200)
    assert (image.getpixel((75, 100)), image.getpixel((225, 100))) == ((255, 0, 0), (255,) * 3)


@pytest.mark.parametrize(
    ("device", "start"),
    [("jpeg", b"\xff\xd8"), ("bmp", b"BM"), ("svg", b"<?xml"), ("postscript", b"%!PS")],
)
def test_other_formats(r, device, start):
    r(f"{device}('out'); plot(1:3, main = expression(sqrt(alpha))); dev.off()")
    assert Path("out").read_bytes().startswith(start)


def test_a_page_can_be_copied_to_a_file(r):
    r("plot(1, main = 'Привет kept'); dev.copy(pdf, 'copy.pdf', 4, 3); dev.off()")
    assert " kept" in shown(pdf_pages("copy.pdf")[0])


def test_a_collector_gives_a_changed_page_again_under_its_number(r):
    collector = frontend.collect_plots(r.interpreter, (4, 3))
    taken = []
    for code in ("plot(lh)", "1 + 1", "abline(h = 2)", "plot(Nile)"):
        r(code)
        frontend.flush_plots(r.interpreter)
        taken.append(collector.take())
    assert [[picture.number for picture in step] for step in taken] == [[1], [], [1], [2]]
    assert Image.open(io.BytesIO(taken[0][0].png())).size == (400, 300)


def test_a_missing_folder_is_one_clear_error(r):
    with pytest.raises(RError, match="cannot open file 'nowhere/a.pdf'"):
        r("pdf('nowhere/a.pdf')")
    with pytest.raises(RError, match="could not open file 'nowhere/a.png'"):
        r("png('nowhere/a.png')")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_one_clear_error(r):
    Path("Rplots.pdf").symlink_to("/dev/full")
    r("plot(1)")
    with pytest.raises(
        GraphicsError, match=r"^cannot write the plot to '.*': No space left[\w ]*$"
    ):
        frontend.close_plots(r.interpreter)


def test_without_a_display_the_path_of_an_image_is_printed(r, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("rlike.graphics.window.has_display", lambda: False)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    frontend.plots_to_window(r.interpreter)
    r("plot(1)")
    frontend.flush_plots(r.interpreter)
    assert Image.open(capsys.readouterr().err.split()[-1]).size == (700, 700)


WINDOW_SESSION = """
import matplotlib.pyplot as plt, numpy as np
from rlike.runtime import Interpreter
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import parse_one
from rlike_builtins.grDevices import frontend

session = Interpreter()
frontend.plots_to_window(session)
with session.active():
    for code in ("plot(lh)", "abline(h = 2, col = 'red', lwd = 5)"):
        run_top_level(parse_one(code), show=False)
        frontend.flush_plots(session)
        frontend.pump_windows(session)
        print((np.asarray(plt.gcf().canvas.buffer_rgba()) == (255, 0, 0, 255)).all(axis=2).any())
session.close()
print(plt.get_fignums())
"""


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs a virtual display")
def test_a_window_shows_lines_as_they_are_added():
    pytest.importorskip("tkinter")
    command = ["xvfb-run", "-a", sys.executable, "-c", WINDOW_SESSION]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == ["False", "True", "[]"], done.stderr
