"""Results on a terminal, in about one screen."""

import io
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from constraints.rule import Check
from jointopt import display
from jointopt.display import Units
from jointopt.output.alternatives import Comparison
from optimizer.studies.outcome import Outcome

_COLOURS = {"optimal": "green", "pass": "green", "feasible": "yellow", "advisory": "yellow", "not-checked": "dim"}
_PART_NAMES = {"": "Build", "longitudinal": "Longitudinal", "end seam": "End seams", "middle seam": "Middle seams"}
MOST_RULES = 60
"""Beyond this many, only those that are not met and the most heavily used are listed."""


def console(file: TextIO | None = None) -> Console:
    """Markup is off, so that users' text stays text."""
    made = Console(file=file, markup=False, highlight=False, emoji=False)
    if not made.is_terminal:
        made.width = max(made.width, 110)
    return made


def _grid(rows: Iterable[Sequence[str | Text]], *justify: str) -> Table:
    table = Table.grid(padding=(0, 2))
    for side in justify:
        table.add_column(justify=side, overflow="fold")  # type: ignore[arg-type]
    for row in rows:
        table.add_row(*row)
    return table


def _rule_cells(check: Check, width: int) -> list[Text]:
    style = _COLOURS.get(check.status, "bold red") if check.status != "pass" else ""
    used = check.utilisation or 0.0
    mark = {"fail": "FAIL", "advisory": "advice"}.get(check.status, "█" * round(min(used, 1) * width))
    return [Text(check.id, style), Text(f"{used:.3f}" if used < 100 else ">100", style), Text(mark, style or "cyan")]


def _rules(checks: Sequence[Check], width: int) -> Table:
    listed = [c for c in checks if c.status != "not-checked" and (c.rule.binding or c.status != "pass")]
    if len(listed) > MOST_RULES:
        listed = sorted(
            listed, key=lambda c: (c.status != "fail", not c.rule.role.carries_load, -(c.utilisation or 0))
        )[:20]
    cells = [_rule_cells(check, 6) for check in listed]
    for columns in range(max(1, min(3, len(cells) // 4)), 0, -1):
        depth = max(1, -(-len(cells) // columns))
        if sum(max(len(c.id) for c in listed[i : i + depth]) + 17 for i in range(0, len(listed), depth)) <= width + 2:
            break
    rows = ([cell for entry in cells[row::depth] for cell in entry] for row in range(depth))
    return _grid(rows, *("left", "right", "left") * columns)


def _facts(outcome: Outcome, units: Units) -> list[tuple[str, str]]:
    breakdown = ", ".join(
        f"{display.words(key)} {display.money(v)}" for key, v in outcome.cost.items() if key != "total"
    )
    lines = display.design_lines(outcome.design, units)
    facts = [(_PART_NAMES.get(name, name), line) for name, line in lines[:MOST_RULES]]
    facts += [("...", f"and {len(lines) - MOST_RULES} more lines; see --json or --report")] * (len(lines) > MOST_RULES)
    facts.append(
        (
            "Cost",
            f"{display.money(outcome.cost['total'])} ({breakdown}); {units.show(outcome.results['mass'], 'kg', 4)}",
        )
    )
    factor = outcome.results.get("load_factor")
    facts.append(
        (
            display.capacity_name(outcome),
            display.capacity(outcome, units) + (f" (load factor {factor:.3f})" if factor is not None else ""),
        )
    )
    if outcome.governing:
        rule = outcome.check(outcome.governing)
        facts.append(
            (
                "Governing",
                f"{rule.id}: {units.show(rule.demand, rule.unit, 4)} against {units.show(rule.limit, rule.unit, 4)}",
            )
        )
    shown = ("rated pressure", "load factor")
    results = [
        f"{key} {value}" for key, value in display.result_lines(outcome, units) if ": " not in key and key not in shown
    ]
    return facts + [("Results", "; ".join(results))] * bool(results)


def _caveats(outcome: Outcome, units: Units) -> list[tuple[str, str]]:
    wants: dict[str, list[str]] = {}
    for check in outcome.checks:
        if check.needs:
            wants.setdefault(check.needs, []).append(check.id)
    unchecked = [f"{', '.join(ids[:8])}{' and more' * (len(ids) > 8)} (needs {key})" for key, ids in wants.items()]
    notes = {
        "Not checked": "; ".join(unchecked),
        "Assumed": " ".join(map(units.sentence, outcome.assumed)),
        "Not covered": " ".join(outcome.problem.model().not_covered),
    }
    return [(label, text) for label, text in notes.items() if text]


def show(outcome: Outcome, units: Units, out: Console) -> None:
    title = " ".join(filter(None, (outcome.kind, outcome.problem.name and f'"{outcome.problem.name}"')))
    heading = Text.assemble((outcome.status.upper(), f"bold {_COLOURS.get(outcome.status, 'red')}"), f"  {title}, ")
    out.print(heading + f"rules {outcome.problem.rule_set.name}: {display.verdict(outcome)}")
    for warning in outcome.warnings[:12]:
        out.print(Text(f"! {warning}", "yellow"))
    shown = outcome.nearest_miss or outcome
    if outcome.results.get("highest_capacity") is not None:
        what = "pressure" if outcome.capacity_unit == "MPa" else "load"
        out.print(f"The highest {what} that can be met is {display.capacity(outcome, units, 'highest_capacity')}.")
    if outcome.nearest_miss:
        out.print(f"The nearest miss {display.verdict(shown)}:")
    if shown.checks:
        out.print(_grid(((Text(label, "bold"), text) for label, text in _facts(shown, units)), "left", "left"))
        if rows := display.part_rows(shown, units):
            heading_row = [Text(heading, "bold") for heading in display.PART_HEADINGS]
            styled = (
                [Text(cell, {"fail": "red", "weakest": "bold"}.get(row.state, "")) for cell in row[:-1]] for row in rows
            )
            out.print(_grid([heading_row, *styled], "left", "left", "left", "right", "right", "left"))
        out.print(Text("Utilisation", "bold"))
        out.print(_rules(shown.checks, out.width))
        out.print(
            _grid(((Text(label, "bold"), Text(text, "dim")) for label, text in _caveats(shown, units)), "left", "left")
        )


def as_text(outcome: Outcome) -> str:
    buffer = io.StringIO()
    show(outcome, Units.named(None, outcome), console(buffer))
    return "\n".join(line.rstrip() for line in buffer.getvalue().splitlines())


def show_comparison(comparison: Comparison, units_name: str | None) -> None:
    out, units = console(), Units.named(units_name, comparison.first)
    headings, lines = comparison.lines(units)
    widths = [max(len(cell) for cell in column) for column in zip(headings, *lines, strict=True)][:-1]

    def aligned(cells: Sequence[str]) -> str:
        last = len(widths) - 1
        padded = (
            cell.rjust(w) if 1 < i < last else cell.ljust(w)
            for i, (cell, w) in enumerate(zip(cells, widths, strict=False))
        )
        return "  ".join(padded).rstrip()

    out.print(Text(comparison.title, "bold"))
    out.print(Text(aligned(headings), "bold"), soft_wrap=True)
    for line in lines:
        out.print(Text(aligned(line), "" if line[1] in _COLOURS else "red"), soft_wrap=True)
        out.print(Padding(Text(line[-1], "dim"), (0, 0, 0, 4), expand=False))
    for caveat in comparison.caveats():
        out.print(Text(f"! {caveat}", "yellow"))


def show_rows(rows: Sequence[dict[str, Any]], title: str) -> None:
    out = console()
    if title:
        out.print(title)
    made = Table(box=None, header_style="bold", pad_edge=False)
    for heading in rows[0]:
        made.add_column(heading, overflow="fold", no_wrap=heading in ("id", "set", "name"))
    for row in rows:
        made.add_row(*("" if value is None else Units().show(value, digits=7) for value in row.values()))
    out.print(made)
