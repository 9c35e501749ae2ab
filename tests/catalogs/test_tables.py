from functools import partial

import pytest

import jointopt
from catalogs import bolting, riveting, tables, welding
from catalogs.threads import THREAD_SERIES, Thread, coarse_pitch, threads
from constraints.mechanics.threads import Profile
from tests.helpers import BOILER, BOILER_COST


@pytest.mark.parametrize("name", tables.names())
def test_every_table_has_a_title_a_source_and_rows(name):
    table = tables.table(name)
    assert table.text.splitlines()[1].startswith("# Source: ")
    assert len(jointopt.catalog(name)) == len(table.rows) > 0


def test_look_ups_do_not_leave_their_tables():
    assert riveting.pitch_constant("single-strap", 4) is None
    assert riveting.pitch_constant("double-strap", 11) is None
    assert riveting.shell_constant("single-strap", 2) is None
    assert riveting.recommended_rows(3000, 20) == 0
    assert coarse_pitch(17) is None


@pytest.mark.parametrize(
    ("joint", "rows", "hand", "machine"),
    [
        ("lap", 3, 4.75, 4.5),
        ("double-strap", 1, 4.75, 4.5),
        ("double-strap", 4, 4.25, 4),
        ("unequal-strap", 2, 4.25, 4),
    ],
)
def test_safety_factors(joint, rows, hand, machine):
    assert [riveting.safety_factor(joint, rows, way) for way in ("hand", "machine")] == [hand, machine]


@pytest.mark.parametrize(
    ("thickness", "leg"), [(2, 3), (5, 3), (5.5, 5), (16, 6), (17, 10), (25, 14), (55, 14), (57, 20)]
)
def test_a_thickness_between_bands_takes_the_higher(thickness, leg):
    assert welding.minimum_leg(thickness) == leg


@pytest.mark.parametrize(
    ("name", "area"), [("M6", 20.1), ("M12", 84.3), ("M24", 353), ("M16x1.5", 167), ("M36x3", 865)]
)
def test_stress_areas_of_iso_898(name, area):
    thread = Thread.named(name)
    assert thread in threads("all")
    assert Profile(thread.major, thread.pitch).stress_area == pytest.approx(area, rel=2e-3)


def test_a_printed_catalog_reads_back_as_a_users_own(tmp_path):
    own = {}
    for key, name in (("plates", "plates"), ("rivets", "boiler-rivets"), ("rivet_lengths", "rivet-lengths")):
        own[key] = tmp_path / f"{name}.csv"
        own[key].write_text(tables.table(name).text)
    assert jointopt.design(BOILER | {"catalogs": own}).cost["total"] == pytest.approx(BOILER_COST)


EVERY_THREAD = [thread for series in THREAD_SERIES for thread in threads(series, 4)]


@pytest.mark.parametrize(
    ("name", "inches"),
    [
        ("#10-24 UNC", 0.0175),
        ("1/4-20 UNC", 0.0318),
        ("1/2-13 UNC", 0.1419),
        ("1/2-20 UNF", 0.1599),
        ("1-8 UNC", 0.606),
    ],
)
def test_published_stress_areas_of_inch_threads(name, inches):
    assert Profile.of(Thread.named(name)).stress_area / 25.4**2 == pytest.approx(inches, rel=3e-3)


@pytest.mark.parametrize(("name", "area"), [("1/2-13 UNC", 81.29), ("1 1/8-8 UN", 469.68), ("2-8 UN", 1710.96)])
def test_temas_root_areas(name, area):
    assert Profile.of(Thread.named(name)).core_area == pytest.approx(area, rel=3e-3)


def test_holes_clear_bolts_and_faces_cover_holes():
    for thread in EVERY_THREAD:
        size = partial(bolting.hardware, thread)
        assert Thread.named(thread.name) == thread
        assert thread.major < size("fine_hole") < size("medium_hole") < size("coarse_hole") < size("nut_bearing"), (
            thread
        )
        assert size("coarse_hole") < min(size("hex_bearing"), size("socket_bearing")), thread
        assert size("socket_bearing") < size("socket_head") and size("hex_bearing") < 1.01 * size("across_flats"), (
            thread
        )
        assert bolting.wrench_room(thread)[0] > bolting.across_corners(thread), thread


def test_strengths_are_in_order():
    made = [bolting.grade(name, thread) for name in bolting.grade_names() for thread in EVERY_THREAD]
    assert {grade.name for grade in made if grade} == set(bolting.grade_names())
    assert all((g.endurance or 0) < g.proof < g.yield_strength < g.ultimate for g in made if g)
