"""Progress on standard error, once the work has taken two seconds."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from optimizer import progress

QUIET_SECONDS = 2.0


@contextmanager
def shown() -> Iterator[None]:
    """A terminal has one line that is rewritten. A log gets a line every ten seconds."""
    start, in_place = time.monotonic(), sys.stderr.isatty()
    due, width = start + QUIET_SECONDS, 0

    def show(what: str, done: int, total: int | None) -> None:
        nonlocal due, width
        if (now := time.monotonic()) >= due:
            count = f" {done:,} of {total:,}" if total else f" {done:,}" * bool(done)
            line = f"{what}{count}, {now - start:.0f} s"
            sys.stderr.write(f"{line:{width}}\r" if in_place else f"{line}\n")
            sys.stderr.flush()
            due, width = now + (0.2 if in_place else 10), len(line)

    try:
        with progress.heard_by(show):
            yield
    finally:
        sys.stderr.write((" " * width + "\r") * (in_place and width > 0))
