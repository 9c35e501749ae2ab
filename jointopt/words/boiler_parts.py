"""The table of a boiler's parts."""

from typing import NamedTuple

from jointopt.display import Units, words
from optimizer.studies.outcome import Outcome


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
