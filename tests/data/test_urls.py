import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from rlike.values import RError, as_string


@pytest.fixture
def address(monkeypatch):
    finished = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(404 if self.path == "/absent" else 200)
            if self.path == "/short":
                self.send_header("Content-Length", "1000")
            self.end_headers()
            self.wfile.write(b"t,x\n1,5\n2,6\n")
            if self.path == "/stalled":
                finished.wait(10)

        def log_message(self, *args):
            pass

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        finished.set()
        server.shutdown()


def test_readers_take_a_url(r, address):
    assert r(f'sum(read.csv("{address}/a b.csv")$x)') == 11
    assert r(f'length(readLines(url("{address}/x")))') == 3
    assert r(f'download.file("{address}/x", "copy.csv"); nrow(read.csv("copy.csv"))') == 2


@pytest.mark.parametrize(
    ("path", "reason"), [("absent", "404"), ("stalled", "Timeout"), ("short", "cut short")]
)
def test_a_failed_transfer_gives_the_reason(r, address, path, reason):
    code = f'read.csv("{address}/{path}")'
    r("options(timeout = 1)" if path == "stalled" else "NULL")
    assert reason in as_string(r(f"tryCatch({code}, warning = conditionMessage)"))
    if path != "stalled":
        with pytest.raises(RError, match="cannot open the connection"):
            r(code)
