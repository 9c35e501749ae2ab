"""A flat bar lapped on a plate, with transverse fillets, parallel fillets or both."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from constraints.handbook import fillets
from constraints.handbook.fillets import Lap
from constraints.working import Num, greatest, named, plain
from optimizer import limits
from optimizer.errors import InputError
from optimizer.joints.welded import runs
from optimizer.joints.welded.allowables import EndAllowance, FilletProblem
from optimizer.problem import pricing
from optimizer.problem.base import Duty, Problem
from optimizer.problem.catalogs import Leg
from optimizer.problem.fields import Force, Many, Measure, Spec, Thickness, Width
from optimizer.problem.idle import Idle
from optimizer.problem.pricing import Item
from optimizer.search.model import Assessment, Model, Steps
from optimizer.search.options import Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve

LEAST_LAP = 4.0
"""In thicknesses: the overlap that is priced and drawn when the parallel welds ask for no more."""

WeldCount = Annotated[int, Measure("", 0, 2, whole=True)]
Run = Annotated[float, Measure("mm", 2, 2 * limits.WELD_RUN)]


class LapDesign(Spec):
    leg: Many[Leg] | None = None
    transverse: Many[WeldCount] | None = Field(None, description="One with no parallel welds is tried only if listed")
    parallel: Many[WeldCount] | None = Field(
        None, description="One alone twists the joint, so it is tried only if listed"
    )
    length: Many[Run] | None = Field(None, description="Of each parallel weld, as laid")


class LapProblem(FilletProblem):
    kind: Literal["fillet-lap"]
    _load_keys = ("load",)
    width: Width
    thickness: Thickness
    load: Force | None = None
    end_allowance: EndAllowance = fillets.END_ALLOWANCE
    design: LapDesign = Field(default_factory=LapDesign.model_construct)

    def faults(self) -> Iterable[tuple[str, str]]:
        only_parallel = self.design.parallel is not None and 0 not in self.design.parallel
        yield from self.fillet_faults(only_parallel or not self.strength("tension"))
        if self.load is None and not (self.by_table or self.strength("plate") or self.strength("tension")):
            yield "load", f"is missing; give it, or {self.table}.tension for the plate's full strength"
        if self.design.transverse == (0,) and self.design.parallel == (0,):
            yield "design", "has neither transverse nor parallel welds"


class LapModel(Model[LapProblem]):
    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        problem, pins = self.problem, self.problem.design
        yield from problem.idle_fillet_keys()
        if pins.parallel == (0,) or (pins.parallel is None and not searched):
            yield Idle("design.length", "there are no parallel welds")
        if problem.strength("plate") and (pins.transverse == (0,) or (pins.transverse is None and not searched)):
            yield from problem.idle_strengths("there are no transverse welds", "tension")

    def _lap(self, leg: Num, transverse: int, parallel: int, length: Num, factor: float) -> Lap:
        problem = self.problem
        lap = Lap(
            named("s", leg, "mm", "Leg"),
            named("t", problem.thickness, "mm", "Plate thickness"),
            named("b", problem.width, "mm", "Plate width"),
            None,
            transverse,
            parallel,
            named("l", length, "mm", "Each parallel weld, as laid"),
            named("a", problem.end_allowance, "mm", "Allowance for starting and stopping"),
            problem.fillet_stress("tension", "transverse-fillet"),
            problem.fillet_stress("shear", "parallel-fillet"),
            problem.plate_stress("fillet"),
            problem.fillet_stress("shear", "transverse-fillet", symbol="τt"),
            fatigue_stresses=problem.fatigue_stresses("fillet", "tension", "shear"),
        )
        load = lap.plate_strength if problem.load is None else problem.load
        lap.load = named("F", load * factor, "N", "Load")
        return lap

    def _overlap(self, lap: Lap) -> Num:
        return greatest(LEAST_LAP * self.problem.thickness, plain(lap.length) if lap.parallel else 0)

    def _items(self, lap: Lap) -> list[Item]:
        problem, shop = self.problem, self.shop
        welds = (("Transverse fillet", problem.width, lap.transverse), ("Parallel fillet", lap.length, lap.parallel))
        overlap = pricing.plate(shop, "overlaps", "Lap", problem.thickness, problem.width, self._overlap(lap))
        return [
            overlap,
            *(pricing.fillet(shop, part, lap.leg, length, count) for part, length, count in welds if count),
        ]

    def assess(self, design: LapDesign, factor: float = 1.0) -> Assessment:
        problem = self.problem
        one = design.singles("design", "leg", variables=["transverse", "parallel", "length"])
        transverse, parallel = one["transverse"] or 0, one["parallel"] or 0
        if not (transverse or parallel):
            raise InputError("design.transverse", "is missing; give it or design.parallel")
        if parallel and not one["length"]:
            raise InputError("design.length", "is missing; `check` needs it for parallel welds")
        lap = self._lap(one["leg"], transverse, parallel, one["length"], factor)
        full = {"leg": one["leg"], "transverse": transverse, "parallel": parallel} | (
            {"length": one["length"]} if parallel else {}
        )
        results = {
            "load": lap.load,
            "strength": lap.weld_strength,
            "throat": fillets.throat(lap.leg),
            "overlap": self._overlap(lap),
        }
        if parallel:
            results["required_length"] = lap.required_length
        else:
            results["required_transverse_length"] = lap.load / lap.transverse_per_length + lap.end_allowance
        results["required_leg"] = lap.leg * lap.load / lap.weld_strength if lap.weld_strength else None
        notes = problem.stress_notes()
        if not problem.given("end_allowance"):
            notes.append(f"Each run loses {problem.end_allowance:g} mm to starting and stopping.")
        if problem.load is None:
            notes.append("With no load given, the joint carries the plate's full strength.")
        if transverse and not (problem.by_table or problem.strength("tension")):
            notes.append("With no allowable tension, the transverse welds work at the allowable shear.")
        sections = [self.section(lap)]
        return Assessment(sections, full, results, self._items(lap), Duty("capacity", plain(lap.load), "N"), notes)

    def _arrangements(self) -> list[tuple[int, int]]:
        problem, pins = self.problem, self.problem.design
        has_shear = problem.by_table or problem.strength("shear")
        parallels = [n for n in sorted(set(pins.parallel or (0, 2))) if has_shear or not n]
        # One end fillet alone is prised open, so it too is tried only if it is listed.
        return [(t, p) for p in parallels for t in sorted(set(pins.transverse or ((0, 1, 2) if p else (2,)))) if t or p]

    def screen(self, query: Query) -> list[Options]:
        pins, sieve = self.problem.design, Sieve(query)
        leg = self.shop.legs(pins.leg)[:, None]
        for transverse, parallel in self._arrangements():
            length = np.unique(pins.length) if pins.length and parallel else None
            if parallel and length is None:
                allowance = self.problem.end_allowance
                required = self._lap(leg, transverse, parallel, None, query.factor).required_length - allowance
                length = runs.shortest(required, leg, allowance, query) + runs.extras(query, limits.WELD_RUN)
            lap = self._lap(leg, transverse, parallel, length, query.factor)
            choice = {"leg": leg, "transverse": transverse, "parallel": parallel, "length": length}
            sieve.add([self.section(lap)], self._items(lap), choice)
        return sieve.options()

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        for transverse, parallel in self._arrangements():
            label = " and ".join(f"{n} {name}" for n, name in ((transverse, "transverse"), (parallel, "parallel")) if n)
            yield label, self.problem.with_design({"transverse": transverse, "parallel": parallel})

    def steps(self) -> Steps:
        return {"leg": self.shop.legs(None).tolist(), "length": 1, "transverse": (0, 1, 2), "parallel": (0, 2)}
