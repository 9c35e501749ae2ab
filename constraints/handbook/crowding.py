"""What a seam loses where its rows or margins are closer than the handbook's least, under rules that allow that."""

from dataclasses import replace

import numpy as np

from constraints.handbook.seam_rules import least_margin, least_row_gaps
from constraints.mechanics.seam import Seam
from constraints.working import TOLERANCE, Num, at_least, greatest, least, named, plain, total, where


def _is_short(given: Num, required: Num) -> Num:
    return plain(given) * (1 + TOLERANCE) < plain(required)


def _crowding(seam: Seam) -> tuple[Num, ...]:
    """A tear zigzags between rows that are too near. After IBR regulation 184(d), for the rows on both sides."""
    gaps = list(zip(seam.row_gaps, least_row_gaps(seam.pattern, seam.pitch, seam.hole), strict=True))
    if not seam.pattern.zigzag or not any(np.any(_is_short(*gap)) for gap in gaps):
        return ()
    by_gap = [where(_is_short(gap, required), 2 - gap / required, 1) for gap, required in gaps]
    return tuple(
        named(f"c{row + 1}", greatest(*by_gap[max(row - 1, 0) : row + 1]), "", f"Crowding at row {row + 1}")
        for row in range(len(seam.rows))
    )


def _metal_ahead(seam: Seam, row: int) -> list[tuple[Num, Num, Num]]:
    """Where a rivet of this row may shear out: whether the metal is short there, its length and its thickness.

    The plate is pushed toward its edge at the inner row, and the straps or the other plate toward the outer row.
    """
    pattern, last = seam.pattern, len(seam.rows) - 1
    far = seam.thickness if seam.joint == "lap" else seam.straps and total(seam.straps[: pattern.straps_through(row)])
    to_edge = _is_short(seam.margin, least_margin(seam.hole)), seam.margin - seam.hole / 2

    def to_next_hole(gap: Num) -> tuple[Num, Num]:
        return not pattern.zigzag and _is_short(gap, 2 * seam.hole), gap - seam.hole

    ahead = [(*(to_edge if row == last else to_next_hole(seam.row_gaps[row])), seam.thickness)]
    if seam.joint == "lap" or seam.straps:
        at_its_edge = row in (0, pattern.single_shear_rows)
        ahead.append((*(to_edge if at_its_edge else to_next_hole(seam.row_gaps[row - 1])), far))
    return [place for place in ahead if np.any(place[0])]


def _tear_out(seam: Seam, row: int) -> Num:
    forces = [
        where(short, 2 * at_least(length, 0) * thickness * seam.stresses.shear, np.inf)
        for short, length, thickness in _metal_ahead(seam, row)
    ]
    return named(f"Ro{row + 1}", least(*forces), "N", f"A rivet of row {row + 1} torn out") if forces else None


def weakened(seam: Seam) -> Seam:
    tear_out = tuple(_tear_out(seam, row) for row in range(len(seam.rows)))
    any_torn = any(force is not None for force in tear_out)
    return replace(seam, crowding=_crowding(seam), tear_out=tear_out if any_torn else ())
