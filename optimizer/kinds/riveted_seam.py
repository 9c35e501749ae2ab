"""A straight riveted seam in plate of a given thickness."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from catalogs import riveting
from constraints import seam_rules
from constraints.rule import Rule
from constraints.rulesets.ibr_handbook import DOUBLE_SHEAR, IBR_HANDBOOK
from constraints.seam import JOINTS, Pattern, Seam
from constraints.working import Num, named
from optimizer import pricing
from optimizer.errors import InputError
from optimizer.fields import DoubleShear, Many, Measure, OneOf, Size, Thickness
from optimizer.kinds import handbook_route, seams
from optimizer.kinds.strengths import Strengths, StressedProblem
from optimizer.model import Assessment, Duty, Idle, Model, Problem
from optimizer.pricing import Item
from optimizer.sieve import Sieve
from optimizer.space import Choice, Options, Query, Section

_ADVICE = (seam_rules.proportion, seam_rules.caulking)


class SeamWithRivet(seams.SeamDesign):
    rivet: Many[Size] | None = None
    hole: Many[Size] | None = None


class SeamProblem(StressedProblem):
    kind: Literal["riveted-seam"]
    objective: Annotated[str, OneOf("cost", "mass", "efficiency")] = "cost"
    thickness: Thickness
    load_per_length: Annotated[float, Measure("N/mm", 2, 100_000)] | None = None
    length: Annotated[float, Measure("mm", 100, 100_000)] = Field(1000.0, description="The length that is priced")
    rules: Annotated[str, OneOf("ibr-handbook", "none")] = "ibr-handbook"
    double_shear: DoubleShear = DOUBLE_SHEAR
    allowable: Strengths | None = None
    ultimate: Strengths | None = None
    design: SeamWithRivet = Field(default_factory=SeamWithRivet.model_construct)

    def faults(self) -> Iterable[tuple[str, str]]:
        return self.stress_faults("tension", "shear")

    def model(self) -> "SeamModel":
        return SeamModel(self)


class SeamModel(Model[SeamProblem]):
    rivet_table = "boiler-rivets"
    has_handbook_route = True
    not_covered = ("Bending of a lap or single-strap joint, friction and fatigue are not covered.",)

    def __init__(self, problem: SeamProblem) -> None:
        super().__init__(problem)
        self.rule_set, self.spaced = problem.rules, problem.rules != "none"
        self.statement = IBR_HANDBOOK.statement if self.spaced else "Strength alone is checked, under no code."

    @property
    def objective(self) -> str:
        return "efficiency" if self.problem.load_per_length is None else self.problem.objective

    @property
    def rules(self) -> Sequence[Rule]:
        if self.spaced:
            return (*seam_rules.STRENGTH_RULES, seam_rules.min_hole, *seam_rules.SPACING_RULES)
        room = () if self.problem.design.pitch else (seam_rules.room_for_heads,)
        return (*seam_rules.STRENGTH_RULES, *seam_rules.UNSPACED_RULES, *room, *_ADVICE)

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        pins = self.problem.design
        yield from seams.idle_keys(pins, "design")
        if seams.in_single_shear(pins.joint or JOINTS):
            yield Idle("double_shear", "the rivets are in single shear")

    def catalogs_read(self) -> set[str]:
        plates = {"plates"} if seams.derives_straps(self.problem.design, JOINTS) else set()
        return {"rivet_lengths"} | plates | self.shop.read_for_rivets(self.problem.design)

    def _build(
        self,
        pattern: Pattern,
        sizes: seams.Sizes,
        pitch: Num,
        pins: SeamWithRivet,
        factor: float,
        from_stock: bool = False,
    ) -> tuple[Seam, list[Item]]:
        problem = self.problem
        double_shear = named("k", problem.double_shear, "", "Double-shear factor")
        seam = seams.lay_out(self.shop, pattern, sizes, pitch, pins, problem.stresses(), double_shear, from_stock)
        items = pricing.member(problem.thickness) + seams.seam_items(self.shop, seam, problem.length)
        if problem.load_per_length:
            load = named("w", problem.load_per_length * factor, "N/mm", "Load per unit length")
            seam.load = named("F", load * seam.pitch, "N", "Load on one pitch")
        return seam if self.spaced else seams.as_given(seam, pins), items

    def assess(self, design: SeamWithRivet, factor: float = 1.0) -> Assessment:
        problem, notes = self.problem, list[str]()
        pattern, pitch = seams.given_pattern(design, "design", notes)
        one = design.singles("design", variables=["rivet", "hole"])
        rivet = self.shop.rivet(one["rivet"], one["hole"])
        seam, items = self._build(pattern, seams.Sizes.of(self.shop, problem.thickness, rivet), pitch, design, factor)
        notes += [rivet.note] if rivet.note else []
        notes += seams.derived_note(
            "The seam has" if self.spaced else "The seam is taken to have",
            design,
            len(pattern.rows),
            pattern.joint != "lap",
        )
        if not problem.given("double_shear") and pattern.straps_through(len(pattern.rows)) == 2:
            notes.append(f"A rivet in double shear carries {DOUBLE_SHEAR} times single shear.")
        if not problem.given("length"):
            notes.append(f"The cost is that of a seam {problem.length:g} mm long.")
        results = seams.strength_results(seam) | {"strength_per_length": seam.strength / seam.pitch}
        duty = Duty("strength_per_length", problem.load_per_length, "N/mm")
        sections = [Section(problem.kind, self.rules, seam)]
        return Assessment(sections, rivet.design | seams.design_of(seam), results, items, duty, notes)

    def screen(self, query: Query) -> list[Options]:
        problem, pins, sieve = self.problem, self.problem.design, Sieve(query)
        if problem.given("objective") and problem.objective != self.objective:
            raise InputError("load_per_length", f"is missing; the least {problem.objective} needs a load")
        rivets = self.shop.rivets(pins.rivet, pins.hole)
        sizes = seams.Sizes.product(self.shop, np.array([problem.thickness]), rivets)
        diameters = np.array([rivet.diameter for rivet in rivets], object)
        for pattern in seams.patterns(pins, JOINTS):
            for which, pitch in seams.candidates(pattern, sizes, pins, query, self.spaced):
                seam, items = self._build(pattern, sizes.take(which), pitch, pins, query.factor, from_stock=self.spaced)
                choice = {"rivet": diameters[which], "hole": seam.hole} | seams.choice_of(pattern, pitch)
                sieve.add([Section(problem.kind, self.rules, seam)], items, choice, seam.efficiency)
        return sieve.options()

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        for label, choice in seams.alternatives(self.problem.design, JOINTS):
            yield label, self.problem.with_design(choice)

    def handbook_route(self) -> Iterator[Choice]:
        """The plate is given, so where the procedure would take the next plate it takes one more row."""
        problem = self.problem
        stresses, rivets = problem.stresses(), self.shop.rivets(None, None)
        rivet = handbook_route.rivet_for(rivets, problem.thickness, stresses, problem.double_shear)
        for rows, pattern in handbook_route.PATTERNS.items():
            if rows >= riveting.rows_by_thickness(problem.thickness):
                seam = handbook_route.seam_for(pattern, problem.thickness, rivet.hole, stresses, problem.double_shear)
                yield rivet.design | seam

    def ladders(self) -> dict[str, Sequence[Any] | int]:
        return {"rivet": [rivet.diameter for rivet in self.shop.rivets(None, None)], "pitch": 1}


_SPACED = (*seam_rules.STRENGTH_RULES, seam_rules.min_hole, *seam_rules.SPACING_RULES)
RULE_LISTS = {
    "riveted-seam": (
        *_SPACED,
        seam_rules.holes_clear,
        seam_rules.heads_clear.as_advice(),
        seam_rules.room_for_heads,
        *_ADVICE,
    )
}
