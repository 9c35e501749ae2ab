"""Which rules stand in the way, when no design is feasible."""

from dataclasses import replace
from itertools import groupby
from typing import Any

from constraints.rule import Trait
from optimizer.problem.base import Choice
from optimizer.search.model import Model
from optimizer.search.query import Query


def best_choice(model: Model[Any], query: Query) -> Choice | None:
    found = model.search(replace(query, engine=None, by_join=True))
    return found[0].choice if found else None


def suspects(model: Model[Any], query: Query) -> list[str]:
    """The rules that may be why there is no design, the least likely first."""
    rules = (*(rule for part in model.parts.values() for rule in part), *(own.rule for own in query.own))
    pitch = Trait.LEAST_PITCH | Trait.GREATEST_PITCH
    ordered = sorted((r for r in rules if r.binding), key=lambda r: (r.role.carries_load, bool(r.traits & pitch)))
    return list(dict.fromkeys(rule.id for rule in ordered))


def conflicts(model: Model[Any], query: Query) -> list[str]:
    """Rules that no design meets together. Without any one of them, the rest can be met."""
    needed: list[str] = []
    on_load = {rule.id for part in model.parts.values() for rule in part if rule.role.carries_load}

    def has_design(skip: frozenset[str]) -> bool:
        """Leaving out a rule of detail widens the space, so that is tried only if the others are not enough."""
        tries = dict.fromkeys(filter(None, (skip & on_load, skip)))
        return any(best_choice(model, replace(query, skip=fewer, any_will_do=True)) for fewer in tries)

    def skipping(skip: frozenset[str], rules: list[str]) -> frozenset[str]:
        """Leave out each rule in turn while there is still no design. Whole runs of them go in one search."""
        query.tick("Finding the rules in the way")
        if not has_design(skip | set(rules)):
            return skip | set(rules)
        if len(rules) == 1:
            needed.append(rules[0])
            return skip
        return skipping(skipping(skip, rules[: len(rules) // 2]), rules[len(rules) // 2 :])

    skip, rules = query.skip, suspects(model, query)
    for _, run in groupby(rules, key=on_load.__contains__):
        skip = skipping(skip, list(run))
    return needed[::-1]
