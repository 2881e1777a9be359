"""Time and memory at a usual size and at ten times that: linear growth is a ratio of about 10."""

import tempfile
from pathlib import Path

from against_r import write_table
from measure import RLIKE, measure

ARMA = "x <- arima.sim(list(ar = c(0.5, 0.2), ma = 0.4), n)"
GARCH = """
x <- rnorm(n); h <- 1
for (t in 2:n) { h <- 0.1 + 0.1 * x[t - 1]^2 + 0.8 * h; x[t] <- x[t] * sqrt(h) }"""
OUTLIERS = "; x[c(50, 150)] <- 12; fit <- arima(x, c(2, 0, 1))"
# Name: the usual size, what is prepared, and what is timed.
WORKLOADS = {
    "arima, ARMA(2,1)": (10_000, ARMA, "arima(x, c(2, 0, 1))"),
    "garch": (10_000, GARCH, "tseries::garch(x, trace = FALSE)"),
    "outdetec": (2_000, ARMA + OUTLIERS, "outdetec(fit, dif = c(0, 0), crit = 5, LS = TRUE)"),
    "stl": (10_000, "x <- ts(rnorm(n), frequency = 12)", "stl(x, s.window = 13)"),
    "acf": (100_000, "x <- rnorm(n)", "acf(x, 50, plot = FALSE)"),
    "read.csv": (100_000, "", "read.csv(table)"),
    "parser": (2_000, 'x <- rep("y[t] <- f(0.5 * y[t - 1], k = 2)", n)', "parse(text = x)"),
    "x[i] <- v": (100_000, "", "{ x <- c(); for (i in 1:n) x[i] <- i }"),
}
# The first run loads the modules, so that the second shows the work alone.
SCRIPT = """
set.seed(1); n <- {size}; table <- "{table}"
{setup}
work <- function() {timed}
invisible(capture.output(invisible(work())))
cat("\\n", system.time(work())[["elapsed"]])
"""


def cost(size: int, setup: str, timed: str) -> tuple[float, float]:
    with tempfile.TemporaryDirectory() as scratch:
        table = Path(scratch, "table.csv")
        write_table(table, size if "table" in timed else 0)
        code = SCRIPT.format(size=size, table=table.as_posix(), setup=setup, timed=timed)
        run = measure([*RLIKE, "--no-plots", "-e", code])
    if not run.succeeded:
        raise SystemExit(f"rlike failed on {timed}")
    return max(float(run.output.split()[-1]), 0.001), run.megabytes


def main() -> None:
    print(
        f"{'workload':18} {'n':>7} {'s':>7} {'s at 10n':>9} {'ratio':>6} {'MB':>5} {'at 10n':>10}"
    )
    for name, (size, setup, timed) in WORKLOADS.items():
        (usual, memory), (larger, more_memory) = (cost(n, setup, timed) for n in (size, 10 * size))
        times = f"{usual:7.3f} {larger:9.3f} {larger / usual:6.1f}"
        print(f"{name:18} {size:7} {times} {memory:5.0f} {more_memory:10.0f}", flush=True)


if __name__ == "__main__":
    main()
