"""The parts of a boiler as its rules see them, and what a rule set must supply."""

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np

from constraints.rule import Rule, need
from constraints.seam import Pattern, Seam, plate_efficiency
from constraints.stresses import Stresses
from constraints.working import Num, circle_area, named, pi


@dataclass(frozen=True)
class Materials:
    """What the user says of the steel and the workmanship. A rule set decides what follows from it."""

    strengths: Stresses | None
    safety_factor: float | None = None
    riveting: str = "machine"
    plate_material: str = "steel"
    rivet_material: str = "steel"
    electrode: str = "coated"
    corrosion: float | None = None
    double_shear: float | None = None

    @property
    def ultimate(self) -> Stresses | None:
        return self.strengths if self.strengths and self.strengths.table == "ultimate" else None


@dataclass(frozen=True)
class Basis:
    """The figures that a rule set works one kind of seam with."""

    stresses: Stresses
    corrosion: Num
    double_shear: Num = None
    safety_factor: Num = None
    least_safety_factor: Num = None
    constant: Num = None
    """The constant of the set's shell formula, if it has one."""
    plate_strength: Num = None
    """The plate stress of the shell formula, where that is not the seam's working stress."""
    rivet_strength: Num = None
    """The ultimate shear strength that the set lays down for rivets, if it does."""

    @property
    def shell_tension(self) -> Num:
        return self.stresses.tension if self.plate_strength is None else self.plate_strength


def _some(value: Num, index: Num) -> Num:
    return value[index] if isinstance(value, np.ndarray) else value


@dataclass
class Plate:
    thickness: Num
    hole: Num = None
    rivet: Num = None


@dataclass
class Shell:
    """The shell under pressure, with what its longitudinal seam leaves of its strength."""

    pressure: Num
    diameter: Num
    thickness: Num
    corrosion: Num
    tension: Num
    """The plate stress of the rule set's formula."""
    efficiency: Num
    safety_factor: Num = None
    constant: Num = None
    hole: Num = None
    pitch: Num = None
    row_count: Num = None
    tearing_efficiency: Num = None
    crushing_per_length: Num = None
    table: str = "allowable"

    def of_options(self, index: Num) -> "Shell":
        """Some of the candidates that the arrays hold."""
        return Shell(**{name: _some(value, index) for name, value in vars(self).items()})


def ring_length(diameter: Num, thickness: Num) -> Num:
    return pi() * (diameter + thickness)


@dataclass
class Ring:
    """A circumferential lap seam."""

    gauge_pressure: Num
    diameter: Num
    thickness: Num
    hole: Num
    rows: Num
    zigzag: Num
    rivets_per_row: Num
    basis: Basis
    pitch_constant: Num
    row_gaps: tuple[Num, ...] = ()
    margin: Num = None
    longitudinal: Shell | None = field(default=None, repr=False)

    @property
    def pressure(self) -> Num:
        """The search leaves it out at first, to apply only once the rules that do not read it."""
        return need(self.gauge_pressure, "pressure")

    @property
    def shell(self) -> Shell:
        """The shell with its longitudinal seam. A rule that reads this links the two seams in the search."""
        return need(self.longitudinal, "design.longitudinal")

    @cached_property
    def length(self) -> Num:
        return ring_length(self.diameter, self.thickness)

    @cached_property
    def pitch(self) -> Num:
        return named("p", self.length / self.rivets_per_row, "mm", "Pitch of the ring seam")

    @cached_property
    def end_force(self) -> Num:
        return named("W", circle_area(self.diameter) * self.pressure, "N", "Force on the end")

    @property
    def tearing_efficiency(self) -> Num:
        return plate_efficiency(self.pitch, self.hole)

    def of_options(self, index: Num, pressure: Num, longitudinal: Shell | None) -> "Ring":
        """Some of the candidates that the arrays hold, each beside a longitudinal seam."""
        values = {f.name: _some(getattr(self, f.name), index) for f in fields(self)}
        gaps = tuple(_some(gap, index) for gap in self.row_gaps)
        values.update(row_gaps=gaps, gauge_pressure=pressure, longitudinal=longitudinal)
        return Ring(**values)

    def as_seam(self) -> Seam:
        """One pitch of a single design, for its efficiency in every mode."""
        pattern = Pattern("lap", (1,) * int(self.rows))
        return Seam(pattern, self.thickness, self.hole, self.pitch, self.basis.stresses, 1)


@dataclass(frozen=True)
class RuleSet:
    """A code for boilers. The boiler model asks these and knows no rule set by name."""

    name: str
    title: str
    statement: str
    """What a report says of the set's standing."""
    faults: Callable[[Materials, bool], list[tuple[str, str]]]
    """The keys that the set lacks or cannot use, each with the cause. The flag is true for a welded shell."""
    assumptions: Callable[[Materials, bool], list[str]]
    idle_keys: Callable[[Materials, bool], dict[str, str]]
    """The keys that have no effect under the set, each with the reason."""
    basis: Callable[[Materials, str, int], Basis]
    """The figures for a joint (or "welded") with so many rows."""
    rated_seam: Callable[[Seam, Basis], Seam]
    """The seam with the strengths and modes that the set reckons its efficiency from."""
    required_thickness: Callable[[Shell], Num] | None
    """The plate that the pressure needs at the seam's efficiency. None has it found by working the seam again."""
    plate_rules: tuple[Rule, ...]
    seam_rules: tuple[Rule, ...]
    shell_rules: tuple[Rule, ...]
    """A stronger seam must never make one of the strength rules among these fail."""
    end_rules: tuple[Rule, ...] = ()
    middle_rules: tuple[Rule, ...] = ()
    welded_rules: tuple[Rule, ...] = ()
    designs: bool = True
    """False for a set that only rates what is already built, and so fixes no dimension."""
    units: str = "si"
    """The units that its users think in."""
    not_covered: tuple[str, ...] = ()

    @property
    def rules(self) -> tuple[Rule, ...]:
        parts = (self.plate_rules, self.shell_rules, self.seam_rules, self.end_rules, self.middle_rules)
        return tuple(dict.fromkeys(r for part in (*parts, self.welded_rules) for r in part))
