"""Read a table from CSV or Excel, as people save them. No row, cell or unit is dropped or guessed without a word."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from jointopt.reading import grids, headings, printouts, text, units, workbooks
from jointopt.reading.grids import MOST_COLUMNS, MOST_ROWS, Grid, Line, is_numeric
from jointopt.reading.headings import Column, Wanted
from jointopt.reading.notes import Notes, some
from jointopt.reading.quantities import EITHER_MARK, Cell
from optimizer.errors import InputError, shown

LABELS = "name id no no. # case label tag note notes comment comments remark remarks description".split()  # noqa: SIM905
"""Headings of columns that only label a row."""
_SURE_MARK = re.compile(r"[-+−]?(?:0([.,])[0-9]+|[0-9]{4,}([.,])[0-9]+|[0-9][0-9.,]*([.,])(?:[0-9]{1,2}|[0-9]{4,}))")
_UNIT = re.compile(r"\s*[^\s0-9.,+\-−].*")


class Row(NamedTuple):
    line: int
    cells: dict[str, Cell]
    """By each column's name, without the empty ones."""
    fault: str | None = None


@dataclass
class Table:
    name: str
    """Of the file, with its sheet if it has several."""
    sheet: str
    title: str
    """All the text above the header."""
    columns: list[Column]
    rows: list[Row]
    notes: Notes
    """What is to be said if the table is used."""

    @property
    def keys(self) -> list[str]:
        return [column.key for column in self.columns if column.key]

    @property
    def strangers(self) -> list[str]:
        """The headings that were not recognised."""
        return [column.heading for column in self.columns if not column.key]


def _grids(data: bytes, name: str, wanted: Wanted, notes: Notes) -> list[Grid]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(name, "is in the old .xls format; save it as .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return workbooks.sheets(data, name, notes)
    content = text.decode(data, name, notes.assumed)
    if stated := re.match(r'"?sep=(.)"?\n', content, re.IGNORECASE):
        return [grids.delimited("\n" + content[stated.end() :], stated[1], name)]
    delimiter = max(grids.DELIMITERS, key=lambda mark: headings.header(grids.first_lines(content, mark), wanted))
    return [printouts.reactions(content, name) or grids.delimited(content, delimiter, name)]


def _heads_numbers(lines: Sequence[Line], wanted: Wanted) -> bool:
    """Whether the first line has a known heading with a value under it, which a cover sheet's labels do not."""
    numbered = [place for place, key in headings.keys_in(lines[0], wanted).items() if wanted.unit(key) is not None]
    cells = (line.cell(place) for line in lines[1:] for place in numbered)
    return any(is_numeric(cell) or cell.endswith(workbooks.NEVER_CALCULATED) for cell in cells)


def _columns(header: Line, body: Sequence[Line], wanted: Wanted, name: str) -> list[Column]:
    columns: list[Column] = []
    for place, typed in enumerate(header.cells[:MOST_COLUMNS]):
        is_merged = place and all(line.cell(place) == line.cell(place - 1) for line in (header, *body))
        if typed and not is_merged:
            columns.append(Column(place, str(typed), *headings.heading(typed, wanted)))
    keys = [column.key for column in columns if column.key]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(name, f"has two columns for {twice[0]}")
    return columns


def _settle_units(table: Table, above: Sequence[Line], under: dict[int, str], wanted: Wanted) -> None:
    borrowed: dict[str, list[str]] = {}
    for column in (column for column in table.columns if column.key):
        below, inner = under.get(column.place, ""), wanted.unit(column.name)
        if column.unit and below and units.spelling(column.unit) != units.spelling(below):
            raise InputError(table.name, f"the column {shown(column.heading)} has the unit {shown(below)} under it")
        column.unit = column.unit or below
        if inner and not column.unit:
            titles = [table.sheet, *(cell for line in above for cell in line.cells)]
            try:
                column.unit = headings.unit_above(above, column.place, inner) or headings.unit_of_title(titles, inner)
            except ValueError as error:
                raise InputError(table.name, f"{error}; give the column {shown(column.heading)} its unit") from None
            borrowed.setdefault(column.unit, []).append(column.heading)
    for unit, named in borrowed.items():
        table.notes.assumed += [
            f"{table.name}: the unit {unit}, from above the header, holds for {some(named)}."
        ] * bool(unit)
    if any(re.fullmatch(r"(tonf/?)?[cm]?m2?", units.spelling(column.unit)) for column in table.columns):
        for column in table.columns:
            column.unit = "tonne" if units.spelling(column.unit) == "tonf" else column.unit


def _decimal_mark(table: Table, body: Sequence[Line], delimiter: str) -> str:
    """The one mark that the unambiguous numbers use. Between semicolons or tabs, a point may mark thousands."""
    cells = [line.cell(c.place) for line in body for c in table.columns if c.key and c.key != "name"]
    typed = [cell for cell in cells if not isinstance(cell, Cell)]
    sure = (_SURE_MARK.fullmatch(_UNIT.sub("", cell[:60])) for cell in typed)
    marks = {match[match.lastindex or 0] for match in sure if match}
    if len(marks) == 1:
        return marks.pop()
    several = len(table.columns) > 1 and delimiter not in ("", ",")
    return EITHER_MARK if marks or several else ""


def _row(table: Table, line: Line, header: Line, decimal: str) -> Row:
    def cell(column: Column) -> Cell:
        typed = line.cell(column.place)
        unit, mark = getattr(typed, "unit", "") or column.unit, getattr(typed, "decimal", decimal)
        return Cell.of(typed, unit, mark, f"{table.name}, line {line.number}")

    stray = next((typed for place, typed in enumerate(line.cells) if typed and place and not header.cell(place)), None)
    advice = "a decimal comma needs quotes, or semicolons between cells"
    fault = stray and f"{shown(stray)} stands under no heading; {advice}"
    return Row(line.number, {c.name: cell(c) for c in table.columns if line.cell(c.place)}, fault)


def _table(grid: Grid, name: str, wanted: Wanted) -> Table:
    place = headings.header(grid.lines, wanted)[1]
    above, header = grid.lines[:place], grid.lines[place]
    body = [line for line in grid.lines[place + 1 :] if line.cells != header.cells]
    if len(body) > MOST_ROWS or any(header.cells[MOST_COLUMNS:]):
        raise InputError(name, f"is over the limit of {MOST_ROWS:,} rows and {MOST_COLUMNS} columns")
    for start in range(place):
        if len(headings.keys_in(above[start], wanted)) > 1 and _heads_numbers(above[start:], wanted):
            raise InputError(name, f"has two header rows, in lines {above[start].number} and {header.number}")
    title = " ".join(dict.fromkeys(cell for line in above for cell in line.cells if cell))
    table = Table(name, grid.sheet, title, _columns(header, body, wanted, name), [], Notes())
    if numeric := [str(line.number) for line in above if sum(map(is_numeric, set(line.cells))) > 1]:
        table.notes.warnings.append(f"{name}: the numbers above the header, in line {some(numeric)}, are not read.")

    under = headings.units_under(body[0], [column for column in table.columns if column.key]) if body else {}
    body = [line for line in body if not under or line.cells != body[0].cells]
    _settle_units(table, above, under, wanted)
    if len(body) > 1 and next(filter(None, body[-1].cells)).lower().rstrip(":") in ("total", "totals", "sum"):
        table.notes.warnings.append(f"{name}: the total in line {body.pop().number} is left out.")
    decimal = _decimal_mark(table, body, grid.delimiter)
    rows = (_row(table, line, header, decimal) for line in body)
    table.rows = [row for row in rows if row.cells or row.fault]
    return table


def every_sheet(data: bytes, name: str, wanted: Wanted, notes: Notes) -> list[Table]:
    """The table of a text file, or those of a workbook. A cover sheet is passed over."""
    found = _grids(data, name, wanted, notes)
    places = [headings.header(grid.lines, wanted) for grid in found]
    headed = [(grid, place) for grid, (known, place) in zip(found, places, strict=True) if known]
    if not headed:
        lines = next((grid.lines for grid in found if grid.lines), None)
        first = f"it begins {shown(', '.join(lines[0].cells))}" if lines else "it is empty"
        raise InputError(name, f"has no header row with {wanted.expected}; {first}")
    filled = [grid for grid, place in headed if _heads_numbers(grid.lines[place:], wanted)] or [g for g, _ in headed]
    if others := [repr(grid.sheet) for grid in found if grid.lines and grid not in filled]:
        notes.assumed.append(f"{name}: no such table is found on the sheet {some(others)}.")
    return [_table(grid, name + f", sheet {grid.sheet!r}" * (len(filled) > 1), wanted) for grid in filled]


def use(table: Table, notes: Notes) -> None:
    notes.assumed += table.notes.assumed
    notes.warnings += table.notes.warnings


def read(data: bytes, name: str, wanted: Wanted, notes: Notes) -> Table:
    """Of several sheets, the first with the most known columns."""
    tables = every_sheet(data, name, wanted, notes)
    best = max(tables, key=lambda table: (len(table.keys), len(table.rows) > 1))
    if others := [repr(table.sheet) for table in tables if table is not best]:
        notes.warnings.append(
            f"{name} has several sheets with such a table; {best.sheet!r} is read, and not {some(others)}."
        )
    use(best, notes)
    return best
