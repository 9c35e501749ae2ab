"""A bolt's thread and grade, with the figures and the price that follow from them."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from catalogs import bolting
from catalogs.bolting import Thread
from constraints.working import Num, named, plain, where
from optimizer.problem import pricing
from optimizer.problem.base import Choice
from optimizer.problem.catalogs import GradeName, ThreadName
from optimizer.problem.fields import Many, Spec
from optimizer.problem.pricing import Item
from optimizer.problem.shop import Shop
from optimizer.search.model import Steps

GRIP = 3.0
"""In diameters: the clamped length that a bolt is priced with when none is given."""


class BoltChoice(Spec):
    thread: Many[ThreadName] | None = None
    grade: Many[GradeName] | None = None


@dataclass
class BoltSizes:
    """The bolt of one design, or arrays of the candidates. Without a grade, its figures are None."""

    thread: Any
    grade: Any
    major: Num
    pitch: Num
    hole: Num
    nut: Num
    """The width across the corners."""
    price_factor: Num
    fatigue_factor: Num
    yield_strength: Num
    ultimate: Num
    proof: Num

    @classmethod
    def of(cls, thread: Thread, grade: str | None, fitted: bool = False) -> "BoltSizes":
        steel, major = bolting.grade(grade, thread.major) if grade else None, thread.major
        clearance = 0 if fitted else where(major <= 14, 1, where(major <= 24, 2, 3))
        return cls(
            thread,
            grade,
            named("d", major, "mm", "Major diameter"),
            named("q", thread.pitch, "mm", "Pitch of the thread"),
            named("dh", major + clearance, "mm", "Hole"),
            named("e_nut", bolting.across_corners(major), "mm", "Nut, across its corners"),
            steel.price_factor if steel else 1.0,
            bolting.fatigue_factor(grade),
            steel and steel.yield_strength,
            steel and steel.ultimate,
            steel and named("Sp", steel.proof, "MPa", "Proof stress"),
        )

    @classmethod
    def given(cls, design: BoltChoice, graded: bool, fitted: bool = False) -> "BoltSizes":
        one = design.singles("design", "thread", *["grade"] * graded, variables=["grade"] * (not graded))
        return cls.of(one["thread"], one["grade"], fitted)

    @classmethod
    def candidates(cls, shop: Shop, pins: BoltChoice, graded: bool, fitted: bool = False) -> "BoltSizes":
        grades: Sequence[str | None] = shop.grades(pins.grade) if graded or pins.grade else [None]
        each = [cls.of(thread, grade, fitted) for thread in shop.threads(pins.thread) for grade in grades]
        columns = ([getattr(one, f.name) for one in each] for f in fields(cls))
        thread, grade, *figures = columns
        return cls(
            np.array(thread, object),
            np.array(grade, object),
            *(None if f[0] is None else np.array(f, float) for f in figures),
        )

    def take(self, index: Any) -> "BoltSizes":
        return BoltSizes(*(None if value is None else value[index] for value in vars(self).values()))

    @property
    def choice(self) -> Choice:
        return {"thread": self.thread, "grade": self.grade}

    @property
    def design(self) -> dict[str, Any]:
        return {"thread": self.thread.name} | ({"grade": self.grade} if self.grade else {})

    def items(self, shop: Shop, grip: float | None, count: Num, part: str = "Bolt") -> list[Item]:
        length = grip or GRIP * plain(self.major)
        if isinstance(self.thread, Thread):
            part = " ".join([part, *self.design.values()])
        bolt = pricing.bolts(shop, part, self.thread, self.major, length, self.price_factor, count)
        return [bolt, pricing.holes(shop, self.hole, length, count)]


def sizes_in_stock(shop: Shop) -> Steps:
    return {"thread": shop.threads(None), "grade": shop.grades(None)}
