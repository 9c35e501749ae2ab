"""A comparison as users ask for it, and its table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from jointopt.output import display, files, tables
from jointopt.output.display import Units
from jointopt.reading import problems
from jointopt.reading.problems import Source
from optimizer import compare, solve
from optimizer.compare import HANDBOOK, Entry
from optimizer.errors import InputError
from optimizer.model import Problem
from optimizer.outcome import Outcome
from optimizer.space import Query
from optimizer.sweep import Row, row_of


@dataclass
class Comparison:
    title: str
    entries: list[Entry]
    inputs: list[Path]
    notes: list[str]
    front: str | None = None
    """What cost is set against, if this is a Pareto front."""

    @property
    def ok(self) -> bool:
        return any(entry.ok for entry in self.entries)

    @property
    def first(self) -> Outcome | None:
        return next((entry.outcome for entry in self.entries if entry.outcome), None)

    @property
    def cheapest(self) -> Entry | None:
        passing = [(e.outcome.cost["total"], e) for e in self.entries if e.outcome and e.ok]
        return min(passing, key=lambda pair: pair[0])[1] if passing else None

    @cached_property
    def _handbook(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.label == HANDBOOK]

    def saving(self, entry: Entry) -> float | None:
        """Over the handbook route, as a fraction of its cost."""
        route = next((e.outcome for e in self._handbook if e.ok), None)
        if route is None or entry.outcome is None or not entry.ok or not route.cost["total"]:
            return None
        return 1 - entry.outcome.cost["total"] / route.cost["total"]

    def rows(self) -> list[Row]:
        rows = []
        for entry in self.entries:
            row: Row = {"alternative": entry.label, "status": "error"}
            if outcome := entry.outcome:
                row |= {"kind": outcome.kind} | row_of(outcome)
                row |= {key: outcome.results.get(key) for key in ("mass", "capacity")} | {
                    "capacity_unit": outcome.capacity_unit
                }
            if self._handbook:
                row["saving"] = self.saving(entry)
            rows.append(row | {"message": entry.message})
        return rows

    def lines(self, units: Units) -> tuple[list[str], list[list[str]]]:
        """The headings and the cells that people read. The last cell is the design, or why there is none."""
        savings = any(self.saving(entry) is not None for entry in self.entries)
        lines = []
        for entry in self.entries:
            outcome, saving = entry.outcome, self.saving(entry)
            cells = [""] * 4
            detail = entry.message or ""
            if outcome and outcome.checks:
                mass = units.show(outcome.results["mass"], "kg", 4)
                cells = [
                    display.money(outcome.cost["total"]),
                    mass,
                    display.capacity(outcome, units),
                    outcome.governing or "",
                ]
                detail = f"{detail} {display.design_sentence(outcome.design, units)}".strip()
            elif outcome and outcome.results.get("highest_capacity"):
                detail += f" It can carry {display.capacity(outcome, units, 'highest_capacity')} at the most."
            cells[1:1] = ["" if saving is None else f"{saving:.1%}"] * savings
            lines.append([entry.label, outcome.status if outcome else "error", *cells, detail])
        return [
            "Alternative",
            "Status",
            "Cost",
            *["Saving"] * savings,
            "Mass",
            "Capacity",
            "Governing",
            "Design",
        ], lines

    def caveats(self) -> list[str]:
        """What holds for the passing entries, each said once."""
        outcomes = [entry.outcome for entry in self.entries if entry.outcome and entry.ok]
        unchecked = [w for outcome in outcomes for w in outcome.warnings if not w.startswith("Advisory")]
        prices = [note for outcome in outcomes for note in outcome.assumed if note.startswith("Prices")]
        return list(dict.fromkeys([*self.notes, *unchecked, *prices]))

    def write(self, report: Any = None, plot: Any = None, out: Any = None, units: str | None = None) -> None:
        shown_in = Units.named(units, self.first)
        if out:
            tables.Table(self.rows).write(tables.target(out, self.inputs))
        if report:
            from jointopt.output.report import of_comparison

            files.write_text(files.target(report, files.REPORTS, self.inputs), of_comparison(self, shown_in))
        if plot:
            from jointopt.output import charts

            charts.of_comparison(files.target(plot, files.CHARTS, self.inputs), self, shown_in)


def check_outputs(report: Any = None, plot: Any = None, out: Any = None) -> None:
    """Before the work, which may be long."""
    for path, suffixes in ((report, files.REPORTS), (plot, files.CHARTS)):
        if path:
            files.target(path, suffixes)
    if out:
        tables.target(out, ())


def _designed_or_rated(problem: Problem, query: Query) -> Outcome:
    """A problem whose rules only rate what is built is checked as it is given."""
    if problem.model().designs:
        return solve.design(problem, query, working=False)
    return solve.check(problem, query.own, working=False)


def _is_complete(problem: Problem) -> bool:
    try:
        return solve.check(problem, working=False).results["capacity"] is not None
    except InputError:
        return False


def _under_rule_sets(source: Source, overrides: Mapping[str, Any], names: Sequence[str], query: Query) -> Comparison:
    """A given design is checked under each set. Otherwise each designs its own; one that only rates takes the first."""
    reading = problems.Reading()
    document = problems.overridden(reading.document(source), overrides)
    found: dict[str, Entry] = {}

    def under(name: str, only_if_designs: bool) -> Outcome:
        problem = reading.problem(problems.overridden(document, {"rules": name}))
        if _is_complete(problem):
            return solve.check(problem, query.own, working=False)
        designed = next((entry.outcome for entry in found.values() if entry.outcome and entry.ok), None)
        if problem.model().designs or only_if_designs or designed is None:
            return solve.design(problem, query, working=False)
        return solve.check(
            reading.problem(problems.overridden(document, {"rules": name, "design": designed.design})), query.own, False
        )

    for first_round in (True, False):
        for name in names:
            if name not in found or found[name].outcome is None:
                found[name] = compare.attempt(name, partial(under, name, first_round))
    if not any(entry.outcome for entry in found.values()):
        under(names[0], False)  # raises the fault that they share
    return Comparison("Rule sets", list(found.values()), list(reading.files), reading.notes.lines)


def make(
    sources: Sequence[Source],
    overrides: Mapping[str, Any],
    query: Query,
    top: int | None,
    pareto: str | None,
    rule_sets: Sequence[str],
) -> Comparison:
    asked = [key for key, value in (("top", top is not None), ("pareto", pareto), ("rules", rule_sets)) if value]
    if not sources:
        raise InputError("compare", "needs at least one problem")
    if len(asked) > 1 or (asked and len(sources) > 1):
        raise InputError(asked[-1], "goes with one problem, and not with " + " or ".join(asked[:-1] or ["several"]))
    if rule_sets:
        return _under_rule_sets(sources[0], overrides, rule_sets, query)
    loaded = []
    for source in sources:
        try:
            loaded.append(problems.read(source, overrides))
        except InputError as error:
            raise (
                InputError("", f"in {source}:", *error.faults)
                if len(sources) > 1 and isinstance(source, str | Path)
                else error
            ) from None
    inputs = [path for _, reading in loaded for path in reading.files]
    notes = [note for _, reading in loaded for note in reading.notes.lines]
    problem = loaded[0][0]
    if len(sources) > 1:
        entries = []
        for number, (source, (problem, _)) in enumerate(zip(sources, loaded, strict=True), 1):
            label = problem.name or (
                Path(source).name if isinstance(source, str | Path) else f"{number}: {problem.kind}"
            )
            entries.append(compare.attempt(label, partial(_designed_or_rated, problem, query)))
        return Comparison("Side by side", entries, inputs, notes)
    if top is not None:
        return Comparison(f"The best {top} designs", compare.top(problem, query, top), inputs, notes)
    if pareto:
        against = pareto.strip().lower()
        return Comparison(
            f"Pareto front of cost against {against}", compare.pareto(problem, query, against), inputs, notes, against
        )
    return Comparison("The best design of each alternative", compare.alternatives(problem, query), inputs, notes)
