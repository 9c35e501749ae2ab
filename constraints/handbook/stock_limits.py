"""A shop's limits on the sizes that it stocks."""

from collections.abc import Mapping
from enum import IntEnum, auto
from typing import NamedTuple

from constraints.rule import Rule, rule
from constraints.rule_set import RuleSet
from constraints.sources import Source
from constraints.working import Num


class StockKind(IntEnum):
    """The kinds of size that a shop may wish to keep few of."""

    RIVET = auto()
    PLATE = auto()
    THREAD = auto()


LIMIT_KEYS = dict(zip(StockKind, ("max_rivet_sizes", "max_plate_thicknesses", "max_threads"), strict=True))


class Stock(NamedTuple):
    used: Mapping[StockKind, Num]
    most: Mapping[StockKind, int]


def _limit(kind: StockKind, key: str) -> Rule:
    title = f"Distinct {key.removeprefix('max_').replace('_', ' ')}"
    made = rule(f"shop.{key.replace('_', '-')}", title, Source("The shop's own limit", "user"))
    return made(lambda stock: (stock.used[kind], stock.most[kind]) if kind in stock.most else None)


LIMITS = {kind: _limit(kind, key) for kind, key in LIMIT_KEYS.items()}
PROJECT = RuleSet(
    kind="project",
    parts={"shop": tuple(LIMITS.values())},
    not_covered=(),
    name="each joint's own",
    title="the rules of each joint",
    statement="Each joint is checked under its own rules.",
)
