"""The least reading for each part, from an inspector's survey. No reading is passed over without a word.

A survey has a row for each reading, a row for each part, a column for each part, or a sheet or a file for each part.
"""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from jointopt.reading import quantities, tables
from jointopt.reading.grids import is_numeric
from jointopt.reading.headings import Column, Wanted
from jointopt.reading.notes import Notes, some
from jointopt.reading.quantities import Cell
from jointopt.reading.tables import Row, Table
from optimizer.errors import InputError, nearest, shown
from optimizer.problem.fields import Measure, key_name
from optimizer.problem.surveys import SurveyTable

THICKNESS = Measure("mm", 1, 150)
_PART_HEADINGS = ("part", "course", "sheet", "plate", "component", "item", "name")
_PLACE = re.compile(
    r"(?:location|loc|position|pos|point|spot|station|row|column|col|grid|zone|area|x|y|id|no|#|label|tag|clock|reading_no)\.?"
)
_REMARK = re.compile(
    r".*(?:date|time|note|remark|comment|description|inspector|nominal|original|required|allow|limit|loss|average|mean|max).*"
)
_READING = re.compile(
    r"(?:(?:measured|actual|min(?:imum)?|wall|ut)_?)*(?:thickness|thk|reading|value|ut|t)s?(?:_?[0-9]+)?"
)


class Reading(NamedTuple):
    owner: str
    cell: Cell | None
    place: str


def _plain(name: str) -> str:
    """So that `Dome course` in a survey is the course `dome`."""
    return re.sub(r"^(?:course|sheet)_(?=.)|(?<=.)_(?:course|sheet)$", "", key_name(name))


def _is_label(key: str) -> bool:
    return key in _PART_HEADINGS or bool(_PLACE.fullmatch(key) or _REMARK.fullmatch(key))


def _tables(data: bytes, name: str, owners: Collection[str], notes: Notes) -> list[Table]:
    """Any column that is not a known label holds readings, so the headings are learnt first and then read."""

    def wanted(is_reading: Callable[[str], bool]) -> Wanted:
        def key(heading: str) -> str | None:
            is_known = (
                heading
                and not re.search(r"[\[(]|_(?:mm|in|inch(?:es)?)$", heading)
                and (_is_label(heading) or is_reading(heading))
            )
            return heading if is_known else None

        return Wanted(
            key,
            lambda key: None if _is_label(key) and _plain(key) not in owners else "mm",
            "a part, a location or a thickness",
        )

    def is_usual(heading: str) -> bool:
        return bool(_READING.fullmatch(heading))

    try:
        first = tables.every_sheet(data, name, wanted(is_usual), Notes())
    except InputError:  # the header may hold nothing but the parts' names
        return tables.every_sheet(data, name, wanted(lambda heading: _plain(heading) in owners), notes)
    others = {key_name(re.split(r"[\[(]", heading)[0]) for table in first for heading in table.strangers}
    return tables.every_sheet(data, name, wanted(lambda heading: is_usual(heading) or heading in others), notes)


def _chosen_rows(table: Table, source: SurveyTable) -> list[Row]:
    if faulty := next((row for row in table.rows if row.fault), None):
        raise InputError(f"{table.name}, line {faulty.line}", str(faulty.fault))
    rows = table.rows
    for heading, label in source.where.items():
        if key_name(heading) not in table.keys:
            raise InputError(table.name, f"has no column {shown(heading)}; {nearest(key_name(heading), table.keys)}")
        rows = [row for row in rows if _plain(row.cells.get(key_name(heading), "")) == _plain(str(label))]
    return rows


def _readings(table: Table, source: SurveyTable, owners: Collection[str], whole: str) -> Iterator[Reading]:
    """`whole` owns the readings that nothing in the table gives to a part."""
    by = next((key for key in _PART_HEADINGS if key in table.keys), None)
    last = ""
    for row in table.rows if by else ():  # a name is often written once, on its first row
        last = row.cells[by or ""] = row.cells.get(by or "", Cell(last))
    labels = [c for c in table.columns if _is_label(c.name) and _plain(c.name) not in owners]
    filtered = {key_name(heading) for heading in source.where}
    columns = [c for c in table.columns if c not in labels and c.name not in filtered and not _holds_words(table, c)]
    by_column = any(_plain(column.name) in owners for column in columns)
    rows = _chosen_rows(table, source)
    if not labels and rows:  # an empty line is then a blank reading
        there = {row.line: row for row in rows}
        rows = [there.get(line, Row(line, {})) for line in range(rows[0].line, rows[-1].line + 1)]
    for row, column in product(rows, columns):
        owner = column.name if by_column else row.cells[by] if by and not source.where else whole
        at = [
            row.cells[c.name]
            for c in table.columns
            if c.name in row.cells and c not in columns and c.name != by and not _REMARK.fullmatch(c.name)
        ]
        place = ", ".join(
            [table.name, f"line {row.line}", *at[:3], *[column.heading] * (len(columns) > 1 and not by_column)]
        )
        yield Reading(_plain(owner), row.cells.get(column.name), place)


def _holds_words(table: Table, column: Column) -> bool:
    """A column of labels under a heading that we do not know, such as `top` and `bottom`, or `A1` and `B2`."""
    cells = [row.cells[column.name] for row in table.rows if column.name in row.cells]
    return bool(cells) and not _READING.fullmatch(column.name) and not any(map(is_numeric, cells))


def _least(readings: Sequence[Reading], unit: str, owner: str, notes: Notes) -> tuple[float, str]:
    """Text with a digit in it may be a reading that was mistyped, and so the least, so it is refused."""
    found, unread, bare = [], [], False
    for _, cell, place in readings:
        if cell is None or not re.search("[0-9]", cell):
            unread.append(f"{place} ({shown(str(cell)) if cell else 'blank'})")
            continue
        typed = Cell.of(cell, cell.unit or unit, cell.decimal)
        try:
            found.append((quantities.quantity(typed, THICKNESS)[0], place))
        except ValueError as error:
            raise InputError(
                place, f"the reading {shown(str(cell))} cannot be used: {error}; correct it, or leave it blank"
            ) from None
        bare |= not quantities.exact(typed, THICKNESS)[1]
    if not found:
        raise InputError(owner, f"has no reading that is a number: {some(unread)}")
    if unread:
        notes.warnings.append(
            f"{owner}: {len(unread)} of {len(readings)} readings are missing, and the plate "
            f"may be thinner there: {'; '.join(unread[:50])}"
            + f"; and {len(unread) - 50} more" * (len(unread) > 50)
            + "."
        )
    if bare:
        notes.warnings.append(f"{owner}: readings with no unit are taken in millimetres; give the survey's `unit`.")
    thickness, place = min(found, key=lambda pair: pair[0])
    notes.assumed.append(f"{owner}: the least of {len(found)} readings governs, {thickness:.6g} mm, at {place}.")
    return thickness, place[-200:]


def read(
    data: bytes, source: SurveyTable, names: Sequence[str], only: str | None, notes: Notes
) -> dict[str, tuple[float, str]]:
    owners = {_plain(name): name for name in names}
    found = _tables(data, source.table, owners, notes)
    if source.sheet:
        sheets = {key_name(table.sheet): table for table in found}
        for sheet in (sheet for sheet in source.sheet if key_name(sheet) not in sheets):
            raise InputError(
                source.table, f"has no sheet {shown(sheet)} of readings; {nearest(sheet, (t.sheet for t in found))}"
            )
        found = [sheets[key_name(sheet)] for sheet in source.sheet]
    by_sheet = (
        not source.sheet and (len(found) > 1 or only is None) and any(_plain(table.sheet) in owners for table in found)
    )
    alone = only or (names[0] if len(names) == 1 else "")
    by_owner: dict[str, list[Reading]] = {}
    for table in found:
        tables.use(table, notes)
        for reading in _readings(table, source, owners, table.sheet if by_sheet else alone):
            by_owner.setdefault(reading.owner, []).append(reading)
    strays = [name for name in by_owner if name not in owners]
    if len(names) == 1 and not by_owner.keys() & owners:  # a plain shell is held to every course's readings
        by_owner, strays = {_plain(alone): [reading for each in by_owner.values() for reading in each]}, []
    if strays:
        listed = some([repr(name) if name else "no part" for name in strays])
        notes.warnings.append(
            f"{source.table}: the readings for {listed} are not used, as no course or part has that name."
        )
    wanted = [only] if only else [name for plain, name in owners.items() if plain in by_owner]
    if not wanted or any(_plain(name) not in by_owner for name in wanted):
        has = f"; it has them for {some([repr(name) for name in by_owner if name])}" if any(by_owner) else ""
        raise InputError(
            source.table, f"has no readings for {repr(only) if only else some(list(map(repr, names)))}{has}"
        )
    return {name: _least(by_owner[_plain(name)], source.unit or "", name, notes) for name in wanted}
