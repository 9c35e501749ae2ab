"""Standard weld symbols: the weld's sign under a reference line, with its size before it and its length after."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from jointopt.drawings.sheet import Point, Sheet, Text, width_of

_SIGNS: dict[str, list[list[Point]]] = {  # strokes in text sizes, hanging below the reference line
    "fillet": [[(-0.5, 0), (-0.5, -1.2), (0.6, 0)]],
    "square": [[(-0.3, 0), (-0.3, -1.2)], [(0.3, 0), (0.3, -1.2)]],
    "v": [[(-0.6, -1.2), (0, 0), (0.6, -1.2)]],
    "u": [
        [(0, 0), (0, -0.5)],
        [(0.6 * math.cos(math.pi * i / 8), -1.2 + 0.7 * math.sin(math.pi * i / 8)) for i in range(9)],
    ],
}


class Throat(float):
    """A fillet's size that is its throat, and is marked `a`."""


def fillet_size(design: Mapping[str, Any]) -> float:
    return Throat(design["throat"]) if "throat" in design else float(design["leg"])


def symbol(
    sheet: Sheet,
    target: Point,
    sign: str,
    sizes: Sequence[float],
    length: float | None,
    toward: Point,
    all_round: bool = False,
) -> None:
    """A second size is the weld on the other side, which goes above the line."""
    h = sheet.size
    before, after = (
        ["a" * isinstance(size, Throat) + sheet.length(size) for size in sizes],
        sheet.length(length) if length else "",
    )
    lead, trail = max(width_of(text, h) for text in before) + 1.6 * h, width_of(after, h) + 1.3 * h
    for count, (elbow, side) in enumerate(sheet.spots(target, toward)):
        left, y = elbow[0] if side > 0 else elbow[0] - lead - trail, elbow[1]
        x = left + lead
        texts = [
            Text("NOTES", (x - 0.8 * h - width_of(text, h) / 2, y + up * 0.8 * h), text, h)
            for text, up in zip(before, (-1, 1), strict=False)
        ]
        texts += [Text("NOTES", (x + 0.9 * h + width_of(after, h) / 2, y - 0.8 * h), after, h)] * bool(after)
        room = [
            Text(
                "NOTES", (left + (lead + trail) / 2, y + up * 0.8 * h), "0" * math.ceil((lead + trail) / (0.64 * h)), h
            )
            for up in (-1, 1)
        ]
        own_leader = (target[0] - elbow[0]) * side <= 1e-9
        if sheet.is_clear(*room) and own_leader and (count > 300 or sheet.leads_clear(target, elbow)):
            break
    sheet.arrow("NOTES", elbow, target)
    sheet.line("NOTES", (left, y), (left + lead + trail, y))
    for flip in (1, -1)[: len(sizes)]:
        for stroke in _SIGNS[sign]:
            sheet.line("NOTES", *((x + dx * h, y + flip * dy * h) for dx, dy in stroke))
    if all_round:
        sheet.circle("NOTES", elbow, 0.8 * h)
    sheet.shapes += texts
