"""A welded shell, to set beside a riveted one."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from catalogs import welding
from constraints import butt
from constraints.boiler import Shell, ring_length
from constraints.rule import Rule
from constraints.working import Num, named, plain
from optimizer import pricing
from optimizer.kinds.boiler import parts
from optimizer.kinds.boiler.base import Boiler
from optimizer.kinds.boiler.problem import BoilerDesign
from optimizer.model import Assessment, Idle, idle
from optimizer.pricing import Item
from optimizer.sieve import Sieve
from optimizer.space import Options, Query, Section


class WeldedBoiler(Boiler):
    @property
    def rules(self) -> Sequence[Rule]:
        return (*butt.FORM_RULES, *self.code.welded_rules)

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        yield from idle("the shell is welded", "riveting", "double_shear", "joints", "rivet_material")
        yield from self.problem.idle_strengths("the shell is welded", "shear", "crushing")
        yield from super().idle_keys(searched)

    def catalogs_read(self) -> set[str]:
        return set() if self.problem.design.thickness else {"plates"}

    def _build(self, thickness: Num, form: welding.ButtForm, factor: float) -> tuple[list[Section], list[Item]]:
        problem, shop = self.problem, self.shop
        basis = self.code.basis(problem.materials, "welded", 0)
        pressure, diameter = parts.loading(problem.pressure * factor, problem.diameter)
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
            parts.shell_item(shop, problem, diameter, thickness, courses),
            *pricing.butt_weld(shop, form, throats, problem.length / courses, courses),
            *pricing.butt_weld(shop, form, throats, ring_length(plain(diameter), thickness), courses + 1),
        ]
        weld = butt.Butt(form, throats, plate)
        return [Section("shell", self.code.welded_rules, shell), Section("weld", butt.FORM_RULES, weld)], items

    def assess(self, design: BoilerDesign, factor: float = 1.0) -> Assessment:
        one, notes = design.singles("design", "thickness", variables=["form"]), self.problem.assumptions()
        thickness, forms = one["thickness"], welding.butt_forms()
        if one["form"] is None:
            suited = (form for form in forms.values() if form.suits(thickness))
            one["form"] = min(suited, key=lambda form: pricing.totals(self._build(thickness, form, 1)[1])[0]).name
            notes.append(f"The seams are {one['form']} butt welds, the cheapest that suit the plate.")
        sections, items = self._build(thickness, forms[one["form"]], factor)
        required = self.code.required_thickness and self.code.required_thickness(sections[0].subject)
        estimate = self.code.welded_rules[0].source.standing == "handbook"
        warnings = ["The welded shell is a handbook estimate, under no welding code's rules."] * estimate
        return Assessment(sections, one, {"required_thickness": required}, items, self.duty, notes, warnings)

    def screen(self, query: Query) -> list[Options]:
        pins, sieve = self.problem.design, Sieve(query)
        plates = np.unique(pins.thickness) if pins.thickness else self.shop.plates
        for name, form in welding.butt_forms().items():
            suited = plates[[name in pins.form if pins.form else form.suits(plate) for plate in plates]]
            sieve.add(*self._build(suited, form, query.factor), {"thickness": suited, "form": name})
        return sieve.options()

    def ladders(self) -> dict[str, Sequence[Any] | int]:
        return {"thickness": self.shop.plates.tolist()}
