"""The handbook's riveting exercises that need no figure, each worked here from first principles.

Exercise 3 and the optima for 8 to 10 are among the acceptance cases; 16 to 18 need their figures.
"""

from math import ceil, pi

import pytest
from pytest import approx

import jointopt
from tests.optimizer.joints.boiler import plain_boiler


def stresses(tension, shear, crushing):
    return {"tension": tension, "shear": shear, "crushing": crushing}


def seam(thickness, allowable, rules="none", **design):
    return {"kind": "riveted-seam", "rules": rules, "thickness": thickness, "allowable": allowable, "design": design}


def boiler(pressure, diameter, allowable, thickness, hole, **longitudinal):
    design = {"thickness": thickness, "hole": hole, "longitudinal": {"layout": "zigzag"} | longitudinal}
    return jointopt.check(
        {"kind": "boiler", "pressure": pressure, "diameter": diameter, "allowable": allowable, "design": design}
    )


def splice(width, thickness, allowable, load=None, **design):
    problem = {"kind": "riveted-splice", "width": width, "thickness": thickness, "allowable": allowable, "load": load}
    return jointopt.design(problem | {"design": {"joint": "double-strap"} | design})


def test_1_single_lap():
    result = jointopt.check(seam(15, stresses(120, 90, 160), joint="lap", rows=[1], hole=20, pitch=60))
    assert result.results["strength"] == approx(pi / 4 * 20**2 * 90) == approx(28_280, rel=3e-4)  # printed, π = 3.142


def test_2_double_lap():
    result = jointopt.check(seam(16, stresses(140, 110, 240), joint="lap", rows=[1, 1], hole=25, pitch=90))
    assert result.results["efficiency"] == approx(2 * pi / 4 * 25**2 * 110 / (90 * 16 * 140)) == approx(0.535, abs=1e-3)


def test_4_double_strap_crushes():
    result = jointopt.check(seam(12, stresses(115, 80, 160), joint="double-strap", rows=[1, 1], hole=18, pitch=80))
    assert result.results["efficiency"] == approx(2 * 18 * 160 / (80 * 115)) == approx(0.626, abs=1e-3)
    assert result.results["weakest_mode"] == "crushing"


def test_5_printed_pitch_and_row_gap_break_the_rules():
    design = {"joint": "lap", "rows": [1, 1], "layout": "chain", "hole": 20, "pitch": 73, "row_gaps": 38}
    result = jointopt.check(seam(10, stresses(60, 50, 80), "ibr-handbook", **design))
    assert result.results["efficiency"] == approx(0.717, abs=1e-3)  # as printed
    assert result.failing == ["longitudinal.max-pitch", "longitudinal.row-gap"]  # 2.62 x 10 + 41.28 < 73; 38 < 2 x 20


def test_6_fails_by_crushing_and_its_printed_pitch_is_too_great():
    design = {"joint": "lap", "rows": [1, 1, 1], "layout": "zigzag", "hole": 14, "pitch": 78, "row_gaps": 35.2}
    result = jointopt.check(seam(6, stresses(120, 100, 150), "ibr-handbook", **design))
    assert (result.results["weakest_mode"], result.results["strength"]) == ("crushing", approx(3 * 14 * 6 * 150))
    assert result.failing == ["longitudinal.max-pitch"]  # 3.47 x 6 + 41.28 = 62.1


def test_7_pitch_of_the_outer_row():
    # Three rivets crush at 3 x 22 x 16 x 150; the outer row tears at (p - 22) x 16 x 100. Printed: 107.
    result = jointopt.design(seam(16, stresses(100, 75, 150), joint="double-strap", rows=[1, 2], hole=22, straps=12))
    assert result.design["pitch"] == 3 * 22 * 150 / 100 + 22 == 121


def test_8_printed_design_does_not_hold_the_pressure():
    result = boiler(1.05, 750, stresses(35, 28, 52.5), 16, 25, joint="double-strap", rows=[1, 1], pitch=63)
    assert result.results["rated_pressure"] == approx(2 * 35 * (63 - 25) / 63 * 15 / 750)
    assert result.failing == ["shell.pressure"]


def test_9_printed_pitch_does_not_hold_the_pressure():
    result = boiler(1.2, 1500, stresses(105, 77, 162.5), 12, 20, joint="double-strap", rows=[1, 1, 1], pitch=50)
    assert result.results["rated_pressure"] == approx(2 * 105 * 0.6 * 11 / 1500)
    assert result.failing == ["shell.pressure"]


def test_10_printed_design_just_misses():
    design = {"joint": "unequal-strap", "rows": [1, 2, 2], "pitch": 200, "straps": [19.5, 16.5]}
    result = boiler(2.4, 1300, stresses(77, 62, 120), 26, 31.5, **design)
    second_row = (200 - 63) * 26 * 77 + pi / 4 * 31.5**2 * 62
    assert result.results["efficiency"] == approx(second_row / (200 * 26 * 77))
    assert result.failing == ["shell.pressure", "longitudinal.max-pitch"]  # 2.386 MPa; 6 x 26 + 41.28 = 197.28


@pytest.mark.parametrize(
    ("duty", "joint", "rows"),
    [
        ({"pressure": 1, "diameter": 2400, "allowable": stresses(77, 56, 120)}, "unequal-strap", (1, 2, 2)),
        (
            {
                "pressure": 1.12,
                "diameter": 2500,
                "ultimate": {"tension": 460, "shear": 460 * 6 / 7},
                "safety_factor": 4,
            },
            "double-strap",
            (1, 1, 1),
        ),
    ],
    ids=["11", "12"],
)
def test_11_and_12_have_no_printed_answer(duty, joint, rows):
    problem = {
        "kind": "boiler",
        "length": 4000,
        "catalogs": {"plates": [14, 16, 18, 20, 22, 25], "rivets": [22, 24, 27, 30]},
    } | duty
    wanted = min(d.cost for d in plain_boiler.designs(problem) if (d.joint, d.rows) == (joint, rows))
    result = jointopt.design(problem | {"design": {"longitudinal": {"joint": joint, "rows": rows}}})
    assert result.cost["total"] == approx(wanted, rel=1e-9)


def test_13_four_rivets_are_enough():
    result = splice(200, 10, stresses(112, 84, 200), rivet=24)  # printed: 5 rivets, 88 %
    assert result.results["rivet_count"] == ceil((200 - 25.5) * 112 / (25.5 * 200)) == 4
    assert result.results["efficiency"] == approx((200 - 25.5) / 200)


def test_14_printed_width_cannot_carry_the_load():
    narrow = splice(150, 20, stresses(90, 75, 150), 400e3, rivet=27)
    assert (narrow.status, narrow.conflicts) == ("infeasible", ("splice.tearing",))
    assert narrow.results["highest_capacity"] == approx((150 - 29) * 20 * 90)
    wide = splice(255, 20, stresses(90, 75, 150), 400e3, rivet=27)
    assert wide.results["rivet_count"] == ceil(400e3 / (1.75 * pi / 4 * 29**2 * 75)) == 5  # printed: 6


def test_15_lozenge():
    result = splice(200, 13, stresses(80, 65, 160), 180e3, hole=22)
    assert result.results["rivet_count"] == ceil(180e3 / (1.75 * pi / 4 * 22**2 * 65)) == 5  # as printed
    assert result.results["efficiency"] == approx((200 - 22) / 200)  # printed: 86.5 %
