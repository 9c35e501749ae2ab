"""The bolts of a cover under fluctuating pressure: count, thread and grade."""

import math
from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from constraints.handbook import bolts
from constraints.handbook.cover import Cover
from constraints.mechanics.stresses import Stresses
from constraints.working import Num, named, plain
from optimizer import limits
from optimizer.joints.bolted.clamp import SHEAR_YIELD, ClampProblem, Preload, grade_alternatives
from optimizer.joints.bolted.sizes import BoltChoice, BoltSizes, sizes_in_stock
from optimizer.problem.base import Duty, Problem, Share
from optimizer.problem.fields import Factor, Many, Measure, OneOf
from optimizer.problem.idle import Idle, idle
from optimizer.search.model import Assessment, Model, Steps
from optimizer.search.options import Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve

ENDURANCE_RATIO = 0.25
"""Over the ultimate strength, when none is given: half of it for a polished bar, halved for size, surface and load."""

Circle = Annotated[float, Measure("mm", 20, 20_000)]
InDiameters = Annotated[float, Measure("", 1.5, 50)]


class CoverDesign(BoltChoice):
    count: Many[Annotated[int, Measure("", 3, limits.FASTENERS, whole=True)]] | None = None


class CoverProblem(ClampProblem):
    kind: Literal["bolted-cover"]
    bore: Circle
    bolt_circle: Circle
    pressure: Annotated[float, Measure("MPa", 0.005, 200)]
    min_pressure: Annotated[float, Measure("MPa", 0, 200)] = 0.0
    preload: Preload = "fluid-tight"
    criterion: Annotated[str, OneOf("soderberg", "goodman", "gerber")] = "soderberg"
    stress_concentration: Factor | None = None
    safety_factor: Factor
    spacing: tuple[InDiameters, InDiameters] = Field((3.0, 6.0), description="Least and greatest, in bolt diameters")
    design: CoverDesign = Field(default_factory=CoverDesign.model_construct)

    def share_of_load(self, key: str) -> Share | None:
        if key != "pressure" or self.pressure == self.min_pressure:
            return None
        return Share.PART if self.min_pressure else Share.WHOLE

    def faults(self) -> Iterable[tuple[str, str]]:
        yield from self.clamp_faults()
        if self.min_pressure > self.pressure:
            yield "min_pressure", "is above `pressure`"
        if self.bolt_circle <= self.bore:
            yield "bolt_circle", "is not larger than the bore"
        if self.spacing[0] > self.spacing[1]:
            yield "spacing", "lists the least first"
        material = self.material
        if not self.graded and not material.ultimate and (self.criterion != "soderberg" or not material.endurance):
            yield "material.ultimate", "is missing"


class CoverModel(Model[CoverProblem]):
    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        problem = self.problem
        yield from problem.idle_clamp_keys()
        if problem.min_pressure == problem.pressure:
            yield from idle("the pressure is steady", "stress_concentration", "material.endurance")
        if problem.criterion == "soderberg" and problem.material.endurance:
            yield Idle("material.ultimate", "Soderberg's line reads the yield and the endurance limit only")

    def _cover(self, sizes: BoltSizes, count: Num, factor: float) -> Cover:
        problem, material = self.problem, self.problem.material
        ultimate = named("Su", material.ultimate or sizes.ultimate, "MPa", "Ultimate strength")
        strength = named("Sy", material.yield_strength or sizes.yield_strength, "MPa", "Yield strength")
        clamp = problem.clamp(sizes)
        shear = named("τ", SHEAR_YIELD * strength / clamp.safety_factor, "MPa", "Allowable stress in shear")
        return Cover(
            clamp=clamp,
            stresses=Stresses(None, shear, None),
            proof=sizes.proof,
            engagement=named("h", problem.engagement, "mm", "Length of thread engaged"),
            tapped_shear=problem.tapped_shear(SHEAR_YIELD),
            by_material=not problem.graded,
            hole=sizes.hole,
            nut=sizes.nut,
            count=named("n", count, "", "Bolts"),
            bore=named("D", problem.bore, "mm", "Bore"),
            bolt_circle=named("Db", problem.bolt_circle, "mm", "Bolt circle"),
            pressure=named("P", problem.pressure * factor, "MPa", "Greatest pressure"),
            min_pressure=named("P_min", problem.min_pressure * factor, "MPa", "Least pressure"),
            criterion=problem.criterion,
            safety_factor=clamp.safety_factor,
            stress_concentration=named(
                "kf", problem.stress_concentration or sizes.fatigue_factor, "", "Stress concentration in fatigue"
            ),
            yield_strength=strength,
            ultimate=ultimate,
            endurance=named("Se", material.endurance or ENDURANCE_RATIO * ultimate, "MPa", "Endurance limit"),
            spacing_range=problem.spacing,
        )

    def assess(self, design: CoverDesign, factor: float = 1.0) -> Assessment:
        problem = self.problem
        count, sizes = design.singles("design", "count")["count"], BoltSizes.given(design, problem.graded)
        cover = self._cover(sizes, count, factor)
        results = {key: getattr(cover, key) for key in ("mean_stress", "stress_amplitude", "peak_stress", "spacing")}
        results |= {
            "safety_factor": 1 / cover.damage if np.all(cover.damage) else None,
            "max_tension_force": cover.pull,
        }
        results |= {"preload": cover.clamp.preload or 0.0, "hole": plain(sizes.hole)}
        if problem.tapped:
            results["required_engagement_length"] = bolts.required_engagement(cover)
        notes = problem.clamp_notes()
        defaults = {
            "min_pressure": "The pressure falls to zero in each cycle.",
            "criterion": "Fatigue is judged by Soderberg's line.",
            "stress_concentration": f"The thread's fatigue factor is {sizes.fatigue_factor:g}, the top of its range.",
        }
        notes += [note for key, note in defaults.items() if not problem.given(key)]
        if problem.material.endurance is None:
            notes.append(
                f"The endurance limit is an estimate, {ENDURANCE_RATIO} of the ultimate; give material.endurance."
            )
        sections, items = ([self.section(cover)], sizes.items(self.shop, problem.grip, count))
        duty = Duty("rated_pressure", problem.pressure, "MPa")
        return Assessment(sections, sizes.design | {"count": count}, results, items, duty, notes)

    def screen(self, query: Query) -> list[Options]:
        problem, sieve = self.problem, Sieve(query)
        sizes = BoltSizes.candidates(self.shop, problem.design, problem.graded)
        touching = math.ceil(math.pi * problem.bolt_circle / sizes.major.min())
        counts = np.unique(problem.design.count or range(3, min(touching, limits.FASTENERS) + 2))
        counts = counts[counts <= limits.FASTENERS][:, None]
        sections = [self.section(self._cover(sizes, counts, query.factor))]
        sieve.add(sections, sizes.items(self.shop, problem.grip, counts), sizes.choice | {"count": counts})
        return sieve.options()

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        return grade_alternatives(self.problem, self.shop) if self.problem.graded else super().alternatives()

    def steps(self) -> Steps:
        return sizes_in_stock(self.shop) | {"count": 1}
