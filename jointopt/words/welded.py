"""What to build of a welded joint."""

from collections.abc import Mapping
from typing import Any

from jointopt.display import Units
from jointopt.words.phrases import Lines, listed, sentence
from optimizer.studies.outcome import Outcome


def butt_name(form: str) -> str:
    """
    >>> butt_name("double-v"), butt_name("square")
    ('double-V', 'square')
    """
    sides, dash, groove = form.partition("-")
    return sides + dash + groove.upper()


def _fillets(design: Mapping[str, Any], units: Units) -> str:
    if "throat" in design:
        return f"fillets of {units.length(design['throat'])} throat"
    return f"{units.length(design['leg'])} fillets"


def lap(outcome: Outcome, units: Units) -> Lines:
    design = outcome.design
    across = ("", "across the end", "across both ends")[design["transverse"]]
    along = (
        design["parallel"]
        and f"{units.length(design['length'])} down {('one side', 'each side')[design['parallel'] - 1]}"
    )
    return [
        (
            "",
            f"Lap of {units.length(outcome.results['overlap'])}, with {_fillets(design, units)} "
            f"{' and '.join(filter(None, (across, along)))}",
        )
    ]


def butt(outcome: Outcome, units: Units) -> Lines:
    design, thickness = outcome.design, getattr(outcome.problem, "thickness", 0)
    is_full = sum(design["throats"]) >= thickness * (1 - 1e-9)
    partly = (
        f"with {'throats' if len(design['throats']) > 1 else 'a throat'} of "
        f"{listed(map(units.length, design['throats']))}"
    )
    return [
        (
            "",
            sentence(
                f"{butt_name(design['form'])} butt weld",
                f"through the whole {units.length(thickness)} plate" if is_full else partly,
            ),
        )
    ]


def angle(outcome: Outcome, units: Units) -> Lines:
    design = outcome.design
    runs = (
        f"{units.length(design['heel_length'])} along the heel and {units.length(design['toe_length'])} along the toe"
    )
    return [("", sentence(_fillets(design, units), runs))]


def group(outcome: Outcome, units: Units) -> Lines:
    design, lines = outcome.design, []
    if "laid" in design:
        lines.append(("Optional welds", f"Lay {listed(design['laid'])}" if design["laid"] else "None is needed"))
    return [("", sentence(_fillets(design, units), f"{units.length(outcome.results['weld_length'])} in all")), *lines]
