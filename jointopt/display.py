"""Numbers and designs in words, in SI or US units."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from catalogs.tables import as_fraction
from jointopt.reading import keys
from jointopt.reading.units import HP, INCH, KGF, LBF, PSI
from optimizer.errors import InputError
from optimizer.problem.base import problem_dict
from optimizer.studies.outcome import Outcome, flatten

_US = {
    "mm": ("in", INCH),
    "mm²": ("in²", INCH**2),
    "mm³": ("in³", INCH**3),
    "mm⁴": ("in⁴", INCH**4),
    "N": ("lbf", LBF),
    "MPa": ("psi", PSI),
    "N·mm": ("lbf·in", LBF * INCH),
    "N/mm": ("lbf/in", LBF / INCH),
    "mm/N": ("in/lbf", INCH / LBF),
    "kg": ("lb", LBF / KGF),
    "W": ("hp", HP),
}
_LARGE = {"N": ("kN", 1e3, 1e4), "N·mm": ("N·m", 1e3, 1e4), "W": ("kW", 1e3, 1e3)}

_RESULT_UNITS = (
    (r"^factors\.", ""),
    (r"_(load|loss|clamp|preload|capacity|resistance)$(?<!highest_capacity)", "N"),
    (r"stiffness$", "N/mm"),
    (r"(^|\.)modes\.|(^|\.)(strength|load|force|preload)$|_force$", "N"),
    (r"per_length$", "N/mm"),
    (r"efficiency$|^gap$", "%"),
    (r"pressure$|_stress$|stress_amplitude$|^max_(shear|normal|resultant)$", "MPa"),
    (r"area$", "mm²"),
    (r"torque$", "N·mm"),
    (r"power$", "W"),
    (r"polar_moment$", "mm⁴"),
    (r"mass$", "kg"),
    (
        r"(thickness|thicknesses|rivet|rivet_sizes|hole|pitch|gaps|margin|straps|leg|length|spacing|throats?|overlap|centroid"
        r"|diameter|bore|shank|peak_at|width|height|depth|grip|gauge|distance|stay)$",
        "mm",
    ),
)
"""The unit of a result, or of a key of a design, by its name. The first that matches holds."""


def unit_of(key: str) -> str:
    return next((unit for pattern, unit in _RESULT_UNITS if re.search(pattern, key)), "")


def figure(value: float, digits: int = 4) -> str:
    """
    >>> figure(1234567.8), figure(28.5), figure(0.00123456)
    ('1,234,568', '28.5', '0.001235')
    """
    return f"{value:,.0f}" if abs(value) >= 10**digits - 0.5 else f"{round(value, 9) + 0.0:.{digits}g}"


def money(value: float) -> str:
    return f"{value:,.2f}"


def words(key: str) -> str:
    return key.replace("_", " ").replace(".", ": ")


@dataclass(frozen=True)
class Units:
    us: bool = False

    @classmethod
    def named(cls, name: str | None, outcome: Outcome | None = None) -> "Units":
        """With no name, the units of the result's rule set."""
        name = (
            (name or (outcome.problem.model().units((outcome.nearest_miss or outcome).design) if outcome else "si"))
            .strip()
            .lower()
        )
        if name not in ("si", "us"):
            raise InputError("units", f"{name!r} is not known; use si or us")
        return cls(name == "us")

    def convert(self, value: float, unit: str) -> float:
        return value / float(_US[unit][1]) if self.us and unit in _US else value

    def name(self, unit: str) -> str:
        return _US[unit][0] if self.us and unit in _US else unit

    def number(self, value: float, unit: str, digits: int = 5) -> str:
        return figure(self.convert(value, unit), digits)

    def show(self, value: Any, unit: str = "", digits: int = 5) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if value is None or isinstance(value, str):
            return "unknown" if value is None else value
        if isinstance(value, list | tuple):
            bare = (
                (self.us and unit == "mm" and as_fraction(v)) or self.number(v, unit, digits)
                if isinstance(v, int | float)
                else f"({self.show(v, unit)})"
                if isinstance(v, list)
                else str(v)
                for v in value
            )
            numeric = bool(value) and isinstance(value[0], int | float)
            return f"{', '.join(bare)} {self.name(unit) * numeric}".rstrip() or "none"
        if unit == "%":
            return f"{100 * value:.1f} %"
        if self.us and unit == "mm" and (fraction := as_fraction(value)):
            return f"{fraction} in"
        if not self.us and unit in _LARGE and abs(value) >= _LARGE[unit][2]:
            value, unit = value / _LARGE[unit][1], _LARGE[unit][0]
        return f"{self.number(value, unit, digits)} {self.name(unit)}".rstrip()

    def rounded_up(self, length: float) -> str:
        """To a thousandth of an inch or a hundredth of a millimetre."""
        decimals = 3 if self.us else 2
        return (
            f"{math.ceil(round(self.convert(length, 'mm') * 10**decimals, 4)) / 10**decimals:.{decimals}f} "
            f"{self.name('mm')}"
        )

    def entry(self, key: str, value: Any) -> str:
        """A result or a design variable."""
        if key.endswith("rows") and isinstance(value, list):
            return "-".join(map(str, value))
        return self.show(value, unit_of(key))

    def sentence(self, text: str) -> str:
        """One of our own notes, which state their figures in mm and MPa."""
        return re.sub(r"(?<![\w.'])([0-9]+(?:\.[0-9]+)?) (mm|MPa)\b", lambda m: self.show(float(m[1]), m[2]), text)


def design_lines(design: Mapping[str, Any], units: Units) -> list[tuple[str, str]]:
    """What to build: a line for the plain variables, and one for each part."""

    def phrase(table: Mapping[str, Any]) -> str:
        entries = ((key, value) for key, value in table.items() if not isinstance(value, dict))
        entries = ((key, value) for key, value in entries if value != [] or key == "laid")
        return ", ".join(
            value if key in ("joint", "layout") else f"{words(key)} {units.entry(key, value).replace(', ', ' + ')}"
            for key, value in entries
        )

    lines = [("", phrase(design))]
    for key, part in design.items():
        if isinstance(part, dict):
            name = words(key) if key in ("end_seam", "middle_seam") else key  # any other may be a user's own
            lines += [(" ".join(filter(None, (name, inner))), line) for inner, line in design_lines(part, units)]
    return [(name, line) for name, line in lines if line]


def design_sentence(design: Mapping[str, Any], units: Units) -> str:
    """The searched variables only, on one line."""

    def searched(table: Mapping[str, Any]) -> dict[str, Any]:
        derived = {"row_gaps", "margin", "single_shear_rows", *["hole"] * ("rivet" in table)}
        kept = ((key, v) for key, v in table.items() if key not in derived or isinstance(v, dict))
        return {key: searched(v) if isinstance(v, dict) else v for key, v in kept}

    lines = design_lines(searched(design), units)
    shown = [f"{name}: {line}" if name else line for name, line in lines[:6]]
    return "; ".join(shown) + ("; ..." if len(lines) > 6 else "")


_NOT_LISTED = re.compile(
    r"^(capacity|highest_capacity|positions|cone|fastener_forces|coefficient_unit|mass|joints\..*|courses\..*|parts\..*)$"
)


def result_lines(outcome: Outcome, units: Units) -> Iterator[tuple[str, str]]:
    for key, value in flatten(outcome.results).items():
        if value is not None and value != [] and not _NOT_LISTED.match(key):
            if key == "coefficient":
                yield key, units.show(value, outcome.results["coefficient_unit"])
            else:
                priced = key in ("unrestricted_cost", "price_of_standardising", "bound")
                yield words(key), money(value) if priced else units.entry(key, value)


class PartRow(NamedTuple):
    """A line of the table of a boiler's parts."""

    name: str
    kind: str
    sizes: str
    rated: str
    margin: str
    limits: str
    state: str
    """`fail`, `weakest` or empty."""


PART_HEADINGS = ("Part", "Is", "As it stands", "Rated", "Margin", "Condemning limit")


def part_rows(outcome: Outcome, units: Units) -> list[PartRow]:
    """Every course and part, where a boiler lists any."""
    results = outcome.results
    if not (results.get("parts") or results.get("courses")):
        return []
    shell = {
        "shell": results
        | {"thickness": outcome.design.get("thickness"), "rated_pressure": results.get("shell_rated_pressure")}
    }
    working, rows = getattr(outcome.problem, "pressure", 0), []
    for name, part in ((results.get("courses") or shell) | results.get("parts", {})).items():
        rated, keys_shown = part["rated_pressure"], ("count", "diameter", "thickness", "stay", "pitch", "efficiency")
        sizes = [f"{key} {units.entry(key, part[key]).replace(', ', ' by ')}" for key in keys_shown if part.get(key)]
        sizes += [f"read at {part['least_reading']}"] if part.get("least_reading") else []
        least = {"thickness": part.get("condemning_thickness", part.get("required_thickness", 0))}
        least["diameter"] = part.get("required_diameter", 0)
        limits = (
            f"{key} {units.rounded_up(size) if size else 'none will do'}"
            for key, size in least.items()
            if size != 0 and rated is not None
        )
        state = (
            "fail"
            if rated is not None and rated < working * (1 - 1e-9)
            else "weakest" * (name == results["weakest_part"])
        )
        margin = "" if rated is None else f"{rated / working - 1:+.1%}"
        kind = words(part.get("kind", "course").replace("-", " "))
        rows.append(
            PartRow(name, kind, ", ".join(sizes), units.show(rated, "MPa", 4), margin, ", ".join(limits), state)
        )
    return rows


def capacity(outcome: Outcome, units: Units, key: str = "capacity") -> str:
    value = outcome.results.get(key)
    if value is None:
        return (
            "unknown"
            if any(c.status == "not-checked" and c.rule.role.carries_load for c in outcome.checks)
            else "not limited"
        )
    return units.show(value, outcome.capacity_unit, 4) if outcome.capacity_unit else f"{figure(value)} × the loads"


def capacity_name(outcome: Outcome) -> str:
    return "Rated pressure" if outcome.capacity_unit == "MPa" else "Capacity"


def verdict(outcome: Outcome) -> str:
    unchecked = sum(check.status == "not-checked" for check in outcome.checks)
    but = f"; {unchecked} not checked" if unchecked else ""
    best = {"cost": "cheapest", "mass": "lightest", "efficiency": "most efficient"}[outcome.problem.model().objective]
    return {
        "optimal": f"proven the {best} in the catalogs; no rule fails{but}",
        "feasible": f"no rule fails{but}; not proven the {best}",
        "pass": f"no rule fails{but}",
        "fail": f"fails {', '.join(outcome.failing[:6])}{' and more' * (len(outcome.failing) > 6)}",
        "infeasible": "no design in the catalogs passes",
    }[outcome.status]


def input_lines(outcome: Outcome, units: Units, most: int = 12) -> Iterator[tuple[str, str]]:
    """The problem as it was understood. Long lists are cut to `most` entries."""
    measures = keys.known(outcome.kind)

    def walk(key: str, value: Any) -> Iterator[tuple[str, str]]:
        if isinstance(value, dict):
            for name, entry in value.items():
                yield from walk(f"{key}.{name}" if key else name, entry)
        elif (
            isinstance(value, list)
            and value
            and isinstance(value[0], dict)
            and {len(entry) for entry in value} == {1}
            and key.startswith("catalogs")
        ):
            (column,) = value[0]
            yield key, units.show([entry[column] for entry in value], unit_of(column))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for number, entry in enumerate(value[:most], 1):
                yield (
                    f"{key}[{number}]",
                    "; ".join(f"{k.partition('].')[2]} {v}" for k, v in walk(f"{key}[{number}]", entry)),
                )
            if len(value) > most:
                yield key, f"and {len(value) - most:,} more"
        else:
            measure = measures.get(keys.unplaced(key))
            cut = isinstance(value, list) and len(value) > 4 * most
            text = units.show(value[: 4 * most] if cut else value, measure.unit if measure else "", 6)
            yield key, text + (f" and {len(value) - 4 * most:,} more" if cut else "")

    hidden = ("kind", "name", *["joints"] * bool(outcome.results.get("joints")))
    given = {key: value for key, value in problem_dict(outcome.problem).items() if key not in hidden}
    return walk("", dict(sorted(given.items(), key=lambda entry: isinstance(entry[1], dict))))
