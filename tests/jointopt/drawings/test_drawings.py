import io
import math
from itertools import combinations, pairwise
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from pytest import approx

from jointopt import drawings
from jointopt.display import Units
from jointopt.drawings.sheet import overlap
from tests.helpers import refusal
from tests.jointopt.samples import NAMES, NASTY, result_of

DRAWN = [name for name in NAMES if name != "no boiler"]
SVG = "{http://www.w3.org/2000/svg}"


def dxf_of(result):
    return ezdxf.read(io.StringIO(drawings.dxf(result, None)))


def holes_of(result):
    """x, y and diameter of each hole, which must be the same in both formats."""
    circles = ElementTree.fromstring(result.to_svg()).findall(f"{SVG}g[@class='holes']/{SVG}circle")
    in_svg = [(float(c.get("cx")), -float(c.get("cy")), 2 * float(c.get("r"))) for c in circles]
    in_dxf = [
        (*c.dxf.center.vec2, 2 * c.dxf.radius) for c in dxf_of(result).modelspace().query("CIRCLE[layer=='HOLES']")
    ]
    assert np.array(in_svg) == approx(np.array(in_dxf), abs=2e-3)
    return np.array(in_dxf)


def rows_of(holes):
    """The x of each row from the left, and its holes' y."""
    xs = np.unique(holes[:, 0].round(6))
    return xs, [np.sort(holes[np.isclose(holes[:, 0], x), 1]) for x in xs]


@pytest.mark.parametrize("name", DRAWN)
def test_the_dxf_is_sound_in_millimetres_and_its_dimensions_are_true(name):
    result = result_of(name)
    document = dxf_of(result)
    audit = document.audit()
    assert (audit.errors, audit.fixes, document.units) == ([], [], ezdxf.units.MM)
    assert {"HOLES", "OUTLINE", "DIMENSIONS"} <= {layer.dxf.name for layer in document.layers}
    scale = 25.4 if Units.named(None, result).us else 1
    for dimension in document.modelspace().query("DIMENSION"):
        assert dimension.dxf.layer == "DIMENSIONS"
        assert float(dimension.dxf.text.lstrip("ØM")) * scale == approx(dimension.get_measurement(), abs=0.006)


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("name", DRAWN)
def test_no_label_collides(name, units):
    texts = drawings.whole(result_of(name), units).texts
    assert [(a.text, b.text) for a, b in combinations(texts, 2) if overlap(a.box, b.box)] == []


@pytest.mark.parametrize(
    "name", ["examples/riveted-seam", "templates/riveted-seam", "unequal seam", "bare seam", "examples/boiler-check"]
)
def test_holes_of_a_seam(name):
    result = result_of(name)
    seam, holes = result.design.get("longitudinal", result.design), holes_of(result)
    gaps, counts = seam["row_gaps"], seam["rows"]
    if seam["joint"] != "lap":
        gaps, counts = [*gaps, 2 * seam["margin"], *gaps[::-1]], counts + counts[::-1]
    xs, rows = rows_of(holes)
    assert (list(np.diff(xs)), set(holes[:, 2])) == (approx(gaps), {result.design["hole"]})
    for ys, count in zip(rows, counts, strict=True):
        assert np.diff(ys) == approx(seam["pitch"] / count)
    for (outer, inner), count in zip(pairwise(rows), seam["rows"][1:], strict=False):
        assert np.abs(outer[:, None] - inner).min() == approx(
            seam["pitch"] / count / 2 * (seam["layout"] == "zigzag"), abs=1e-9
        )


def test_holes_of_a_boilers_ring_seams():
    holes = holes_of(result_of("examples/boiler"))
    xs, rows = rows_of(holes[holes[:, 1] < 0])
    assert (len(xs), xs[1] - xs[0], xs[3] - xs[2]) == (4, approx(52), approx(52))
    assert np.concatenate([np.diff(ys) for ys in rows]) == approx(math.pi * 1275 / 41)


@pytest.mark.parametrize("name", ["examples/riveted-splice", "large splice"])
def test_holes_of_a_splice(name):
    result = result_of(name)
    design, (xs, rows) = result.design, rows_of(holes_of(result))
    count = len(design["rows"])
    assert ([len(ys) for ys in rows[:count]], list(np.diff(xs[:count]))) == (design["rows"], approx(design["row_gaps"]))
    assert len(rows) == count * (1 if design["joint"] == "lap" else 2)
    for ys in rows:
        assert (ys.mean(), list(np.diff(ys))) == (
            approx(result.problem.width / 2),
            approx([design["pitch"]] * (len(ys) - 1)),
        )


@pytest.mark.parametrize("name", ["examples/rivet-group", "examples/bolt-group", "scattered rivets"])
def test_holes_of_a_group_and_its_worst_fastener(name):
    result = result_of(name)
    assert holes_of(result)[:, :2] == approx(np.array(result.problem.positions))
    (ring,) = dxf_of(result).modelspace().query("CIRCLE[layer=='WORST']")
    assert tuple(ring.dxf.center.vec2) == approx(result.problem.positions[result.results["worst_fastener"] - 1])


def test_holes_of_a_grid_and_of_a_cover():
    grid, cover = result_of("templates/bolt-group"), result_of("examples/bolted-cover")
    xs, rows = rows_of(holes_of(grid))
    assert (np.diff(xs), np.diff(rows[0])) == (
        approx(grid.design["column_spacing"]),
        approx(grid.design["row_spacing"]),
    )
    holes = holes_of(cover)
    assert (len(holes), np.hypot(*holes.T[:2])) == (cover.design["count"], approx(200))


def test_weld_symbols_give_size_and_length():
    result = result_of("templates/fillet-lap")
    texts = [text.text for text in ElementTree.fromstring(result.to_svg()).findall(f"{SVG}g[@class='notes']/{SVG}text")]
    leg, length = str(result.design["leg"]), str(result.design["length"])
    assert texts[:6] == [leg, length, leg, length, leg, "120"]


def test_names_stay_text():
    result = result_of("tiny boiler")
    assert ElementTree.fromstring(result.to_svg()).find(f"{SVG}title").text == NASTY
    caption = dxf_of(result).modelspace().query("TEXT")[-3].dxf.text
    assert caption.startswith("<script>alert(1)</script> =1+1 %%%%%%c ^ J ")


def test_a_failing_design_says_so_and_no_design_is_not_drawn():
    assert "do not build" in result_of("examples/boiler-check").to_svg()
    assert "no design" in refusal(result_of("no boiler").to_svg)


def test_a_small_detail_is_enlarged_on_screen_but_not_for_cad():
    result = result_of("welded boiler")
    assert ("Enlarged" in result.to_svg(), "Enlarged" in drawings.dxf(result, None)) == (True, False)


def test_holes_too_scattered_to_dimension_are_listed():
    assert ["At (x; y)" in result_of(name).to_svg() for name in ("scattered rivets", "many bolts")] == [True, False]
