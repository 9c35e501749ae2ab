"""The longitudinal seams that meet every rule which knows nothing of the pressure or the diameter."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from constraints.boiler import Plate, Shell
from constraints.seam import Pattern
from constraints.statics import Array
from optimizer import limits, pricing
from optimizer.kinds import seams
from optimizer.kinds.boiler import parts
from optimizer.kinds.boiler.problem import BoilerProblem
from optimizer.shop import Shop
from optimizer.space import Choice, Index, Options, Query, Section, places, ranking

_REACH = 2.05
"""Plates up to this multiple of the one asked for are screened with it. It affects the speed only."""
_MOST_SIZES = 4
"""A rivet, a plate and two straps."""


@dataclass
class OnePlate:
    """The options in plate of one thickness. An option's link is the number of its rivet."""

    thickness: float
    sizes: seams.Sizes
    """Of each link."""
    options: Options
    """By link, and then by merit."""
    shell: Shell


class Plates:
    """The plates that have been screened so far; None for one with no options."""

    entries = 150_000
    """About what a whole catalog comes to."""

    def __init__(self) -> None:
        self.screened: dict[float, OnePlate | None] = {}

    def add(self, shop: Shop, problem: BoilerProblem, query: Query, thickness: float, catalog: Array) -> None:
        """Screen this plate, and with it the next few, which are likely to be asked for."""
        reach = _REACH * thickness if query.prunes else np.inf
        plates = np.array([t for t in catalog.tolist() if thickness <= t <= reach and t not in self.screened])
        self.screened |= dict.fromkeys(plates.tolist()) | _screen(shop, problem, query, plates)


def perfect_shells(problem: BoilerProblem, plates: Array) -> Iterator[Shell]:
    """At unit pressure, with a seam as strong as the plate, on each basis that a searched pattern has."""
    patterns, materials = (
        seams.patterns(problem.design.longitudinal or seams.NO_PINS, problem.searched_joints),
        problem.materials,
    )
    for basis in {problem.rule_set.basis(materials, *joint) for joint in {(p.joint, len(p.rows)) for p in patterns}}:
        stresses = basis.corrosion, basis.shell_tension
        yield Shell(
            1.0, problem.outer_diameter(plates), plates, *stresses, 1.0, basis.safety_factor, basis.constant, hole=0.0
        )


def _block(
    shop: Shop, problem: BoilerProblem, query: Query, pattern: Pattern, sizes: seams.Sizes, pitch: Array
) -> tuple[Index, dict[str, Any]]:
    pins = problem.design.longitudinal or seams.NO_PINS
    seam, _, shell, items = parts.longitudinal(
        shop, problem, pattern, sizes, pitch, pins, problem.course_count, from_stock=True
    )
    kept = places(query.passing(Section("longitudinal", problem.rule_set.seam_rules, seam)), len(pitch))
    items += pricing.member(seam.thickness)
    cost, mass = pricing.totals(items)
    stock = query.sizes_of(items, lambda size: np.broadcast_to(size, len(pitch))[kept], len(kept))
    if query.sizes:
        stock = np.pad(stock, ((0, 0), (0, _MOST_SIZES - stock.shape[1])))
    return kept, vars(shell.of_options(kept)) | {"cost": cost[kept], "mass": mass[kept], "stock": stock}


def _stacked(blocks: list[dict[str, Any]], objective: str) -> dict[str, Any]:
    """Blocks end to end, sorted by link and merit. A value that is the same throughout stays a single value."""

    def column(key: str) -> Any:
        return np.concatenate(
            [b[key] if isinstance(b[key], np.ndarray) else np.full(len(b["link"]), b[key]) for b in blocks]
        )

    link, cost, mass, efficiency = map(column, ("link", "cost", "mass", "efficiency"))
    order = np.lexsort([*ranking(objective, cost, mass, efficiency)[::-1], link.astype(np.int32)])
    table = {}
    for key, first in blocks[0].items():
        if not isinstance(first, np.ndarray) and all(block[key] == first for block in blocks):
            table[key] = first
        else:
            table[key] = column(key)[order]
    return table


def _screen(shop: Shop, problem: BoilerProblem, query: Query, plates: Array) -> dict[float, OnePlate]:
    pins = problem.design.longitudinal or seams.NO_PINS
    rivets = shop.rivets(problem.design.rivet, problem.design.hole)
    every = seams.Sizes.product(shop, plates, rivets)
    plate = Plate(every.thickness, every.hole, every.rivet)
    links = places(query.passing(Section("plate", problem.rule_set.plate_rules, plate)), len(every.hole))
    sizes, patterns = every.take(links), seams.patterns(pins, problem.searched_joints)
    blocks, seen = [], 0
    for number, pattern in enumerate(patterns):
        for which, pitch in seams.candidates(pattern, sizes, pins, query, spaced=True):
            seen += 0 if query.skip else len(which)
            limits.within(seen, limits.CANDIDATES, "catalogs", "longitudinal seams", "list fewer plates or rivets")
            kept, block = _block(shop, problem, query, pattern, sizes.take(which), pitch)
            blocks.append(block | {"link": links[which[kept]], "pattern": np.full(len(kept), number, np.int32)})
    if not blocks:
        return {}
    table = _stacked(blocks, query.objective)
    link, pattern_of, cost, mass, stock = (table.pop(key) for key in ("link", "pattern", "cost", "mass", "stock"))
    shell = Shell(**table)

    def describe(row: int) -> Choice:
        rivet, seam = (
            rivets[link[row] % len(rivets)],
            seams.choice_of(patterns[pattern_of[row]], float(shell.pitch[row])),
        )
        return {
            "thickness": float(shell.thickness[row]),
            "rivet": rivet.diameter,
            "hole": rivet.hole,
            "longitudinal": seam,
            "middle_seam": None,  # so that a shell of one course drops its pins
        }

    options = Options(link % len(rivets), cost, mass, shell.efficiency, stock, np.arange(len(link)), describe)
    starts = link.searchsorted(np.arange(len(plates) + 1) * len(rivets))
    found = {}
    for number, thickness in enumerate(plates.tolist()):
        if (rows := slice(starts[number], starts[number + 1])).stop > rows.start:
            own = every.take(slice(number * len(rivets), (number + 1) * len(rivets)))
            found[thickness] = OnePlate(thickness, own, options.take(rows), shell.of_options(rows))
    return found
