"""The error for input that cannot be used."""

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class InputError(Exception):
    """One or more faults, each a key and its cause."""

    of_single_keys = False
    """Whether each fault lies in its key alone, and not between keys."""

    def __init__(self, key: str, cause: str, *more: tuple[str, str]) -> None:
        self.faults = [(key, cause), *more]
        super().__init__("\n".join(f"{key}: {cause}" if key else cause for key, cause in self.faults))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (*self.faults[0], *self.faults[1:])

    @property
    def one_line(self) -> str:
        """For a cell of a table."""
        return str(self).replace("\n", "; ")

    def under(self, prefix: str) -> "InputError":
        """The same faults, as part of a larger input."""
        first, *rest = ((f"{prefix}.{key}" if key else prefix, cause) for key, cause in self.faults)
        return InputError(*first, *rest)


def refuse(faults: Iterable[tuple[str, str]]) -> None:
    """Raise all these faults at once, if there are any."""
    found = list(faults)
    if found:
        raise InputError(*found[0], *found[1:])


def nearest(word: str, known: Iterable[str]) -> str:
    """The advice that follows an unknown name.

    >>> nearest("corosion", ["pressure", "corrosion"])
    "did you mean 'corrosion'?"
    """
    names = list(known)
    close = get_close_matches(word[:100], names, n=1, cutoff=0.6)
    return f"did you mean '{close[0]}'?" if close else f"use one of: {', '.join(names)}"


def shown(value: Any) -> str:
    """A user's value, short enough for a message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
