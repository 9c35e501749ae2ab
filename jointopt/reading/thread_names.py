"""Read a thread from typed text."""

import re
from typing import Any

from catalogs.threads import INCH_SERIES, System, Thread, coarse_pitch, threads
from jointopt.reading.quantities import LONGEST, Cell, cleaned
from optimizer.errors import shown

_THREAD = re.compile(r"m ?-? ?([0-9]{1,3}(?:[.,][0-9])?)(?: ?[x×*] ?([0-9]{1,3}(?:[.,][0-9]{1,2})?))?(?: ?mm)?")


_INCH_THREAD = re.compile(
    r"""(?P<size>(?:#|no\.? ?)[0-9]{1,2}|(?:[0-9][ -])?[0-9]{1,2}/[0-9]{1,2}|[0-9]{0,2}\.[0-9]{1,4}|[0-9]{1,2})"""
    r"""(?: ?(?:"|in|inch))?(?: ?[-x×] ?(?P<per_inch>[0-9]{1,2}(?:\.5| 1/2)?)(?: ?tpi)?)?"""
    r"""[ -]?(?P<series>unc|unf|nc|nf|8un|un|uns|bsw|bsf|whitworth|w)?(?:[ -][123]a)?"""
)
_SERIES = {"nc": "unc", "nf": "unf", "w": "bsw", "whitworth": "bsw"}


def _inch_thread(match: re.Match[str]) -> Thread:
    size, series = (
        re.sub(r"^no\.? ?", "#", match["size"]).replace("-", " "),
        _SERIES.get(match["series"], match["series"]),
    )
    system = System.WHITWORTH if series in ("bsw", "bsf") else System.UNIFIED
    per_inch = float(match["per_inch"].replace(" 1/2", ".5")) if match["per_inch"] else 8.0 if series == "8un" else None
    size = f"#{size}" if size in ("4", "6", "8", "10", "12") and (per_inch or 0) >= 24 else size
    try:
        typed = Thread.inch(size, per_inch or 1, system)
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{shown(match[0])} is not a size of thread") from None
    listed = (
        [each for each in threads(series, 0) if abs(each.major - typed.major) < 0.01] if series in INCH_SERIES else []
    )
    if listed and (per_inch is None or abs(listed[0].pitch - typed.pitch) < 1e-6):
        return listed[0]
    if match["series"] not in (None, "un", "uns", "8un", "w", "whitworth") or per_inch is None:
        has = (
            f"has {25.4 / listed[0].pitch:g} threads to the inch"
            if listed
            else "is not listed; give it as in 3/4-12 UN"
        )
        raise ValueError(f"the thread {size} {(series or 'with no pitch').upper()} {has}")
    if not 1 <= typed.major <= 200 or not 0.1 <= typed.pitch <= min(typed.major / 3, 8.5):
        raise ValueError(f"{shown(match[0])} is not a plausible thread; the second number is the threads to the inch")
    return Thread.named(typed.name)


def thread(value: Any) -> Thread:
    """
    >>> [thread(typed).name for typed in ("M 16", "m16 × 1,5", "5/16 NC", "#10-24", "1 1/2-8UN", '1/2" BSW')]
    ['M16', 'M16x1.5', '5/16-18 UNC', '#10-24 UNC', '1 1/2-8 UN', '1/2-12 BSW']
    """
    inch = _INCH_THREAD.fullmatch(cleaned(value).lower()) if isinstance(value, str) and len(value) <= LONGEST else None
    is_metric = inch and re.fullmatch(r"[0-9.]+( ?[x×] ?[0-9.]+)?", inch[0])
    if inch and not is_metric and (inch["per_inch"] or inch["series"]):
        return _inch_thread(inch)
    text = f"m{value:g}" if type(value) in (int, float) and abs(value) < 1000 else value
    text = f"m{text}" if isinstance(text, Cell) and text[:1].isdigit() and text.unit in ("", "mm") else text
    match = _THREAD.fullmatch(cleaned(text).lower()) if isinstance(text, str) and len(text) <= LONGEST else None
    if not match:
        raise ValueError(f"{shown(value)} is not a thread, such as M16, M16x1.5, 3/8-16 or 1/2 BSW")
    major = float(match[1].replace(",", "."))
    pitch = float(match[2].replace(",", ".")) if match[2] else coarse_pitch(major)
    if pitch is None:
        raise ValueError(f"M{major:g} is not in the coarse series; give its pitch too, as in M{major:g}x2")
    if not 0.4 <= major <= 200 or not 0.1 <= pitch <= min(major / 3, 8):
        raise ValueError(f"{shown(value)} is not a plausible thread; the second number is the pitch, not the length")
    return Thread(major, pitch)
