from math import hypot, pi

import pytest
from pytest import approx

import jointopt
from tests.helpers import refusal

CORE, AREA = 20 - 1.226869 * 2.5, pi / 4 * (20 - 1.226869 * 2.5) ** 2
M20 = {"kind": "bolt", "allowable": {"tension": 400, "shear": 200, "crushing": 300}, "design": {"thread": "M20"}}


@pytest.mark.parametrize(("pull", "force", "shut"), [(20e3, 28_400 + 5000, True), (50e3, 50e3, False)])
def test_preload_until_the_joint_opens_and_after(pull, force, shut):
    result = jointopt.check(M20 | {"tension": pull, "preload": "ordinary", "joint_factor": 0.25})
    assert (result.results["bolt_force"], result.check("joint.opening").status == "pass") == (approx(force), shut)
    assert result.results["capacity"] == approx(28_400 / 0.75)


def test_a_gasket_takes_the_top_of_its_range_for_stress_and_the_bottom_for_opening():
    result = jointopt.check(M20 | {"tension": 3e4, "preload": "60 kN", "gasket": "Soft Copper"})
    assert (result.results["bolt_force"], result.check("joint.opening").demand) == approx((6e4 + 0.7 * 3e4, 0.5 * 3e4))
    assert result.results["capacity"] == approx((400 * AREA - 6e4) / 0.7)


def test_a_preload_that_is_already_too_much_leaves_no_capacity():
    assert jointopt.check(M20 | {"tension": 1000, "preload": "100 kN"}).results["load_factor"] == 0


def test_fluid_tight_needs_m16():
    problem = {"kind": "bolt", "preload": "fluid-tight", "allowable": {"tension": 1000}}
    assert jointopt.design(problem).design["thread"] == "M16"


def test_every_mode():
    extras = {
        "thickness": 8,
        "engagement": 15,
        "tightening_torque": "90 N·m",
        "skew": 0.05,
        "shank_length": 100,
        "fitted": True,
    }
    result = jointopt.check(M20 | {"tension": 3e4, "shear": 1e4, "preload": 1e4} | extras)
    sigma, tau = 4e4 / AREA, 1e4 / (pi * 100)
    expected = {
        "bolt.shear": tau,
        "bolt.combined-shear": hypot(sigma / 2, tau),
        "thread.bolt-shear": 4e4 / (pi * CORE * 0.75 * 15),
        "thread.nut-shear": 4e4 / (pi * 20 * 0.875 * 15),
        "hole.bearing": 1e4 / 160,
        "bolt.tightening": hypot(1e4 / AREA / 2, 16 * 9e4 / (pi * CORE**3)),
        "bolt.skew-bending": sigma + 0.05 * 210_000 / 200,
    }
    assert {rule: result.check(rule).demand for rule in expected} == approx(expected)
    assert pi / 4 * (20**2 - result.results["uniform_strength_bore"] ** 2) == approx(AREA)


@pytest.mark.parametrize(("thread", "strength"), [("M16", 640), ("M20", 660)])
def test_a_grade_gives_the_stresses(thread, strength):
    problem = {"kind": "bolt", "tension": 1e4, "shear": 1e4, "safety_factor": 2, "shear_yield": 0.577}
    result = jointopt.check(problem | {"design": {"thread": thread, "grade": 8.8}})
    assert [result.check(rule).limit for rule in ("bolt.tension", "bolt.shear")] == approx(
        [strength / 2, 0.577 * strength / 2]
    )


@pytest.mark.parametrize("criterion", ["soderberg", "goodman", "gerber"])
def test_a_cover_is_at_its_limit_at_the_rated_pressure(criterion):
    problem = {
        "kind": "bolted-cover",
        "bore": 300,
        "bolt_circle": 400,
        "pressure": 1.5,
        "joint_factor": 0.5,
        "criterion": criterion,
    }
    problem |= {"safety_factor": 1.3, "stress_concentration": 3, "design": {"thread": "M20", "count": 12}}
    rated = jointopt.check(problem | {"material": {"yield": 660, "ultimate": 830, "endurance": 240}}).results[
        "rated_pressure"
    ]
    amplitude = 0.5 * rated * pi / 4 * 300**2 / 12 / 2 / AREA
    mean, alternating = 56_800 / AREA + amplitude, 1.3 * 3 * amplitude / 240
    assert alternating + {
        "soderberg": 1.3 * mean / 660,
        "goodman": 1.3 * mean / 830,
        "gerber": (1.3 * mean / 830) ** 2,
    }[criterion] == approx(1)


@pytest.mark.parametrize(("count", "rule"), [(8, "cover.max-spacing"), (24, "cover.min-spacing")])
def test_cover_spacing(count, rule):
    problem = {"kind": "bolted-cover", "bore": 300, "bolt_circle": 400, "pressure": 0.5, "safety_factor": 1.2}
    problem["design"] = {"thread": "M20", "count": count, "grade": "10.9"}
    assert jointopt.check(problem).failing == [rule]
    assert jointopt.check(problem | {"spacing": [2, 10]}).ok


def test_a_set_screw_grows_with_the_power():
    # 6 kW at 300 rpm is 191 N·m. On a 64 mm shaft M18 holds 6.6 x 18^2.3 x 32 = 163 N·m, and M20 holds 208.
    assert jointopt.design({"kind": "set-screw", "shaft": 64, "speed": 300, "power": "6 kW"}).design == {
        "thread": "M20"
    }


def test_a_bolt_with_nothing_to_check_is_refused():
    assert "tension: is missing" in refusal(jointopt.design, {"kind": "bolt", "safety_factor": 2})
    assert "allowable: is missing" in refusal(jointopt.design, {"kind": "bolt", "tension": 1000})
