"""A group of straight and circular fillet welds under any load."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations
from typing import Annotated, Literal

from pydantic import Field, model_validator

from constraints.handbook import fillets, weld_group
from constraints.handbook.weld_group import NORMAL_WEIGHT, WeldGroup
from constraints.mechanics import statics, weld_lines
from constraints.mechanics.weld_lines import Circle, Line, Peak, Weld
from constraints.working import Num, named, plain
from optimizer import limits
from optimizer.errors import InputError, nearest
from optimizer.joints.welded.allowables import FilletProblem
from optimizer.problem import loads as load_cases
from optimizer.problem import pricing
from optimizer.problem.base import Problem
from optimizer.problem.catalogs import Leg
from optimizer.problem.fields import Each, Factor, Many, Measure, OneOf, Spec, Text, Thickness
from optimizer.problem.idle import Idle
from optimizer.problem.loads import LoadCases, LoadedProblem, Point
from optimizer.problem.pricing import Item
from optimizer.search.cache import Cache
from optimizer.search.model import Assessment, Model, Steps
from optimizer.search.options import Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve

SHORTEST = 1e-3
"""In mm: a weld shorter than this has no length."""

Extent = Annotated[float, Measure("mm", 2, 20_000)]


class WeldSpec(Spec):
    """A line from `start` to `end`, or a circle with a `centre` and a `diameter`."""

    name: Text | None = None
    start: Point | None = None
    end: Point | None = None
    centre: Point | None = None
    diameter: Annotated[float, Measure("mm", 2, 20_000, or_zero=True)] | None = None
    optional: bool = False

    @model_validator(mode="after")
    def _line_or_circle(self) -> "WeldSpec":
        if self.model_fields_set - {"name", "optional"} not in ({"start", "end"}, {"centre", "diameter"}):
            raise ValueError("takes `start` and `end`, or `centre` and `diameter`")
        return self

    @property
    def weld(self) -> Weld:
        return (
            Line(self.start, self.end) if self.start and self.end else Circle(self.centre or (0, 0), self.diameter or 0)
        )


class Shape(Spec):
    name: Annotated[str, OneOf(*weld_lines.SHAPES)]
    width: Extent | None = None
    height: Extent | None = None
    diameter: Extent | None = None
    optional: Each[Annotated[str, OneOf("bottom", "right", "top", "left")]] = ()

    @model_validator(mode="after")
    def _has_its_sizes(self) -> "Shape":
        sizes = weld_lines.SHAPES[self.name]
        if self.model_fields_set - {"name", "optional"} != set(sizes):
            raise ValueError(f"a {self.name} takes {' and '.join(sizes)}")
        if stray := set(self.optional) - set(self.welds):
            raise ValueError(f"a {self.name} has no {min(stray)} weld")
        return self

    @property
    def welds(self) -> dict[str, Weld]:
        return weld_lines.shape(self.name, self.width or 0, self.height or 0, self.diameter or 0)


class WeldGroupDesign(Spec):
    leg: Many[Leg] | None = None
    laid: Each[Text] | None = Field(None, description="The names of the optional welds that are laid")


class WeldGroupProblem(FilletProblem, LoadedProblem):
    kind: Literal["weld-group"]
    welds: tuple[WeldSpec, ...] | None = Field(None, min_length=1, max_length=limits.WELDS)
    shape: Shape | None = None
    loads: LoadCases
    thickness: Thickness | None = Field(None, description="Of the plate whose edge is welded")
    combine: Annotated[str, OneOf(*NORMAL_WEIGHT)] = "resultant"
    stress_concentration: Factor | None = Field(None, description="In fatigue; the table's worst unless given")
    design: WeldGroupDesign = Field(default_factory=WeldGroupDesign.model_construct)

    @property
    def named_welds(self) -> list[tuple[str, Weld, bool]]:
        """Each weld with its name, and whether it is optional."""
        if self.shape:
            return [(name, weld, name in self.shape.optional) for name, weld in self.shape.welds.items()]
        return [(w.name or f"weld-{i}", w.weld, w.optional) for i, w in enumerate(self.welds or (), 1)]

    @property
    def centroid(self) -> tuple[float, float]:
        """Of all the welds that are listed, so that a load does not move with the choice of welds."""
        return weld_lines.section([weld for _, weld, _ in self.named_welds])[0]

    @property
    def optional(self) -> list[str]:
        return [name for name, _, optional in self.named_welds if optional]

    def faults(self) -> Iterable[tuple[str, str]]:
        yield from self.fillet_faults(True)
        if (self.welds is None) == (self.shape is None):
            yield "welds", "give `welds` or a `shape`, and only one of them"
            return
        welds = [(f"welds[{i}]", name, weld) for i, (name, weld, _) in enumerate(self.named_welds, 1)]
        yield from ((key, f"{name!r} has zero length") for key, name, weld in welds if weld.length < SHORTEST)
        for (_, first, a), (key, second, b) in combinations([w for w in welds if w[2].length >= SHORTEST], 2):
            if first == second:
                yield key, f"the name {second!r} is used twice"
            elif weld_lines.overlap(a, b):
                yield key, f"{second!r} overlaps {first!r}; the same metal cannot count twice"
        if len(self.optional) > limits.OPTIONAL_WELDS:
            yield "welds", f"{len(self.optional)} optional welds is over the limit of {limits.OPTIONAL_WELDS}"
        for name in set(self.design.laid or ()) - set(self.optional):
            yield (
                "design.laid",
                f"{name!r} is not an optional weld; {nearest(name, self.optional or ['(there are none)'])}",
            )
        if self.stress_concentration and not self.in_fatigue:
            yield "stress_concentration", 'acts in fatigue only; set loading = "fatigue"'


class Laid:
    """The welds that are laid, under every load case."""

    def __init__(self, problem: WeldGroupProblem, optional: Sequence[str]) -> None:
        every = problem.named_welds
        self.names = [name for name, _, is_optional in every if not is_optional or name in optional]
        self.welds = [weld for name, weld, _ in every if name in self.names]
        if not self.welds:
            raise InputError("design.laid", "lays no weld at all")
        limits.within(len(self.welds) * len(problem.loads), limits.CASES_TIMES_POINTS, "loads", "cases times welds")
        self.centroid, self.inertia = weld_lines.section(self.welds)
        x, y = problem.centroid
        self.load = problem.loads.about(x, y).moved(self.centroid[0] - x, self.centroid[1] - y)
        if key := load_cases.first_case(
            self.inertia.collinear and statics.bends_about_own_line(self.load, self.inertia)
        ):
            raise InputError(
                key, "bends a straight weld about its own line, where it has no strength; add a weld beside it"
            )
        self._peaks: dict[str, Peak] = {}

    def peak(self, combine: str) -> Peak:
        if combine not in self._peaks:
            self._peaks[combine] = (
                weld_lines.principal_peak(self.welds, self.load)
                if combine == "principal"
                else weld_lines.peak(self.welds, self.load, NORMAL_WEIGHT[combine])
            )
        return self._peaks[combine]

    def force(self, combine: str, factor: float) -> Num:
        _, case, x, y = self.peak(combine)
        inertia = self.inertia.named(("L", "mm", "Length of weld"), "mm³")
        force = weld_group.combined_force(self.load.case(case, factor), inertia, x, y, combine)
        symbol = {"max-shear": "f", "resultant": "fr", "principal": "f1"}[combine]
        return named(symbol, force, "N/mm", f"Peak force per unit length, load case {case + 1}")


class WeldGroupModel(Model[WeldGroupProblem]):
    def __init__(self, problem: WeldGroupProblem, cache: Cache | None = None) -> None:
        super().__init__(problem, cache)
        self._laid: dict[tuple[str, ...], Laid] = {}

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        return self.problem.idle_fillet_keys()

    def laid(self, optional: tuple[str, ...]) -> Laid:
        if optional not in self._laid:
            self._laid[optional] = Laid(self.problem, optional)
        return self._laid[optional]

    def _group(self, laid: Laid, leg: Num, factor: float) -> WeldGroup:
        problem, concentration = self.problem, self.problem.stress_concentration
        force = laid.force(problem.combine, factor)
        by_resultant, pulled = problem.combine == "resultant", problem.strength("tension")
        return WeldGroup(
            named("s", leg, "mm", "Leg"),
            named("t", problem.thickness, "mm", "Plate thickness"),
            [named("l", length, "mm", "A continuous run") for length in weld_lines.straight_runs(laid.welds)],
            force,
            force if by_resultant else laid.force("resultant", factor),
            force if by_resultant or not pulled else laid.force("principal", factor),
            problem.fillet_stress("shear", "parallel-fillet", concentration),
            problem.fillet_stress("tension", "parallel-fillet", concentration) if pulled else None,
            problem.allowed("plate", "σp"),
            bool(laid.inertia.collinear),
            fatigue_stresses=problem.fatigue_stresses("fillet", "shear"),
        )

    def _items(self, laid: Laid, leg: Num) -> list[Item]:
        welds = zip(laid.names, laid.welds, strict=True)
        fillets_laid = [pricing.fillet(self.shop, f"Fillet {name}", leg, weld.length) for name, weld in welds]
        return fillets_laid + pricing.member(self.problem.thickness)

    def assess(self, design: WeldGroupDesign, factor: float = 1.0) -> Assessment:
        problem, leg = self.problem, design.singles("design", "leg")["leg"]
        if problem.optional and design.laid is None:
            raise InputError("design.laid", "is missing; list the optional welds that are laid, or give []")
        optional = tuple(name for name in problem.optional if name in (design.laid or ()))
        laid = self.laid(optional)
        group, throat = self._group(laid, leg, factor), plain(fillets.throat(leg))
        peak, (cx, cy) = laid.peak(problem.combine), laid.centroid
        results = {
            "required_leg": weld_group.required_leg(group),
            "max_shear": laid.peak("max-shear").value * factor / throat,
            "max_resultant": laid.peak("resultant").value * factor / throat,
            "max_normal": laid.peak("principal").value * factor / throat,
            **load_cases.worst_case(problem.loads, peak.case),
            "peak_at": (cx + peak.x, cy + peak.y),
            "centroid": laid.centroid,
            "weld_length": laid.inertia.amount,
            "polar_moment": laid.inertia.polar * throat,
        }
        notes = problem.stress_notes() + load_cases.centroid_note(problem.loads, "all the welds that are listed")
        if problem.in_fatigue and not problem.stress_concentration:
            notes.append("Fatigue takes the factor for the end of a parallel fillet, the table's worst.")
        if not problem.given("combine"):
            notes.append("The stresses in the throat are combined as their resultant.")
        warnings = []
        if problem.strength("plate"):
            warnings.append(
                f"{problem.table}.plate holds only where the welds are fused; check the plate's own section."
            )
        full = {"leg": leg} | ({"laid": optional} if problem.optional else {})
        duty = load_cases.duty_of(problem.loads, factor)
        return Assessment([self.section(group)], full, results, self._items(laid, leg), duty, notes, warnings)

    def _selections(self) -> list[tuple[str, ...]]:
        optional, pinned = self.problem.optional, self.problem.design.laid
        if pinned is not None:
            return [tuple(name for name in optional if name in pinned)]
        every = [chosen for count in range(len(optional) + 1) for chosen in combinations(optional, count)]
        return every if len(optional) < len(self.problem.named_welds) else every[1:]

    def screen(self, query: Query) -> list[Options]:
        problem, sieve, selections = self.problem, Sieve(query), self._selections()
        work = len(selections) * len(problem.named_welds) * len(problem.loads)
        limits.within(work, limits.CASES_TIMES_POINTS, "loads", "cases times welds times choices of welds")
        legs = self.shop.legs(problem.design.leg)
        self.laid(selections[-1])  # what even the most welds cannot carry is refused with its reason
        for optional in selections:
            try:
                laid = self.laid(optional)
            except InputError:
                continue
            if sieve.within_bound(items := self._items(laid, legs)).any():
                group = self._group(laid, legs, query.factor)
                sieve.add([self.section(group)], items, {"leg": legs, "laid": optional})
        return sieve.options()

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        for optional in self._selections():
            label = f"with {', '.join(optional)}" if optional else "no optional welds"
            yield label, self.problem.with_design({"laid": optional})

    def steps(self) -> Steps:
        return {"leg": self.shop.legs(None).tolist()}
