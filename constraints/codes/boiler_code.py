"""What a code for boilers supplies beyond its rules."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from constraints.codes.boiler_parts.parts import PartRules
from constraints.mechanics.seam import Seam
from constraints.mechanics.shell import Basis, Materials, Shell
from constraints.rule import Rule
from constraints.rule_set import DefaultCatalogs, Parts, RuleSet
from constraints.working import Num

TEST_FACTOR = 1.25
"""The hydraulic test, over the working pressure: 49 CFR 230.36, and regulation 379 of the IBR."""


@dataclass(frozen=True, kw_only=True, eq=False)
class BoilerCode(RuleSet):
    kind: str = "boiler"
    catalogs: DefaultCatalogs = DefaultCatalogs(rivets="boiler-rivets")  # noqa: RUF009
    listed_under_kind: bool = False
    faults: Callable[[Materials, bool], list[tuple[str, str]]]
    """The keys that the code lacks or cannot use, each with the cause. The flag is true for a welded shell."""
    assumptions_about: Callable[[Materials, bool], list[str]]
    idle_keys: Callable[[Materials, bool], dict[str, str]]
    """The keys that have no effect under the code, each with the reason."""
    basis: Callable[[Materials, str, int], Basis]
    """The figures for a joint (or "welded") with so many rows."""
    rated_seam: Callable[[Seam, Basis], Seam] = lambda seam, basis: seam
    """The seam with the strengths and modes that the code reckons its efficiency from."""
    required_thickness: Callable[[Shell], Num] | None = None
    """The plate that the pressure needs at the seam's efficiency. None has it found by working the seam again."""
    welded_shell: tuple[Rule, ...] = ()
    other_parts: PartRules
    test_note: str | None = None
    """What qualifies the hydraulic test."""
    takes_stated_efficiency: bool = False
    """Whether a seam may pass on an efficiency that was stated and not worked out."""

    @property
    def rules(self) -> list[Rule]:
        return [*super().rules, *(rule for rules in self.other_parts.by_part.values() for rule in rules)]


def shell_parts(**parts: Sequence[Rule]) -> Parts:
    """A stronger seam must never make one of the shell's strength rules fail."""
    return {name: parts.get(name, ()) for name in ("plate", "shell", "longitudinal", "end", "middle")}
