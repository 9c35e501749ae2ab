"""Loads on a group in the x-y plane, and how an elastic group shares them.

A group is a set of fasteners, each of weight one, or a set of weld lines, weighted by length.
x is to the right, y up and z out of the face, so +z pulls. Moments are right-handed.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from constraints.working import Num, named, where

Array = NDArray[np.float64]

NOISE = 1e-9
"""Below this share of its scale, a moment or an inertia is rounding noise."""


class Resultant(NamedTuple):
    """A force and its moment about some point."""

    fx: Num
    fy: Num
    fz: Num
    mx: Num
    my: Num
    mz: Num

    def moved(self, dx: Num, dy: Num) -> "Resultant":
        """The same load, about a point that lies (dx, dy) from the present one."""
        fx, fy, fz, mx, my, mz = self
        return Resultant(fx, fy, fz, mx - dy * fz, my + dx * fz, mz - dx * fy + dy * fx)

    def case(self, index: int, factor: float = 1.0) -> "Resultant":
        """One load case, named for the working."""
        values = [float(component[index]) * factor for component in self]
        forces = (named(f"F{axis}", v, "N", f"Force along {axis}") for axis, v in zip("xyz", values, strict=False))
        titles = (f"Moment about the centroid's {axis} axis" for axis in "xyz")
        moments = (named(f"M{a}", v, "N·mm", t) for a, v, t in zip("xyz", values[3:], titles, strict=True))
        return Resultant(*forces, *moments)

    def noise(self, size: Num) -> Num:
        """The moment that counts as none, for a group of this size."""
        forces = np.abs(self.fx) + np.abs(self.fy) + np.abs(self.fz)
        return NOISE * (forces * (size + 1) + np.abs(self.mx) + np.abs(self.my) + np.abs(self.mz))


@dataclass(frozen=True, eq=False)
class Loads:
    """Load cases, one to a row."""

    force: Array
    at: Array
    """Where each force acts. An x and y of NaN stand for the centroid."""
    moment: Array
    names: Mapping[int, str] = field(default_factory=dict)
    """Of the cases that have one, by row."""

    def __len__(self) -> int:
        return len(self.force)

    def about(self, x: float, y: float) -> Resultant:
        """Every case, about the point that stands for the centroid."""
        fx, fy, fz = self.force.T
        ax, ay = (
            np.where(np.isnan(column), 0, column - origin) for column, origin in zip(self.at.T, (x, y), strict=False)
        )
        az = self.at[:, 2]
        mx, my, mz = self.moment.T
        return Resultant(fx, fy, fz, mx + ay * fz - az * fy, my + az * fx - ax * fz, mz + ax * fy - ay * fx)


class Inertia(NamedTuple):
    """A group's size and second moments about its centroid."""

    amount: Num
    """The number of fasteners, or the length of weld."""
    xx: Num
    """The sum of y squared."""
    yy: Num
    xy: Num

    @property
    def polar(self) -> Num:
        return self.xx + self.yy

    @property
    def size(self) -> Num:
        """The radius of gyration."""
        return np.sqrt(self.polar / self.amount)

    @property
    def collinear(self) -> Num:
        return self.xx * self.yy - self.xy**2 <= NOISE * self.polar**2

    def named(self, amount: tuple[str, str, str], unit: str) -> "Inertia":
        symbol, amount_unit, title = amount
        return Inertia(
            named(symbol, float(self.amount), amount_unit, title),
            named("Ixx", float(self.xx), unit, "Second moment about the x axis"),
            named("Iyy", float(self.yy), unit, "Second moment about the y axis"),
            named("Ixy", float(self.xy), unit, "Product of inertia"),
        )


def inertia_of_points(offsets: Array) -> Inertia:
    x, y = offsets.T
    return Inertia(len(offsets), float(y @ y), float(x @ x), float(x @ y))


def _or_one(divisor: Num) -> Num:
    """Where a group has no inertia the moment is refused elsewhere; here it only must not divide by zero."""
    return where(divisor > 0, divisor, 1)


def shear_at(load: Resultant, inertia: Inertia, x: Num, y: Num) -> tuple[Num, Num]:
    """Direct shear plus the shear of the twisting moment, at (x, y) from the centroid."""
    polar = _or_one(inertia.polar)
    return load.fx / inertia.amount - load.mz * y / polar, load.fy / inertia.amount + load.mz * x / polar


def bending_at(load: Resultant, inertia: Inertia, x: Num, y: Num) -> Num:
    """The pull of the bending moments, for any shape, symmetric or not."""
    _, xx, yy, xy = inertia
    along_a_line = (load.mx * y - load.my * x) / _or_one(inertia.polar)
    determinant = where(inertia.collinear, 1, xx * yy - xy**2)
    general = ((load.mx * yy + load.my * xy) * y - (load.my * xx + load.mx * xy) * x) / determinant
    return where(inertia.collinear, along_a_line, general)


def twists_a_point(load: Resultant, inertia: Inertia) -> Num:
    """Whether a single fastener is asked to carry a torque."""
    return (inertia.polar == 0) & (np.abs(load.mz) > load.noise(0))


def bends_about_own_line(load: Resultant, inertia: Inertia) -> Num:
    """Whether a straight line of fasteners or weld is bent about itself, where it has no strength."""
    _, xx, yy, xy = inertia
    polar = _or_one(inertia.polar)
    left_x = load.mx - (xx * load.mx - xy * load.my) / polar
    left_y = load.my - (yy * load.my - xy * load.mx) / polar
    # A line counts as straight up to the square root of NOISE, so its direction is known no better.
    return inertia.collinear & (np.hypot(left_x, left_y) > 1e3 * load.noise(inertia.size))
