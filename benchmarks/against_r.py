"""Run each workload in rlike and in Rscript, in turn; print the ratio of wall times and the memory.

With no PATH the project's own workloads are run. A folder counts as one workload: the sum over
those of its scripts that GNU R runs.
"""

import argparse
import random
import shutil
import statistics
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from measure import RLIKE, Measurement, measure

LESSONS = Path(__file__).parent.parent / "scripts"
SNIPPETS = {
    "500 ARMA(1,1) fits": """
        set.seed(1)
        for (i in 1:500) try(arima(arima.sim(list(ar = 0.6, ma = 0.3), 200), c(1, 0, 1)))""",
    "start-up": "1",
    "million-step loop": """
        set.seed(1); n <- 1e6; e <- rnorm(n); x <- numeric(n)
        for (t in 2:n) x[t] <- 0.5*x[t-1] + e[t]""",
    "rnorm(1e7)": "set.seed(1); x <- rnorm(1e7)",
    "read.csv, million rows": 'x <- read.csv("{table}")',
}


def write_table(path: Path, rows: int) -> None:
    draw = random.Random(1)
    with path.open("w") as file:
        file.write("day,price,volume,market\n")
        for day in range(rows):
            file.write(f"{day},{draw.gauss(100, 10):.4f},{draw.randrange(10**5)},m{day % 7}\n")


def own_workloads(scratch: Path) -> dict[str, Path]:
    workloads = {
        "81 seasonal fits": LESSONS / "aic-grid.R",
        "exhaustive auto.arima": LESSONS / "exhaustive-search.R",
        "all lessons, with plots": LESSONS,
        "airline lesson, with plots": LESSONS / "airline.R",
    }
    write_table(scratch / "table.csv", 10**6)
    for number, (name, code) in enumerate(SNIPPETS.items()):
        workloads[name] = scratch / str(number) / "workload.R"
        workloads[name].parent.mkdir()
        workloads[name].write_text(code.replace("{table}", (scratch / "table.csv").as_posix()))
    return workloads


def _median(runs: Sequence[Measurement]) -> Measurement:
    seconds = statistics.median(run.seconds for run in runs)
    return runs[0]._replace(seconds=seconds, succeeded=all(run.succeeded for run in runs))


@cache
def run_both(script: Path, repeat: int) -> tuple[Measurement, Measurement]:
    beside = [file for file in script.parent.iterdir() if file.is_file()]
    programs = [RLIKE, ["Rscript"]] * repeat
    runs = [measure([*program, script.name], beside) for program in programs]
    return _median(runs[0::2]), _median(runs[1::2])


def report(name: str, path: Path, repeat: int) -> str:
    scripts = sorted(path.rglob("*.R")) if path.is_dir() else [path]
    pairs = [pair for pair in (run_both(script, repeat) for script in scripts) if pair[1].succeeded]
    if not pairs or not all(ours.succeeded for ours, _ in pairs):
        return f"{name:36} {'rlike' if pairs else 'GNU R'} failed"
    ours, theirs = (sum(run.seconds for run in side) for side in zip(*pairs))
    memory = [max(run.megabytes for run in side) for side in zip(*pairs)]
    ratio = f"{max(ours / theirs, theirs / ours):5.1f}x as {'fast' if ours < theirs else 'slow'}"
    name += f" ({len(pairs)})" * path.is_dir()
    return f"{name:36} {ours:8.2f} {theirs:8.2f}  {ratio} {memory[0]:9.0f} {memory[1]:6.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    parser.add_argument("--only", default="", help="run the workloads with this in their name")
    parser.add_argument("--repeat", type=int, default=1, help="take the median of so many runs")
    options = parser.parse_args()
    if not shutil.which("Rscript"):
        parser.error("Rscript is not installed, and the benchmark is a comparison with it")
    print(
        f"{'workload':36} {'rlike s':>8} {'R s':>8}  {'rlike is':>14} {'rlike MB':>9} {'R MB':>6}"
    )
    with tempfile.TemporaryDirectory() as scratch:
        workloads = {path.name: path for path in options.paths} or own_workloads(Path(scratch))
        for name, path in workloads.items():
            if options.only in name:
                print(report(name, path, options.repeat), flush=True)


if __name__ == "__main__":
    main()
