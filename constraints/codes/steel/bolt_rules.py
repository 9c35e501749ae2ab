"""Rules for the bolts of a connection: their strength, and their distances."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from catalogs.threads import Thread
from constraints.codes.steel.clauses import by_clause
from constraints.codes.steel.parts import Bolt, Flange, Plate, Seat
from constraints.handbook import bolts
from constraints.rule import Bounds, Role, need, rule
from constraints.sources import GEOMETRY, NOT_IN_THE_CODE
from constraints.working import Num, hypot, least, named, where


class Force(NamedTuple):
    """On one bolt."""

    pull: Num
    shear: Num
    components: tuple[Num, ...] = ()
    """Of the shear, one for each seat."""


@dataclass
class LoadedBolt:
    bolt: Bolt
    forces: Sequence[Force]
    """On each bolt that may be the worst."""
    plate: Plate | None = None
    seats: Sequence[Seat] = ()
    flange: Flange | None = None
    lacks: str = "thickness"
    """The key that is missing where there is no plate or no seat."""
    joint_length: Num = None

    @cached_property
    def pulled(self) -> bool:
        return any(np.any(force.pull) for force in self.forces)

    @cached_property
    def sheared(self) -> bool:
        return any(np.any(force.shear) for force in self.forces)

    @cached_property
    def bearings(self) -> list[Num]:
        """For each seat; none where that cannot be known."""
        marks = ("x", "y") if len(self.seats) > 1 else ("",)
        seats = zip(self.seats, marks, strict=False)
        return [self.bolt.bearing(self.plate, seat, f"Fb{mark}") for seat, mark in seats] if self.plate else []

    @cached_property
    def punching_resistance(self) -> Num:
        plates = filter(None, (self.plate, self.flange and self.flange.plate))
        clause = self.bolt.clauses.punching
        each = [clause(self.bolt, plate) for plate in plates] if clause else []
        return named("Bp", least(*each), "N", "Resistance to punching") if each else None

    def shear_ratio(self, force: Force) -> Num:
        """As the interaction with tension takes it."""
        bearings = self.bearings if self.bolt.clauses.combined().with_bearing else []
        return force.shear / least(self.bolt.shear_resistance, *bearings)

    def slip_resistance(self, pull: Num) -> Num:
        friction = self.bolt.friction
        return friction.resistance * friction.curve.shear_left(in_service(self.bolt, pull) / friction.opening)


def in_service(bolt: Bolt, force: Num) -> Num:
    """The force at which slip is checked."""
    return (named("k_ser", bolt.basis.service_ratio, "", "Service load over the given load") or 1) * force


@by_clause("bolt.shear", "The bolt in shear", lambda code: code.bolts.shear, "N", Role.STRENGTH)
def shear(loaded: LoadedBolt) -> Bounds:
    return [(force.shear, loaded.bolt.shear_resistance) for force in loaded.forces] if loaded.sheared else None


@by_clause("bolt.long-joint", "The bolt in shear, in a long joint", lambda code: code.bolts.shear, "N", Role.STRENGTH)
def long_joint(loaded: LoadedBolt) -> Bounds:
    if loaded.joint_length is None:
        return None
    reduced = replace(loaded.bolt, joint_length=loaded.joint_length).shear_resistance
    return (
        [(force.shear, reduced) for force in loaded.forces] if np.any(reduced < loaded.bolt.shear_resistance) else None
    )


@by_clause("bolt.tension", "The bolt in tension", lambda code: code.bolts.tension, "N", Role.STRENGTH)
def tension(loaded: LoadedBolt) -> Bounds:
    return [(force.pull, loaded.bolt.tension_resistance) for force in loaded.forces] if loaded.pulled else None


@by_clause("bolt.combined", "Tension with shear", lambda code: code.bolts.combined, "", Role.STRENGTH)
def combined(loaded: LoadedBolt) -> Bounds:
    if not (loaded.pulled and loaded.sheared):
        return None
    curve, resistance = loaded.bolt.clauses.combined().curve, loaded.bolt.tension_resistance
    return [(curve.used(loaded.shear_ratio(force), force.pull / resistance), 1) for force in loaded.forces]


@by_clause("bolt.slip", "The joint does not slip", lambda code: code.bolts.slip, "", Role.STRENGTH)
def slip(loaded: LoadedBolt) -> Bounds:
    bolt = loaded.bolt
    if not (bolt.basis.slip_factor and loaded.sheared):
        return None
    resistance, opening, curve = bolt.friction
    ratios = ((in_service(bolt, f.shear) / resistance, in_service(bolt, f.pull) / opening) for f in loaded.forces)
    return [(curve.used(slid, opened) if loaded.pulled else slid, 1) for slid, opened in ratios]


@by_clause("bolt.bearing", "Bearing and tear-out at the hole", lambda code: code.bolts.bearing, "", Role.STRENGTH)
def bearing(loaded: LoadedBolt) -> Bounds:
    if not loaded.sheared:
        return None
    each = need(loaded.bearings or None, loaded.lacks)
    if len(each) == 2 and loaded.bolt.clauses.bearing_by_axis:
        return [(hypot(force.components[0] / each[0], force.components[1] / each[1]), 1) for force in loaded.forces]
    return [(force.shear / least(*each), 1) for force in loaded.forces]


@by_clause("bolt.punching", "The head or nut punches through", lambda code: code.bolts.punching, "N", Role.STRENGTH)
def punching(loaded: LoadedBolt) -> Bounds:
    if not loaded.pulled:
        return None
    return [(force.pull, need(loaded.punching_resistance, "thickness")) for force in loaded.forces]


@by_clause("flange.prying", "The flange and its bolt, with prying", lambda code: code.bolts.prying, "N", Role.NONLINEAR)
def prying(loaded: LoadedBolt) -> Bounds:
    """The bolt counts with the tension that its shear, and punching, leave it."""
    if not (loaded.flange and loaded.pulled):
        return None
    bolt, bounds = loaded.bolt, []
    for force in loaded.forces:
        left = bolt.tension_resistance
        if loaded.sheared:
            left = left * bolt.clauses.combined().curve.tension_left(loaded.shear_ratio(force))
        if loaded.punching_resistance is not None:
            left = least(left, loaded.punching_resistance)
        bounds += bolt.clauses.prying(
            bolt, loaded.flange, force.pull, named("B", left, "N", "Tension left to the bolt")
        )
    return bounds


@rule("flange.nut-fits", "The nut sits on the flange, clear of the stem", GEOMETRY, "mm")
def nut_fits(loaded: LoadedBolt) -> Bounds:
    flange, nut = loaded.flange, loaded.bolt.across_flats
    return [(nut / 2, flange.lever), (nut / 2, flange.edge), (nut, flange.length)] if flange else None


@by_clause("bolt.preloadable", "Only high-strength bolts are preloaded against slip", lambda code: code.bolts.slip)
def preloadable(joint: LoadedBolt) -> Bounds:
    bolt = joint.bolt
    return (where(bolt.among(bolt.clauses.preloadable), 0, 2), 1) if bolt.basis.slip_factor else None


@by_clause("bolt.oversize", "Oversize holes only where the joint does not slip", lambda c: c.bolts.hole_allowed)
def oversize(joint: LoadedBolt) -> Bounds:
    bolt = joint.bolt
    return None if need(bolt.clauses.hole_allowed, "")(bolt.basis) else (2, 1)


@by_clause("bolt.max-grip", "Greatest grip", lambda code: code.bolts.greatest_grip, "mm")
def max_grip(joint: LoadedBolt) -> Bounds:
    bolt = joint.bolt
    return None if bolt.grip is None else (bolt.grip, need(bolt.clauses.greatest_grip, "")(bolt))


def _choice_of_size(thread: Thread, grade: str) -> int:
    return 1 if thread.is_first_choice else 2


usual_size = replace(
    bolts.usual_size, source=NOT_IN_THE_CODE, compare=lambda joint: (joint.bolt.figure(_choice_of_size), 1)
)

DETAILS = (preloadable, oversize, max_grip, usual_size)
"""For any subject that has a `bolt`."""
RULES = (shear, tension, combined, slip, bearing, punching, prying, nut_fits, *DETAILS)
