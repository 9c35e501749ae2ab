import ezbolt
import numpy as np
import pytest
from pytest import approx

from constraints.mechanics import instant_centre

FULL = (1 - np.exp(-3.4)) ** 0.55


def grid(columns, rows):
    points = np.array([(3.0 * x, 3.0 * y) for x in range(columns) for y in range(rows)])
    return points - points.mean(axis=0)


def assert_balanced(offsets, load):
    solution = instant_centre.solve(offsets, *load)
    (x, y), (fx, fy) = offsets.T, solution.forces.T
    scale = np.abs(solution.forces).sum()
    assert [fx.sum(), fy.sum()] == approx(load[:2], abs=1e-4 * scale)
    assert (x * fy - y * fx).sum() == approx(load[2], abs=1e-4 * scale * np.abs(offsets).max())
    assert np.hypot(fx, fy).max() * solution.factor == approx(FULL)
    assert instant_centre.least_demand(x, y, *load) <= (1 + 1e-6) / solution.factor


@pytest.mark.parametrize("angle", range(0, 360, 45))
def test_concentric_load(angle):
    assert instant_centre.solve(grid(2, 3), np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0).factor == approx(
        6 * FULL
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_pure_moment(sign):
    radii = np.hypot(*grid(3, 3).T)
    moment = (radii * (1 - np.exp(-3.4 * radii / radii.max())) ** 0.55).sum()
    assert instant_centre.solve(grid(3, 3), 0, 0, sign).factor == approx(moment)


def test_the_coefficient_does_not_depend_on_the_size_of_the_load():
    factors = [size * instant_centre.solve(grid(2, 4), 0.3 * size, -size, -7 * size).factor for size in (1e-6, 1, 1e9)]
    assert factors == approx([factors[0]] * 3, rel=1e-9)


@pytest.mark.parametrize("seed", range(10))
def test_converges_for_any_group_angle_and_eccentricity(seed):
    random = np.random.default_rng(seed)
    for _ in range(60):
        scattered = random.uniform(-9, 9, (random.integers(2, 9), 2))
        offsets = (
            scattered - scattered.mean(axis=0)
            if random.random() < 0.5
            else grid(random.integers(1, 4), random.integers(2, 6))
        )
        angle, arm = np.radians(15 * random.integers(24)), random.choice([-1, 1]) * 10 ** random.uniform(-4, 5)
        assert_balanced(offsets, (0, 0, arm) if random.random() < 0.15 else (np.cos(angle), np.sin(angle), arm))


@pytest.mark.parametrize("rows", [2, 3, 4, 5])
def test_converges_as_the_centre_crosses_a_fastener(rows):
    for arm in np.linspace(0.25, 12, 48):
        assert_balanced(grid(1, rows), (1, 0, arm))


@pytest.mark.parametrize(
    ("columns", "rows", "angle", "arm"), [(1, 4, 0, 8), (2, 3, 30, 6), (3, 3, 45, 12), (2, 6, 15, 4)]
)
def test_against_ezbolt(columns, rows, angle, arm):
    group = ezbolt.BoltGroup()
    for x, y in grid(columns, rows):
        group.add_bolt_single(x, y)
    fx, fy = -100 * np.sin(np.radians(angle)), -100 * np.cos(np.radians(angle))
    theirs = group.solve(fx, fy, fy * arm, verbose=False)["Instant Center of Rotation Method"]["Cu"]
    assert 100 * instant_centre.solve(grid(columns, rows), fx, fy, fy * arm).factor == approx(theirs, rel=1e-3)
