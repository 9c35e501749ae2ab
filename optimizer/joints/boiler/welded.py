"""A welded shell, to set beside a riveted one."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from catalogs import welding
from constraints.codes.boiler_code import shell_parts
from constraints.handbook import butt
from constraints.mechanics.shell import Shell, ring_length
from constraints.rule_set import Parts
from constraints.working import Num, named, plain
from optimizer.joints.boiler import pieces
from optimizer.joints.boiler.base import Boiler
from optimizer.joints.boiler.problem import BoilerDesign
from optimizer.problem import pricing
from optimizer.problem.base import Idle
from optimizer.problem.idle import idle
from optimizer.problem.pricing import Item
from optimizer.search.feasibility import Section
from optimizer.search.model import Assessment, Steps
from optimizer.search.options import Options
from optimizer.search.query import Query
from optimizer.search.sieve import Sieve


class WeldedBoiler(Boiler):
    @property
    def parts(self) -> Parts:
        return {"weld": butt.FORM_RULES, **self.others.parts, **shell_parts(shell=self.rule_set.welded_shell)}

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        yield from idle("the shell is welded", "riveting", "double_shear", "joints", "rivet_material")
        yield from self.problem.idle_strengths("the shell is welded", "shear", "crushing")
        yield from super().idle_keys(searched)

    def catalogs_read(self) -> set[str]:
        return self.others.catalogs_read() | (set() if self.problem.design.thickness else {"plates"})

    def _build(self, thickness: Num, form: welding.ButtForm, factor: float) -> tuple[list[Section[Any]], list[Item]]:
        problem, shop = self.problem, self.shop
        basis = self.rule_set.basis(problem.materials, "welded", 0)
        pressure, diameter = pieces.loading(problem.pressure * factor, problem.diameter)
        plate = named("t", thickness, "mm", "Plate thickness")
        efficiency = named("J", 1.0, "", "Strength of a welded seam")
        shell = Shell(
            pressure,
            diameter,
            plate,
            basis.corrosion,
            basis.shell_tension,
            efficiency,
            basis.safety_factor,
            basis.constant,
        )
        throats, courses = (thickness / form.sides,) * form.sides, problem.course_count
        items = [
            pieces.shell_item(shop, problem, diameter, thickness, courses),
            *pricing.butt_weld(shop, form, throats, problem.length / courses, courses),
            *pricing.butt_weld(shop, form, throats, ring_length(plain(diameter), thickness), courses + 1),
        ]
        weld = butt.Butt(form, throats, plate)
        return [self.section(shell, "shell"), self.section(weld, "weld")], items

    def assess_shell(self, design: BoilerDesign, factor: float) -> Assessment:
        one, notes = design.singles("design", "thickness", variables=["form"]), self.problem.assumptions()
        thickness, forms = one["thickness"], welding.butt_forms()
        if one["form"] is None:
            suited = (form for form in forms.values() if form.suits(thickness))
            one["form"] = min(suited, key=lambda form: pricing.totals(self._build(thickness, form, 1)[1])[0]).name
            notes.append(f"The seams are {one['form']} butt welds, the cheapest that suit the plate.")
        sections, items = self._build(thickness, forms[one["form"]], factor)
        required = self.rule_set.required_thickness and self.rule_set.required_thickness(sections[0].subject)
        estimate = self.rule_set.welded_shell[0].source.standing == "handbook"
        warnings = ["The welded shell is a handbook estimate, under no welding code's rules."] * estimate
        return Assessment(
            sections, one, {"required_thickness": required} | design.least_reading, items, self.duty, notes, warnings
        )

    def screen(self, query: Query) -> list[Options]:
        pins, sieve = self.problem.design, Sieve(query)
        plates = np.unique(pins.thickness) if pins.thickness else self.shop.plates
        for name, form in welding.butt_forms().items():
            suited = plates[[name in pins.form if pins.form else form.suits(plate) for plate in plates]]
            sections, items = self._build(suited, form, query.factor)
            sieve.add(
                [*sections, *self.others.on_shell(sections[0].subject)], items, {"thickness": suited, "form": name}
            )
        return self.others.joined(sieve.options(), query)

    def steps(self) -> Steps:
        return {"thickness": self.shop.plates.tolist()}
