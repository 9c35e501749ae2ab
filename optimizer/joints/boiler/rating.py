"""The pressure that each candidate holds and what it is paid for: worked out once, for any pressure and prices."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from constraints.mechanics.statics import Array
from constraints.rule import MissingInputError, Role, Rule
from constraints.working import TOLERANCE
from optimizer.problem.pricing import Amounts, cost_of
from optimizer.search.options import Index, Options
from optimizer.search.ranking import ranking


@dataclass
class Rating:
    pressure: Array
    """The highest that the rules in proportion to it allow."""
    other_rules: list[Rule]
    """Those that must still be applied at each pressure."""

    @classmethod
    def of(cls, rules: Sequence[Rule], at_unit_pressure: object, count: int) -> "Rating":
        pressure = np.full(count, np.inf)
        for rule in (rule for rule in rules if rule.role is Role.STRENGTH):
            with suppress(MissingInputError):
                for demand, limit in rule.bounds(at_unit_pressure):
                    pressure = np.minimum(pressure, limit * ((1 + TOLERANCE) / demand))
        return cls(pressure, [rule for rule in rules if rule.role is not Role.STRENGTH])

    @property
    def entries(self) -> int:
        return len(self.pressure) // 10  # it owns one column only


@dataclass
class Priced:
    """Options with what each is paid for, so that other prices need no new screening."""

    unpriced: Options
    amounts: Amounts
    _last: tuple[Mapping[str, float], Options] | None = None
    _order: Index | None = None

    def at(self, prices: Mapping[str, float]) -> Options:
        if self._last is None or self._last[0] != prices:
            self._last, self._order = (prices, replace(self.unpriced, cost=cost_of(self.amounts, prices))), None
        return self._last[1]

    def cheapest_first(self, prices: Mapping[str, float]) -> Index:
        options = self.at(prices)
        if self._order is None:
            self._order = np.lexsort(ranking(options, "cost")[::-1])
        return self._order
