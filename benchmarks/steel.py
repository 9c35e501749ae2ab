"""Designs under the steel codes, against a warm design of the example boiler."""

from collections.abc import Iterator
from functools import partial

import numpy as np

import jointopt
from benchmarks.common import EXAMPLE, Line, median_time

STEELS = {"aisc-360": "A572-50", "en-1993": "S275", "is-800": "E250"}
SPLICE = {"kind": "bolted-splice", "width": 250, "thickness": 16, "load": 7e5}
WELDS = {
    "kind": "weld-group",
    "rules": "aisc-360",
    "shape": {"name": "channel", "width": 127, "height": 254},
    "loads": [{"force": [0, -2.2e5], "at": [254, 127]}],
    "method": "instant-centre",
    "design": {"leg": "3/8 in"},
}


def bracket(seed: int) -> dict[str, object]:
    cases = np.random.default_rng(seed).uniform([-5e4, -2.5e5, 150, -50], [5e4, -5e4, 350, 50], (10, 4)).tolist()
    return {"kind": "bolt-group", "space": [300, 500], "loads": [{"force": c[:2], "at": c[2:]} for c in cases]}


def run() -> Iterator[Line]:
    boiler = median_time(lambda: jointopt.design(EXAMPLE), 15)
    for what, problems in (
        ("A bolted splice", [SPLICE | {"load": load} for load in (3e5, 5e5, 7e5)]),
        ("A bracket in 300 by 500 mm under ten load cases", [bracket(seed) for seed in range(3)]),
    ):
        each = [problem | {"rules": rules, "steel": steel} for problem in problems for rules, steel in STEELS.items()]
        ratio = max(median_time(partial(jointopt.design, problem), 3) for problem in each) / boiler
        yield Line(
            f"{what}, the slowest of three duties under each code",
            f"{ratio:.1f} warm boilers",
            "≤ 10",
            ratio <= 10,
        )
    ratio = median_time(lambda: jointopt.check(WELDS), 15) / boiler
    yield Line("A weld group checked by its instant centre", f"{ratio:.2f} warm boilers", "≤ 1", ratio <= 1)
