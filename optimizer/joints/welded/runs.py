"""The lengths that are tried for a run of weld."""

import numpy as np

from constraints.handbook import fillets
from constraints.mechanics.statics import Array
from constraints.rule import Trait
from constraints.working import Num, up
from optimizer import limits
from optimizer.search.query import Query


def shortest(required: Num, leg: Num, end_allowance: float, query: Query) -> Num:
    """In whole millimetres, as laid: the least that gives the effective length `required` and four legs.

    A run over the limit is cut to it, and so fails its rule.
    """
    least = 1 if query.skips([fillets.min_length], Trait.LEAST_RUN) else fillets.least_run(leg)
    return np.clip(up(np.maximum(required, least) + end_allowance), 2, limits.WELD_RUN)


def extras(query: Query, most: int) -> Array:
    """Millimetres to try beyond the shortest. A longer run only costs more, unless a user's rule wants it."""
    return np.arange(float(most if query.own else query.keep))
