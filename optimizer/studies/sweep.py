"""Work through many points in order: on one core, on all of them, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from itertools import islice
from typing import Any, Protocol

from optimizer.errors import InputError
from optimizer.studies.cluster import Cluster
from optimizer.studies.outcome import Outcome, flatten

Row = dict[str, Any]

WORTH_SHARING = 2.0
"""Seconds of work left, below which more processes would not pay for their start."""
START_METHOD = "fork" if sys.platform == "linux" else "spawn"
_CHUNK_SECONDS = 0.3
_TRIAL_POINTS = 4


class Job(Protocol):
    fingerprint: str

    @property
    def portable(self) -> bool:
        """Whether plain pickle can carry it to another process."""

    def row(self, point: Any) -> Row: ...

    def fresh(self) -> "Job":
        """A copy that shares no state, for another thread."""


def row_of(outcome: Outcome) -> Row:
    """One column for each dotted path of a result, without the lists that only a drawing needs."""
    row = flatten(outcome.summary())
    row = {
        key: value
        for key, value in row.items()
        if not (isinstance(value, list) and value and isinstance(value[0], list))
    }
    return row | {"warnings": " ".join(outcome.warnings) or None}


_worker = threading.local()


def _adopt(job: Job) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent alone answers Ctrl-C
    _worker.job = job
    parent = multiprocessing.parent_process()

    def leave_with_parent() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _solve_chunk(points: list[Any], job: Job | None = None) -> list[Row]:
    """A worker keeps its job between chunks, and with it the work that they share."""
    if job and getattr(getattr(_worker, "job", None), "fingerprint", None) != job.fingerprint:
        _worker.job = job.fresh()
    return [_worker.job.row(point) for point in points]


def _in_order(
    submit: Callable[[list[Any]], Any], points: Iterator[Any], size: int, ahead: Callable[[], int]
) -> Iterator[Row]:
    waiting: deque[Any] = deque()
    while True:
        while len(waiting) < ahead() and (chunk := list(islice(points, size))):
            waiting.append(submit(chunk))
        if not waiting:
            return
        yield from waiting.popleft()()


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _on_cores(job: Job, points: Iterator[Any], size: int, workers: int) -> Iterator[Row]:
    context = multiprocessing.get_context(START_METHOD)
    pool = ProcessPoolExecutor(workers, context, _adopt, (job.fresh(),))
    try:
        yield from _in_order(lambda chunk: pool.submit(_solve_chunk, chunk).result, points, size, lambda: 3 * workers)
    except BrokenProcessPool:
        raise InputError(
            "workers", "a worker process was killed; run the sweep again to go on, with fewer workers"
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def rows(
    job: Job, points: Iterator[Any], count: int, workers: int | None, scheduler: str | None
) -> Generator[Row, None, None]:
    """A row for each point, in order. The first few are timed here, to size the chunks and to see if sharing pays."""
    if workers is not None and not 1 <= workers <= 1024:
        raise InputError("workers", "must be from 1 to 1024")
    times = []
    for point in islice(points, 0 if scheduler else _TRIAL_POINTS):
        start = time.perf_counter()
        row = job.row(point)
        times.append(time.perf_counter() - start)
        yield row
    each, left = min(times, default=0.005), count - len(times)
    if workers is None:
        workers = cores() if each * left > WORTH_SHARING else 1
    size = max(1, min(int(_CHUNK_SECONDS / max(each, 1e-4)), left // (4 * workers)))
    if scheduler:
        with Cluster(scheduler) as cluster:
            yield from _in_order(lambda chunk: cluster.submit(_solve_chunk, chunk, job), points, size, cluster.room)
    elif workers > 1 and left > 0 and (job.portable or START_METHOD == "fork"):
        yield from _on_cores(job, points, size, workers)
    else:
        yield from map(job.row, points)
