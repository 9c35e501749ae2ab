"""Write rows as CSV, Excel, JSON or Parquet, without holding them all, or make a DataFrame of them."""

import csv
import io
import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from jointopt.output import files
from optimizer.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]

EXCEL_ROWS = 1_048_575
_GROUPS = ("status", "cost.", "mass", "capacity", "saving", "governing", "design.", "results.", "message", "warnings")


def target(path: Any, inputs: Iterable[Path], count: int = 0) -> Path:
    checked = files.target(path, tuple(_WRITERS), inputs)
    if checked.suffix.lower() == ".parquet" and not find_spec("pyarrow"):
        raise InputError(str(path), "Parquet needs pyarrow; install jointopt with its [parquet] extra")
    if checked.suffix.lower() == ".xlsx" and count > EXCEL_ROWS:
        raise InputError(str(path), f"Excel holds {EXCEL_ROWS:,} rows at the most; use CSV or Parquet")
    return checked


def _columns_of(rows: Iterable[Row]) -> dict[str, set[type]]:
    """Every column, with the types found in it: the inputs first, and then the results in groups."""
    found: dict[str, set[type]] = {}
    inputs: set[str] = set()
    for row in rows:
        before_status = True
        for key, value in row.items():
            before_status = before_status and key != "status"
            if before_status:
                inputs.add(key)
            found.setdefault(key, set()).add(type(value))

    def group(key: str) -> int:
        return -1 if key in inputs else next((i for i, start in enumerate(_GROUPS) if key.startswith(start)), 4)

    return {key: found[key] - {type(None)} for key in sorted(found, key=group)}


def _flat(value: Any) -> Any:
    """A list becomes text that reads back as one, and that no spreadsheet takes for a date."""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else value


def _inert(value: Any) -> Any:
    """Text that a spreadsheet would run as a formula is marked as text, with a leading apostrophe."""
    value = _flat(value)
    return "'" + value if isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) else value


def _csv(file: TextIO, rows: Iterable[Row], columns: Iterable[str]) -> None:
    writer, columns = csv.writer(file, lineterminator="\n"), list(columns)
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(row.get(key)) for key in columns] for row in rows)


def _json(file: TextIO, rows: Iterable[Row], columns: Iterable[str]) -> None:
    file.write("[")
    for number, row in enumerate(rows):
        file.write(("," if number else "") + "\n" + json.dumps({key: row.get(key) for key in columns}, allow_nan=False))
    file.write("\n]\n")


def _as_text(write: Callable[[TextIO, Iterable[Row], Iterable[str]], None]) -> Any:
    def to_path(path: Path, rows: Iterable[Row], columns: dict[str, set[type]]) -> None:
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            write(file, rows, columns)

    return to_path


def _excel(path: Path, rows: Iterable[Row], columns: dict[str, set[type]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook(write_only=True)
    sheet = book.create_sheet("jointopt")
    sheet.freeze_panes = "A2"

    def cell(value: Any) -> Any:
        if not isinstance(value := _flat(value), str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        return text

    packed = io.BytesIO()
    try:
        sheet.append([cell(key) for key in columns])
        for row in rows:
            sheet.append([cell(row.get(key)) for key in columns])
        book.save(packed)
    except Exception as error:  # the rows go through a temporary file, and lxml has its own error for a full disk
        raise OSError(getattr(error, "errno", None), getattr(error, "strerror", None) or str(error)) from None
    path.write_bytes(packed.getvalue())


def _batches(rows: Iterable[Row]) -> Iterator[list[Row]]:
    rows = iter(rows)
    while batch := list(islice(rows, 2000)):
        yield batch


def _parquet(path: Path, rows: Iterable[Row], columns: dict[str, set[type]]) -> None:
    import pyarrow as pa
    from pyarrow import parquet

    def arrow_type(types: set[type]) -> Any:
        if types <= {int, float}:
            return pa.int64() if types == {int} else pa.float64()
        return pa.bool_() if types == {bool} else pa.string()

    schema = pa.schema([(key, arrow_type(types)) for key, types in columns.items()])
    texts = {field.name for field in schema if field.type == pa.string()}

    def value(row: Row, key: str) -> Any:
        return str(_flat(row[key])) if key in texts and row.get(key) is not None else row.get(key)

    with parquet.ParquetWriter(path, schema) as writer:
        for batch in _batches(rows):
            writer.write_table(pa.table({key: [value(row, key) for row in batch] for key in columns}, schema))


_WRITERS = {".csv": _as_text(_csv), ".xlsx": _excel, ".json": _as_text(_json), ".parquet": _parquet}


class Table:
    """Rows that can be gone through again and again, so that they need not all be held."""

    def __init__(self, rows: Callable[[], Iterable[Row]]) -> None:
        self.rows = rows

    @cached_property
    def columns(self) -> dict[str, set[type]]:
        return _columns_of(self.rows())

    def write(self, path: Path) -> None:
        with files.replacing(path) as temporary:
            _WRITERS[path.suffix.lower()](temporary, self.rows(), self.columns)

    def print(self, as_json: bool) -> None:
        (_json if as_json else _csv)(sys.stdout, self.rows(), self.columns)

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        parts = [pd.DataFrame.from_records(batch, columns=list(self.columns)) for batch in _batches(self.rows())]
        return pd.concat(parts, ignore_index=True).infer_objects()
