"""Load cases from a table: a user's own, or the reactions that SAP2000, ETABS, STAAD or Robot export."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from jointopt.reading import quantities, tables, units
from jointopt.reading.grids import is_numeric
from jointopt.reading.headings import Column, Wanted
from jointopt.reading.notes import Notes, some
from jointopt.reading.quantities import Cell
from jointopt.reading.tables import Row, Table
from optimizer.errors import InputError, nearest, shown
from optimizer.problem.fields import COORDINATE, Measure, is_list
from optimizer.problem.loads import FORCE, MOMENT, LoadTable

VECTORS = {"force": ("fx", "fy", "fz"), "at": ("x", "y", "z"), "moment": ("mx", "my", "mz")}
_MEASURES = {
    key: measure for keys, measure in zip(VECTORS.values(), (FORCE, COORDINATE, MOMENT), strict=True) for key in keys
}
_EXPORTED = {
    name: letter + axis
    for letter, words in (("f", ("force", "globalf")), ("m", ("mom", "moment", "globalm")))
    for number, axis in enumerate("xyz", 1)
    for name in (f"{letter}{number}", *(word + axis for word in words))
}
"""What analysis programs call the components."""
_PLACES = ("story", "joint", "node", "point", "support", "uniquename", "jointlabel", "nodeno")
"""Labels that say where a reaction acts. A program may write each once, on its first row."""
_OF_PROGRAMS = (*_PLACES, "outputcase", "casetype", "steptype", "stepnum", "stepnumber", "l/c", "loadcase/combo")
_LABELS = (
    *tables.LABELS,
    *_OF_PROGRAMS,
    "lc",
    "loadcase",
    "combo",
    "combination",
    "mode",
    "step",
    "steplabel",
    "sheet",
)
_ROBOT_SUMS = re.compile(r"sum of \w+\.?|check val\w*\.?|precision", re.IGNORECASE)


def _plain(heading: str) -> str:
    return re.sub(r"[\s_\-]", "", heading.lower())


def _key(heading: str) -> str | None:
    return name if (name := _plain(heading)) in _MEASURES else _EXPORTED.get(name)


WANTED = Wanted(_key, lambda key: _MEASURES[key].unit, "fx, fy, fz, x, y, z, mx, my or mz")


def _tidy_labels(table: Table) -> None:
    """Give each row every label: split Robot's `Node/Case`, fill a place down, and add the sheet."""
    for column in [c for c in table.columns if _plain(c.heading).startswith("node/case")]:
        parts = [part.strip() for part in column.heading.split("/")]
        table.columns.remove(column)
        table.columns += [Column(column.place, part, None, "") for part in parts]
        summary = [row for row in table.rows if "/" not in row.cells.get(column.name, "")]
        if any(_ROBOT_SUMS.fullmatch(row.cells.get(column.name, "")) for row in summary):
            table.rows = [row for row in table.rows if "/" in row.cells.get(column.name, "")]
            table.notes.assumed.append(f"{table.name}: the sums and checks from line {summary[0].line} are left out.")
        for row in table.rows:
            row.cells.update(
                zip(parts, (Cell(p.strip()) for p in row.cells.pop(column.name, "").split("/")), strict=False)
            )
    for heading in (heading for heading in table.strangers if _plain(heading) in _PLACES):
        last = None
        for row in table.rows:
            if last := row.cells.get(heading, last):
                row.cells[heading] = last


def _is_export(table: Table) -> bool:
    named_so = any(_plain(re.split(r"[\[(]", column.heading)[0]) in _EXPORTED for column in table.columns)
    labelled_so = any(_plain(heading) in _OF_PROGRAMS for heading in table.strangers)
    return named_so or labelled_so or "reaction" in f"{table.title} {table.sheet}".lower()


def _has_places(table: Table) -> bool:
    return any(_plain(heading) in _PLACES for heading in table.strangers)


def _unknown_numbers(table: Table, source: LoadTable) -> str | None:
    """The heading of a column that may hold a load. Any column of words is a label."""
    labels = {*_LABELS, *map(_plain, source.where), *["load"] * _has_places(table)}
    unknown = (heading for heading in table.strangers if _plain(heading) not in labels)
    return next((h for h in unknown if any(is_numeric(row.cells.get(h, "")) for row in table.rows)), None)


def _sheets_to_read(found: list[Table], source: LoadTable, name: str, notes: Notes) -> list[Table]:
    """A program's workbook also holds tables of other forces, such as those in its members and its whole base."""
    if source.sheet:
        titles = {_plain(table.sheet): table for table in found}
        if missing := [sheet for sheet in source.sheet if _plain(sheet) not in titles]:
            advice = nearest(missing[0], (table.sheet for table in found))
            raise InputError(name, f"has no sheet {shown(missing[0])} with loads; {advice}")
        return [titles[_plain(sheet)] for sheet in source.sheet]
    of_joints = [table for table in found if _has_places(table) and not _unknown_numbers(table, source)]
    others = [table for table in found if of_joints and table not in of_joints and _is_export(table)]
    if others:
        listed = some([repr(table.sheet) for table in others])
        notes.warnings.append(f"{name}: the sheet {listed} is not of joint reactions, and is not read; see `sheet`.")
    return [table for table in found if table not in others]


def _same(cell: str, wanted: Any) -> bool:
    return " ".join(cell.lower().split()) == " ".join(str(wanted).lower().removesuffix(".0").split())


def _rows_where(table: Table, where: Mapping[str, Any]) -> list[Row]:
    headings, rows = {_plain(heading): heading for heading in table.strangers}, table.rows
    for label, wanted in where.items():
        if _plain(label) not in headings:
            advice = nearest(label, table.strangers or ["(it has no labels)"])
            raise InputError(table.name, f"has no column {shown(label)} for `where`; {advice}")
        heading, any_of = headings[_plain(label)], wanted if is_list(wanted) else [wanted]
        rows = [row for row in rows if any(_same(row.cells.get(heading, ""), one) for one in any_of)]
    return rows


def _has_unit(cell: Cell) -> bool:
    return bool(cell.unit) or bool(re.search(r"[^0-9.,'\s]$", cell))


def _check_units(table: Table, rows: Sequence[Row], notes: Notes) -> None:
    """A bare number is in N and mm, which is seldom what is meant beside kN, or by a program."""
    cells = [(key, cell) for row in rows for key, cell in row.cells.items() if key in _MEASURES]
    bare = list(dict.fromkeys(key for key, cell in cells if not _has_unit(cell) and re.search("[1-9]", cell)))
    headed = (c.unit for c in table.columns if c.key and c.unit and units.spelling(c.unit) not in ("n", "mm", "nmm"))
    other = next(headed, None) or next((cell.unit for _, cell in cells if units.spelling(cell.unit)[:1] == "k"), None)
    loads = [key for key in bare if key not in VECTORS["at"]]
    if loads and (_is_export(table) or (other and not units.measures(other, "mm"))):
        beside = f", though another column is in {other}" if other else ""
        raise InputError(table.name, f"gives no unit for {some(loads)}{beside}; put each in its heading, as in Fx [kN]")
    if bare and other:
        notes.warnings.append(f"{table.name}: no unit is given for {some(bare)}, so N, mm and N·mm are taken.")


def _note_gaps(table: Table, rows: Sequence[Row], notes: Notes) -> None:
    for keys, said in ((VECTORS["at"], notes.warnings), (VECTORS["force"] + VECTORS["moment"], notes.assumed)):
        wanted = [key for key in keys if key in table.keys and any(key in row.cells for row in rows)]
        if gaps := [f"{key} in line {row.line}" for row in rows for key in wanted if key not in row.cells]:
            said.append(
                f"{table.name}: an empty cell is taken as 0, or a force with no point as at the centroid: {some(gaps)}."
            )


def _number(cell: Cell | None, measure: Measure, remarks: list[str]) -> float:
    if cell is None:
        return 0.0
    try:
        value, remark = quantities.quantity(cell, measure)
    except ValueError as error:
        raise InputError(cell.place, str(error)) from None
    remarks += filter(None, [remark])
    return value


def _case(row: Row, source: LoadTable, remarks: list[str]) -> dict[str, Any]:
    case = {}
    for vector, keys in VECTORS.items():
        x, y, z = (_number(row.cells.get(key), _MEASURES[key], remarks) for key in keys)
        sign = -1 if source.signs == "reactions" and vector != "at" else 1
        if vector != "at" or row.cells.keys() & set(keys):
            case[vector] = [sign * part + 0.0 for part in ((x, -z, y) if source.up == "y" else (x, y, z))]
    return case


def _name(table: Table, row: Row, source: LoadTable, several_sheets: bool) -> str:
    left_out = {"casetype", *map(_plain, source.where)} - {"case", "outputcase", "l/c"}
    labels = [(h, row.cells[h]) for h in table.strangers if h in row.cells and _plain(h) not in left_out]
    words = [f"{heading} {cell}" if cell.isdigit() else cell for heading, cell in labels]
    return ", ".join([*[table.sheet] * several_sheets, *words])[:200]


def _cases(table: Table, source: LoadTable, several_sheets: bool, notes: Notes) -> list[dict[str, Any]]:
    if heading := _unknown_numbers(table, source):
        advice = nearest(_plain(re.split(r"[\[(]", heading)[0]), _MEASURES)
        raise InputError(table.name, f"the column {shown(heading)} is not known; {advice}")
    if _is_export(table) and source.signs is None:
        how = 'loads = { table = "FILE", signs = "reactions" }, or signs = "applied" for forces that act on the joint'
        raise InputError(table.name, f"looks like an analysis program's export; state its signs: {how}")
    tables.use(table, notes)
    rows = _rows_where(table, source.where)
    if faulty := next((row for row in rows if row.fault), None):
        raise InputError(f"{table.name}, line {faulty.line}", str(faulty.fault))
    if blank := [str(row.line) for row in rows if not row.cells.keys() & _MEASURES.keys()]:
        notes.assumed.append(f"{table.name}: line {some(blank)} holds no load.")
    rows = [row for row in rows if row.cells.keys() & _MEASURES.keys()]
    _check_units(table, rows, notes)
    _note_gaps(table, rows, notes)
    if source.up is None and ("vertical" in table.title.lower() or "l/c" in map(_plain, table.strangers)):
        notes.warnings.append(f'{table.name} looks like STAAD\'s, whose Y is usually upward; state up = "y" or "z".')
    if _is_export(table) and set(table.keys) & set(VECTORS["at"]):
        notes.warnings.append(f"{table.name}: X, Y and Z are taken as where the force acts, in the group's own axes.")
    remarks: list[str] = []
    named = ((_case(row, source, remarks), _name(table, row, source, several_sheets)) for row in rows)
    cases = [case | ({"name": name} if name else {}) for case, name in named]
    notes.assumed += [f"{table.name}: {some(list(dict.fromkeys(remarks)), 3)}."] * bool(remarks)
    return cases


def read(data: bytes, source: LoadTable, notes: Notes) -> list[dict[str, Any]]:
    name = str(source.table)
    found = tables.every_sheet(data, name, WANTED, notes)
    for table in found:
        _tidy_labels(table)
    found = _sheets_to_read(found, source, name, notes)
    cases = [case for table in found for case in _cases(table, source, len(found) > 1, notes)]
    if not cases and source.where:
        raise InputError(name, f"has no row where {shown(dict(source.where))}")
    axes = "x = X, y = −Z and z = Y" if source.up == "y" else "x, y and z as in the table"
    signs = "reactions, so each is turned round" if source.signs == "reactions" else "forces that act on the joint"
    notes.assumed.append(
        f"{name}: {len(cases):,} load case{'s' * (len(cases) != 1)}, read as {signs}, with {axes}. "
        "+z is out of the joint's face, so it pulls."
    )
    return cases
