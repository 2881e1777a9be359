"""`rlike kernel install`: register rlike as a Jupyter kernel."""

from __future__ import annotations

import argparse
import json
import sys
import tempfile
from pathlib import Path

_SPEC = {
    "argv": [sys.executable, "-m", "rlike", "kernel", "run", "{connection_file}"],
    "display_name": "R (rlike)",
    "language": "R",
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rlike kernel", description=__doc__)
    actions = parser.add_subparsers(dest="action", required=True)
    install = actions.add_parser("install", help="register the kernel, for this user by default")
    install.add_argument("--prefix", help="install under this folder instead")
    install.add_argument(
        "--sys-prefix",
        action="store_const",
        const=sys.prefix,
        dest="prefix",
        help="install into the current Python environment",
    )
    actions.add_parser("run", help="what Jupyter starts").add_argument("connection_file")
    return parser


def _install(prefix: str | None) -> None:
    from jupyter_client.kernelspec import KernelSpecManager

    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "kernel.json").write_text(json.dumps(_SPEC, indent=2))
        place = KernelSpecManager().install_kernel_spec(folder, "rlike", not prefix, prefix=prefix)
    print(f"Installed the kernel 'rlike' in {place}")


def main(argv: list[str]) -> int:
    # Some Jupyter front ends add arguments of their own.
    options, _ = _parser().parse_known_args(argv)
    try:
        from ipykernel.kernelapp import IPKernelApp
    except ImportError:
        raise SystemExit("rlike kernel: this needs ipykernel: pip install ipykernel") from None
    if options.action == "install":
        _install(options.prefix)
    else:
        from rlike.shell.jupyter import RlikeKernel

        IPKernelApp.launch_instance(["-f", options.connection_file], kernel_class=RlikeKernel)
    return 0
