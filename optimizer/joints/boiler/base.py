"""What riveted and welded shells have in common."""

from collections.abc import Iterator
from itertools import starmap

from constraints.codes.boiler_code import BoilerCode
from optimizer.joints.boiler.problem import BoilerDesign, BoilerProblem
from optimizer.joints.riveted import seam_layout
from optimizer.problem.base import Duty, Idle, Problem
from optimizer.search.model import Model


class Boiler(Model[BoilerProblem]):
    rule_set: BoilerCode

    @property
    def duty(self) -> Duty:
        return Duty("rated_pressure", self.problem.pressure, "MPa")

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        problem = self.problem
        if not problem.telescoped:
            yield Idle("diameter_of", "no lapped courses share the diameter")
        yield from starmap(Idle, self.rule_set.idle_keys(problem.materials, problem.welded).items())

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        """Each longitudinal pattern, and the welded shell. Of the other construction only the plate stays pinned."""
        problem = self.problem
        plate = BoilerDesign.model_construct(thickness=problem.design.thickness)
        riveted, welded = (
            problem
            if problem.construction == way
            else problem.model_copy(update={"construction": way, "design": plate})
            for way in ("riveted", "welded")
        )
        pins = riveted.design.longitudinal or seam_layout.NO_PINS
        for label, choice in seam_layout.alternatives(pins, problem.searched_joints):
            yield label, riveted.with_design({"longitudinal": choice})
        if self.rule_set.welded_shell and problem.objective != "efficiency":
            yield "welded", welded
