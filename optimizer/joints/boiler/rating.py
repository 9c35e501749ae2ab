"""The pressure that each candidate holds, worked out once for every pressure that is asked."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from constraints.mechanics.statics import Array
from constraints.rule import MissingInputError, Role, Rule
from constraints.working import TOLERANCE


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
