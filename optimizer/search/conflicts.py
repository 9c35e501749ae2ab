"""Which rules stand in the way, when no design is feasible."""

from dataclasses import replace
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
    skip, needed = set(query.skip), []
    for rule_id in suspects(model, query):
        if best_choice(model, replace(query, skip=frozenset({*skip, rule_id}))) is None:
            skip.add(rule_id)
        else:
            needed.append(rule_id)
    return needed[::-1]
