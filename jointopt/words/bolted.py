"""What to build of a bolted joint."""

from jointopt.display import Units
from jointopt.words.phrases import Lines, counted, listed, sentence
from jointopt.words.riveted import pattern
from optimizer.studies.outcome import Outcome


def bolts(outcome: Outcome, count: int, what: str = "bolt") -> str:
    design = outcome.design
    grade = f", grade {design['grade']}" if "grade" in design else ""
    return f"{count} × {design['thread']} {what}{'s' * (count > 1)}{grade}"


def tightened(outcome: Outcome, units: Units) -> str:
    torque, preload = (outcome.results.get(key) for key in ("wrench_torque", "preload"))
    if torque:
        return f"tightened to {units.show(torque, 'N·mm', 3)}"
    return f"preloaded to {units.show(preload, 'N', 3)}" if preload and preload > 1 else ""


def bolt(outcome: Outcome, units: Units) -> Lines:
    return [("", sentence(bolts(outcome, outcome.design["count"]), tightened(outcome, units)))]


def group(outcome: Outcome, units: Units) -> Lines:
    design, results = outcome.design, outcome.results
    lines = [
        ("", sentence(bolts(outcome, results["fastener_count"]), pattern(design, units), tightened(outcome, units)))
    ]
    if "plate_width" in results:
        thickness = design.get("thickness") or getattr(outcome.problem, "thickness", None)
        sizes = " × ".join(
            map(units.length, filter(None, (results["plate_width"], results["plate_height"], thickness)))
        )
        across, up = map(units.length, design["edge_distance"])
        lines.append(("Plate", f"{sizes}, with the bolts {across} from its sides and {up} from its top and bottom"))
    return lines


def splice(outcome: Outcome, units: Units) -> Lines:
    design, straps = outcome.design, outcome.design.get("straps")
    sizes = list(dict.fromkeys(map(units.length, straps or ())))
    name = (
        "Lap splice"
        if not straps
        else f"Butt splice, two {sizes[0]} straps"
        if len(sizes) == 1
        else f"Butt splice, straps of {listed(sizes)}"
    )
    along = ((design["rows"], "row", design.get("pitch")), (design["lines"], "line", design.get("gauge")))
    grid = " and ".join(
        counted(n, noun) + (f" at {units.length(spacing)}" if spacing else "") for n, noun, spacing in along
    )
    ends = (
        f"{units.length(design['end_distance'])} from the ends and "
        f"{units.length(outcome.results['edge_distance'])} from the edges"
    )
    return [
        ("", sentence(name, bolts(outcome, outcome.results["bolt_count"]), tightened(outcome, units))),
        ("Bolts", sentence(grid + " on each side" * bool(straps), ends)),
    ]


def cover(outcome: Outcome, units: Units) -> Lines:
    circle = f"on a circle of {units.length(getattr(outcome.problem, 'bolt_circle', 0))}"
    return [("", sentence(bolts(outcome, outcome.design["count"]), circle, tightened(outcome, units)))]


def to_order(outcome: Outcome) -> str:
    """Preloaded bolts. Their length is in the units that they are sold in."""
    head = "socket screw" if getattr(outcome.problem, "head", "") == "socket" else "hex bolt"
    as_sold = Units(us=not outcome.design["thread"].startswith("M"))
    return bolts(outcome, outcome.design["count"], f"× {as_sold.length(outcome.design['length'])} {head}")


def preloaded(outcome: Outcome, units: Units) -> Lines:
    return [("", sentence(to_order(outcome), tightened(outcome, units)))]


def set_screw(outcome: Outcome, units: Units) -> Lines:
    return [("", f"One {outcome.design['thread']} set screw")]
