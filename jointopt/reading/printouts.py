"""The reactions in what an analysis program prints, whose columns are set by spaces."""

import re
from itertools import pairwise

from jointopt.reading.grids import ROWS_READ, Grid, Line, is_numeric
from optimizer.errors import InputError

_STAAD_TITLE = re.compile(r"(?m)^\s*SUPPORT REACTIONS\s*-\s*UNIT\s+(\S+)\s+(\S+)")
_STAAD_ROW = re.compile(r"\s*(?:([0-9]+)\s+)?([0-9]+)(?![0-9.])((?:\s*-?[0-9]*\.[0-9]+(?:E[-+][0-9]+)?){6})\s*")
_STAAD_UNITS = {"KNS": "kN", "NEWT": "N", "POUN": "lbf", "METE": "m", "MMS": "mm", "INCH": "in", "FEET": "ft"}


def _staad(content: str, name: str) -> Grid | None:
    if not _STAAD_TITLE.search(content):
        return None
    lines = [Line(0, ["Joint", "L/C", "Fx", "Fy", "Fz", "Mx", "My", "Mz"])]
    units: list[str] = []
    for number, line in enumerate(content.split("\n"), 1):
        if title := _STAAD_TITLE.match(line):
            force, length = (_STAAD_UNITS.get(unit, unit) for unit in title.groups())
            units = [force] * 3 + [f"{force}-{length}"] * 3
        elif "STRUCTURE TYPE" in line or "END OF LATEST" in line:
            units = []
        elif units and (row := _STAAD_ROW.fullmatch(line)):
            values = re.findall(r"-?[0-9]*\.[0-9]+(?:E[-+][0-9]+)?", row[3])
            lines.append(Line(number, [row[1] or "", row[2], *map(" ".join, zip(values, units, strict=True))]))
        elif units and (len(re.findall(r"[0-9]\.[0-9]|\*{5}", line)) > 2 or sum(map(is_numeric, line.split())) > 6):
            raise InputError(name, f"line {number}: is not a joint, a load and six reactions")
    return Grid(lines[:ROWS_READ])


_SAP_TITLE = re.compile(r"\s*Table: +(.*?)\s*", re.IGNORECASE)
_SAP_HEADER = re.compile(r"(?m)^ *Joint +OutputCase ")


def _cut(line: str, ends: list[int], number: int, name: str) -> list[str]:
    if any(line[end - 1 : end + 1].count(" ") == 0 for end in ends if end < len(line)):
        raise InputError(name, f"line {number}: does not stand in the columns of its headings")
    return [line[start:end].strip() for start, end in pairwise([0, *ends, len(line)])]


def _sap2000(content: str, name: str) -> Grid | None:
    """Each cell ends where its heading does, and may be empty or hold spaces."""
    if not _SAP_HEADER.search(content):
        return None
    lines: list[Line] = []
    table, ends = "joint reactions", list[int]()
    for number, line in enumerate(content.split("\n"), 1):
        if title := _SAP_TITLE.fullmatch(line):
            table, ends = title[1].lower(), []
            if table.startswith("joint reactions, part"):
                raise InputError(name, f"line {number}: the reactions are printed in parts; export them to Excel")
        elif table == "joint reactions" and line.strip() and not line.startswith("SAP2000 v"):
            if _SAP_HEADER.match(line):
                ends = [heading.end() for heading in re.finditer(r"\S+", line)]
            lines.append(Line(number, _cut(line, ends, number, name)))
    return Grid(lines[:ROWS_READ]) if lines else None


def reactions(content: str, name: str) -> Grid | None:
    """None for any other text."""
    return _staad(content, name) or _sap2000(content, name)
