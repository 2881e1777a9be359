"""The kernel, through a real Jupyter client."""

import base64

import pytest
from jupyter_client.manager import start_new_kernel


@pytest.fixture
def kernel(rlike, tmp_path, monkeypatch):
    assert rlike("kernel", "install", "--prefix", tmp_path).returncode == 0
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))
    manager, client = start_new_kernel(kernel_name="rlike", cwd=tmp_path)
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def execute(client, code, on_output=lambda content: None):
    outputs = []

    def collect(message):
        outputs.append(message["content"])
        on_output(message["content"])

    reply = client.execute_interactive(code, output_hook=collect, timeout=60)
    return reply["content"], outputs


def test_output_plots_help_completion_and_interrupts(kernel):
    manager, client = kernel
    reply, outputs = execute(client, "x <- 21; plot(lh); abline(h = 2); 2 * x")
    assert reply["status"] == "ok"
    assert [out["text"] for out in outputs if "text" in out] == ["[1] 42\n"]
    (image,) = [out["data"]["image/png"] for out in outputs if "data" in out]
    assert base64.b64decode(image).startswith(b"\x89PNG")

    assert execute(client, "nope")[0]["evalue"] == "object 'nope' not found"
    assert client.complete("ARMAt", reply=True, timeout=60)["content"]["matches"] == ["ARMAtoMA"]
    page = client.inspect("ARMAtoMA(0.5, ", reply=True, timeout=60)["content"]["data"]
    assert "lag.max" in page["text/plain"]

    reply, _ = execute(
        client, "print(0); repeat {}", lambda out: "text" in out and manager.interrupt_kernel()
    )
    assert reply["evalue"] == "interrupted"
    assert any(out.get("text") == "[1] 21\n" for out in execute(client, "x")[1])
