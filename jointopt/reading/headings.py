"""Find a table's header, and the unit of each column: in its heading, under it, above it, or in the title."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from jointopt.reading import units
from jointopt.reading.grids import MOST_COLUMNS, TITLE_ROWS, Line, is_numeric
from optimizer.problem.fields import key_name

_ALSO_WORDS = {"in", "m", "t", "k", "n", "w", "bar", "bars", "foot", "kg", "mn", "pa", "rad", "min", "tf", "kin", "dan"}
"""Units that count in a title only in brackets, or after "in" or "units"."""


class Wanted(NamedTuple):
    """The columns that a table may have."""

    key: Callable[[str], str | None]
    """Takes a heading in plain spelling to its key, or to None."""
    unit: Callable[[str], str | None]
    """Takes a key to the unit of its numbers: empty for a plain number, and None for what is not a number."""
    expected: str
    """Names them, for the message when there are none."""


@dataclass
class Column:
    place: int
    heading: str
    key: str | None
    unit: str

    @property
    def name(self) -> str:
        return self.key or self.heading


def heading(typed: str, wanted: Wanted) -> tuple[str | None, str]:
    """The key and the unit of a heading such as `Pressure [bar]`, `diameter (m)` or `thickness_mm`."""
    typed = typed.strip().lstrip("#").strip()[:200]
    if key := wanted.key(key_name(typed)):
        return key, ""
    if bracketed := re.fullmatch(r"(.+?)[\s,_]*(?:\[([^\[\]]*)\]|\((.*)\))", typed, re.DOTALL):
        unit = (bracketed[2] or bracketed[3] or "").strip()
        return wanted.key(key_name(bracketed[1])), unit.removeprefix("in ").strip()
    for gap in re.finditer(r"\s+in\s+|[\s,_/]+", typed):
        if units.is_unit(typed[gap.end() :]) and (key := wanted.key(key_name(typed[: gap.start()]))):
            return key, typed[gap.end() :]
    return None, ""


def keys_in(line: Line, wanted: Wanted) -> dict[int, str]:
    found = (heading(cell, wanted)[0] for cell in line.cells[:MOST_COLUMNS])
    return {place: key for place, key in enumerate(found) if key}


def header(lines: Sequence[Line], wanted: Wanted) -> tuple[int, int]:
    """How many known headings the likeliest header row has, and its place. Of equals together, the last."""
    scores = [len(set(keys_in(line, wanted).values())) for line in lines[:TITLE_ROWS]]
    best = max(scores, default=0)
    place = scores.index(best) if scores else 0
    while best and scores[place + 1 : place + 2] == [best]:
        place += 1
    return best, place


def units_under(line: Line, columns: Sequence[Column]) -> dict[int, str]:
    """The units in a second header row, by place; nothing if the row is not one."""
    cells = {c.place: line.cell(c.place).strip("[]() ") for c in columns if line.cell(c.place) != c.heading}
    if any(map(is_numeric, cells.values())) or not any(map(units.is_unit, cells.values())):
        return {}
    return {place: "" if cell.lower() in ("-", "text", "unitless") else cell for place, cell in cells.items()}


def _units_named(text: str) -> Iterator[str]:
    """
    >>> list(_units_named("Loads in kN and m")), list(_units_named("Tie bar of the 50 kN crane in bay 2 [kip-ft]"))
    (['kN', 'm'], ['kip-ft'])
    """
    if units.is_unit(whole := text.strip("[]() ")):
        yield whole
        return
    announced, after_number = False, False
    for word in re.findall(r"[\[(]|[^\s,;:=\[\]()]+", text[:300]):
        word, lower = word.rstrip("."), word.lower().strip("-.")
        if lower in ("(", "[", "unit", "units") or (lower == "in" and not announced):
            announced = True
        elif units.is_unit(word) and not after_number and (announced or lower not in _ALSO_WORDS):
            announced = True
            yield word
        elif lower not in ("and", "&", "are"):
            announced = False
        after_number = word[-1:].isdigit() and not units.is_unit(word)


def unit_above(lines: Sequence[Line], place: int, inner: str) -> str:
    """From the nearest heading over this column. One stands over the empty cells to its right too."""
    for line in reversed(lines):
        if units.is_unit(own := line.cell(place).strip("[]() ")) and len(set(filter(None, line.cells))) > 1:
            return own
        over = next(filter(None, reversed(line.cells[: place + 1])), "")
        fitting = {unit for unit in _units_named(over) if units.measures(unit, inner)}
        if len(fitting) == 1:
            return fitting.pop()
    return ""


def unit_of_title(texts: Sequence[str], inner: str) -> str:
    """A force and a length give a moment, and the other way round. Raises ValueError if there are several."""
    named = [unit for text in texts for unit in _units_named(text)]

    def of(inner: str) -> list[str]:
        return list({units.spelling(unit): unit for unit in named if units.measures(unit, inner)}.values())

    forces, lengths = of("N"), of("mm")
    if not forces and not lengths and len(of("N·mm")) == 1:
        forces, lengths = ([part] for part in units.force_and_length(of("N·mm")[0]))
    pairs = [(force, length) for force in forces for length in lengths]
    derived = {"N": forces, "mm": lengths, "N·mm": list(map("-".join, pairs)), "N/mm": list(map("/".join, pairs))}
    found = of(inner) or derived.get(inner, [])
    if len(found) > 1:
        raise ValueError(f"the title names {' and '.join(found)}")
    return found[0] if found else ""
