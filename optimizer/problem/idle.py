"""Every key that is given either acts, or draws a warning that names it."""

from collections.abc import Collection, Iterable, Iterator

from optimizer.problem.base import Idle, Problem
from optimizer.problem.pricing import Item


class NoEffect(str):
    """The warning for keys that do not act."""

    keys: frozenset[str]

    @classmethod
    def of(cls, keys: Collection[str], reason: str) -> "NoEffect":
        warning = cls(f"No effect: {', '.join(keys)}, because {reason}.")
        warning.keys = frozenset(keys)
        return warning


def idle(reason: str, *keys: str) -> Iterator[Idle]:
    return (Idle(key, reason) for key in keys)


def of_stock(problem: Problem, catalogs_read: set[str], bill: Iterable[Item]) -> Iterator[Idle]:
    paid = {price for item in bill for price in item.amounts}
    for key in sorted(problem.catalogs.model_fields_set - catalogs_read):
        yield from idle("this problem takes no size from it", *{f"catalogs.{key}"} - paid)
    for key in sorted(problem.prices.model_fields_set - paid) if paid else ():
        yield Idle(f"prices.{key}", "nothing in this design is paid for at that price")


def sentences(problem: Problem, idle_keys: Iterable[Idle]) -> list[str]:
    """One for each reason, of the keys that the problem gives."""
    reasons: dict[str, str] = {}
    for key, reason in idle_keys:
        if problem.given(key):
            reasons.setdefault(key, reason)
    keys: dict[str, list[str]] = {}
    for key, reason in reasons.items():
        keys.setdefault(reason, []).append(key)
    return [NoEffect.of(named, reason) for reason, named in keys.items()]
