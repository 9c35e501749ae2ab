"""The plain check: every rule on one design. Every answer of the search passes through it."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from constraints.rule import Check, Role, check, not_checked
from constraints.working import TOLERANCE, Term, recording
from optimizer.errors import InputError, nearest
from optimizer.problem.pricing import totals
from optimizer.search.model import Assessment, Model
from optimizer.search.query import OwnRule
from optimizer.studies.outcome import Outcome, flatten, tidy

ILLUSTRATIVE = "Prices not given are illustrative and have no currency."


class Advice(str):
    """A warning that an advisory rule is not met."""


def known_parts(model: Model[Any], own: Iterable[OwnRule]) -> None:
    """A rule for a part that the joint lacks would never be applied, so it is refused."""
    for part, rule in own:
        if part not in model.parts:
            cause = f"a {model.problem.kind} has no part {part!r}; {nearest(part, model.parts)}"
            raise InputError(f"rule {rule.id}", cause)


def _checks(assessment: Assessment, own: Sequence[OwnRule], role: Role | None = None) -> list[Check]:
    checks = []
    for section in assessment.sections:
        rules = [*section.rules, *(rule for part, rule in own if part == section.part)]
        rules, prefix = [r for r in rules if r.role is role] if role else rules, section.prefix
        checks += (
            not_checked(rules, section.missing, prefix) if section.missing else check(rules, section.subject, prefix)
        )
    return checks


def _worst(checks: Iterable[Check], role: Role) -> float:
    return max((c.utilisation or 0.0 for c in checks if c.rule.role is role), default=0.0)


def load_factor(checks: Sequence[Check], nonlinear_at: Callable[[float], float]) -> float | None:
    """The factor on the external load at which the first strength rule is reached; None if none ever is."""
    linear, nonlinear = _worst(checks, Role.STRENGTH), _worst(checks, Role.NONLINEAR)
    ceiling = 1 / linear if linear else math.inf
    if not nonlinear:
        return ceiling if linear else None
    high = min(ceiling, 1 / nonlinear)
    low, reached = 0.0, nonlinear_at(high)
    while reached < 1 - TOLERANCE / 10:
        if high == ceiling or high > 1e12:
            return ceiling if linear else None
        low, high = high, min(high * 4, ceiling)
        reached = nonlinear_at(high)
    if reached <= 1 + TOLERANCE / 10:
        return high
    if low == 0 and nonlinear_at(0) >= 1:
        return 0.0

    from scipy.optimize import brentq

    return float(brentq(lambda factor: nonlinear_at(factor) - 1, low, high, xtol=1e-14, rtol=1e-12))


def _governing(checks: Sequence[Check]) -> str | None:
    failing = [c for c in checks if c.status == "fail"]
    passing = [c for c in checks if c.status == "pass" and c.rule.binding]
    among = failing or [c for c in passing if c.rule.role.carries_load] or passing
    return max(among, key=lambda c: c.utilisation or 0.0).id if among else None


def _warnings(checks: Sequence[Check]) -> list[str]:
    warnings: list[str] = [Advice(f"Advisory not met: {c.title} ({c.id}).") for c in checks if c.status == "advisory"]
    unchecked = [c.id for c in checks if c.status == "not-checked" and c.rule.role.carries_load]
    if unchecked:
        listed = ", ".join(unchecked[:8]) + (f" and {len(unchecked) - 8} more" if len(unchecked) > 8 else "")
        warnings.append(f"Strength not checked, for want of input: {listed}.")
    return warnings


def verify(model: Model[Any], design: Any, own: Sequence[OwnRule] = (), working: bool = False) -> Outcome:
    """With `working`, the checks and results remember their formulas."""
    with recording(working):
        assessment = model.assess(design)
        checks = _checks(assessment, own)

    def nonlinear_at(factor: float) -> float:
        return _worst(_checks(model.assess(design, factor), own, Role.NONLINEAR), Role.NONLINEAR)

    duty, results = assessment.duty, assessment.results
    factor = load_factor(checks, nonlinear_at) if duty.value else None
    capacity = results.get(duty.key) if factor is None or duty.value is None else factor * duty.value
    total, mass = totals(assessment.items)
    cost = {"total": float(total + sum(assessment.extra_costs.values()))}
    for item in assessment.items:
        if item.cost or item.mass:
            cost[item.heading] = cost.get(item.heading, 0.0) + float(item.cost)
    prices = model.problem.prices
    return Outcome(
        model.problem,
        "fail" if any(c.status == "fail" for c in checks) else "pass",
        tidy(assessment.design),
        tidy(results | {duty.key: capacity, "capacity": capacity, "load_factor": factor, "mass": mass}),
        cost | assessment.extra_costs,
        _governing(checks),
        tuple(checks),
        (
            *model.rule_set.assumptions,
            *assessment.assumed,
            *([ILLUSTRATIVE] if len(prices.model_fields_set) < len(prices.keys()) else []),
        ),
        (*assessment.warnings, *_warnings(checks)),
        tuple(assessment.items),
        duty.unit,
        figures=tuple(entry for entry in flatten(results).items() if isinstance(entry[1], Term)) if working else (),
    )
