"""What all bolted kinds share: threads and grades, preload, and price."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from typing import Annotated, Any

import numpy as np
from pydantic import Field, ValidationInfo

from catalogs import bolting
from catalogs.bolting import Thread
from constraints import bolts
from constraints.bolts import Bolt, Clamp
from constraints.rule import check
from constraints.stresses import Stresses
from constraints.threads import Profile
from constraints.working import Num, named, plain, where
from optimizer import pricing
from optimizer.fields import Factor, Many, Measure, OneOf, Parsed, Spec, Stress, Thickness, canonical
from optimizer.kinds.strengths import Strengths, StressedProblem
from optimizer.model import Assessment, Idle, Problem, idle
from optimizer.pricing import Item
from optimizer.shop import Shop
from optimizer.space import Choice
from optimizer.stock import GradeName, ThreadName

GRIP = 3.0
"""In diameters: the clamped length that a bolt is priced with when none is given."""
SHEAR_YIELD = 0.5
TAPPED_FACTOR = 2.0
"""On the yield of a tapped hole, where the problem has allowable stresses and so no factor of safety."""


class _Preload(Parsed):
    measure, names = Measure("N", 10, 1e8, or_zero=True), OneOf("none", *bolts.PRELOAD_PER_MM)

    def parse(self, value: Any, info: ValidationInfo) -> str | float:
        if isinstance(value, str) and not any(character.isdigit() for character in value):
            return self.names.parse(canonical(value, "-"))
        return self.measure.parse(value, info) or "none"

    def json_schema(self, inner: Callable[[], dict[str, Any]]) -> dict[str, Any]:
        return {"type": ["number", "string"], "description": f"a force, or one of: {', '.join(self.names.names)}"}


Preload = Annotated[str | float, _Preload()]


class Material(Spec):
    """The bolts' steel, in place of a grade."""

    yield_strength: Stress | None = Field(None, alias="yield")
    ultimate: Stress | None = None
    endurance: Stress | None = Field(None, description="Corrected for size, surface and load, but not for the thread")


class Tapped(Spec):
    """The metal of a tapped hole, or of a nut that is not as strong as the bolt."""

    yield_strength: Stress = Field(alias="yield")
    safety_factor: Factor | None = Field(None, description="The problem's own, unless it is given")


class BoltChoice(Spec):
    thread: Many[ThreadName] | None = None
    grade: Many[GradeName] | None = None


class ClampProblem(Problem):
    preload: Preload = "none"
    joint_factor: Annotated[float, Measure("", 0, 1)] | None = None
    gasket: Annotated[str, OneOf(*bolting.gasket_names())] | None = None
    area: Annotated[str, OneOf("core", "stress")] = "core"
    grip: Annotated[float, Measure("mm", 1, 2000)] | None = Field(None, description="The clamped length, for the price")
    material: Material = Field(default_factory=Material.model_construct)
    tapped: Tapped | None = None
    engagement: Annotated[float, Measure("mm", 0.5, 500)] | None = Field(
        None, description="The length of thread engaged"
    )
    safety_factor: Factor | None = None

    @property
    def graded(self) -> bool:
        """Whether the strength comes from the grade, which is then searched."""
        return self.material.yield_strength is None

    def clamp_faults(self) -> Iterable[tuple[str, str]]:
        material = self.material
        if self.gasket and self.joint_factor is not None:
            yield "gasket", "give `gasket` or `joint_factor`, not both"
        if material.ultimate and (material.yield_strength or np.inf) > material.ultimate:
            yield "material.yield", "is missing, or above the ultimate strength"
        if material.yield_strength and self.design.grade:
            yield "design.grade", "give a grade or the `material`'s strengths, not both"

    def clamp(self, sizes: "BoltSizes") -> Clamp:
        if self.joint_factor is None:
            low, high = bolting.gasket_range(self.gasket) if self.gasket else (0.0, 1.0)
            share = named("C", high, "", "Share of the pull that reaches the bolt")
            least = named("C_min", low, "", "The lowest that share may be")
        else:
            share = least = named("C", self.joint_factor, "", "Share of the pull that reaches the bolt")
        preload = None if self.preload == "none" else bolts.preload_force(self.preload, sizes.major)
        return Clamp(
            Profile(sizes.major, sizes.pitch),
            preload,
            share,
            least,
            self.preload == "fluid-tight",
            self.area == "stress",
            named("FS", self.safety_factor, "", "Factor of safety") or 1,
        )

    def tapped_shear(self, shear_yield: float) -> Num:
        if self.tapped is None:
            return None
        strength = named("Sy_t", self.tapped.yield_strength, "MPa", "Yield strength of the tapped metal")
        factor = self.tapped.safety_factor or self.safety_factor or TAPPED_FACTOR
        stress = shear_yield * strength / named("FS_t", factor, "", "Factor of safety of the tapped thread")
        return named("τ_t", stress, "MPa", "Allowable shear of the tapped thread")

    def clamp_notes(self) -> list[str]:
        notes = [] if self.given("area") else ["Stresses act on the core area."]
        if not self.given("preload"):
            notes.append("There is no preload." if self.preload == "none" else f"The preload is {self.preload}.")
        if self.preload != "none" and self.joint_factor is None and not self.gasket:
            notes.append(
                "With no gasket or joint_factor, the whole pull adds to the preload for stress (C = 1), "
                "and the whole pull unloads the joint for opening (C = 0)."
            )
        notes += [] if self.grip else [f"A bolt is priced with a grip of {GRIP:g} diameters."]
        return [*notes, *self._thread_notes()]

    def _thread_notes(self) -> Iterator[str]:
        if self.tapped is None:
            yield "The nut or the tapped hole is as strong as the bolt; give `tapped` for weaker metal."
        else:
            yield f"The female thread is in metal that yields at {self.tapped.yield_strength:g} MPa."
            if not (self.tapped.safety_factor or self.safety_factor):
                yield f"Its factor of safety is {TAPPED_FACTOR:g}, our own choice; give tapped.safety_factor."
        if self.engagement is None:
            yield f"The thread engages for {bolts.NUT_HEIGHT} diameters, as in a nut."

    def idle_clamp_keys(self) -> Iterator[Idle]:
        if self.preload == "none":
            yield from idle("there is no preload", "joint_factor", "gasket")

    def catalogs_read(self) -> set[str]:
        searched = {"threads": not self.design.thread, "grades": self.graded and not self.design.grade}
        return {name for name, is_searched in searched.items() if is_searched}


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
        bolt = pricing.bolts(shop, part, self.major, self.pitch, length, self.price_factor, count)
        return [bolt, pricing.holes(shop, self.hole, length, count)]


def grade_alternatives(problem: ClampProblem, shop: Shop) -> Iterator[tuple[str, Problem]]:
    for grade in shop.grades(problem.design.grade):
        yield f"grade {grade}", problem.with_design({"grade": grade})


def bolt_ladders(shop: Shop) -> dict[str, Sequence[Any] | int]:
    return {"thread": shop.threads(None), "grade": shop.grades(None)}


class LoadedBoltProblem(ClampProblem, StressedProblem):
    """The inputs of a bolt under static tension and shear."""

    fitted: bool = False
    shear_yield: Annotated[float, Measure("", 0.5, 0.6)] = Field(
        SHEAR_YIELD, description="Over the tensile yield: 0.5 or 0.577"
    )
    shear_planes: Annotated[int, Measure("", 1, 2, whole=True)] = 1
    thickness: Thickness | None = Field(None, description="Of the plate that bears on the bolt")
    tightening_torque: Annotated[float, Measure("N·mm", 100, 1e9)] | None = None
    skew: Annotated[float, Measure("mm", 0.0001, 10)] | None = Field(None, description="Across the corners of the head")
    shank_length: Annotated[float, Measure("mm", 2, 5000)] | None = None
    modulus: Annotated[float, Measure("MPa", 20_000, 500_000)] = 210_000.0
    allowable: Strengths | None = None
    ultimate: Strengths | None = None

    @property
    def by_yield(self) -> bool:
        return self.ultimate is None and not (self.strength("tension") or self.strength("shear"))

    @property
    def graded(self) -> bool:
        return self.by_yield and super().graded

    def bolt_faults(self, pulled: bool, sheared: bool) -> Iterable[tuple[str, str]]:
        yield from self.clamp_faults()
        if self.by_yield and self.safety_factor is None:
            yield (
                "allowable",
                "is missing; give its tension or shear, or a `safety_factor` for the grade to be chosen",
            )
        elif not self.by_yield:
            twisted_only = self.tightening_torque and not (sheared or pulled or self.preload != "none")
            yield from self.stress_faults(*["shear"] * bool(sheared or twisted_only))
            if not (sheared or self.strength("tension") or self.strength("shear")):
                yield f"{self.table}.tension", "is missing, so no strength that is given bears on the load"
            if self.material.yield_strength:
                yield "material", f"give the material or [{self.table}] stresses, not both"
        if self.skew and not self.shank_length:
            yield "shank_length", "is missing; `skew` needs it"

    def idle_bolt_keys(self, pulled: bool, sheared: bool) -> Iterator[Idle]:
        yield from self.idle_clamp_keys()
        yield from idle("a static bolt is held to its yield", "material.ultimate", "material.endurance")
        if not pulled:
            yield from idle("no load pulls the bolts", "joint_factor", "gasket")
        if not pulled and self.preload == "none":
            yield from idle("nothing pulls the bolts", "engagement", "tapped", *["area"] * self.fitted)
            if self.thickness is None:
                yield from self.idle_strengths("bearing needs the `thickness` too", "crushing")
        if not sheared:
            yield from idle("no load shears the bolts", "shear_planes", "thickness")
        elif not self.strength("crushing"):
            yield Idle("thickness", f"bearing needs {self.table}.crushing too")
        if not (self.by_yield or self.tapped):
            yield Idle("shear_yield", f"[{self.table}] gives the stresses")
        if self.skew is None:
            yield from idle("no `skew` is given", "shank_length", "modulus")

    def _bolt_stresses(self, sizes: BoltSizes) -> Stresses:
        if not self.by_yield:
            return self.stresses()
        strength = named("Sy", self.material.yield_strength or sizes.yield_strength, "MPa", "Yield strength")
        tension = named(
            "σt",
            strength / named("FS", self.safety_factor, "", "Factor of safety"),
            "MPa",
            "Allowable stress in tension",
        )
        shear = named("τ", self.shear_yield * tension, "MPa", "Allowable stress in shear")
        return Stresses(tension, shear, self.allowed("crushing", "σc"))

    def bolt(self, sizes: BoltSizes, loads: list[tuple[Num, Num]]) -> Bolt:
        return Bolt(
            self.clamp(sizes),
            loads,
            self._bolt_stresses(sizes),
            self.fitted,
            self.shear_planes,
            sizes.proof,
            named("h", self.engagement, "mm", "Length of thread engaged"),
            named("t", self.thickness, "mm", "Plate thickness"),
            named("Mt", self.tightening_torque, "N·mm", "Tightening torque"),
            named("x_s", self.skew, "mm", "Skew of the head"),
            named("l_s", self.shank_length, "mm", "Length of the shank"),
            named("E", self.modulus, "MPa", "Young's modulus"),
            self.tapped_shear(self.shear_yield),
            self.material.yield_strength is not None,
        )

    def describe(self, whole: Assessment, bolt: Bolt) -> None:
        profile, clamp = bolt.profile, bolt.clamp
        area = plain(clamp.area if bolt.pulled else bolt.shear_area / bolt.planes)
        used = max((c.utilisation or 0.0 for c in check(bolts.AREA_RULES, bolt)), default=0.0)
        whole.results |= {"required_area": area * used, "area": area, "bolt_force": bolt.force}
        whole.results |= {"core_diameter": plain(profile.core), "uniform_strength_shank": plain(profile.core)}
        whole.results["major_diameter"] = plain(profile.major)
        whole.results["uniform_strength_bore"] = profile.uniform_strength_bore
        if clamp.preload is not None:
            whole.results |= {"preload": clamp.preload, "preload_stress": clamp.preload / clamp.area}
        if bolt.torque is not None:
            whole.results["torsion_stress"] = bolt.torsion_stress
        if bolt.skew is not None:
            whole.results["bending_stress"] = bolt.skew_stress
        whole.assumed += self.clamp_notes()
        if self.tapped and bolt.pulled:
            whole.results["required_engagement_length"] = bolts.required_engagement(bolt)
        if self.by_yield and not self.given("shear_yield"):
            whole.assumed.append("The yield in shear is half that in tension.")
        if bolt.skew is not None and not self.given("modulus"):
            whole.assumed.append(f"Young's modulus is {self.modulus:g} MPa.")
