import numpy as np
import pytest
from pytest import approx

from optimizer.search.capacity import load_factor


@pytest.mark.parametrize(
    ("linear", "curve", "factor"),
    [
        (0.5, lambda f: 0 * f, 2),
        (0, lambda f: 0.5 + 0.1 * f, 5),
        (0.5, lambda f: 0.5 + 0.1 * f, 2),
        (0, lambda f: 0.5 + 2 * f, 0.25),
        (10, lambda f: 0.5 + 2 * f, 0.1),  # both fail, and the linear rule first
        (0, lambda f: 4 * f * f, 0.5),
        (0, lambda f: f * f / 9, 3),
        (0, lambda f: 1.2 + f, 0),
        (0, lambda f: 0.7 + 0 * f, np.inf),
    ],
)
def test_the_first_rule_to_be_reached(linear, curve, factor):
    assert load_factor(linear, curve(1.0), curve) == approx(factor, rel=1e-12)
    assert load_factor(np.full(2, linear), curve(np.ones(2)), curve) == approx([factor] * 2, rel=1e-12)
