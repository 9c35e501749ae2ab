"""The largest jobs that are taken on. Beyond them comes a quick refusal."""

from optimizer.errors import InputError

FASTENERS = 1000
WELDS = 200
OPTIONAL_WELDS = 10
LOAD_CASES = 100_000
CASES_TIMES_POINTS = 10_000_000
"""Load cases times the fasteners, welds or layouts that each is worked out for."""
INSTANT_CENTRES = 20_000
"""Of a weld group: load cases times choices of welds."""
CATALOG_ROWS = 500
CANDIDATES = 3_000_000
"""Candidates for one seam or one group."""
ROWS = 8
"""In a seam."""
SPLICE_RIVETS = 200
WELD_RUN = 10_000
FREE_PITCH = 600
"""In mm: the greatest pitch searched where no rule gives one."""
BOILER_PARTS = 100
"""In each of a boiler's lists."""
JOINTS = 1000
STOCK_LISTS = 200_000
"""That the exhaustive engine tries for a project."""
SWEEP_POINTS = 2_000_000
TOP = 1000
FRONT_POINTS = 20_000


def within(count: float, limit: int, key: str, what: str, advice: str = "") -> None:
    if count > limit:
        raise InputError(key, f"{count:,.0f} {what} is over the limit of {limit:,}" + (advice and f"; {advice}"))
