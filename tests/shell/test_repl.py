"""The shell, driven through a pseudo-terminal and read off an emulated screen."""

import os
import shutil
import subprocess
import sys
import time

import numpy as np
import pexpect
import pyte
import pytest

ROWS, COLUMNS = 40, 60


class Terminal:
    def __init__(self, folder, *args, **variables):
        environment = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and k != "COLUMNS"}
        environment |= {"TERM": "xterm", "XDG_STATE_HOME": str(folder), "TMPDIR": str(folder)}
        environment |= variables
        self.process = pexpect.spawn(
            sys.executable,
            ["-m", "rlike", *args],
            cwd=folder,
            env=environment,
            dimensions=(ROWS, COLUMNS),
        )
        self.screen = pyte.Screen(COLUMNS, ROWS)
        self.screen.write_process_input = self.process.send
        self.stream = pyte.ByteStream(self.screen)
        self.wait_for_prompt()

    @property
    def lines(self):
        return [line.rstrip() for line in self.screen.display]

    def wait_until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, "\n".join(self.lines)
            try:
                self.stream.feed(self.process.read_nonblocking(65536, timeout=0.05))
            except pexpect.TIMEOUT:
                continue

    def wait_for(self, text):
        self.wait_until(lambda: any(text in line for line in self.lines))

    def wait_for_prompt(self):
        self.wait_until(lambda: self.lines[self.screen.cursor.y] == ">")

    def enter(self, keys, expected):
        self.process.send(keys)
        self.wait_for(expected)
        self.wait_for_prompt()

    def paste(self, text, expected):
        self.enter(f"\x1b[200~{text}\x1b[201~", expected)

    def status(self):
        self.process.expect(pexpect.EOF)
        self.process.close()
        return self.process.exitstatus


@pytest.fixture
def terminal(tmp_path):
    opened = Terminal(tmp_path)
    yield opened
    opened.process.close(force=True)


def test_enter_continues_until_the_code_is_complete(terminal):
    terminal.enter("for (i in 1:2) {\rprint(i * 11)\r}\r", "[1] 22")
    assert terminal.lines[1:6] == [
        "> for (i in 1:2) {",
        "+   print(i * 11)",
        "+ }",
        "[1] 11",
        "[1] 22",
    ]
    keyword, name = terminal.screen.buffer[1][2], terminal.screen.buffer[1][7]
    assert keyword.fg != name.fg


def test_completion_and_signature(terminal, tmp_path):
    (tmp_path / "prices.dat").write_text("41 1\n")
    terminal.process.send("ARMAtoM\t")
    terminal.wait_for("> ARMAtoMA")
    terminal.process.send("(0.5, lag.m\t")
    terminal.wait_for("> ARMAtoMA(0.5, lag.max =")
    terminal.wait_for("ARMAtoMA(ar = numeric(), ma = numeric(), lag.max)")
    terminal.enter("2)\r", "[1] 0.50 0.25")
    terminal.process.send('sum(scan("pri\t')
    terminal.wait_for("prices.dat")
    terminal.enter('"))\r', "[1] 42")


def test_a_pasted_transcript_loses_its_prompts_and_output(terminal):
    terminal.paste("> x <- c(20,\n+ 3)\n> x\n[1] 0 0\n> sum(x)\n[1] 0\n", "[1] 23")
    assert terminal.lines[1:7] == ["> x <- c(20,", "+ 3)", "+ x", "+ sum(x)", "[1] 20  3", "[1] 23"]


def test_ctrl_c_and_errors_keep_the_workspace(terminal):
    terminal.process.send('x <- 6; cat("run", "ning\\n", sep = ""); repeat {}\r')
    terminal.wait_for("running")
    terminal.process.sendintr()
    terminal.wait_for_prompt()
    terminal.enter("f <- function() f(); f()\r", "Error: evaluation nested too deeply")
    terminal.enter("numeric(1e12)\r", "cannot allocate")
    terminal.enter("x * 7\r", "[1] 42")


def test_output_follows_the_width_and_readline_reads(terminal):
    terminal.enter("101:120\r", "[15] 115")
    terminal.process.send('toupper(readline(paste0("Na", "me? ")))\r')
    terminal.wait_for("Name?")
    terminal.enter("lynx\r", '[1] "LYNX"')


def test_without_a_display_a_plot_is_a_png_whose_path_is_printed(terminal, tmp_path):
    terminal.enter("plot(lh); 6 * 7\r", "[1] 42")
    (picture,) = tmp_path.rglob("*.png")
    assert str(picture) in "".join(terminal.lines)


def test_history_lasts_and_can_be_searched(terminal, tmp_path):
    terminal.enter("111 * 3\r", "[1] 333")
    terminal.process.send("q()\r")
    assert terminal.status() == 0
    again = Terminal(tmp_path)
    again.process.send("\x12111")
    again.wait_for("111 * 3")
    again.enter("\r\r", "[1] 333")
    again.process.sendeof()
    assert again.status() == 0


def test_a_script_can_be_run_before_the_prompt(tmp_path):
    (tmp_path / "setup.R").write_text("n <- 21\n")
    shell = Terminal(tmp_path, "-i", "setup.R")
    shell.enter("n * 2\r", "[1] 42")
    shell.process.close(force=True)


@pytest.fixture
def display(tmp_path):
    """A virtual display's name, and the file that holds its pixels."""
    pytest.importorskip("tkinter")
    if not shutil.which("Xvfb"):
        pytest.skip("needs Xvfb")
    options = ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "900x900x24", "-fbdir"]
    with subprocess.Popen(["Xvfb", *options, tmp_path], stdout=subprocess.PIPE) as server:
        yield f":{int(server.stdout.readline())}", tmp_path / "Xvfb_screen0"
        server.terminate()


def test_the_plot_window_shows_what_is_added_at_the_prompt(display, tmp_path):
    name, frame = display

    def count(colour):
        return np.sum(
            np.frombuffer(frame.read_bytes()[-900 * 900 * 4 :], "<u4") & 0xFFFFFF == colour
        )

    shell = Terminal(tmp_path, DISPLAY=name)
    shell.enter('plot(lh, col = "blue", lwd = 4); 1\r', "[1] 1")
    shell.wait_until(lambda: count(0x0000FF) > 1000)
    assert count(0xFF0000) == 0
    shell.enter('abline(h = 2, col = "red", lwd = 4); 2\r', "[1] 2")
    shell.wait_until(lambda: count(0xFF0000) > 500)
    shell.process.sendeof()
    assert shell.status() == 0
