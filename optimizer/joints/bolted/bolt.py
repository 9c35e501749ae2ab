"""One bolt, or several that share a load equally."""

from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from constraints.working import Num, named
from optimizer.joints.bolted.clamp import grade_alternatives
from optimizer.joints.bolted.sizes import BoltChoice, BoltSizes, sizes_in_stock
from optimizer.joints.bolted.static import LoadedBoltProblem
from optimizer.problem import pricing
from optimizer.problem.base import Duty, Problem, Share
from optimizer.problem.fields import Count, Many, Measure
from optimizer.problem.idle import Idle
from optimizer.problem.pricing import Item
from optimizer.search.feasibility import Section
from optimizer.search.model import Assessment, Model, Steps
from optimizer.search.options import Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve

Load = Annotated[float, Measure("N", 10, 1e9, or_zero=True)]


class BoltDesign(BoltChoice):
    count: Many[Count] | None = Field(None, description="One bolt unless counts are listed")


class BoltProblem(LoadedBoltProblem):
    kind: Literal["bolt"]
    tension: Load = Field(0.0, description="On all the bolts together")
    shear: Load = Field(0.0, description="On all the bolts together")
    design: BoltDesign = Field(default_factory=BoltDesign.model_construct)

    def share_of_load(self, key: str) -> Share | None:
        return (Share.PART if self.tension and self.shear else Share.WHOLE) if key in ("tension", "shear") else None

    def faults(self) -> Iterable[tuple[str, str]]:
        if not (self.tension or self.shear or self.tightening_torque) and self.preload == "none":
            yield "tension", "is missing; give a tension, a shear or a preload"
        yield from self.bolt_faults(self.tension > 0, self.shear > 0)


class BoltModel(Model[BoltProblem]):
    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        return self.problem.idle_bolt_keys(self.problem.tension > 0, self.problem.shear > 0)

    def _build(self, sizes: BoltSizes, count: Num, factor: float) -> tuple[list[Section[Any]], list[Item]]:
        problem, number = self.problem, named("n", count, "", "Bolts")
        pull = named("T", named("ΣT", problem.tension * factor, "N", "Tension") / number, "N", "Pull on one bolt")
        shear = named("V", named("ΣV", problem.shear * factor, "N", "Shear") / number, "N", "Shear on one bolt")
        items = sizes.items(self.shop, problem.grip, count) + pricing.member(problem.thickness)
        return [self.section(problem.bolt(sizes, [(pull, shear)]))], items

    def assess(self, design: BoltDesign, factor: float = 1.0) -> Assessment:
        problem = self.problem
        sizes = BoltSizes.given(design, problem.graded, problem.fitted)
        count = design.singles("design", variables=["count"])["count"] or 1
        sections, items = self._build(sizes, count, factor)
        duty = Duty("capacity", np.hypot(problem.tension, problem.shear), "N")
        whole = Assessment(sections, sizes.design | {"count": count}, {}, items, duty)
        problem.describe(whole, sections[0].subject)
        return whole

    def screen(self, query: Query) -> list[Options]:
        problem, sieve = self.problem, Sieve(query)
        sizes = BoltSizes.candidates(self.shop, problem.design, problem.graded, problem.fitted)
        counts = np.unique(problem.design.count or 1)[:, None]
        sieve.add(*self._build(sizes, counts, query.factor), sizes.choice | {"count": counts})
        return sieve.options()

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        if self.problem.graded:
            return grade_alternatives(self.problem, self.shop)
        counts = self.problem.design.count or (1,)
        return ((f"{n} bolt{'s' * (n > 1)}", self.problem.with_design({"count": n})) for n in counts)

    def steps(self) -> Steps:
        return sizes_in_stock(self.shop) | {"count": 1}
