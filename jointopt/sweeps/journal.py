"""Rows on disk as they come, so that an interrupted sweep goes on from where it stopped.

The journal is `OUT.partial`: a line that identifies the sweep, and then one line of JSON for each row. When the
last row is in, the table is written from it and it is removed.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any, BinaryIO

from optimizer.errors import InputError
from optimizer.studies.sweep import Row


class Journal(AbstractContextManager["Journal"]):
    def __init__(self, out: Path, fingerprint: str, restart: bool) -> None:
        self.path, self.count = out.with_name(out.name + ".partial"), 0
        self._header = json.dumps({"jointopt_sweep": fingerprint}).encode() + b"\n"
        try:
            self._file: BinaryIO = self.path.open("ab+")
        except OSError as error:
            raise InputError(str(self.path), f"cannot be written: {error.strerror}") from None
        try:
            self._lock()
            self._resume(restart)
        except BaseException:
            self._file.close()
            raise

    def _lock(self) -> None:
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.lockf(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise InputError(str(self.path), "is being written by another sweep") from None

    def _resume(self, restart: bool) -> None:
        """Keep every whole row. A line that was cut short is dropped, and its point is worked again."""
        self._file.seek(0)
        first, kept = self._file.readline(), 0
        if first == self._header and not restart:
            kept = len(first)
            for line in self._file:
                if not _is_whole(line):
                    break
                kept, self.count = kept + len(line), self.count + 1
        elif not restart and self._file.readline():
            raise InputError(
                str(self.path), "holds rows of a different sweep; use --restart to discard them, or another --out"
            )
        self._file.truncate(kept)
        if not kept:
            self._write(self._header)

    def _write(self, line: bytes) -> None:
        try:
            self._file.write(line)
            self._file.flush()
        except OSError as error:
            raise InputError(str(self.path), f"cannot be written: {error.strerror}") from None

    def append(self, row: Row) -> None:
        self._write(json.dumps(row).encode() + b"\n")
        self.count += 1

    def rows(self) -> Iterator[Row]:
        """Each reader keeps its own place in the file."""
        place = len(self._header)
        for _ in range(self.count):
            self._file.seek(place)
            line = self._file.readline()
            place += len(line)
            yield json.loads(line)

    def remove(self) -> None:
        self._file.close()
        self.path.unlink()

    def __exit__(self, *_: Any) -> None:
        try:
            self._file.close()
        except OSError:
            return  # the write that failed has been reported


def _is_whole(line: bytes) -> bool:
    try:
        return line.endswith(b"\n") and isinstance(json.loads(line), dict)
    except ValueError:
        return False
