"""Small pieces of English."""

from collections.abc import Iterable

Lines = list[tuple[str, str]]
"""What to build, each line with its label. The first is the headline, and has none."""

_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "row"), counted(12, "rivet")
    ('one row', '12 rivets')
    """
    return f"{_NUMBERS[count] if count < len(_NUMBERS) else count} {noun}{'s' * (count != 1)}"


def listed(entries: Iterable[object]) -> str:
    """
    >>> listed([1, 2, 2]), listed(["top"])
    ('1, 2 and 2', 'top')
    """
    *first, last = map(str, entries)
    return f"{', '.join(first)} and {last}" if first else last


def sentence(*parts: object) -> str:
    """The parts that are not empty, with commas and a capital."""
    text = ", ".join(str(part) for part in parts if part)
    return text[:1].upper() + text[1:]


def uncapitalised(text: str) -> str:
    return text[:1].lower() + text[1:] if text[1:2].islower() or text[1:2] == " " else text
