import pytest

import jointopt
from catalogs import bolting, riveting, tables, welding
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
    assert riveting.recommended_rows(3000, 20) is None
    assert bolting.coarse_pitch(17) is None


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
    thread = bolting.Thread.named(name)
    assert thread in bolting.threads("all")
    assert Profile(thread.major, thread.pitch).stress_area == pytest.approx(area, rel=2e-3)


def test_a_printed_catalog_reads_back_as_a_users_own(tmp_path):
    own = {}
    for key, name in (("plates", "plates"), ("rivets", "boiler-rivets"), ("rivet_lengths", "rivet-lengths")):
        own[key] = tmp_path / f"{name}.csv"
        own[key].write_text(tables.table(name).text)
    assert jointopt.design(BOILER | {"catalogs": own}).cost["total"] == pytest.approx(BOILER_COST)
