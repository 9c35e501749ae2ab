"""The cells of an Excel workbook, as its user sees them."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from jointopt.reading import units
from jointopt.reading.grids import MOST_COLUMNS, ROWS_READ, Grid, Line
from jointopt.reading.notes import Notes
from jointopt.reading.quantities import Cell
from optimizer.errors import InputError

LARGEST_UNPACKED = 200 * 2**20
NEVER_CALCULATED = "(never calculated; open and save the workbook)"
_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s[^>]*?ref=["']([A-Z0-9:]+)["']""")
_LITERAL = re.compile(r'"([^"]*)"|\\(.)')


def _shown_unit(number_format: str) -> tuple[str, int]:
    """The unit that a format puts after a number, and what it divides the number by.

    >>> _shown_unit('0.0 "kN";-0.0 "kN"'), _shown_unit('#,##0,"kN"'), _shown_unit("General")
    (('kN', 1), ('kN', 1000), ('', 1))
    """
    positive = number_format.partition(";")[0]
    unit = "".join(quoted or escaped for quoted, escaped in _LITERAL.findall(positive)).strip(" []()")
    if not units.is_unit(unit):
        return "", 1
    scaling = re.search(r"[0#](,*)[^0#]*$", _LITERAL.sub("", positive))
    return unit, 1000 ** len(scaling[1]) if scaling else 1


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.date | datetime.time):
        return f"{value} (a date; format the cell as text)"
    if isinstance(value, int | float) and not isinstance(value, bool):
        unit, divisor = _shown_unit(cell.number_format or "")
        return Cell.of(f"{value / divisor:.15g}", unit, decimal=".")
    return "" if value is None else str(value).strip()


def _lines(values: Any, formulas: Any, to_be_calculated: bool) -> Iterator[Line]:
    """A program that writes formulas but cannot work them out leaves no value, or a 0 and a flag on the workbook."""
    from openpyxl.utils import range_boundaries

    arrays: list[tuple[Any, ...]] = []
    for number, both in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True), 1):
        cells = []
        for column, (cell, formula) in enumerate(zip(*both, strict=True), 1):
            if spread := getattr(formula.value, "ref", None):
                arrays.append(range_boundaries(spread))
            computed = formula.data_type == "f" or any(
                a[0] <= column <= a[2] and a[1] <= number <= a[3] for a in arrays
            )
            has_no_value = cell.value is None and cell.data_type != "str"
            if computed and (has_no_value or (to_be_calculated and cell.value == 0)):
                cells.append(f"A formula {NEVER_CALCULATED}")
            else:
                cells.append(_text(cell))
        if any(cells):
            yield Line(number, cells)


def _fill_merged(lines: list[Line], sheet_xml: bytes) -> None:
    from bisect import bisect_left

    from openpyxl.utils import range_boundaries

    numbers = [line.number for line in lines]
    for reference in _MERGED.findall(sheet_xml):
        bounds: Any = range_boundaries(reference.decode())
        left, top, right, bottom = bounds
        covered, right = lines[bisect_left(numbers, top) : bisect_left(numbers, bottom + 1)], min(right, MOST_COLUMNS)
        if covered and covered[0].number == top and (value := covered[0].cell(left - 1)):
            for line in covered:
                line.cells.extend([""] * (right - len(line.cells)))
                line.cells[left - 1 : right] = [value] * (right - left + 1)


def sheets(data: bytes, name: str, notes: Notes) -> list[Grid]:
    from openpyxl import load_workbook

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(name, f"unpacks to more than the limit of {LARGEST_UNPACKED // 2**20} MB")
        grids = []
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            books: list[Any] = [
                load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)
            ]
            flagged = bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", archive.read("xl/workbook.xml")))
            for values, formulas in zip(*(book.worksheets for book in books), strict=True):
                if values.sheet_state != "visible":
                    notes.assumed.append(f"{name}: the hidden sheet {values.title!r} is not read.")
                    continue
                values.reset_dimensions()  # some programs write them wrongly
                formulas.reset_dimensions()
                lines = list(islice(_lines(values, formulas, flagged), ROWS_READ))
                _fill_merged(lines, archive.read(values._worksheet_path))  # a streamed sheet does not list them
                grids.append(Grid(lines, values.title))
    except InputError:
        raise
    except Exception as error:  # openpyxl raises whatever its zip and XML readers do
        raise InputError(name, f"is not a readable Excel workbook: {error}") from None
    return grids
