"""Resistances of seeded random bolts, plates and welds, against pyaisc360 (AISC 360-16) and norma-ntc."""

import math

import numpy as np
import pytest
from pyaisc360 import chapter_j as aisc
from pyntc.checks import steel as ntc
from pytest import approx

import jointopt
from tests.optimizer.duties import pick

INCH, KIP = 25.4, 4448.2216152605
pytestmark = pytest.mark.parametrize("seed", range(25))

INCH_BOLTS = {
    "5/8-11": (0.625, 11 / 16),
    "3/4-10": (0.75, 13 / 16),
    "7/8-9": (0.875, 15 / 16),
    "1 1/4-7": (1.25, 1.375),
}
"""The diameter and the standard hole."""
GROUPS = {"A325": aisc.BoltGroup.GROUP_A, "A490": aisc.BoltGroup.GROUP_B}
METRIC_BOLTS = {"M12": (84.3, 13, 19.0), "M16": (157, 18, 25.4), "M20": (245, 22, 31.5), "M30": (561, 33, 48.4)}
"""The published stress area, the hole, and the nut's mean width."""
ROUNDED_AREA = 3e-3
"""We work the stress area out from the thread: 156.67 mm² for M16, where tables print 157."""


def available(strength):
    return approx(KIP * strength.available, rel=1e-5)


def american(random):
    basis, (steel, fy, fu) = pick(random, "lrfd", "asd"), pick(random, ("A36", 36, 58), ("A572-50", 50, 65))
    return {"rules": "aisc-360", "basis": basis, "steel": steel}, aisc.Basis(basis.upper()), fy, fu


def european(random):
    steel, fy, fu, beta = pick(random, ("S235", 235, 360, 0.8), ("S275", 275, 430, 0.85), ("S355", 355, 490, 0.9))
    return {"rules": "en-1993", "steel": steel}, fy, fu, beta


def test_an_aisc_bolt(seed):
    random = np.random.default_rng(seed)
    (problem, basis, _, fu), thread, grade = american(random), pick(random, *INCH_BOLTS), pick(random, *GROUPS)
    (d, hole), threaded, planes = INCH_BOLTS[thread], pick(random, True, False), pick(random, 1, 2)
    t, end, mu, pull, shear = random.uniform([0.25, 1.7, 0.3, 1, 1], [1, 3, 0.5, 10, 6]).tolist()
    problem |= {
        "kind": "bolt",
        "tension": pull * KIP,
        "shear": shear * KIP,
        "shear_planes": planes,
        "slip": {"factor": mu},
    }
    problem |= {"threads_in_shear": threaded, "thickness": t * INCH, "end_distance": end * INCH}
    checked = jointopt.check(problem | {"design": {"thread": thread, "grade": grade}})
    results, area = checked.results, math.pi * d**2 / 4

    threads = aisc.ThreadCondition.INCLUDED if threaded else aisc.ThreadCondition.EXCLUDED
    fnt, fnv = aisc.nominal_bolt_stress(GROUPS[grade], threads)
    assert results["shear_resistance"] == available(aisc.bolt_strength(fnv, planes * area, basis=basis))
    assert results["tension_resistance"] == available(aisc.bolt_strength(fnt, area, basis=basis))
    assert results["bearing_resistance"] == available(aisc.bolt_hole_strength(d, end - hole / 2, t, fu, basis=basis))
    pretension = aisc.minimum_pretension(GROUPS[grade], d)
    left = aisc.slip_tension_reduction(pull, 1.13, pretension, 1, basis)
    slip = aisc.slip_resistance(mu, 1.13, 1, pretension, planes, aisc.HoleType.STANDARD, basis=basis, ksc=left)
    assert results["slip_resistance"] == available(slip)

    at_limit = 1 / max(checked.check(f"bolt.{mode}").utilisation for mode in ("combined", "tension"))
    stress = at_limit * shear / (planes * area)
    if stress < aisc.bolt_strength(fnv, 1, basis=basis).available:
        reduced = aisc.combined_tension_shear(fnt, fnv, stress, basis)[0]
        assert at_limit * pull * KIP == available(aisc.bolt_strength(reduced, area, basis=basis))


def test_an_aisc_splice_plate(seed):
    random = np.random.default_rng(seed)
    (problem, basis, fy, fu), rows = american(random), int(random.integers(2, 5))
    t, end, pitch, gauge, edge = random.uniform([0.25, 1.2, 2.2, 2.2, 1.2], [1, 3, 4, 5, 3]).tolist()
    width, lost, length = gauge + 2 * edge, 13 / 16 + 1 / 16, end + (rows - 1) * pitch
    design = {"joint": "lap", "thread": "3/4-10", "grade": "A325", "lines": 2, "rows": rows}
    design |= {"pitch": pitch * INCH, "gauge": gauge * INCH, "end_distance": end * INCH}
    problem |= {"kind": "bolted-splice", "width": width * INCH, "thickness": t * INCH, "design": design}
    modes = jointopt.check(problem).results["modes"]
    tension = aisc.element_tension_strength(fy, width * t, fu, (width - 2 * lost) * t, basis=basis)
    assert min(modes["gross"], modes["net"]) == available(tension)
    net_shear, net_tension = 2 * t * (length - (rows - 0.5) * lost), t * (min(gauge, 2 * edge) - lost)
    block = aisc.block_shear_strength(fu, net_shear, net_tension, fy, 2 * t * length, basis=basis)
    assert modes["block_shear"] == available(block)


def test_aisc_fillets(seed):
    random = np.random.default_rng(seed)
    (problem, basis, *_), ends, electrode = american(random), int(random.integers(0, 3)), pick(random, 70, 80)
    leg, width, length = pick(random, 3 / 16, 1 / 4, 3 / 8), random.uniform(3, 12), random.uniform(3, 70)
    design = {"leg": leg * INCH, "transverse": ends, "parallel": 2, "length": length * INCH}
    problem |= {"kind": "fillet-lap", "width": width * INCH, "thickness": INCH, "electrode": f"E{electrode}"}
    per_inch = aisc.fillet_weld_strength(electrode, leg / math.sqrt(2), basis=basis).available
    sides = 2 * aisc.fillet_weld_effective_length(length, leg)[0] * per_inch
    wanted = aisc.weld_group_strength(sides, ends * width * per_inch)[0]
    assert jointopt.check(problem | {"design": design}).results["strength"] == approx(KIP * wanted, rel=1e-6)


def test_a_eurocode_bolt(seed):
    random = np.random.default_rng(seed)
    (problem, _, fu, _), thread = european(random), pick(random, *METRIC_BOLTS)
    grade, (area, hole, nut), d = (
        pick(random, "4.6", "5.8", "6.8", "8.8", "10.9"),
        METRIC_BOLTS[thread],
        int(thread[1:]),
    )
    fub, t = 100 * int(float(grade)), random.uniform(6, 30)
    e1, e2, p1, p2 = (hole * random.uniform([1.2, 1.2, 2.2, 2.4], [3.5, 2, 4, 4])).tolist()
    problem |= {"kind": "bolt", "shear": 1e4, "thickness": t, "design": {"thread": thread, "grade": grade}}
    problem |= {"end_distance": e1, "edge_distance": e2, "pitch": p1, "gauge": p2, "slip": {"factor": 0.4}}
    results = jointopt.check(problem).results
    assert results["shear_resistance"] == approx(ntc.bolt_shear_resistance(fub, area, grade, 1.25), rel=ROUNDED_AREA)
    assert results["tension_resistance"] == approx(ntc.bolt_tension_resistance(fub, area, 1.25), rel=ROUNDED_AREA)
    k1, alpha = (
        min(2.8 * e2 / hole - 1.7, 1.4 * p2 / hole - 1.7, 2.5),
        min(e1 / 3 / hole, p1 / 3 / hole - 0.25, fub / fu, 1),
    )
    assert results["bearing_resistance"] == approx(ntc.bolt_bearing_resistance(k1, alpha, fu, d, t, 1.25))
    if grade in ("8.8", "10.9"):
        slip = ntc.bolt_friction_resistance(1, 0.4, 0.7 * fub * area, 1.25)
        assert results["slip_resistance"] == approx(slip, rel=ROUNDED_AREA)
    punching = jointopt.check(problem | {"tension": 1e4}).check("bolt.punching").limit
    assert punching == approx(ntc.bolt_punching_resistance(nut, t, fu, 1.25))


def test_a_eurocode_plate_and_weld(seed):
    random = np.random.default_rng(seed)
    (problem, fy, fu, beta), (width, t, throat) = european(random), random.uniform([80, 8, 3], [200, 30, 6]).tolist()
    design = {"joint": "lap", "thread": "M20", "grade": "8.8", "lines": 1, "rows": 2, "pitch": 70, "end_distance": 40}
    flat = problem | {"width": width, "thickness": t}
    modes = jointopt.check(flat | {"kind": "bolted-splice", "design": design}).results["modes"]
    wanted = ntc.steel_tension_resistance(width * t, fy, 1.0, A_net=(width - 22) * t, f_tk=fu, gamma_M2=1.25)
    assert (modes["gross"], modes["net"]) == approx(wanted)
    lap = jointopt.check(flat | {"kind": "fillet-lap", "design": {"throat": throat, "parallel": 2, "length": 200}})
    per_length = ntc.weld_fillet_resistance(throat, fu, beta, 1.25)
    assert lap.results["strength"] == approx(2 * (200 - 2 * throat) * per_length)
