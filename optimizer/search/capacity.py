"""The factor by which the external load may grow, for one load or for an array of them."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from constraints.mechanics.statics import Array
from constraints.rule import Role, utilisation
from constraints.working import Num, recording
from optimizer.search.feasibility import Section

_CLOSE = 1e-13


def _root(excess: Callable[[Array], Array], low: Array, high: Array, at_low: Array, at_high: Array) -> Array:
    """By false position with the Illinois step. Each entry moves alone, so an array gives what its entries would."""
    for _ in range(200):
        open_ = (np.abs(at_high) > _CLOSE) & (np.abs(high - low) > _CLOSE * high) & (at_low * at_high < 0)
        if not open_.any():
            break
        tried = np.where(open_, high - at_high * (high - low) / (at_high - at_low), high)
        found = excess(tried)
        crossed = found * at_high < 0
        low, at_low = np.where(open_ & crossed, high, low), np.where(open_ & crossed, at_high, at_low / 2)
        high, at_high = tried, found
    return high


@np.errstate(all="ignore")
def load_factor(linear: Num, nonlinear: Num, nonlinear_at: Callable[[Num], Num]) -> Num:
    """Given the greatest utilisations of the rules that are and are not in proportion. Infinite if none is reached."""
    ceiling = np.divide(1.0, linear)
    if not np.any(nonlinear):
        return ceiling

    def excess(factor: Array) -> Array:
        reached: Array = np.asarray(nonlinear_at(factor if factor.ndim else float(factor))) - 1
        return reached

    high = np.asarray(np.minimum(ceiling, np.divide(1.0, nonlinear)))
    low, at_high = np.ones_like(high), excess(high)
    at_low = nonlinear - 1 + 0 * high
    while (further := (at_low * at_high > 0) & (np.abs(at_high) > _CLOSE) & (high > 0) & (high < 1e12)).any():
        further &= (at_high > 0) | (high < ceiling)
        if not further.any():
            break
        low, at_low = np.where(further, high, low), np.where(further, at_high, at_low)
        high = np.where(further, np.where(at_high > 0, 0.0, np.minimum(high * 4, ceiling)), high)
        at_high = excess(high)
    never = (high >= np.minimum(ceiling, 1e12)) & (at_high < 0)
    return np.where(never, ceiling, _root(excess, low, high, at_low * ~never, at_high))[()]


def capacity(sections_at: Callable[[float], Sequence[Section[Any]]]) -> float | None:
    """The factor at which these sections first reach a strength rule; None if they never do."""

    def used(role: Role, factor: float) -> Num:
        return max(utilisation((r for r in s.rules if r.role is role), s.subject) for s in sections_at(factor))

    with recording(False):
        factor = load_factor(used(Role.STRENGTH, 1), used(Role.NONLINEAR, 1), partial(used, Role.NONLINEAR))
    return float(factor) if np.isfinite(factor) else None
