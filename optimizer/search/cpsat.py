"""A thin adapter for OR-Tools CP-SAT, which is imported only when a model is made."""

import math
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any

import numpy as np

from constraints.mechanics.statics import Array
from optimizer import progress


class NoSolutionYetError(Exception):
    """The time ran out before any solution was found."""


@dataclass(frozen=True)
class Answer:
    values: Sequence[int]
    bound: float | None
    """On the first goal, if it was not proven."""

    def chosen(self, variables: Sequence[Any]) -> int:
        return next(i for i, variable in enumerate(variables) if self.values[variable.index])


def new_model() -> Any:
    from ortools.sat.python import cp_model

    return cp_model.CpModel()


def whole(values: Array, decimals: int) -> tuple[list[int], float]:
    """Values as the integers that CP-SAT needs, and their scale: coarser only if their sum would overflow."""
    room = math.floor(math.log10(2**61 / max(float(np.abs(values).sum()), 1.0)))
    scale = 10.0 ** min(decimals, room)
    return np.rint(values * scale).astype(np.int64).tolist(), scale


def weighted(variables: Sequence[Any], weights: Iterable[int]) -> Any:
    from ortools.sat.python import cp_model

    return cp_model.LinearExpr.weighted_sum(list(variables), list(weights))


def _solve(solver: Any, model: Any) -> Any:
    """In a thread of its own, so that this one can answer Ctrl-C and stop it."""
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model)
        try:
            while not wait([solving], timeout=0.1).done:
                progress.report("Proving the best choice")
        finally:
            while not solving.done():
                solver.stop_search()
                wait([solving], timeout=0.02)
        return solving.result()


def minimise(model: Any, goals: Sequence[Any], time_limit: float | None = None, **settings: Any) -> Answer | None:
    """Minimise each goal in turn, keeping those before it at their best. None means proven infeasible."""
    from ortools.sat.python import cp_model

    solver = cp_model.CpSolver()
    # One worker and a fixed seed repeat exactly; with no gap allowed, OPTIMAL means proven.
    fixed = {"num_workers": 1, "random_seed": 1, "absolute_gap_limit": 0.0, "relative_gap_limit": 0.0}
    solver.parameters.catch_sigint_signal = False  # it would take Ctrl-C from Python, and not give it back
    for name, value in (fixed | settings).items():
        setattr(solver.parameters, name, value)
    deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
    answer = None
    for goal in goals:
        if time_limit is not None:
            solver.parameters.max_time_in_seconds = max(deadline - time.monotonic(), 0.0)
        model.minimize(goal)
        status = _solve(solver, model)
        if status == cp_model.MODEL_INVALID or (status == cp_model.INFEASIBLE and answer):
            raise RuntimeError(f"jointopt built a faulty model: {model.validate() or solver.status_name(status)}")
        if status == cp_model.INFEASIBLE:
            return None
        if status != cp_model.OPTIMAL and time_limit is None:
            raise RuntimeError(f"CP-SAT stopped early, with the status {solver.status_name(status)}")
        if status != cp_model.OPTIMAL and answer:
            break
        if status == cp_model.UNKNOWN:
            raise NoSolutionYetError
        values = list(solver.response_proto.solution)
        if status == cp_model.FEASIBLE:
            return Answer(values, solver.best_objective_bound)
        answer = Answer(values, None)
        model.add(goal <= solver.value(goal))
    return answer
