"""The stresses that a joint may work at."""

from dataclasses import dataclass

from constraints.working import Num, named


@dataclass(frozen=True)
class Stresses:
    tension: Num
    shear: Num | None
    crushing: Num | None
    table: str = "allowable"
    """The table of the problem in which a missing one would be given."""


def working_stresses(strengths: Stresses, factor: Num | None) -> Stresses:
    """Allowable stresses as given, or ultimate strengths over the factor of safety."""

    def stress(symbol: str, ultimate: str, value: Num, title: str) -> Num:
        if factor is not None and value is not None:
            value = named(ultimate, value, "MPa", f"Ultimate strength in {title}") / factor
        return named(symbol, value, "MPa", f"Allowable stress in {title}")

    return Stresses(
        stress("σt", "S", strengths.tension, "tension"),
        stress("τ", "Ss", strengths.shear, "shear"),
        stress("σc", "Sc", strengths.crushing, "crushing"),
        strengths.table,
    )
