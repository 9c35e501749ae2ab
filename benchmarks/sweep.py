"""Sweeps against a warm `design` and against pandas writing their table. All run on one core."""

import tempfile
from collections.abc import Iterator
from functools import partial

import numpy as np

import jointopt
from benchmarks.common import EXAMPLE, Line, median_time, timed
from benchmarks.startup import PEAK, python

LOADS = {
    "riveted-seam": ("load_per_length", 200, 800),
    "riveted-splice": ("load", 5e4, 3e5),
    "rivet-group": ("loads[1].force[2]", -1e4, -6e4),
    "bolt": ("tension", 1e4, 2e5),
    "bolt-group": ("loads[1].force[2]", -1e4, -5e4),
    "bolted-cover": ("pressure", 0.5, 4),
    "set-screw": ("power", 500, 8000),
    "fillet-lap": ("load", 3e4, 1.3e5),
    "butt-weld": ("load", 5e4, 3e5),
    "welded-angle": ("load", 5e4, 3e5),
    "weld-group": ("loads[1].force[2]", -1e4, -6e4),
}
"""Of each kind's template."""
POINTS = 10_000
_COMMAND = f"""
import sys, time, jointopt.cli
sys.argv[1:] = ["sweep", {str(EXAMPLE)!r}, "--vary=pressure=0.502:2.5:0.002", "--workers=1", *sys.argv[1:]]
start = time.perf_counter()
try:
    jointopt.cli.main()
finally:
    print(time.perf_counter() - start, {PEAK}, flush=True)
"""


def _point(what: str, problem: object, vary: dict[str, object], share: int) -> Line:
    design = median_time(partial(jointopt.design, problem), 15)
    seconds, table = timed(lambda: jointopt.sweep(problem, vary, workers=1))
    point = seconds / len(table)
    measured = f"1/{design / point:.0f} ({1000 * point:.3f} ms against {1000 * design:.1f} ms)"
    return Line(
        f"A point of {len(table):,} {what}, over a warm `design`", measured, f"≤ 1/{share}", point <= design / share
    )


def _pressures_and_diameters(folder: str) -> Iterator[Line]:
    vary = {"pressure": np.linspace(0.5, 2.5, 1000), "diameter": np.linspace(800, 1800, 100)}
    design = median_time(partial(jointopt.design, EXAMPLE), 21)
    seconds, table = timed(lambda: jointopt.sweep(EXAMPLE, vary, out=f"{folder}/sweep.csv", workers=1))
    writing = timed(lambda: table.to_csv(f"{folder}/pandas.csv", index=False))[0]
    measured = f"{seconds / writing:.1f}× ({seconds:.1f} s against {writing:.1f} s)"
    yield Line(
        "1,000 pressures by 100 diameters to CSV, over pandas writing it", measured, "≤ 2.5×", seconds <= 2.5 * writing
    )
    share = design * len(table) / seconds
    yield Line("A point of that sweep, over a warm `design`", f"1/{share:.0f}", "≤ 1/200", share >= 200)


def _a_million(folder: str) -> Iterator[Line]:
    small, large = (
        [
            float(n)
            for n in python(
                "-c", _COMMAND, f"--vary=diameter=800:1799:{step}", f"--out={folder}/a.parquet"
            ).stdout.split()
        ]
        for step in (10, 1)
    )
    yield Line("A million points to Parquet: peak memory", f"{large[1]:.0f} MB", "< 500 MB", large[1] < 500)
    growth = large[0] / small[0]
    yield Line("A million points, over 100,000", f"{growth:.1f}× ({large[0]:.0f} s)", "≤ 11×", growth <= 11)


def run() -> Iterator[Line]:
    jointopt.sweep(EXAMPLE, {"pressure": [1, 2, 2.5]})
    with tempfile.TemporaryDirectory() as folder:
        yield from _pressures_and_diameters(folder)
        prices = {"prices.per_rivet": np.linspace(0.5, 15, 20), "prices.plate_per_kg": np.linspace(0.5, 3, 20)}
        yield _point("over two prices", EXAMPLE, prices, 8)
        for kind, (key, low, high) in LOADS.items():
            template = EXAMPLE.parents[1] / "jointopt" / "templates" / f"{kind}.toml"
            yield _point(f"loads of a {kind}", template, {key: np.linspace(low, high, POINTS)}, 20)
        design = median_time(partial(jointopt.design, EXAMPLE), 15)
        worst = max(median_time(partial(jointopt.design, EXAMPLE, {"pressure": p}), 3) for p in (5.6, 6, 9, 20))
        yield Line("Diagnosing an infeasible boiler, in designs", f"{worst / design:.1f}", "≤ 10", worst <= 10 * design)
        yield from _a_million(folder)
