"""The strength of a group of fasteners or welds by the instant-centre method.

Each fastener follows R = R_ult (1 − e^(−10Δ))^0.55, with Δ in inches and 0.34 at the farthest one. The unknown
is the plate's rigid motion, (u, v, rotation), not the centre itself: the centre runs off to infinity under a
concentric load, while the motion stays finite for every load from concentric to pure moment.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from constraints.mechanics.statics import Array
from constraints.working import Num

GREATEST_SLIP = 0.34


def resistance(slip: Num) -> Num:
    """R over R_ult, for a slip in inches."""
    return (1 - np.exp(-10 * slip)) ** 0.55


class Solution(NamedTuple):
    factor: float
    """The multiple of the load that the group carries when R_ult is one."""
    forces: Array
    """On each fastener, in balance with the load as it was given."""


class NotConvergedError(ArithmeticError):
    pass


Response = Callable[[Any], Array]
"""The size of each element's force, given the motion of each as a complex number, to any scale."""


def _of_fasteners(motion: Any) -> Array:
    slip = np.abs(motion)
    force: Array = resistance(slip * (GREATEST_SLIP / slip.max()))
    return force


def solve(offsets: Array, fx: float, fy: float, mz: float, response: Response = _of_fasteners) -> Solution:
    """For elements at these offsets from their centroid, under a load about that centroid."""
    from scipy import optimize

    points = offsets[:, 0] + 1j * offsets[:, 1]
    size = math.sqrt(np.vdot(points, points).real / len(points)) or 1.0
    arms = 1j * points / size
    magnitude = math.sqrt(fx**2 + fy**2 + (mz / size) ** 2)
    if magnitude == 0:
        return Solution(math.inf, np.zeros_like(offsets))
    # In a frame turned with the force, the load is (cos, 0, sin) and the elastic motion is the same vector.
    force = math.hypot(fx, fy)
    turn = complex(fx, fy) / force if force else 1.0
    arms = arms / turn
    cos, sin = force / magnitude, mz / size / magnitude

    def forces(a: float, b: float) -> Any:
        motion = complex(cos - a * sin, b) + (sin + a * cos) * arms
        return motion * (response(motion * turn) / (np.abs(motion) + 1e-300))

    def resultant(a: float, b: float) -> tuple[float, float, float]:
        """Along the load, and the two components that must vanish."""
        each = forces(a, b)
        net, moment = complex(each.sum()), float(np.vdot(arms, each).real)
        return net.real * cos + moment * sin, moment * cos - net.real * sin, net.imag

    def imbalance(a: float, b: float) -> float:
        along, *across = resultant(a, b)
        return math.hypot(*across) / along

    def residual(unknowns: Array, /) -> list[float]:
        return list(resultant(*unknowns.tolist())[1:])

    a, b = map(float, optimize.root(residual, [0.0, 0.0], tol=1e-10).x)
    if not 0 <= imbalance(a, b) < 1e-9:
        # The response has an infinite slope where the centre falls on a fastener. Bracketing does not mind.
        def best_b(a: float) -> float:
            return float(optimize.brentq(lambda b: resultant(a, b)[2], -1e3, 1e3, xtol=1e-15, maxiter=400))

        a = optimize.brentq(lambda a: resultant(a, best_b(a))[1], -1e3, 1e3, xtol=1e-15, maxiter=400)
        b = best_b(a)
        if not 0 <= imbalance(a, b) < 1e-5:
            raise NotConvergedError
    factor = resultant(a, b)[0] / magnitude
    each = forces(a, b) * turn / factor
    return Solution(factor, np.column_stack([each.real, each.imag]))


def least_demand(x: Array, y: Array, fx: Num, fy: Num, mz: Num) -> Num:
    """A lower bound on the R_ult that a load needs, with fasteners along the last axis.

    By virtual work on the elastic motion: no fastener resists with more than the farthest one's force.
    """
    count = x.shape[-1]
    polar = (x**2 + y**2).sum(axis=-1, keepdims=True)
    u, v, turn = fx / count, fy / count, mz / np.where(polar > 0, polar, 1)
    travel = np.hypot(u - turn * y, v + turn * x).sum(axis=-1)
    work = (fx * u + fy * v + mz * turn)[..., 0]
    return work / np.maximum(resistance(GREATEST_SLIP) * travel, 1e-300)
