"""What the reader has to say of how it read the input."""

from dataclasses import dataclass, field


@dataclass
class Notes:
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    """Where a wrong reading could make the answer unsafe."""

    @property
    def lines(self) -> list[str]:
        return list(dict.fromkeys([*self.warnings, *self.assumed]))


def some(entries: list[str], most: int = 6) -> str:
    """
    >>> some(list("abcd"), 2)
    'a, b and 2 more'
    """
    return ", ".join(entries[:most]) + (f" and {len(entries) - most:,} more" if len(entries) > most else "")
