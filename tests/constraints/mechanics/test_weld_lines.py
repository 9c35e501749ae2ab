from math import pi

import ezweld
import numpy as np
import pytest
from pytest import approx

from constraints.mechanics import weld_lines, weld_samples
from constraints.mechanics.statics import Resultant
from constraints.mechanics.weld_lines import Circle, Line

L, B = 70.0, 110.0
CLOSED_FORMS = {  # table 10.7, for a throat of one: the polar moment and the section modulus
    "horizontal-line": (L**3 / 12, None),
    "vertical-line": (B**3 / 12, B**2 / 6),
    "two-horizontal": (L * (3 * B**2 + L**2) / 6, B * L),
    "two-vertical": (B * (B**2 + 3 * L**2) / 6, B**2 / 3),
    "rectangle": ((B + L) ** 3 / 6, B * L + B**2 / 3),
    "angle": (((B + L) ** 4 - 6 * B**2 * L**2) / (12 * (L + B)), None),
    "channel": ((B + 2 * L) ** 3 / 12 - L**2 * (B + L) ** 2 / (B + 2 * L), L * B + B**2 / 6),
    "circle": (pi * B**3 / 4, pi * B**2 / 4),
}


def shape(name):
    return list(weld_lines.shape(name, L, B, B).values())


def cases(*rows):
    return Resultant(*np.array(rows, float).T)


def random_welds(random):
    lines = [Line(*map(tuple, random.uniform(-100, 100, (2, 2)))) for _ in range(random.integers(0, 4))]
    return [*lines, Circle(tuple(random.uniform(-100, 100, 2)), random.uniform(10, 150))]


def sampled(welds, count):
    """Points along the welds from their centroid, and the length that each stands for."""
    steps, points = (np.arange(count) + 0.5) / count, []
    for weld in welds:
        if isinstance(weld, Line):
            points.append(complex(*weld.start) + steps * (complex(*weld.end) - complex(*weld.start)))
        else:
            points.append(complex(*weld.centre) + weld.diameter / 2 * np.exp(2j * pi * steps))
    points, weights = np.concatenate(points), np.repeat([weld.length / count for weld in welds], count)
    points -= np.average(points, weights=weights)
    return points.real, points.imag, weights


@pytest.mark.parametrize("name", CLOSED_FORMS)
def test_closed_forms(name):
    polar, modulus = CLOSED_FORMS[name]
    assert weld_lines.section(shape(name))[1].polar == approx(polar)
    if modulus:
        assert weld_lines.peak(shape(name), cases([0, 0, 0, 1, 0, 0]), 1).value == approx(1 / modulus)


def test_the_angle_has_the_tables_moduli_but_bends_unsymmetrically():
    (x, y), inertia = weld_lines.section(shape("angle"))
    assert (x, B - y) == approx((L**2 / (2 * (L + B)), B**2 / (2 * (L + B))))
    assert inertia.xx / (B - y) == approx((4 * L * B + B**2) / 6)
    assert inertia.xx / y == approx(B**2 * (4 * L + B) / (6 * (2 * L + B)))  # without the table's stray factor
    assert weld_lines.peak(shape("angle"), cases([0, 0, 0, 1, 0, 0]), 1).value > 1.1 * y / inertia.xx


@pytest.mark.parametrize("seed", range(20))
def test_stresses_balance_the_load(seed):
    random = np.random.default_rng(seed)
    welds, load = random_welds(random), random.uniform(-1, 1, 6) * [1, 1, 1, 100, 100, 100]
    x, y, weights = sampled(welds, 4000)
    fx, fy, fz = weld_lines.line_forces(Resultant(*load), weld_lines.section(welds)[1], x, y)
    assert [part @ weights for part in (fx, fy, fz, fz * y, -fz * x, x * fy - y * fx)] == approx(load, abs=1e-4)


@pytest.mark.parametrize("seed", range(40))
def test_no_point_of_any_weld_is_above_the_peak(seed):
    random = np.random.default_rng(seed)
    welds = random_welds(random)
    loads = random.uniform(-1, 1, (3, 6)) * [1, 1, 1, 100, 100, 100] * (random.random((3, 6)) < 0.7)
    x, y, _ = sampled(welds, 20_000)
    fx, fy, fz = weld_lines.line_forces(Resultant(*loads.T[:, :, None]), weld_lines.section(welds)[1], x, y)
    for weight in (0.5, 1):
        found = np.sqrt(fx**2 + fy**2 + (weight * fz) ** 2).max()
        assert found * (1 - 1e-12) <= weld_lines.peak(welds, cases(*loads), weight).value <= found * (1 + 2e-4)
    principal = (abs(fz) / 2 + np.sqrt(fx**2 + fy**2 + fz**2 / 4)).max()
    assert weld_samples.principal_peak(welds, cases(*loads)).value == approx(principal, rel=2e-4)


@pytest.mark.parametrize("name", ["two-horizontal", "two-vertical", "rectangle", "channel", "circle", "angle"])
def test_against_ezweld(name):
    """ezweld samples the middle of each patch, so it is a little under. It cannot bend an unsymmetric shape."""
    load = [3, -8, 0, 0, 0, 500] if name == "angle" else [3, -8, 2, 400, -300, 500]
    group = ezweld.WeldGroup(PATCH_SIZE=0.25)
    for weld in shape(name):
        if isinstance(weld, Line):
            group.add_line(weld.start, weld.end, 1)
        else:
            group.add_circle(*weld.centre, weld.diameter, 1)
    assert weld_lines.peak(shape(name), cases(load), 1).value == approx(
        group.solve(*load)["v_resultant"].max(), rel=4e-3
    )
