"""Its version, and whether the packages that jointopt imports are its own."""

from importlib.util import find_spec
from pathlib import Path

VERSION = "0.1.0"


def shadowed() -> str | None:
    """Why jointopt cannot run, if a user's module has the name of one of its packages."""
    home = Path(__file__).resolve().parents[1]
    for name in ("optimizer", "constraints", "catalogs"):
        spec = find_spec(name)
        if spec and not (spec.origin and Path(spec.origin).resolve().parent == home / name):
            place = spec.origin or next(iter(spec.submodule_search_locations or ()), name)
            return f"{place} hides jointopt's own package {name!r}; rename it, or run from another folder"
    return None
