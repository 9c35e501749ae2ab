"""Every key that is given either acts, or draws a warning that names it."""

from collections.abc import Iterable, Iterator
from typing import Any

from optimizer.model import Idle, Model, Problem
from optimizer.pricing import Item


def _of_stock(model: Model[Any], bill: Iterable[Item]) -> Iterator[Idle]:
    problem, paid = model.problem, {price for item in bill for price in item.prices}
    read = model.catalogs_read() | {price.removeprefix("catalogs.") for price in paid}
    for key in sorted(problem.catalogs.model_fields_set - read):
        yield Idle(f"catalogs.{key}", "this problem takes no size from it")
    for key in sorted(problem.prices.model_fields_set - paid) if paid else ():
        yield Idle(f"prices.{key}", "nothing in this design is paid for at that price")


def warnings(model: Model[Any], bill: Iterable[Item], searched: bool, as_written: Problem | None = None) -> list[str]:
    """One sentence for each reason. A joint of a project is `as_written` before it inherits anything."""
    unsearched = [] if searched else [Idle("objective", "`check` searches nothing")]
    reasons: dict[str, str] = {}
    for key, reason in (*model.idle_keys(searched), *_of_stock(model, bill), *unsearched):
        if (as_written or model.problem).given(key):
            reasons.setdefault(key, reason)
    keys: dict[str, list[str]] = {}
    for key, reason in reasons.items():
        keys.setdefault(reason, []).append(key)
    return [f"No effect: {', '.join(named)}, because {reason}." for reason, named in keys.items()]
