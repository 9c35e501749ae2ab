"""Metric threads, property classes and the factors of bolted joints."""

import math
from dataclasses import dataclass
from functools import cache

from catalogs.tables import column, row, table

SMALLEST_SEARCHED = 6.0
"""A search starts at M6; a smaller thread is used only when it is named."""

THREAD_SERIES = ("coarse", "fine", "preferred", "all")


@dataclass(frozen=True, order=True)
class Thread:
    major: float
    pitch: float

    @classmethod
    def named(cls, name: str) -> "Thread":
        """The reverse of `name`."""
        major, _, pitch = name.removeprefix("M").partition("x")
        return cls(float(major), float(pitch or coarse_pitch(float(major)) or "nan"))

    @property
    def name(self) -> str:
        """
        >>> Thread(16, 2).name, Thread(16, 1.5).name
        ('M16', 'M16x1.5')
        """
        coarse = coarse_pitch(self.major) == self.pitch
        return f"M{self.major:g}" if coarse else f"M{self.major:g}x{self.pitch:g}"


@cache
def coarse_pitch(major: float) -> float | None:
    rows = (r for r in table("threads").rows if r["series"] == "coarse" and float(r["major"]) == major)
    return next((float(r["pitch"]) for r in rows), None)


@cache
def threads(series: str, smallest: float = SMALLEST_SEARCHED) -> tuple[Thread, ...]:
    def belongs(r: dict[str, str]) -> bool:
        if series == "preferred":
            return r["series"] == "coarse" and r["first_choice"] == "yes"
        return series in ("all", r["series"])

    sizes = (Thread(float(r["major"]), float(r["pitch"])) for r in table("threads").rows if belongs(r))
    return tuple(size for size in sizes if size.major >= smallest)


@cache
def across_corners(major: float) -> float:
    """Of a hexagon nut. A size that is not listed keeps the proportions of the next smaller one.

    >>> round(across_corners(24), 1), round(across_corners(7), 1)
    (41.6, 13.5)
    """
    sizes = list(zip(column("nuts", "major"), column("nuts", "across_flats"), strict=True))
    listed, flats = max((size for size in sizes if size[0] <= major), default=sizes[0])
    return flats * major / listed * 2 / math.sqrt(3)


@dataclass(frozen=True)
class Grade:
    name: str
    ultimate: float
    yield_strength: float
    proof: float
    price_factor: float


@cache
def grade_names() -> tuple[str, ...]:
    return tuple(dict.fromkeys(r["grade"] for r in table("grades").rows))


@cache
def grade(name: str, major: float) -> Grade:
    """
    >>> grade("8.8", 16).yield_strength, grade("8.8", 18).yield_strength
    (640.0, 660.0)
    """
    *_, r = (r for r in table("grades").rows if r["grade"] == name and float(r["above_major"]) < major)
    return Grade(name, float(r["ultimate"]), float(r["yield"]), float(r["proof"]), float(r["price_factor"]))


def gasket_names() -> tuple[str, ...]:
    return tuple(r["gasket"] for r in table("gaskets").rows)


@cache
def gasket_range(name: str) -> tuple[float, float]:
    found = row("gaskets", gasket=name)
    return float(found["low"]), float(found["high"])


@cache
def fatigue_factor(grade_name: str | None) -> float:
    """The top of the grade's range; the top of the whole table for any other steel."""
    rows = table("bolt-fatigue-factors").rows
    for r in rows:
        if grade_name and float(r["least_grade"]) <= float(grade_name) <= float(r["greatest_grade"]):
            return float(r["high"])
    return max(float(r["high"]) for r in rows)
