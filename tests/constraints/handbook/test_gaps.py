"""Modes and details that an optimiser would otherwise lean on. Each figure is worked by hand beside it."""

import math

import pytest
from pytest import approx

import jointopt
from tests.helpers import refusal

LAP = {"kind": "riveted-seam", "rules": "none", "thickness": 10, "allowable": {"tension": 100, "shear": 400}}
STRUCTURAL = {"kind": "riveted-splice", "width": 400, "thickness": 8, "load": 5e4, "allowable": "structural"}


def advised(result):
    return {check.id for check in result.checks if check.status == "advisory"}


def test_zigzag_rows_too_close_tear_between_them():
    design = {"joint": "lap", "rows": [1, 1], "layout": "zigzag", "hole": 20, "pitch": 80, "row_gaps": 19.9}
    # The least gap is 0.33 x 80 + 0.67 x 20 = 39.8, so half of it takes out one and a half holes.
    assert jointopt.check(LAP | {"design": design}).results["efficiency"] == approx((80 - 1.5 * 20) / 80)


def test_a_narrow_margin_tears_out():
    design = {"joint": "lap", "rows": [1], "hole": 20, "pitch": 80, "margin": 14}
    assert jointopt.check(LAP | {"design": design}).results["strength"] == approx(2 * (14 - 10) * 10 * 400)


def test_a_tapped_hole_strips_at_its_own_strength():
    problem = {"kind": "bolt", "tension": 2e4, "safety_factor": 2, "tapped": {"yield": 100}, "engagement": 10}
    result = jointopt.check(problem | {"design": {"thread": "M16", "grade": "8.8"}})
    assert result.failing == ["thread.nut-shear"]
    assert result.results["required_engagement_length"] == approx(2e4 / (math.pi * 16 * 0.875 * 25))


def test_a_lifted_edge_is_no_fulcrum():
    positions, loads = [[-50, 40], [50, 40], [-50, 240], [50, 240]], [{"force": [0, 0, 2e4], "at": [0, 40, 0]}]
    problem = {"kind": "bolt-group", "positions": positions, "loads": loads, "tilt_edge": {"y": 0}, "safety_factor": 2}
    # The force stands on the lower row, which carries it all.
    assert jointopt.design(problem).results["max_tension_force"] == approx(1e4)


@pytest.mark.parametrize(("name", "strength"), [("E60", 413.69), ("e7018", 482.63), ("ER70S-6", 482.63), ("E42", 420)])
def test_a_factor_of_safety_acts_on_the_electrode(name, strength):
    problem = {"kind": "fillet-lap", "width": 100, "thickness": 10, "load": 1e4, "safety_factor": 6, "electrode": name}
    result = jointopt.check(problem | {"end_allowance": 0, "design": {"leg": 10, "parallel": 2, "length": 100}})
    assert result.results["strength"] == approx(200 * 10 / math.sqrt(2) * 0.6 * strength / 6, rel=1e-4)


def test_an_unknown_electrode_is_refused():
    assert "E70" in refusal(jointopt.design, {"kind": "butt-weld", "electrode": "E1"})


@pytest.mark.parametrize(
    ("problem", "advice"),
    [
        (STRUCTURAL | {"design": {"rivet": 20, "rows": [2]}}, "splice.max-edge"),  # 165 mm against 12 x 8
        (STRUCTURAL | {"design": {"rivet": 27}}, "rivet.proportion"),  # 29 mm against 9 x sqrt(8) = 25.5
        (STRUCTURAL | {"load": 1e4, "design": {"rows": [1]}}, "splice.two-rivets"),
        (LAP | {"design": {"joint": "lap", "rows": [1], "pitch": 60}}, "longitudinal.caulking"),  # over 54.4
        (
            {"kind": "bolt-group", "positions": [[0, 0], [0, 30]], "loads": [{"force": [0, 1e3]}], "safety_factor": 2}
            | {"design": {"thread": "M16"}},
            "group.spanner-room",  # the nut is 27.7 across its corners
        ),
        (
            {"kind": "weld-group", "shape": {"name": "vertical-line", "height": 200}, "loads": [{"force": [0, 1e4]}]},
            "weld.single-line",
        ),
    ],
)
def test_what_an_engineer_would_send_back_draws_advice(problem, advice):
    result = jointopt.design(problem)
    assert result.ok
    assert advice in advised(result)
