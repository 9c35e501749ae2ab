"""Look-ups in the tables of structural steelwork."""

from functools import cache
from typing import NamedTuple

from catalogs.riveting import PSI
from catalogs.tables import column, row, table
from catalogs.threads import System, Thread

KSI = 1000 * PSI
KIP = KSI * 25.4**2


class Band(NamedTuple):
    """A steel's strengths up to a thickness."""

    thickest: float
    yield_strength: float
    ultimate: float


def steel_names() -> tuple[str, ...]:
    return tuple(dict.fromkeys(r["steel"] for r in table("steels").rows))


@cache
def bands(steel: str) -> tuple[Band, ...]:
    """The thinnest first."""
    rows = (r for r in table("steels").rows if r["steel"] == steel)
    return tuple(Band(float(r["thickest"]), float(r["yield"]), float(r["ultimate"])) for r in rows)


def slip_factors(rules: str) -> dict[str, float]:
    return {r["surface"]: float(r["factor"]) for r in table("slip-factors").rows if r["rules"] == rules}


@cache
def aisc_bolt(thread: Thread) -> dict[str, float]:
    """A size's line of AISC's tables, in mm and N. It is empty for a size that they do not list."""
    name, force = ("aisc-metric-bolts", 1000) if thread.system is System.METRIC else ("aisc-inch-bolts", KIP)
    for line, major in enumerate(column(name, "major")):
        if abs(major - thread.major) < 1e-6:
            return {
                key: column(name, key)[line] * (force if key in ("A325", "A490") else 1) for key in table(name).rows[0]
            }
    return {}


@cache
def aisc_stress(grade: str, mode: str) -> float:
    return KSI * float(row("aisc-bolt-stresses", grade=grade)[mode])
