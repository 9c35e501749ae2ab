"""A sweep: a problem, its points, and the row that each point gives."""

import hashlib
import json
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice, product
from typing import Any

import numpy as np

from jointopt.installation import VERSION
from jointopt.reading import keys, problems
from jointopt.reading.problems import Reading, Source
from jointopt.sweeps import axes
from jointopt.sweeps.axes import Case
from optimizer import limits, registry
from optimizer.errors import InputError, refuse
from optimizer.problem.base import Problem
from optimizer.problem.catalogs import TABLE_SUFFIXES
from optimizer.problem.fields import Measure, key_name
from optimizer.search.cache import Cache
from optimizer.search.query import Query
from optimizer.studies import solve
from optimizer.studies.sweep import Row, row_of


@dataclass
class Job:
    """What a worker needs. It carries the contents of the user's tables, so a worker reads no file."""

    document: Mapping[str, Any]
    reading: Reading
    query: Query
    measures: dict[str, Measure | None]
    """Of every key that some point sets."""
    checking: bool
    fingerprint: str = ""
    cache: Cache = field(default_factory=Cache)
    _untouched: dict[str, Any] | None = field(default=None, repr=False)

    @property
    def portable(self) -> bool:
        return not self.query.own

    def fresh(self) -> "Job":
        return replace(self, cache=Cache(), _untouched=None)

    def _problem(self, values: Mapping[str, Any], reading: Reading) -> Problem:
        """Keys that no point touches are read once."""
        if self._untouched is not None:
            return reading.problem(problems.overridden(self._untouched, values))
        problem = reading.problem(problems.overridden(self.document, values))
        touched = {keys.steps(key)[0] for key in self.measures}
        if "kind" not in touched and problem.kind != "project":
            plain = {key_name(str(key)): value for key, value in self.document.items()}
            self._untouched = {k: v if k in touched or v is None else getattr(problem, k) for k, v in plain.items()}
        return problem

    def row(self, case: Case) -> Row:
        inputs = case.labels | {
            key: axes.as_shown(case.values.get(key), measure) for key, measure in self.measures.items()
        }
        reading = Reading(self.reading.folder, self.reading.files)
        try:
            if case.fault:
                raise InputError("", case.fault)
            problem = self._problem(case.values, reading)
            if self.checking:
                outcome = solve.check(problem, self.query.own, working=False)
            else:
                outcome = solve.design(problem, self.query, working=False, explain=False, cache=self.cache)
        except InputError as error:
            return inputs | {"status": "error", "message": error.one_line}
        remarks = []
        if not outcome.ok:
            remarks.append(f"Fails {', '.join(outcome.failing)}." if outcome.checks else "No design passes.")
        names = {key.rpartition(".")[2] for key in case.values}
        remarks += [note for note in reading.notes.assumed if note.partition(":")[0] in names]
        remarks += [note for note in reading.notes.warnings if note not in self.reading.notes.warnings]
        if empty := [key for key in self.measures if key not in case.values and key != "name"]:
            remarks.append(f"Left empty, so as in the problem or by default: {', '.join(empty)}.")
        return inputs | row_of(outcome) | {"message": " ".join(remarks) or None}


@dataclass
class Sweep:
    job: Job
    cases: Sequence[Case]
    axes: dict[str, Sequence[Any]]

    def __len__(self) -> int:
        return len(self.cases) * math.prod(map(len, self.axes.values()))

    def points(self, start: int = 0) -> Iterator[Case]:
        """Every combination, the last key varying fastest."""
        for case, *values in islice(product(self.cases, *self.axes.values()), start, None):
            yield replace(case, values=case.values | dict(zip(self.axes, values, strict=True)))


def _fingerprint(*parts: Any) -> str:
    def plain(value: Any) -> Any:
        if isinstance(value, Case):
            return [
                value.values,
                value.labels,
                [(getattr(v, "unit", ""), getattr(v, "decimal", "")) for v in value.values.values()],
            ]
        if isinstance(value, bytes | np.ndarray):
            return hashlib.sha256(bytes(value) if isinstance(value, bytes) else value.tobytes()).hexdigest()
        return str(value)

    return hashlib.sha256(json.dumps(parts, default=plain).encode()).hexdigest()


def _rule_print(query: Query) -> list[Any]:
    """Enough of each user's rule that an edited one does not resume another's sweep."""
    functions: list[Any] = [own.rule.compare for own in query.own]
    codes = [getattr(function, "__code__", None) for function in functions]
    closures = [[str(cell.cell_contents) for cell in getattr(f, "__closure__", None) or ()] for f in functions]
    return [
        [(own.part, own.rule.id, own.rule.role) for own in query.own],
        [c and (c.co_code, str(c.co_consts)) for c in codes],
        closures,
    ]


def _check_common_keys(job: Job, first: Case) -> None:
    """A fault in a key that no point sets would spoil every row, so it stops the sweep before it starts."""
    try:
        job.reading.problem(problems.overridden(job.document, first.values))
    except InputError as error:
        varied = [keys.unplaced(key) + "." for key in job.measures]
        if error.of_single_keys and "kind." not in varied:
            named = ((keys.unplaced(key) + ".", key, cause) for key, cause in error.faults if key)
            refuse(
                (key, cause)
                for name, key, cause in named
                if not any(name.startswith(v) or v.startswith(name) for v in varied)
            )


def plan(
    source: "Source | None",
    vary: Mapping[str, Any],
    cases: Any,
    overrides: Mapping[str, Any],
    query: Query,
    checking: bool,
) -> Sweep:
    reading = Reading()
    document = problems.overridden(reading.document(source) if source is not None else {}, overrides)
    if not vary and cases is None:
        raise InputError("vary", "is missing; give keys to vary, or a table of cases")
    has_kind = keys.as_typed(document, "kind") in document
    kinds = [problems.kind_of(document)[1]] if has_kind or cases is None else list(registry.KINDS)
    rows = [Case({}, {})] if cases is None else axes.cases(cases, kinds, reading)
    varied: dict[str, Sequence[Any]] = {}
    in_rows = dict.fromkeys(key for case in rows for key in case.values)
    for key, values in (axes.axis(key, values, kinds) for key, values in vary.items()):
        if key in varied or key in in_rows:
            raise InputError(key, "is varied twice")
        problems.overridden(document, {key: values[0]})
        varied[key] = values
    measures = {key: keys.measure_of(key, kinds) for key in (*in_rows, *varied)}
    job = Job(document, reading, replace(query, by_join=True), measures, checking).fresh()
    sweep = Sweep(job, rows, varied)
    limits.within(len(rows) * math.prod(map(len, varied.values())), limits.SWEEP_POINTS, "vary", "points")
    _check_common_keys(job, next(sweep.points()))
    named = (value for values in (*varied.values(), *(case.values.values() for case in rows)) for value in values)
    for path in {
        value.strip() for value in named if isinstance(value, str) and value.strip().lower().endswith(TABLE_SUFFIXES)
    }:
        with suppress(InputError):  # its rows will say so
            reading.content(reading.beside(path))
    settings = (VERSION, checking, query.engine, query.time_limit, _rule_print(query))
    in_units = {key: [axes.as_shown(value, measures[key]) for value in values] for key, values in varied.items()}
    job.fingerprint = _fingerprint(settings, document, rows, in_units, sorted(reading.files.values()))
    return sweep
