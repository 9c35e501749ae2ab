"""A project of 200 joints: against its joints alone, with scipy's `milp` as the second opinion."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import optimize, sparse

import jointopt
from benchmarks.common import Line, boilers, timed
from optimizer.joints.project.selection import Selection
from optimizer.search.query import Query


def project(seed: int) -> dict[str, Any]:
    """120 boilers and 20 each of seams, splices, rivet groups and bolts."""
    random = np.random.default_rng(seed)
    stresses = {"tension": 90, "shear": 65, "crushing": 150}
    joints = boilers(120, seed, greatest_pressure=2.0)
    for _ in range(20):
        thickness, width, use = (
            int(random.choice([12, 16])),
            int(random.integers(16, 31)) * 10,
            random.uniform(0.4, 0.68),
        )
        corners = [[x, y] for x in (0, 120) for y in (0, 120, 240)]
        joints += [
            {
                "kind": "riveted-seam",
                "thickness": thickness,
                "load_per_length": use * 90 * thickness,
                "allowable": stresses,
            },
            {
                "kind": "riveted-splice",
                "thickness": thickness,
                "width": width,
                "load": use * 90 * thickness * width,
                "allowable": stresses,
            },
            {
                "kind": "rivet-group",
                "positions": corners,
                "loads": [{"force": [0, -use * 6e4], "at": [300, 0]}],
                "allowable": stresses,
            },
            {"kind": "bolt", "tension": random.uniform(1e4, 2e5), "safety_factor": 2.5},
        ]
    shop = {"max_rivet_sizes": 3, "max_plate_thicknesses": 6, "max_threads": 3, "setup_cost": 500}
    return {
        "kind": "project",
        "shop": shop,
        "joints": [joint | {"quantity": int(random.integers(1, 6))} for joint in joints],
    }


def by_milp(selection: Selection) -> float:
    """The same choice as a plain mixed-integer programme, with no bound or hint from our search."""
    column = {size: i for i, size in enumerate(selection.sizes)}
    costs = [selection.setup] * len(column)
    rows: list[tuple[dict[int, float], float, float]] = []
    for options in selection.joints:
        mine = {len(costs) + i: option for i, option in enumerate(options)}
        costs += [option.value for option in options]
        rows.append((dict.fromkeys(mine, 1), 1, 1))
        for size in set().union(*(option.sizes for option in options)):
            rows.append(({i: 1 for i, option in mine.items() if size in option.sizes} | {column[size]: -1}, -np.inf, 0))
    rows += [
        ({i: 1 for size, i in column.items() if size.kind == kind}, 0, most) for kind, most in selection.most.items()
    ]
    r, c, v = zip(*((r, c, v) for r, (entries, _, _) in enumerate(rows) for c, v in entries.items()), strict=True)
    constraint = optimize.LinearConstraint(
        sparse.csr_array((v, (r, c))), [row[1] for row in rows], [row[2] for row in rows]
    )
    found = optimize.milp(
        costs,
        constraints=constraint,
        integrality=np.ones(len(costs)),
        bounds=optimize.Bounds(0, 1),
        options={"mip_rel_gap": 0},
    )
    return float(found.fun) if found.success else math.inf


def run() -> Iterator[Line]:
    jointopt.design(boilers(1, 0)[0])
    alone = [{key: value for key, value in joint.items() if key != "quantity"} for joint in project(1)["joints"]]
    one_by_one, together = (
        timed(lambda: list(map(jointopt.design, alone)))[0],
        timed(lambda: jointopt.design(project(1)))[0],
    )
    measured = f"{together / one_by_one:.2f}× ({together:.1f} s against {one_by_one:.1f} s)"
    yield Line(
        "200 joints on all cores, over designing them one by one", measured, "≤ 1.5×", together <= 1.5 * one_by_one
    )
    model: Any = jointopt.load(project(1)).model()
    cost, by_us = by_milp(model.selection(Query())), model.search(Query())[0].cost
    yield Line(
        "Its cost by `milp`", f"{cost:,.2f} against {by_us:,.2f}", "equal", math.isclose(cost, by_us, rel_tol=1e-8)
    )
