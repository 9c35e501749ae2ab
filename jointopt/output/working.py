"""The working of a result, as the report prints it. Every line comes from the rules' own arithmetic."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from constraints import formula
from constraints.rule import Check
from constraints.working import Term
from jointopt.display import Units


@dataclass(frozen=True)
class Line:
    """name = formula = numbers = value. A plain number has neither formula nor numbers."""

    name: str
    formula: str
    numbers: str
    value: str
    unit: str
    title: str = ""


def line(name: str, expression: float, unit: str, units: Units, title: str = "") -> Line:
    """A user's formula with a bare dimensional number in it holds in SI only, and is then printed so."""
    value = float(expression)
    if isinstance(expression, Term) and not math.isclose(
        formula.evaluate(expression, units.convert), units.convert(value, unit), rel_tol=1e-6, abs_tol=1e-9
    ):
        units = Units()
    shown = formula.number(units.convert(value, unit))
    if not isinstance(expression, Term):
        return Line(name, "", "", shown, units.name(unit), title)
    if expression.op == "name":
        return Line(name, expression.symbol, "", shown, units.name(unit), title)
    in_symbols, in_numbers = (formula.symbols(expression, units.convert), formula.numbers(expression, units.convert))
    return Line(name, in_symbols, in_numbers, shown, units.name(unit), title)


class Working:
    """Gives each step once, however many rules lean on it, and gathers the symbols."""

    def __init__(self, units: Units) -> None:
        self.units = units
        self.symbols: dict[tuple[str, str], None] = {}
        self._given: set[Line] = set()
        self._seen: set[int] = set()

    def new_part(self) -> None:
        """Steps are given again from here on, as for another course."""
        self._given.clear()

    def steps(self, values: Iterable[float]) -> list[Line]:
        lines = []
        for term in formula.names_in(values):
            if id(term) in self._seen:
                continue
            self._seen.add(id(term))
            if term.title and not term.args:
                self.symbols[term.symbol, term.title] = None
            if (
                term.args
                and (step := line(term.symbol, term.args[0], term.unit, self.units, term.title)) not in self._given
            ):
                self._given.add(step)
                lines.append(step)
        return lines

    def of_check(self, check: Check) -> list[Line]:
        demand, limit = check.working or (check.demand, check.limit)
        if demand is None or limit is None:
            return []
        return [
            *self.steps([demand, limit]),
            line("demand", demand, check.unit, self.units),
            line("limit", limit, check.unit, self.units),
        ]

    def of_figure(self, name: str, value: Term, unit: str) -> list[Line]:
        """Nothing, for a result that a rule has worked out already."""
        if id(value) in self._seen:
            return []
        if value.op != "name":
            return [*self.steps([value]), line(name, value, unit, self.units)]
        return [
            step
            for arg in value.args
            for step in (*self.steps([arg]), line(name, arg, value.unit, self.units, value.title))
        ]
