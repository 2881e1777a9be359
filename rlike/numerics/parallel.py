"""Spreading independent, silent computations over the processor's cores."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Starting workers takes about a fifth of this, so quicker jobs never pay for them.
_SERIAL_SECONDS = 0.15
_MOST_WORKERS = 8

_worker_job: list[Callable[[Any], Any]] = []


def map_over_cores(job: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """`map`, in order. It starts in this process, and forks once the job has proved slow."""
    workers = _usable_cores()
    deadline = time.monotonic() + _SERIAL_SECONDS
    for done, item in enumerate(items):
        if workers > 1 and len(items) - done > 2 * workers and time.monotonic() > deadline:
            yield from _map_in_workers(job, items[done:], workers)
            return
        yield job(item)


def _usable_cores() -> int:
    """Forking is safe only on Linux, and only while no other thread could hold a lock."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return 1
    return min(len(os.sched_getaffinity(0)), _MOST_WORKERS)


def _map_in_workers(
    job: Callable[[Item], Result], items: Sequence[Item], workers: int
) -> Iterator[Result]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from multiprocessing import get_context

    done = 0
    try:
        pool = ProcessPoolExecutor(workers, get_context("fork"), _start_worker, (job,))
        try:
            for result in pool.map(_work, items):
                yield result
                done += 1
        finally:
            pool.shutdown(cancel_futures=True)
    except (OSError, BrokenExecutor):
        # The system refused or ended a worker; the answer does not depend on having any.
        yield from map(job, items[done:])


def _start_worker(job: Callable[[Any], Any]) -> None:
    # Ctrl-C reaches the whole process group, and it is for the parent to act on.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _worker_job.append(job)


def _work(item: Any) -> Any:
    return _worker_job[-1](item)
