"""What rivet groups and bolt groups share: given positions, or the search for a grid within a space."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any, Generic, Protocol, Self, TypeVar

import numpy as np
from pydantic import Field

from constraints.handbook.rivet_group import Layout
from constraints.handbook.seam_rules import least_margin
from constraints.mechanics.statics import Array
from constraints.rule import Trait
from constraints.working import Num, greatest, least, named, plain, up
from optimizer import limits
from optimizer.errors import InputError, refuse
from optimizer.joints.groups.forces import EdgeLine, Forces, Grids, closest_pair, grid_offsets
from optimizer.problem import loads as load_cases
from optimizer.problem import pricing
from optimizer.problem.base import Choice, Problem
from optimizer.problem.fields import Count, Many, Measure, OneOf, Reader, Spacing, Spec, Thickness, Width, is_list
from optimizer.problem.idle import Idle
from optimizer.problem.loads import LoadCases, LoadedProblem, Positions
from optimizer.problem.pricing import Item
from optimizer.problem.strengths import StressedProblem
from optimizer.search.cache import Cache
from optimizer.search.feasibility import Section, feasible
from optimizer.search.model import Assessment, Model, Steps
from optimizer.search.options import CHUNK, Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve

GRID_LINES = 10
"""The most columns, and the most rows, that are searched unless the design lists others."""


class Space(Spec):
    """A rectangle about the origin that must hold the fasteners and their margins."""

    width: Width
    height: Width
    step: Annotated[float, Measure("mm", 0.5, 500)] | None = Field(None, description="Between the spacings tried")

    @classmethod
    def expand(cls, value: Any, reader: Reader | None) -> Any:
        return dict(zip(("width", "height"), value, strict=True)) if is_list(value) and len(value) == 2 else value

    @property
    def spacing_step(self) -> float:
        return self.step or 5 * float(up(max(self.width, self.height) / 300))

    def spacings(self, room: float) -> Array:
        """Every multiple of the step that fits in `room`."""
        return np.arange(1, room // self.spacing_step + 1) * self.spacing_step


class GridDesign(Spec):
    columns: Many[Count] | None = None
    rows: Many[Count] | None = None
    column_spacing: Many[Spacing] | None = None
    row_spacing: Many[Spacing] | None = None


class GroupProblem(StressedProblem, LoadedProblem):
    positions: Positions | None = None
    space: Space | None = None
    loads: LoadCases
    method: Annotated[str, OneOf("elastic", "instant-centre")] = "elastic"
    thickness: Thickness | None = Field(None, description="Of the plate that bears on the fasteners")
    shear_planes: Annotated[int, Measure("", 1, 2, whole=True)] = 1

    def group_faults(self, in_plane: str | None) -> Iterable[tuple[str, str]]:
        """`in_plane` is the reason, if there is one, that loads must stay in the plane."""
        grid = [key for key in GridDesign.keys() if getattr(self.design, key)]
        if self.positions and self.space:
            yield "space", "give `positions` or `space`, not both"
        elif self.positions and grid:
            yield f"design.{grid[0]}", "belongs to a grid, but `positions` already places the fasteners"
        elif not (self.positions or self.space or grid):
            yield "positions", "is missing; give it, or a `space` for the search to lay out"
        if len(self.positions or ()) > 1:
            distance, first, second = closest_pair(np.array(self.positions))
            if distance < 1e-3:
                yield "positions", f"holes {first + 1} and {second + 1} coincide"
        in_plane = (
            "the instant-centre method takes in-plane loads only" if self.method == "instant-centre" else in_plane
        )
        if in_plane and (key := load_cases.first_case(self.out_of_plane)):
            yield key, f"leaves the plane of the group, but {in_plane}"

    @property
    def out_of_plane(self) -> Any:
        """For each load case."""
        return load_cases.out_of_plane(self.loads.about(0, 0))

    def idle_group_keys(self) -> Iterator[Idle]:
        pins: GridDesign = self.design
        if pins.columns == (1,):
            yield Idle("design.column_spacing", "there is one column")
        if pins.rows == (1,):
            yield Idle("design.row_spacing", "there is one row")
        if (pins.columns == (1,) or pins.column_spacing) and (pins.rows == (1,) or pins.row_spacing):
            yield Idle("space.step", "the design gives the spacings")


class Sizes(Protocol):
    """The fastener of one design, or arrays of the candidates."""

    hole: Num

    @property
    def choice(self) -> Choice: ...

    def take(self, index: Any) -> Self: ...


@dataclass
class Placing:
    """Where the fasteners stand and what they bear, for one design or for many grids."""

    count: int
    closest: Num
    loads: list[tuple[Num, Num]]
    """The pull and the shear on each fastener that may be the worst."""
    factor: float
    forces: Forces | None = None
    grid: tuple[int, int, Num, Num] | None = None
    """Columns, rows and their spacings."""
    to_edge: Num = None


P = TypeVar("P", bound=GroupProblem)
S = TypeVar("S", bound=Sizes)


class GroupModel(Model[P], Generic[P, S]):
    def __init__(self, problem: P, cache: Cache | None = None) -> None:
        super().__init__(problem, cache)
        self._forces: dict[Any, Forces] = {}
        self._solved: dict[Any, float] = {}
        self.by_instant_centre = problem.method == "instant-centre"

    @property
    def edge(self) -> EdgeLine | None:
        return None

    @abstractmethod
    def candidates(self) -> S: ...

    @abstractmethod
    def fastener(self, design: Any) -> S: ...

    @abstractmethod
    def sections(self, sizes: S, placing: Placing, layout: Layout) -> list[Section[Any]]: ...

    @abstractmethod
    def fastener_items(self, sizes: S, count: int) -> list[Item]: ...

    @abstractmethod
    def describe(self, whole: Assessment, sizes: S) -> None:
        """Add the kind's own results and assumptions."""

    def _build(self, sizes: S, placing: Placing) -> tuple[list[Section[Any]], list[Item]]:
        problem, one_asked_for = self.problem, self.problem.design.columns == self.problem.design.rows == (1,)
        layout = Layout(
            sizes.hole, placing.count, placing.closest, not placing.grid, one_asked_for, (), placing.to_edge
        )
        items = self.fastener_items(sizes, placing.count)
        if placing.grid is None:
            return self.sections(sizes, placing, layout), items + pricing.member(problem.thickness)
        columns, rows, across, upward = placing.grid
        spans = (columns - 1) * across, (rows - 1) * upward
        if space := problem.space:
            room = (
                named("W", space.width, "mm", "Width of the space"),
                named("H", space.height, "mm", "Height of the space"),
            )
            layout.spans = tuple(zip(spans, room, strict=True))
        return self.sections(sizes, placing, layout), [*items, self._plate(sizes, *spans)]

    def _plate(self, sizes: S, width: Num, height: Num) -> Item:
        """The plate under a grid. Without a thickness it is priced as thick as the hole is wide, and is not stock."""
        hole, thickness = plain(sizes.hole), self.problem.thickness
        margins = 2 * up(least_margin(hole))
        item = pricing.plate(
            self.shop, "plate", "Plate under the group", thickness or hole, width + margins, height + margins
        )
        item.stock = item.stock if thickness else None
        return item

    def forces(self, grid: tuple[int, int, float, float] | None) -> Forces:
        if grid not in self._forces:
            positions = np.column_stack(grid_offsets(*grid)) if grid else np.array(self.problem.positions, float)
            self._forces[grid] = Forces(positions, self.problem.loads, self.edge, self.by_instant_centre)
        return self._forces[grid]

    def _placing(self, grid: tuple[int, int, float, float] | None, factor: float) -> Placing:
        forces = self.forces(grid)
        closest = named("s", forces.closest, "mm", "Least distance between fasteners")
        if grid:
            grid = (*grid[:2], named("sx", grid[2], "mm", "Column spacing"), named("sy", grid[3], "mm", "Row spacing"))
        to_edge = named("e_min", forces.to_edge, "mm", "From the tilting edge to the nearest fastener")
        return Placing(len(forces.positions), closest, forces.worst(factor), factor, forces, grid, to_edge)

    def assess(self, design: Any, factor: float = 1.0) -> Assessment:
        problem, sizes = self.problem, self.fastener(design)
        grid = None if problem.positions else _given_grid(design)
        placing = self._placing(grid, factor)
        sections, items = self._build(sizes, placing)
        results = {"max_shear_force": greatest(*(shear for _, shear in placing.loads))} | self.forces(grid).results()
        full = _without_none(sizes.choice | (_grid_choice(*grid) if grid else {}))
        whole = Assessment(sections, full, results, items, load_cases.duty_of(problem.loads, factor))
        whole.assumed += load_cases.centroid_note(problem.loads, "the fasteners")
        whole.warnings += self.forces(grid).warnings
        if problem.space:
            whole.assumed.append(
                f"The grid is centred on the origin; spacings go in steps of {problem.space.spacing_step:g} mm."
            )
        self.describe(whole, sizes)
        return whole

    def screen(self, query: Query) -> list[Options]:
        problem, sieve, sizes = self.problem, Sieve(query), self.candidates()
        if problem.positions:
            sieve.add(*self._build(sizes, self._placing(None, query.factor)), sizes.choice)
        elif problem.space is None:
            raise InputError("space", "is missing; `design` needs it, or `positions`")
        else:
            for grids in self._grids(problem.space, float(sizes.hole.min())):
                query.tick("Searching grids")
                affordable = np.broadcast_to(
                    sieve.within_bound(self.fastener_items(sizes, grids.columns * grids.rows)), sizes.hole.shape
                )
                if affordable.any():
                    self._screen_grids(sieve, sizes.take(affordable), grids)
        return sieve.options()

    def _grids(self, space: Space, smallest_hole: float) -> Iterator[Grids]:
        """Every grid that the smallest fastener could stand in, the fewest fasteners and the least area first."""
        pins: GridDesign = self.problem.design

        def spacings(lines: int, room: float, pinned: Sequence[float] | None) -> Array:
            if lines == 1:
                return np.zeros(1)
            steps = space.spacings(room)
            return np.unique(pinned) if pinned else steps[(steps > smallest_hole) & (steps * (lines - 1) < room)]

        usual = range(1, GRID_LINES + 1)
        across = {n: spacings(n, space.width, pins.column_spacing) for n in pins.columns or usual}
        upward = {n: spacings(n, space.height, pins.row_spacing) for n in pins.rows or usual}
        count = sum(map(len, across.values())) * sum(map(len, upward.values()))
        advice = "raise space.step, limit the grid in [design], or give fewer load cases"
        limits.within(count * len(self.problem.loads), limits.CANDIDATES, "space", "layouts times load cases", advice)
        for columns, rows in sorted(
            ((c, r) for c in across for r in upward), key=lambda pair: (pair[0] * pair[1], pair)
        ):
            grids = Grids(columns, rows, *(axis.ravel() for axis in np.meshgrid(across[columns], upward[rows])))
            if len(grids) and columns * rows <= limits.FASTENERS:
                width, height = grids.spans
                yield grids.take(np.argsort((width + 4 * smallest_hole) * (height + 4 * smallest_hole), kind="stable"))

    def _block(
        self, sizes: S, grids: Grids, loads: list[tuple[Array, Array]], factor: float
    ) -> tuple[list[Section[Any]], list[Item]]:
        """Grids down the rows of the arrays, and sizes across."""
        across, upward = grids.column_spacing[:, None], grids.row_spacing[:, None]
        gaps = [gap for lines, gap in ((grids.columns, across), (grids.rows, upward)) if lines > 1]
        scaled = [(factor * pull[:, None], factor * shear[:, None]) for pull, shear in loads]
        grid = (grids.columns, grids.rows, across, upward)
        closest, to_edge = least(*gaps) if gaps else None, self.edge and grids.to_edge(self.edge)[:, None]
        return self._build(sizes, Placing(grids.columns * grids.rows, closest, scaled, factor, None, grid, to_edge))

    def _screen_grids(self, sieve: Sieve, sizes: S, grids: Grids) -> None:
        query, load = sieve.query, self.problem.loads.about(0, 0)
        able, loads = grids.elastic(load, self.edge)
        if self.by_instant_centre:
            loads = [(loads[0][0], grids.least_by_instant_centre(load))]
        # Forces that no grid gets below rule out most sizes at once: the built-in rules only worsen with force.
        built_in = replace(query, own=())
        least_forces = [(pull.min(keepdims=True), shear.min(keepdims=True)) for pull, shear in loads]
        fastener = self._block(sizes, grids.take([0]), least_forces, query.factor)[0][0]
        strength = replace(fastener, rules=[rule for rule in fastener.rules if Trait.READS_LAYOUT not in rule.traits])
        sizes = sizes.take(np.broadcast_to(feasible(built_in, strength), (1, len(sizes.hole)))[0])
        waiting = np.flatnonzero(able & (len(sizes.hole) > 0))
        while len(waiting):
            step = max(1, CHUNK // (len(sizes.hole) * len(loads)))
            some, waiting = waiting[:step], waiting[step:]
            sections, items = self._block(sizes, grids.take(some), [(p[some], s[some]) for p, s in loads], query.factor)
            if not self.by_instant_centre:
                sieve.add(sections, items, self._choice(sizes, grids.take(some)))
                continue
            # Those forces were lower bounds. Solve only the grids that pass on them and could still be cheapest.
            passing = feasible(built_in, *sections)
            while (open_rows := np.flatnonzero((passing & sieve.within_bound(items)).any(axis=1))).size:
                batch = grids.take(some[open_rows[:8]])
                exact = [(np.zeros(len(batch)), batch.by_instant_centre(load, self._solved))]
                sieve.add(*self._block(sizes, batch, exact, query.factor), self._choice(sizes, batch))
                passing = passing & ~np.isin(np.arange(len(some)), open_rows[:8])[:, None]

    def _choice(self, sizes: S, grids: Grids) -> Choice:
        return sizes.choice | _grid_choice(
            grids.columns, grids.rows, grids.column_spacing[:, None], grids.row_spacing[:, None]
        )

    def grid_alternatives(self) -> Iterator[tuple[str, Problem]]:
        if not self.problem.space:
            yield "given positions", self.problem
        for columns in (self.problem.design.columns or (1, 2, 3, 4)) if self.problem.space else ():
            yield f"{columns} column{'s' * (columns > 1)}", self.problem.with_design({"columns": columns})

    def grid_steps(self) -> Steps:
        space = self.problem.space
        if space is None:
            return {}
        steps = space.spacings(max(space.width, space.height)).tolist()
        return {"columns": 1, "rows": 1, "column_spacing": steps, "row_spacing": steps}


def _without_none(table: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in table.items() if value is not None}


def _grid_choice(columns: int, rows: int, column_spacing: Num, row_spacing: Num) -> Choice:
    spacings = {
        "column_spacing": column_spacing if columns > 1 else None,
        "row_spacing": row_spacing if rows > 1 else None,
    }
    return {"columns": columns, "rows": rows} | spacings


def _given_grid(design: GridDesign) -> tuple[int, int, float, float]:
    one = design.singles("design", "columns", "rows", variables=["column_spacing", "row_spacing"])
    needed = {"column_spacing": one["columns"] > 1, "row_spacing": one["rows"] > 1}
    refuse((f"design.{key}", "is missing; `check` needs it") for key, needs in needed.items() if needs and not one[key])
    limits.within(one["columns"] * one["rows"], limits.FASTENERS, "design.rows", "fasteners")
    across, upward = (one[key] if needs else 0.0 for key, needs in needed.items())
    return one["columns"], one["rows"], across, upward
