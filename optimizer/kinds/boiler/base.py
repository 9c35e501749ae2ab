"""What riveted and welded shells have in common."""

from collections.abc import Iterator, Sequence
from itertools import starmap

from optimizer.kinds import seams
from optimizer.kinds.boiler.problem import BoilerDesign, BoilerProblem
from optimizer.model import Duty, Idle, Model, Problem


class Boiler(Model[BoilerProblem]):
    rivet_table = "boiler-rivets"

    def __init__(self, problem: BoilerProblem) -> None:
        super().__init__(problem)
        self.code = problem.rule_set
        self.rule_set, self.statement = self.code.name, self.code.statement
        self.not_covered, self.units, self.designs = self.code.not_covered, self.code.units, self.code.designs

    @property
    def parts(self) -> Sequence[str]:
        return ("plate", "shell", "longitudinal", "end", "middle")

    @property
    def duty(self) -> Duty:
        return Duty("rated_pressure", self.problem.pressure, "MPa")

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        problem = self.problem
        if not problem.telescoped:
            yield Idle("diameter_of", "no lapped courses share the diameter")
        yield from starmap(Idle, self.code.idle_keys(problem.materials, problem.welded).items())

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
        pins = riveted.design.longitudinal or seams.NO_PINS
        for label, choice in seams.alternatives(pins, problem.searched_joints):
            yield label, riveted.with_design({"longitudinal": choice})
        if self.code.welded_rules and problem.objective != "efficiency":
            yield "welded", welded
