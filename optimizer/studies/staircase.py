"""The optimum along a load or a price, found step by step and not point by point.

As a load grows, designs only drop out. So the optimum stays the optimum for as long as it passes.
Cost is linear in a price. So a design that is the optimum at two prices is the optimum between them.
"""

import functools
from collections import deque
from collections.abc import Hashable, Iterator
from copy import copy
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from constraints.mechanics.statics import Array
from constraints.rule import Check, MissingInputError, Role, Status, all_met, need, not_checked, utilisation_of
from constraints.working import Num
from optimizer.problem.base import Problem
from optimizer.problem.pricing import Item
from optimizer.search.cache import Cache
from optimizer.search.capacity import load_factor
from optimizer.search.engines import Found
from optimizer.search.model import Assessment, Model, Staircase
from optimizer.search.query import Query
from optimizer.studies import solve
from optimizer.studies.outcome import Outcome, tidy
from optimizer.studies.rows import Row, Run, row_from, row_of
from optimizer.studies.verify import costs, nonlinear_utilisation, results_with_capacity, warnings_of


class _Varying(NamedTuple):
    """A check whose figures differ from load to load."""

    place: int
    utilisation: Array
    met: Any


def _checks(assessment: Assessment, count: int) -> tuple[list[Check], list[_Varying]]:
    """Every rule at every load. One that reads the load stands in the first list as if it passed."""
    checks: list[Check] = []
    varying = []
    for section in assessment.sections:
        for rule in section.rules:
            try:
                bounds = rule.bounds(need(None if section.missing else section.subject, section.missing or ""))
            except MissingInputError as missing:
                checks += not_checked([rule], missing.key, section.prefix)
                continue
            if bounds and isinstance(met := all_met(bounds), np.ndarray):
                varying.append(_Varying(len(checks), np.broadcast_to(utilisation_of(bounds), count), met))
                checks.append(Check(section.prefix + rule.id, rule, "pass"))
            elif bounds and (rule.role.carries_load or not met):
                status: Status = "pass" if met else "fail" if rule.binding else "advisory"
                checks.append(Check(section.prefix + rule.id, rule, status, utilisation=utilisation_of(bounds)))
    return checks, varying


def _plain(value: Any, count: int) -> Any:
    if isinstance(value, dict):
        return {key: _plain(entry, count) for key, entry in value.items()}
    return value[:count] if isinstance(value, np.ndarray) and value.ndim == 1 else tidy(value)


class _AlongLoad:
    def __init__(self, model: Model[Any], key: str, loads: Array, query: Query) -> None:
        self.model, self.key, self.loads, self.query = model, key, loads, query
        self._idle: dict[Hashable, list[str]] = {}

    def _assess(self, design: Any, start: int, end: int, factor: Num = 1.0) -> Assessment:
        problem, its_factor = self.model.problem.under_loads(self.key, self.loads[start:end])
        model = copy(self.model)  # it keeps what it has worked out
        model.problem = problem
        return model.assess(design, its_factor * factor)

    def _idle_warnings(self, items: list[Item]) -> list[str]:
        paid = frozenset(key for item in items for key in item.amounts)
        if paid not in self._idle:
            self._idle[paid] = self.model.idle_warnings(items, searched=True)
        return self._idle[paid]

    def verified(self, found: Found, start: int, end: int) -> list[Run]:
        """The rows from `start` on at which this design passes every rule, up to `end`."""
        design = self.model.problem.with_design(found.choice).design
        whole = self._assess(design, start, end)
        checks, varying = _checks(whole, end - start)
        passing = np.full(end - start + 1, all(check.status != "fail" for check in checks))
        passing[-1] = False
        for each in varying:
            passing[:-1] &= each.met | (not checks[each.place].rule.binding)
        if not (count := int(passing.argmin())):
            return []
        cost = costs(whole.items, whole.extra_costs)
        solve.assert_agreed(found, [], cost["total"])

        loaded = [i for i, c in enumerate(checks) if c.rule.role.carries_load and c.status == "pass"]
        by_place = {each.place: each.utilisation[:count] for each in varying}
        used = np.empty((len(loaded), count))
        for of_rule, place in zip(used, loaded, strict=True):
            of_rule[:] = by_place.get(place, checks[place].utilisation)
        is_linear = np.array([checks[place].rule.role is Role.STRENGTH for place in loaded])
        linear, nonlinear = (used[rows].max(axis=0, initial=0.0) for rows in (is_linear, ~is_linear))
        factor = load_factor(
            linear, nonlinear, lambda f: nonlinear_utilisation(self._assess(design, start, start + count, f))
        )
        whole.duty = whole.duty._replace(value=_plain(whole.duty.value, count))
        summary = {"status": "optimal", "cost": cost, "governing": None, "design": tidy(whole.design)}
        row = row_from(summary | {"results": _plain(results_with_capacity(whole, factor), count)}, ())

        advice = [each for each in varying if not checks[each.place].rule.binding]
        states = np.array([used.argmax(axis=0), *(each.met[:count] for each in advice)])
        runs = []
        for first, last in pairwise([0, *((states[:, 1:] != states[:, :-1]).any(axis=0).nonzero()[0] + 1), count]):
            for each in advice:
                checks[each.place] = replace(checks[each.place], status="pass" if each.met[first] else "advisory")
            warnings = (*whole.warnings, *warnings_of(checks), *self._idle_warnings(whole.items))
            own: Row = (
                {k: v[first:last] for k, v in row.items() if isinstance(v, np.ndarray)} if last - first < count else {}
            )
            own |= {"governing": checks[loaded[states[0, first]]].id, "warnings": " ".join(warnings) or None}
            runs.append(Run(np.arange(start + first, start + last), row | own))
        return runs

    def _search(self, point: int) -> Found | None:
        problem, factor = self.model.problem.under_loads(self.key, self.loads[point].item())
        model = self.model if problem is self.model.problem else problem.model(self.model.cache)
        return next(iter(model.search(replace(self.query, factor=factor))), None)

    def runs(self) -> Iterator[Run]:
        model, start, count = self.model, 0, len(self.loads)
        steps = deque(model.lower_steps(self.query, self.loads) if isinstance(model, Staircase) else ())
        while start < count:
            while steps and steps[0][0] <= start:
                steps.popleft()
            runs = self.verified(steps[0][1], start, steps[0][0]) if steps else []
            if not runs and (found := self._search(start)):
                runs = self.verified(found, start, count)
            if not runs:
                return
            yield from runs
            start = runs[-1].points[-1] + 1


def along_load(problem: Problem, key: str, loads: Array, query: Query, cache: Cache) -> list[Run]:
    """For loads that rise in size from the problem's own, up to the first that has no design."""
    model = solve.model_of(problem, (), cache)
    with np.errstate(divide="ignore", invalid="ignore"):
        return list(_AlongLoad(model, key, loads, replace(query, objective=model.objective)).runs())


def beyond_the_last_step(outcome: Outcome, loads: Array) -> Row:
    """For a whole load that rises from that of a problem with no design: the highest that can be met is the same."""
    row = row_of(outcome)
    if factor := outcome.results.get("highest_load_factor"):
        row["results.highest_load_factor"] = factor * (loads[0] / loads)
    return row


def along_price(problem: Problem, price: str, values: Array, query: Query, cache: Cache) -> list[Run]:
    """For rising prices above zero. No rule reads a price, so one check of a design holds for its whole step."""

    @functools.cache
    def best(point: int) -> Outcome:
        prices = problem.prices.model_copy(update={price: values[point].item()})
        return solve.design(problem.model_copy(update={"prices": prices}), query, False, False, cache)

    def starts(low: int, high: int) -> list[int]:
        """Of the steps that begin after `low`, up to `high`."""
        if best(low).choice == best(high).choice:
            return []
        return [high] if high == low + 1 else starts(low, (low + high) // 2) + starts((low + high) // 2, high)

    runs = []
    for start, end in pairwise([0, *starts(0, len(values) - 1), len(values)]):
        outcome = best(start)
        items = [replace(item, prices={**item.prices, price: values[start:end]}) for item in outcome.items]
        cost = {f"cost.{key}": value for key, value in costs(items, {}).items() if key in outcome.cost}
        runs.append(Run(np.arange(start, end), row_of(outcome) | cost))
    return runs
