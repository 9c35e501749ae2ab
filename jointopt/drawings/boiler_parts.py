"""A boiler's stayed plates, in pattern and section, and its heads."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Any

import numpy as np

from catalogs.threads import Thread
from jointopt.display import Units
from jointopt.drawings.sheet import Point, Sheet
from optimizer.studies.outcome import Outcome

_ENDS = {
    "riveted-over": (1.35, 0.25),
    "welded": (1.5, 0.2),
    "nut": (1.7, 0.8),
    "formed-head": (1.4, 0.5),
    "nuts-and-washer": (1.7, 0.8),
}
"""The width and height of a stay's end, in diameters."""


def _stayed_plate(name: str, spec: Any, sizes: Mapping[str, Any], units: Units) -> Sheet:
    pitches = sizes["pitch"] if isinstance(sizes["pitch"], list) else [sizes["pitch"]]
    across, up, t, stay = pitches[0], pitches[-1], sizes["thickness"], sizes["stay"]
    d = Thread.named(stay).major if isinstance(stay, str) else stay
    width, height = 4 * across, 3 * up
    sheet = Sheet.for_extent(1.5 * width, 1.3 * (height + across), units)
    sheet.rectangle("OUTLINE", 0, 0, width, height, filled=True)
    xs, ys = [(n + 0.5) * across for n in range(4)], [(n + 0.5) * up for n in range(3)]
    for centre in product(xs, ys):
        for diameter in filter(None, (d, spec.telltale)):
            sheet.circle("FASTENERS", centre, diameter)
    sheet.rectangle("HIDDEN", across, up, 2 * across, 2 * up)
    sheet.dimension((xs[0], ys[-1]), (xs[1], ys[-1]), "above", height)
    sheet.dimension((xs[0], ys[0]), (xs[0], ys[1]), "left", 0)

    section, (wide, high) = sheet.another(), _ENDS[spec.stay_end]
    section.rectangle("OUTLINE", 0, 0, width, t, filled=True)
    for x in xs:
        section.rectangle("FASTENERS", x - d / 2, -2.5 * d, x + d / 2, t, filled=True)
        section.rectangle("FASTENERS", x - wide * d / 2, t, x + wide * d / 2, t + high * d, filled=True)
    section.dimension((0, 0), (0, t), "left", 0)
    sheet.below(section, in_line=True)
    size = stay if isinstance(stay, str) else f"Ø{sheet.length(stay)} at the least"
    telltale = f", telltale Ø{sheet.length(spec.telltale)}" if spec.telltale else ""
    sheet.caption(
        f"{name}: stays {size}{telltale}, {spec.stay_end.replace('-', ' ')}", "One stay holds the dashed area"
    )
    return sheet


def _head(name: str, spec: Any, t: float, diameter: float, units: Units) -> Sheet:
    """The crown, with a knuckle of four thicknesses and a short flange."""
    half, knuckle = min(diameter / 2, spec.radius), min(max(4 * t, 0.06 * diameter), 0.4 * diameter)
    turn = math.asin((half - knuckle) / (spec.radius - knuckle)) if spec.radius > knuckle else math.pi / 2
    crown_centre = -(spec.radius - knuckle) * math.cos(turn)

    def face(out: float) -> list[Point]:
        crown = [
            ((spec.radius + out) * math.sin(a), crown_centre + (spec.radius + out) * math.cos(a))
            for a in np.linspace(0, turn, 24)
        ]
        corner = [
            (half - knuckle + (knuckle + out) * math.sin(a), (knuckle + out) * math.cos(a))
            for a in np.linspace(turn, math.pi / 2, 10)
        ]
        right = [*crown, *corner, (half + out, -knuckle)]
        return [*((-x, y) for x, y in reversed(right)), *right]

    sheet, top = Sheet.for_extent(2.8 * half, 1.6 * half, units), crown_centre + spec.radius
    sheet.line("OUTLINE", *face(0), *reversed(face(t)), filled=True)
    sheet.line("CENTRES", (0, -1.5 * knuckle), (0, top + 3 * t))
    sheet.dimension((-half, -knuckle), (half, -knuckle), "below", -knuckle, f"Ø{sheet.length(2 * half)}")
    on_crown = (spec.radius * math.sin(turn / 2), crown_centre + spec.radius * math.cos(turn / 2))
    sheet.note(on_crown, f"R{sheet.length(spec.radius)}, {sheet.length(t)} thick")
    sheet.caption(
        f"{name}: dished head{', with a manhole' * spec.manhole}, pressure on the {spec.pressure_on} side",
        "The knuckle and flange are indicative",
    )
    return sheet


def views(outcome: Outcome, units: Units) -> list[Sheet]:
    sheets, parts = [], outcome.design.get("parts", {})
    for part in outcome.problem.model().others.sized:
        if part.rules == "stayed-plate":
            sheets.append(_stayed_plate(part.name, part.spec, parts[part.name], units))
        elif part.rules == "head":
            sheets.append(_head(part.name, part.spec, parts[part.name]["thickness"], part.diameter, units))
    return sheets
