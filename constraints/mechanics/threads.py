"""Dimensions of the ISO metric thread, from its profile."""

from dataclasses import dataclass
from functools import cached_property

from constraints.working import Num, circle_area, named, pi, sqrt


@dataclass
class Profile:
    """
    >>> round(Profile(24, 3).core, 2), round(Profile(30, 3.5).stress_area)
    (20.32, 561)
    """

    major: Num
    pitch: Num

    @cached_property
    def pitch_diameter(self) -> Num:
        return named("dp", self.major - 0.649519 * self.pitch, "mm", "Pitch diameter")

    @cached_property
    def core(self) -> Num:
        return named("dc", self.major - 1.226869 * self.pitch, "mm", "Core diameter")

    @property
    def nut_minor(self) -> Num:
        return self.major - 1.082532 * self.pitch

    @cached_property
    def core_area(self) -> Num:
        return named("Ac", circle_area(self.core), "mm²", "Core area")

    @cached_property
    def stress_area(self) -> Num:
        return named("As", pi() / 16 * (self.pitch_diameter + self.core) ** 2, "mm²", "Stress area")

    @property
    def uniform_strength_bore(self) -> Num:
        """The hole down the shank that leaves it the core's area."""
        return sqrt(self.major**2 - self.core**2)
