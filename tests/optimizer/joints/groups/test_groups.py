"""Fastener and weld groups: balance, invariance, and loads that they cannot carry."""

import cmath
import itertools
import json

import numpy as np
import pytest
from pytest import approx

import jointopt
from tests.helpers import refusal, utilisations

RIVETS = {"kind": "rivet-group", "thickness": 10, "allowable": {"shear": 100, "crushing": 200}, "design": {"rivet": 16}}
BOLTS = {"kind": "bolt-group", "allowable": {"tension": 200, "shear": 100}, "design": {"thread": "M16"}}
WELDS = {"kind": "weld-group", "thickness": 12, "allowable": {"shear": 100}, "design": {"leg": 8}}
FOUR = [[-50, 25], [50, 25], [-50, 150], [50, 150]]


def random_load(random, in_plane):
    flat = [1, 1, 0] if in_plane else [1, 1, 1]
    parts = {
        "force": 1e4 * np.array(flat),
        "at": 200 * np.array(flat),
        "moment": [0, 0, 1e6] if in_plane else [1e6] * 3,
    }
    return {key: (random.uniform(-1, 1, 3) * scale).tolist() for key, scale in parts.items()}


def random_group(seed, family):
    random = np.random.default_rng(seed)
    points = random.uniform(20, 300, (random.integers(3, 8), 2)).tolist()
    loads = [random_load(random, family in ("rivets", "instant-centre", "rivets in line")) for _ in range(3)]
    if family == "welds":
        lines = [{"start": a, "end": b} for a, b in itertools.pairwise(points)]
        return WELDS | {"welds": [*lines, {"centre": points[-1], "diameter": 60}][: 2 + seed % 2], "loads": loads}
    if family == "rivets in line":
        in_line = {"positions": [[x, 0.5 * x] for x in (0, 45, 120, 170)], "width": 300}
        return RIVETS | in_line | {"loads": loads, "allowable": {"shear": 100, "bending": 120}}
    extra = {
        "tilting": {"tilt_edge": {"start": [0, 0], "end": [100, -10]}},
        "instant-centre": {"method": "instant-centre"},
    }
    return (RIVETS if family == "rivets" else BOLTS) | {"positions": points, "loads": loads} | extra.get(family, {})


def transformed(problem, shift, angle, mirror):
    """The same group and load, moved, turned and perhaps mirrored. A moment is an axial vector."""

    def vector(v, moved=0, axial=False):
        z = complex(v[0], -v[1] if mirror else v[1]) * cmath.exp(1j * angle) + moved
        sign = -1 if mirror and axial else 1
        return [sign * part for part in (z.real, z.imag, *v[2:])]

    def walk(key, value):
        if key in ("start", "end", "centre", "at"):
            return vector(value, shift)
        if key in ("force", "moment"):
            return vector(value, axial=key == "moment")
        if key == "positions":
            return [vector(point, shift) for point in value]
        if isinstance(value, dict):
            return {name: walk(name, entry) for name, entry in value.items()}
        return [walk("", entry) for entry in value] if isinstance(value, list) else value

    return walk("", problem)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", ["rivets", "rivets in line", "bolts", "tilting", "instant-centre", "welds"])
def test_moving_turning_or_mirroring_changes_nothing(family, seed):
    problem = random_group(seed, family)
    moved = transformed(problem, complex(-700 * seed, 310), 0.9 * seed, mirror=seed % 2)
    assert utilisations(jointopt.check(moved)) == approx(utilisations(jointopt.check(problem)), rel=1e-6)


@pytest.mark.parametrize("family", ["rivets", "bolts", "instant-centre", "welds"])
def test_reversing_a_torque_changes_nothing(family):
    one, other = (jointopt.check(random_group(1, family) | {"loads": [{"moment": sign * 2e6}]}) for sign in (1, -1))
    assert utilisations(one) == approx(utilisations(other))


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("family", ["rivets", "instant-centre", "bolts"])
def test_fastener_forces_balance_the_load(family, seed):
    problem = random_group(seed, family)
    load = problem["loads"][0]
    if family == "bolts":  # enough pull that no bolt is pressed
        load |= {"force": [*load["force"][:2], 1e8], "at": [*np.mean(problem["positions"], axis=0), load["at"][2]]}
    results = jointopt.check(problem | {"loads": [load]}).results
    forces, points = np.array(results["fastener_forces"]), np.pad(results["positions"], ((0, 0), (0, 1)))
    assert forces.sum(axis=0) == approx(load["force"], abs=0.1)
    assert np.cross(points, forces).sum(axis=0) == approx(np.cross(load["at"], load["force"]) + load["moment"], abs=20)


def test_tilting_bolts_balance_the_moment_about_the_edge():
    load = {"force": [0, -2e4, 0], "at": [20, 0, 300]}
    results = jointopt.check(BOLTS | {"positions": FOUR, "tilt_edge": {"y": 0}, "loads": [load]}).results
    assert np.array(results["fastener_forces"])[:, 2] @ np.array(FOUR)[:, 1] == approx(2e4 * 300)


@pytest.mark.parametrize("family", ["rivets", "bolts", "tilting", "instant-centre", "welds"])
def test_several_load_cases_are_as_bad_as_the_worst_of_them(family):
    problem = random_group(3, family) | ({"preload": "ordinary", "joint_factor": 0.3} if family == "tilting" else {})
    alone = [utilisations(jointopt.check(problem | {"loads": [load]})) for load in problem["loads"]]
    for rule, used in utilisations(jointopt.check(problem)).items():
        assert used == approx(max(each.get(rule) or 0 for each in alone))


def test_load_cases_as_an_array_and_as_a_table(tmp_path):
    cases = np.array([[1e3, -2e4, 0, 0, 0, 3e6], [0, 5e3, 4e4, 1e6, 0, 0]])
    (tmp_path / "loads.csv").write_text(
        "case;Fx [kN];Fy [kN];Fz [kN];Mx (kN·m);Mz (kN·m)\nwind;1;-20;;;3\nsnow;0;5;40;1;0\n", "utf-8"
    )
    forms = [
        cases,
        str(tmp_path / "loads.csv"),
        [{"force": case[:3].tolist(), "moment": case[3:].tolist()} for case in cases],
    ]
    first, *others = (utilisations(jointopt.check(BOLTS | {"positions": FOUR, "loads": loads})) for loads in forms)
    assert others == [approx(first)] * 2


@pytest.mark.parametrize("seed", range(6))
def test_cutting_a_weld_in_two_changes_nothing(seed):
    problem = random_group(seed, "welds")
    first, *rest = problem["welds"]
    cut = (0.03 * np.array(first["start"]) + 0.97 * np.array(first["end"])).tolist()
    whole, halves = (
        jointopt.check(problem),
        jointopt.check(problem | {"welds": [first | {"end": cut}, first | {"start": cut}, *rest]}),
    )
    assert (utilisations(halves), halves.cost) == (approx(utilisations(whole)), approx(whole.cost))


def test_a_load_that_presses_the_bracket_onto_the_wall():
    bracket = BOLTS | {"positions": FOUR, "tilt_edge": {"y": 0}}
    pressed = jointopt.check(bracket | {"loads": [{"force": [0, 0, -5e4], "at": [0, 60]}]})
    assert (pressed.status, pressed.results["max_tension_force"], pressed.results["load_factor"]) == ("pass", 0, None)
    # Pressed beyond the bolts, or pushed upward, the bracket turns about its other edge and the low bolts pull.
    beyond = jointopt.check(bracket | {"loads": [{"force": [0, 0, -5e4], "at": [0, 600]}]})
    assert beyond.results["max_tension_force"] == approx(5e4 * 512.5 / (4 * 62.5) - 5e4 / 4)
    upward = jointopt.check(bracket | {"loads": [{"force": [0, 25e3, 0], "at": [0, 0, 100]}]})
    assert upward.results["max_tension_force"] == approx(25e3 * 100 / (4 * 62.5))
    # Pressed beyond the edge, it is levered off: the force must not be counted as relief as well.
    levered = jointopt.check(bracket | {"loads": [{"force": [0, 0, -5e4], "at": [0, -100]}]})
    assert levered.results["max_tension_force"] == approx(5e4 * 100 * 150 / (2 * 150**2 + 2 * 25**2))


@pytest.mark.parametrize("base", [RIVETS, BOLTS, BOLTS | {"method": "instant-centre"}])
def test_one_fastener(base):
    alone = base | {"positions": [[0.1, 20.3]]}
    through_it = jointopt.check(alone | {"loads": [{"force": [3000, 4000], "at": [3.1, 24.3]}]})
    assert through_it.results["max_shear_force"] == approx(5000, rel=0.02 if "method" in base else 1e-9)
    assert "loads[1]: has a moment" in refusal(
        jointopt.design, alone | {"loads": [{"force": [0, 4000], "at": [50, 0]}]}
    )


@pytest.mark.parametrize(
    "base",
    [RIVETS | {"positions": FOUR}, BOLTS | {"positions": FOUR}, WELDS | {"shape": {"name": "circle", "diameter": 50}}],
)
def test_a_load_beyond_the_largest_size(base):
    result = jointopt.design(base | {"design": {}, "loads": [{"force": [0, -1e8]}]})
    assert result.status == "infeasible"
    assert 0 < json.loads(result.to_json())["results"]["highest_capacity"] < 1e8


LINE = {"start": [0, 0], "end": [60, 80]}


def test_a_single_straight_weld_works_in_shear_torsion_and_strong_bending():
    def peak(load):
        return jointopt.check(WELDS | {"welds": [LINE], "loads": [load]}).results["max_resultant"] * 8 / 2**0.5

    assert peak({"force": [3000, 4000]}) == approx(50)
    assert peak({"moment": 1e5}) == peak({"moment": [8e4, -6e4, 0]}) == approx(1e5 / (100**2 / 6))


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (RIVETS | {"positions": [[0, 0], [50, 0], [0, 0]]}, "holes 1 and 3 coincide"),
        (RIVETS | {"positions": FOUR, "loads": [{"force": [0, 0, 100]}]}, "leaves the plane"),
        (
            BOLTS | {"positions": FOUR, "method": "instant-centre", "loads": [{"force": [0, 1, 0], "at": [0, 0, 5]}]},
            "in-plane",
        ),
        (BOLTS | {"positions": FOUR, "tilt_edge": {"y": 100}}, "passes between the bolts"),
        (BOLTS | {"positions": FOUR[:2], "loads": [{"moment": [1e5, 0, 0]}]}, "line that the bolts stand on"),
        (BOLTS | {"positions": FOUR[::2], "tilt_edge": {"y": 0}, "loads": [{"moment": [1e5, 1e4, 0]}]}, "no lever"),
        (BOLTS | {"positions": FOUR, "allowable": {"tension": 100}}, "allowable.shear"),
        (WELDS | {"welds": [LINE], "loads": [{"moment": [6e4, 8e4, 0]}]}, "about its own line"),
        (WELDS | {"welds": [LINE], "loads": [{"force": [0, 0, 100], "at": [0, 50]}]}, "about its own line"),
        (WELDS | {"welds": [LINE, {"name": "tack", "start": [5, 5], "end": [5, 5]}]}, "'tack' has zero length"),
        (WELDS | {"welds": [LINE, {"name": "cap", "start": [90, 120], "end": [30, 40]}]}, "'cap' overlaps 'weld-1'"),
        (WELDS | {"welds": [{"centre": [0, 0], "diameter": 40}] * 2}, "'weld-2' overlaps 'weld-1'"),
    ],
)
def test_refusals(problem, words):
    for action in (jointopt.design, jointopt.check):
        assert words in refusal(action, {"loads": [{"force": [0, 1000]}]} | problem)


def test_the_advisory_when_only_the_resultant_fails():
    problem = WELDS | {"shape": {"name": "two-horizontal", "width": 100, "height": 100}, "combine": "max-shear"}
    for moment, status in ((4e6, "pass"), (8e6, "advisory")):  # the resultant is moment / (100 x 100 x 5.657)
        result = jointopt.check(problem | {"loads": [{"moment": [moment, 0, 0]}]})
        assert (result.status, result.check("weld.resultant").status) == ("pass", status)
