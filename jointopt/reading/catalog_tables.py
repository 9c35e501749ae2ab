"""The rows of a user's own catalog."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any

from jointopt.reading import tables
from jointopt.reading.headings import Wanted
from jointopt.reading.notes import Notes, some
from optimizer.errors import InputError, nearest, shown
from optimizer.problem.fields import key_name

_ALIASES = {
    "thickness": ("t", "plate", "plates", "plate_thickness", "size"),
    "diameter": ("rivet", "rivets", "rivet_diameter", "nominal_diameter", "dia", "size"),
    "hole": ("hole_diameter", "hole_dia"),
    "thread": ("threads", "size", "designation", "major"),
    "grade": ("grades", "class", "property_class"),
    "price": ("price_each", "unit_price", "cost", "each"),
    "leg": ("legs", "size"),
    "price_per_kg": ("price/kg",),
}


def read(data: bytes, name: str, columns: Mapping[str, str | None], notes: Notes) -> list[dict[str, Any]]:
    """`columns` has the unit of each that holds a number."""
    names = {alias: key for key in columns for alias in (key, *_ALIASES.get(key, ()))}
    table = tables.read(data, name, Wanted(names.get, columns.get, " or ".join(columns)), notes)
    for stranger in table.strangers:
        stem = key_name(re.split(r"[\[(]", stranger)[0])
        if meant := get_close_matches(stem, [key for key in columns if key not in table.keys], n=1, cutoff=0.55):
            raise InputError(name, f"the column {shown(stranger)} is not known; {nearest(meant[0], columns)}")
        notes.assumed.append(f"{name}: the column {shown(stranger)} is not used.")
    if faulty := next((row for row in table.rows if row.fault), None):
        raise InputError(f"{name}, line {faulty.line}", str(faulty.fault))
    if blank := [str(row.line) for row in table.rows if not row.cells.keys() & columns.keys()]:
        notes.assumed.append(f"{name}: line {some(blank)} holds no size.")
    rows = ({key: cell for key, cell in row.cells.items() if key in columns} for row in table.rows)
    return [row for row in rows if row]
