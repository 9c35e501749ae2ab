"""What a user says of a boiler."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal, cast

from pydantic import Field, ValidationInfo, WrapSerializer, WrapValidator

from catalogs import welding
from constraints.codes.boiler_code import BoilerCode
from constraints.index import rule_sets_of
from constraints.mechanics.shell import Materials
from constraints.working import Num, up
from optimizer.joints.riveted.seam_layout import NO_PINS, JointName, LayoutName, RowCount, SeamDesign
from optimizer.joints.welded.allowables import Electrode
from optimizer.problem.fields import (
    DoubleShear,
    Each,
    Many,
    Measure,
    OneOf,
    Size,
    Spacing,
    Spec,
    Text,
    Thickness,
    is_list,
)
from optimizer.problem.strengths import Strengths, StressedProblem

COURSE_LENGTH = 2000.0
BUTT_JOINTS = ("double-strap", "unequal-strap")

Diameter = Annotated[float, Measure("mm", 100, 20_000)]
Length = Annotated[float, Measure("mm", 100, 100_000)]
Metal = Annotated[str, OneOf("steel", "iron")]
COURSE_COUNT = Measure("", 1, 100, whole=True)


class RingDesign(Spec):
    rows: Many[RowCount] | None = None
    layout: Many[LayoutName] | None = None
    rivets_per_row: Many[Annotated[int, Measure("", 3, 40_000, whole=True)]] | None = None
    row_gaps: Each[Spacing] | None = None
    margin: Spacing | None = None


class CourseDesign(Spec):
    thickness: Many[Thickness] | None = None
    rivet: Many[Size] | None = None
    hole: Many[Size] | None = None
    longitudinal: SeamDesign | None = None


class BoilerDesign(CourseDesign):
    end_seam: RingDesign | None = None
    middle_seam: RingDesign | None = None
    form: Many[Annotated[str, OneOf(*welding.butt_forms())]] | None = Field(None, description="Of a welded shell")


class Course(CourseDesign):
    """One course of an existing boiler. What it leaves out is taken from the boiler and its `[design]`."""

    name: Text | None = None
    diameter: Diameter | None = None

    @property
    def has_own_seam(self) -> bool:
        """A course that names its own joint or rows has a seam of its own; otherwise it amends the boiler's."""
        return bool(self.longitudinal and (self.longitudinal.joint or self.longitudinal.rows))

    def inheriting(self, design: BoilerDesign) -> BoilerDesign:
        own: dict[str, Any] = {"thickness": self.thickness} if self.thickness else {}
        if self.rivet or self.hole:
            own |= {"rivet": self.rivet, "hole": self.hole}
        if seam := self.longitudinal:
            changes = {key: getattr(seam, key) for key in seam.model_fields_set}
            amended = None if self.has_own_seam else design.longitudinal
            own["longitudinal"] = amended.model_copy(update=changes) if amended else seam
        return design.model_copy(update=own)


def _count_or_list(value: Any, as_list: Callable[[Any], Any], info: ValidationInfo) -> Any:
    if not is_list(value):
        return COURSE_COUNT.parse(value, info)
    if not 0 < len(value) <= COURSE_COUNT.high:
        raise ValueError(f"lists {len(value)} courses; give {COURSE_COUNT.range}")
    return as_list(value)


_Courses = Annotated[
    tuple[Course, ...],
    WrapValidator(_count_or_list, json_schema_input_type=int | tuple[Course, ...]),
    WrapSerializer(lambda value, as_list: value if isinstance(value, int) else as_list(value)),
]


class BoilerProblem(StressedProblem):
    kind: Literal["boiler"]
    _load_keys = ("pressure",)
    objective: Annotated[str, OneOf("cost", "mass", "efficiency")] = "cost"
    pressure: Annotated[float, Measure("MPa", 0.005, 40)] = Field(description="Gauge")
    diameter: Diameter | None = Field(None, description="Inside")
    diameter_of: Annotated[str, OneOf("outer-course", "inner-course")] = Field(
        "outer-course", description="Lapped courses differ by twice the plate"
    )
    length: Length = COURSE_LENGTH
    courses: _Courses | None = Field(None, description="A count; or, in `check`, one table for each course")
    corrosion: Annotated[float, Measure("mm", 0, 25)] | None = None
    rules: Annotated[str, OneOf(*rule_sets_of("boiler"))] = "ibr-handbook"
    riveting: Annotated[str, OneOf("machine", "hand")] = "machine"
    double_shear: DoubleShear | None = None
    joints: Many[JointName] | None = None
    construction: Annotated[str, OneOf("riveted", "welded")] = "riveted"
    electrode: Electrode = "coated"
    plate_material: Metal = "steel"
    rivet_material: Metal = "steel"
    allowable: Strengths | None = None
    ultimate: Strengths | None = None
    design: BoilerDesign = Field(default_factory=BoilerDesign.model_construct)

    @property
    def rule_set(self) -> BoilerCode:
        return cast(BoilerCode, super().rule_set)

    @property
    def welded(self) -> bool:
        return self.construction == "welded"

    @property
    def materials(self) -> Materials:
        return Materials(
            self.strengths() if self.allowable or self.ultimate else None,
            self.safety_factor,
            self.riveting,
            self.plate_material,
            self.rivet_material,
            welding.coating(self.electrode),
            self.corrosion,
            self.double_shear,
        )

    @property
    def listed_courses(self) -> tuple[Course, ...]:
        return self.courses if isinstance(self.courses, tuple) else ()

    @property
    def course_designs(self) -> list[BoilerDesign]:
        return [course.inheriting(self.design) for course in self.listed_courses] or [self.design]

    @property
    def longitudinal_pins(self) -> list[SeamDesign]:
        return [design.longitudinal or NO_PINS for design in self.course_designs]

    @property
    def course_count(self) -> int:
        given: Any = len(self.listed_courses) or self.courses
        return int(given or up(self.length / COURSE_LENGTH))

    @property
    def telescoped(self) -> bool:
        """Whether courses lap each other and share one `diameter`."""
        shared = not self.listed_courses or not all(course.diameter for course in self.listed_courses)
        return not self.welded and self.course_count > 1 and shared

    def outer_diameter(self, thickness: Num) -> Num:
        """The inside of the widest course, which the rules rate."""
        inner_given = self.telescoped and self.diameter_of == "inner-course"
        return self.diameter + 2 * thickness if inner_given else self.diameter

    @property
    def searched_joints(self) -> tuple[str, ...]:
        """`joints` adds to the two-strap joints, unless it says which of those it wants."""
        listed = self.joints or ()
        return listed if set(listed) & set(BUTT_JOINTS) else (*listed, *BUTT_JOINTS)

    def assumptions(self) -> list[str]:
        notes = self.rule_set.assumptions_about(self.materials, self.welded)
        if not self.given("length"):
            notes.append(f"The shell is {self.length:g} mm long.")
        if self.courses is None and self.course_count > 1:
            notes.append(f"The shell has {self.course_count} courses, none over {COURSE_LENGTH:g} mm long.")
        if self.telescoped and self.diameter_of == "inner-course":
            notes.append("The diameter is the inner course's, so the outer course is rated, at twice the plate more.")
        elif self.telescoped:
            notes.append('The diameter is the inside of the outer course; else set diameter_of = "inner-course".')
        return notes

    def faults(self) -> Iterable[tuple[str, str]]:
        yield from self.table_faults()
        yield from self.rule_set.faults(self.materials, self.welded)
        if self.diameter is None and not (self.listed_courses and all(c.diameter for c in self.listed_courses)):
            yield "diameter", "is missing"
        if self.welded and not self.rule_set.welded_shell:
            yield "construction", f"{self.rules} has no rules for a welded shell"
        if self.welded and self.listed_courses:
            yield "courses", "a welded shell takes a count of courses, not a list"
        if self.welded and self.objective == "efficiency":
            yield "objective", "efficiency is for riveted seams"
        foreign = ("rivet", "hole", "longitudinal", "end_seam", "middle_seam") if self.welded else ("form",)
        for key in foreign:
            if getattr(self.design, key) is not None:
                yield f"design.{key}", f"does not belong to a {self.construction} shell"
