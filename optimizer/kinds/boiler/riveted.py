"""A riveted shell: plate, rivet, longitudinal seam, end seams and middle seams, chosen together."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from catalogs import riveting
from constraints.boiler import Plate, Shell
from constraints.rule import MissingInputError, Rule
from constraints.seam import Seam
from constraints.working import Num, plain, recording
from optimizer.errors import InputError
from optimizer.kinds import seams
from optimizer.kinds.boiler import courses as listed_courses
from optimizer.kinds.boiler import parts, route
from optimizer.kinds.boiler.base import Boiler
from optimizer.kinds.boiler.problem import BoilerDesign, RingDesign
from optimizer.kinds.boiler.ring_table import RingPart, ring_parts
from optimizer.kinds.boiler.screening import Screening
from optimizer.model import Assessment, Idle, idle
from optimizer.space import Choice, Options, Query, Section


class RivetedBoiler(Boiler):
    has_handbook_route = True

    @property
    def rules(self) -> Sequence[Rule]:
        rings = (rule for part in ring_parts(self.problem) for rule in part.rules)
        return (*rings, *self.code.seam_rules, *self.code.plate_rules, *self.code.shell_rules)

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        problem, pins = self.problem, self.problem.design
        yield from super().idle_keys(searched)
        yield Idle("electrode", "the shell is riveted")
        seams_given = problem.longitudinal_pins
        if searched and problem.course_count == 1:
            yield Idle("design.middle_seam", "the shell has one course")
        if not searched or all(seam.joint for seam in seams_given):
            yield Idle("joints", "the design gives the joint")
        if all(seams.in_single_shear(seam.joint or problem.searched_joints) for seam in seams_given):
            yield Idle("double_shear", "the rivets are in single shear")
        yield from seams.idle_keys(pins.longitudinal or seams.NO_PINS, "design.longitudinal")
        for key in ("end_seam", "middle_seam"):
            if (ring := getattr(pins, key)) and ring.rows == (1,):
                yield from idle("the seam has one row", f"design.{key}.layout", f"design.{key}.row_gaps")
        if courses := problem.listed_courses:
            own = {
                "diameter": all(course.diameter for course in courses),
                "design.thickness": all(course.thickness for course in courses),
                **dict.fromkeys(("design.rivet", "design.hole"), all(c.rivet or c.hole for c in courses)),
                "design.longitudinal": all(course.has_own_seam for course in courses),
            }
            yield from idle("each course gives its own", *(key for key, everywhere in own.items() if everywhere))

    def catalogs_read(self) -> set[str]:
        problem = self.problem
        straps = any(seams.derives_straps(seam, problem.searched_joints) for seam in problem.longitudinal_pins)
        searched = not (problem.design.thickness or problem.listed_courses)
        read = {"rivet_lengths", *["plates"] * (straps or searched)}
        return read.union(*(self.shop.read_for_rivets(pins) for pins in problem.course_designs))

    def screen(self, query: Query) -> list[Options]:
        if not self.code.designs:
            raise InputError("rules", f"{self.code.name} rates an existing boiler; use `check`")
        if self.problem.listed_courses:
            raise InputError("courses", "a list of courses is for `check`; `design` takes a count")
        return Screening(self.shop, self.problem, query).run()

    def assess(self, design: BoilerDesign, factor: float = 1.0) -> Assessment:
        problem = self.problem
        if problem.listed_courses:
            whole = listed_courses.assess(
                problem, design, self.duty, lambda one, size, rings: self._course(one, size, 1, factor, rings)
            )
        else:
            whole = self._course(design, None, problem.course_count, factor)
        whole.assumed = list(dict.fromkeys([*problem.assumptions(), *whole.assumed]))
        return whole

    def _course(
        self,
        design: BoilerDesign,
        diameter: float | None,
        courses: int,
        factor: float,
        rings: tuple[int, int] | None = None,
    ) -> Assessment:
        """So many like courses. `rings` is the number of end and middle seams that are priced with them.

        With no `diameter`, they have the problem's.
        """
        problem, code, shop = self.problem, self.code, self.shop
        one = design.singles("design", "thickness", variables=["rivet", "hole"])
        rivet, diameter = shop.rivet(one["rivet"], one["hole"]), diameter or problem.outer_diameter(one["thickness"])
        sizes, load = (
            seams.Sizes.of(shop, one["thickness"], rivet),
            parts.loading(problem.pressure * factor, diameter),
        )
        whole = Assessment(
            [Section("plate", code.plate_rules, Plate(sizes.thickness, sizes.hole, sizes.rivet))],
            {"thickness": one["thickness"]} | rivet.design,
            {},
            [parts.shell_item(shop, problem, diameter, one["thickness"], courses)],
            self.duty,
            [rivet.note] if rivet.note else [],
        )
        shell = self._add_longitudinal(whole, design.longitudinal, sizes, load, courses)
        for number, part in enumerate(ring_parts(problem, design.middle_seam is not None)):
            part = part._replace(seams=rings[number]) if rings else part
            self._add_ring(whole, part, getattr(design, part.key), sizes, load, shell)
        return whole

    def _add_longitudinal(
        self, whole: Assessment, pins: seams.SeamDesign | None, sizes: seams.Sizes, load: tuple[Num, Num], courses: int
    ) -> Shell | None:
        code, key = self.code, "design.longitudinal"
        if pins is None:
            whole.sections[:0] = [Section("shell", code.shell_rules, key)]
            whole.sections.append(Section("longitudinal", code.seam_rules, key))
            whole.duty = whole.duty._replace(value=None)
            whole.warnings.append("With no longitudinal seam given, the pressure that the shell holds is unknown.")
            return None
        pattern, pitch = seams.given_pattern(pins, key, whole.assumed)

        def built(sizes: seams.Sizes) -> tuple[Seam, Seam, Shell, list[Any]]:
            seam, rated, shell, items = parts.longitudinal(
                self.shop, self.problem, pattern, sizes, pitch, pins, courses
            )
            shell.pressure, shell.diameter = load
            return seam, rated, shell, items

        seam, rated, shell, items = built(sizes)
        whole.sections[:0] = [Section("shell", code.shell_rules, shell)]
        whole.sections.append(Section("longitudinal", code.seam_rules, seam))
        whole.design["longitudinal"] = seams.design_of(seam)
        whole.items += items
        whole.results |= seams.strength_results(rated)
        if code.required_thickness is None:
            required = self._least_thickness(lambda thickness: built(replace(sizes, thickness=thickness))[2])
        else:
            try:
                required = code.required_thickness(shell)
            except MissingInputError:
                required, whole.duty = None, whole.duty._replace(value=None)
        whole.results["required_thickness"] = required
        part = "The longitudinal seam has" if code.designs else "The longitudinal seam is taken to have"
        whole.assumed += seams.derived_note(part, pins, len(pattern.rows), pattern.joint != "lap")
        return shell

    def _least_thickness(self, shell_with: Callable[[float], Shell]) -> float | None:
        """The thinnest plate that holds the pressure, with the seam worked again for it; None if none does."""
        strength = [rule for rule in self.code.shell_rules if rule.role.carries_load]

        def holds(thickness: float) -> bool:
            shell = shell_with(thickness)
            return all(demand <= limit for rule in strength for demand, limit in rule.bounds(shell))

        with recording(False):
            low, high = 0.0, 1024.0
            if not holds(high):
                return None
            for _ in range(36):
                middle = (low + high) / 2
                low, high = (low, middle) if holds(middle) else (middle, high)
        return high

    def _add_ring(
        self,
        whole: Assessment,
        part: RingPart,
        pins: RingDesign | None,
        sizes: seams.Sizes,
        load: tuple[Num, Num],
        shell: Shell | None,
    ) -> None:
        key = f"design.{part.key}"
        if pins is None:
            whole.sections.append(Section(part.part, part.rules, key))
            return
        one = pins.singles(key, "rows", "rivets_per_row", variables=["layout"])
        rows, count = one["rows"], one["rivets_per_row"]
        if fault := seams.miscount(pins, rows):
            raise InputError(f"{key}.{fault[0]}", fault[1])
        layout = seams.layout_of(one["layout"], rows, pins, key, whole.assumed)
        basis = self.code.basis(self.problem.materials, "lap", rows)
        ring = parts.ring(
            load, sizes, rows, layout == "zigzag", count, basis, riveting.pitch_constant("lap", rows), pins
        )
        ring.longitudinal, ring.row_gaps = shell, seams.spread(ring.row_gaps, rows - 1) or ()
        whole.sections.append(Section(part.part, part.rules, ring))
        whole.design[part.key] = {
            "rows": rows,
            "layout": layout,
            "rivets_per_row": count,
            "row_gaps": ring.row_gaps,
            "margin": ring.margin,
        }
        whole.items += parts.ring_items(self.shop, ring, sizes, part.seams) if part.seams else []
        efficiency = plain(self.code.rated_seam(ring.as_seam(), basis).efficiency)
        whole.results[part.key] = {
            "pitch": plain(ring.pitch),
            "tearing_efficiency": plain(ring.tearing_efficiency),
            "efficiency": efficiency,
        }
        whole.assumed += seams.derived_note(f"The {part.part} seams have", pins, rows)

    def handbook_route(self) -> Iterator[Choice]:
        return route.designs(self.problem, self.shop)

    def ladders(self) -> dict[str, Sequence[Any] | int]:
        sizes = {"thickness": self.shop.plates.tolist(), "rivet": [r.diameter for r in self.shop.rivets(None, None)]}
        rings = {f"{part.key}.{key}": 1 for part in ring_parts(self.problem) for key in ("rows", "rivets_per_row")}
        return {**sizes, "longitudinal.pitch": 1, **rings}
