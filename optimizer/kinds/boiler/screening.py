"""Screen the seams of a riveted shell, which the plate and the rivet link.

Plates are taken in the order of their bare shell's cost, until that alone exceeds the best design. No table depends
on the pressure, so a sweep makes each once. A ring rule that reads the longitudinal seam is first tried on the best
options alone; where it fails there, every pair is tried. So a user's rule need not be monotonic for the search to
be exact.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from constraints.boiler import Shell
from constraints.rule import Rule
from constraints.statics import Array
from optimizer import engines
from optimizer.kinds.boiler import longitudinal_table, parts, ring_table
from optimizer.kinds.boiler.longitudinal_table import OnePlate, Plates
from optimizer.kinds.boiler.problem import BoilerProblem
from optimizer.kinds.boiler.rating import Rating, rate
from optimizer.kinds.boiler.ring_table import RingTable
from optimizer.shop import Shop
from optimizer.space import CHUNK, Index, Options, Query, Section, concatenate, places

_UNTOUCHED_BY = ("pressure", "diameter", "name")
_RIVETS, _OPTIONS = 1 << 12, 1 << 24
"""Room in a link's number for the rivets of a plate, and for a link to each longitudinal option of a rivet."""

Batch = list[Options]
"""The options of the shell with its longitudinal seam, and then of each ring part."""


@dataclass
class _BareShells:
    """For one diameter: each plate's shell without its seams, the cheapest first."""

    shells: list[tuple[int, float, float, float, float]]
    """The plate's number and thickness, the shell's cost and mass, and the pressure that a perfect seam holds."""
    entries: int = 0


@dataclass
class _LoadedRings:
    table: RingTable
    pressure: float
    passing: Index
    """Under the pressure, before the longitudinal seam is known."""
    linked: list[Rule]

    def suit(self, rows: Index, shell: Shell) -> Any:
        return Query.all_hold(self.linked, self.table.seam.of_options(rows, self.pressure, shell))


class Screening:
    def __init__(self, shop: Shop, problem: BoilerProblem, query: Query) -> None:
        self.shop, self.problem, self.query = shop, problem, query
        self.pressure, self.code = problem.pressure * query.factor, problem.rule_set
        inputs = tuple(value for key, value in vars(problem).items() if key not in _UNTOUCHED_BY)
        self.shared = query.memo.token((inputs, query.objective, query.own, query.sizes))
        self.at_diameter = (self.shared, query.skip, problem.diameter)

    def run(self) -> list[Options]:
        query, ceiling, batches = self.query, np.inf, []
        for number, thickness, cost, mass, at_best in query.memo.get(self.at_diameter, self._bare_shells).shells:
            if query.measure(cost, mass) > ceiling:
                break
            if at_best >= self.pressure and (plate := self._plate(thickness)):
                for batch in self._batches(plate, number * _RIVETS, cost, mass, ceiling):
                    batches.append(batch)
                    if query.prunes:
                        ceiling = min(ceiling, engines.least_total(batch, query) + 1e-5)
        if len(batches) < 2:
            return batches[0] if batches else [concatenate([])]
        whole = map(concatenate, zip(*batches, strict=True))
        return [part.take(part.link.argsort(kind="stable")) for part in whole]

    def _thicknesses(self) -> Array:
        pinned = self.problem.design.thickness
        return np.unique(pinned) if pinned else self.shop.plates

    def _bare_shells(self) -> _BareShells:
        problem, query, plates = self.problem, self.query, self._thicknesses()
        bare = parts.shell_item(self.shop, problem, problem.outer_diameter(plates), plates, problem.course_count)
        at_best = np.zeros(len(plates))
        for shell in longitudinal_table.perfect_shells(problem, plates):
            capacity = rate(query.but(own=()).rules(Section("", self.code.shell_rules, None)), shell, len(plates))[0]
            at_best = np.fmax(at_best, capacity)
        columns = (plates.tolist(), bare.cost.tolist(), bare.mass.tolist(), at_best.tolist())
        shells = list(zip(range(len(plates)), *columns, strict=True))
        return _BareShells(sorted(shells, key=lambda shell: query.measure(shell[2], shell[3])))

    def _plate(self, thickness: float) -> OnePlate | None:
        query, code = self.query, self.code
        skip = query.skip and query.skip - {r.id for r in (*code.shell_rules, *code.end_rules, *code.middle_rules)}
        plates = query.memo.get((self.shared, skip), Plates)
        if thickness not in plates.screened:
            plates.add(self.shop, self.problem, query, thickness, self._thicknesses())
        return plates.screened[thickness]

    def _shell(self, plate: OnePlate, pressure: float) -> Shell:
        return replace(plate.shell, pressure=pressure, diameter=self.problem.outer_diameter(plate.thickness))

    def _rating(self, plate: OnePlate) -> Rating:
        def make() -> Rating:
            rules = self.query.rules(Section("shell", self.code.shell_rules, None))
            return Rating.of(plate.options, self.query, *rate(rules, self._shell(plate, 1.0), len(plate.options)))

        return self.query.memo.get((*self.at_diameter, "shell", plate.thickness), make)

    def _rings(self, plate: OnePlate) -> list[RingTable]:
        def make() -> ring_table.Rings:
            return ring_table.screen(self.shop, self.problem, self.query, plate.sizes, np.unique(plate.options.link))

        return self.query.memo.get((*self.at_diameter, "rings", plate.thickness), make).tables

    def _load(self, table: RingTable) -> _LoadedRings:
        waiting: dict[str, list[Rule]] = {}
        passing = table.rating.capacity >= self.pressure
        if table.rating.other_rules:
            seam = replace(table.seam, gauge_pressure=self.pressure)
            passing = passing & Query.all_hold(table.rating.other_rules, seam, waiting)
        return _LoadedRings(
            table, self.pressure, passing.nonzero()[0], [*table.linked, *waiting.get("design.longitudinal", ())]
        )

    def _hopeful(self, plate: OnePlate, room: float) -> bool:
        """Whether some rivet's seams can hold the pressure for no more than `room`, going by their ratings alone."""
        least = self._rating(plate).least_by_link(self.pressure, len(plate.sizes.hole))
        if not least.min() < room:
            return False
        for table in self._rings(plate):
            least += table.rating.least_by_link(self.pressure, len(least))
        return bool(least.min() < room)

    def _batches(self, plate: OnePlate, first_link: int, cost: float, mass: float, ceiling: float) -> Iterator[Batch]:
        query = self.query
        if not self._hopeful(plate, ceiling - query.measure(cost, mass)):
            return
        shell, rating = self._shell(plate, self.pressure), self._rating(plate)
        passing = ((rating.capacity >= self.pressure) & Query.all_hold(rating.other_rules, shell)).nonzero()[0]
        rings = [self._load(table) for table in self._rings(plate)]
        wanted = query.wanted(plate.options, passing)
        batch = [
            plate.options.take(wanted),
            *(r.table.options.take(query.wanted(r.table.options, r.passing)) for r in rings),
        ]
        doubtful: set[int] = set()
        for ring, kept in zip(rings, batch[1:], strict=True):
            if ring.linked:
                i, j = engines.pairs(batch[0].link, kept.link)
                failing = places(np.logical_not(ring.suit(kept.rows[j], shell.of_options(wanted[i]))), len(j))
                doubtful.update(kept.link[j[failing]].tolist())
        if doubtful:
            batch = [part.take(np.flatnonzero(~np.isin(part.link, list(doubtful)))) for part in batch]
        for part in batch:
            part.link = part.link * _OPTIONS
        paired = (
            self._every_pair(plate, passing[plate.options.link[passing] == link], link, shell, rings)
            for link in sorted(doubtful)
        )
        for each in (batch, *(one for several in paired for one in several)):
            each[0].cost, each[0].mass = each[0].cost + cost, each[0].mass + mass
            for part in each:
                part.link = part.link + first_link * _OPTIONS
            yield each

    def _every_pair(
        self, plate: OnePlate, passing: Index, link: int, shell: Shell, rings: list[_LoadedRings]
    ) -> Iterator[Batch]:
        """Give each longitudinal option of this link a link of its own, to the ring seams that suit it."""
        query = self.query
        candidates = [ring.passing[ring.table.options.link[ring.passing] == link] for ring in rings]
        step = max(1, CHUNK // max(1, *map(len, candidates)))
        for start in range(0, len(passing), step):
            some = passing[start : start + step]
            own_link = link * _OPTIONS + start + np.arange(len(some))
            batch = [replace(plate.options.take(some), link=own_link)]
            for ring, rows in zip(rings, candidates, strict=True):
                suits = np.broadcast_to(ring.suit(rows, shell.of_options(some[:, None])), (len(some), len(rows)))
                i, j = (suits if query.front else suits & (suits.cumsum(axis=1) <= query.keep)).nonzero()
                batch.append(query.reduce(replace(ring.table.options.take(rows[j]), link=own_link[i])))
            used = engines.join(batch, query).link
            yield [part.take(np.flatnonzero(np.isin(part.link, used))) for part in batch]
