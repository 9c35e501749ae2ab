"""Bolt and weld groups against ezbolt and ezweld, which work in inches and kips.

Ours is the whole of `jointopt.check`, with the load cases as an array. The peers are timed on the first 200 of the
same cases, since their time is the same for each. ezweld keeps its default mesh.
"""

import contextlib
import io
import time
from collections.abc import Iterator
from typing import Any

import ezbolt
import ezweld
import numpy as np

import jointopt
from benchmarks.common import Line, median_time, timed
from constraints.mechanics import instant_centre
from jointopt.reading.units import INCH, LBF

CASES, SAMPLE = 10_000, 200
TO_SI = np.array([1000 * LBF] * 3 + [1000 * LBF * INCH] * 3, float)


def bolt_group(positions: Any) -> Any:
    group = ezbolt.BoltGroup()
    for x, y in positions:
        group.add_bolt_single(x, y)
    return group


def grid(columns: int, rows: int) -> Any:
    return np.array([(3.0 * x, 3.0 * y) for x in range(columns) for y in range(rows)])


def _rates(name: str, problem: dict[str, Any], peer_seconds: float) -> Line:
    ours, theirs = CASES / median_time(lambda: jointopt.check(problem), 15), SAMPLE / peer_seconds
    return Line(
        f"Load cases a second, over {name}",
        f"{ours / theirs:,.0f}× ({ours:,.0f} against {theirs:,.0f})",
        "≥ 1,000×",
        ours >= 1000 * theirs,
    )


def _bolts(cases: Any) -> Line:
    cases, group = cases * [1, 1, 0, 0, 0, 1], bolt_group(grid(3, 4))
    group.bolt_capacity = 1

    def demand(case: Any) -> float:
        group.Vx, group.Vy, group.torsion = case[0], case[1], case[5]
        return float(group.solve_elastic()["Bolt Demand"])

    seconds, theirs = timed(lambda: max(map(demand, cases[:SAMPLE])))
    problem = {
        "kind": "bolt-group",
        "positions": (25.4 * grid(3, 4)).tolist(),
        "allowable": {"shear": 400},
        "design": {"thread": "M24"},
    }
    ours = jointopt.check(problem | {"loads": cases[:SAMPLE] * TO_SI}).results["max_shear_force"]
    np.testing.assert_allclose(ours, theirs * TO_SI[0])
    return _rates("ezbolt (elastic, 12 bolts)", problem | {"loads": cases * TO_SI}, seconds)


def _welds(cases: Any) -> Line:
    seconds = theirs = 0.0
    for case in cases[:SAMPLE]:
        group = ezweld.WeldGroup()  # it cannot be solved twice; building it is not timed
        group.add_rectangle(0, 0, 6, 8, 1)
        start = time.perf_counter()
        theirs = max(theirs, group.solve(*case)["v_resultant"].max())
        seconds += time.perf_counter() - start
    shape = {"name": "rectangle", "width": "6 in", "height": "8 in"}
    problem = {"kind": "weld-group", "shape": shape, "allowable": {"shear": 400}, "design": {"leg": 10}}
    ours = jointopt.check(problem | {"loads": cases[:SAMPLE] * TO_SI}).results["max_resultant"] * 10 / np.sqrt(2)
    np.testing.assert_allclose(ours, theirs * TO_SI[0] / 25.4, rtol=0.01)
    return _rates("ezweld (a rectangle, six components)", problem | {"loads": cases * TO_SI}, seconds)


def _instant_centre(random: Any) -> Iterator[Line]:
    """Both solve one load on one group. Only the instant-centre step of ezbolt is timed."""
    ours = theirs = worst = 0.0
    converged, tried = 0, 60
    for _ in range(tried):
        positions, angle = (grid(random.integers(1, 4), random.integers(2, 7)), np.radians(random.uniform(0, 75)))
        fx, fy = -100 * np.sin(angle), -100 * np.cos(angle)
        moment, group = fy * random.uniform(2, 24), bolt_group(positions)
        solve_icr, times = group.solve_ICR, []
        group.solve_ICR = lambda verbose, solve=solve_icr, times=times: times.append(timed(lambda: solve(verbose)))
        with contextlib.redirect_stdout(io.StringIO()):
            group.solve(fx, fy, moment, verbose=False)
        seconds, answer = times[0]
        if not isinstance(answer["Cu"], str):
            arguments = (positions - positions.mean(axis=0), fx, fy, moment)
            ours += median_time(lambda arguments=arguments: instant_centre.solve(*arguments), 3)
            worst = max(worst, abs(100 * instant_centre.solve(*arguments).factor / answer["Cu"] - 1))
            theirs, converged = theirs + seconds, converged + 1
    measured = f"{theirs / ours:.0f}× ({1000 * ours / converged:.2f} ms against {1000 * theirs / converged:.0f} ms)"
    yield Line("Instant centre: speed over ezbolt", measured, "≥ 20×", theirs >= 20 * ours)
    yield Line(
        f"Instant centre: greatest difference where ezbolt converges ({converged} of {tried})",
        f"{worst:.4%}",
        "≤ 0.1 %",
        worst <= 1e-3,
    )


def run() -> Iterator[Line]:
    random = np.random.default_rng(1)
    cases = random.uniform(-1, 1, (CASES, 6)) * [20, 20, 20, 100, 100, 100]
    yield _bolts(cases)
    yield _welds(cases)
    yield from _instant_centre(random)
