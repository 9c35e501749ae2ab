"""Every rule set. A kind's first is its default. A new code is a line here."""

from functools import cache

from constraints.codes import asme_viii, cfr_230, ibr_1950, ibr_handbook, shigley, vdi_2230
from constraints.codes.aisc_360 import code as aisc_360
from constraints.codes.en_1993 import code as en_1993
from constraints.codes.is_800 import code as is_800
from constraints.codes.steel import sets
from constraints.handbook import (
    bolts,
    butt,
    cover,
    fillets,
    rivet_group,
    seam_rules,
    set_screw,
    splice,
    stock_limits,
    weld_group,
)
from constraints.rule_set import RuleSet

STEEL_CODES = (aisc_360.CODE, en_1993.CODE, is_800.CODE)

RULE_SETS: tuple[RuleSet, ...] = (
    *(ibr_handbook.BOILER, ibr_1950.BOILER, cfr_230.BOILER),
    *(ibr_handbook.SEAM, seam_rules.STRENGTH_ALONE, splice.SPLICE, rivet_group.RIVET_GROUP),
    *(bolts.BOLT, bolts.BOLT_GROUP, cover.COVER, set_screw.SET_SCREW),
    *(fillets.LAP, butt.BUTT, fillets.ANGLE, weld_group.WELD_GROUP),
    *(asme_viii.COVER, vdi_2230.PRELOADED, shigley.PRELOADED),
    *(each for code in STEEL_CODES for each in sets.rule_sets(code)),
    stock_limits.PROJECT,
)


@cache
def rule_sets_of(kind: str) -> dict[str, RuleSet]:
    return {rule_set.name: rule_set for rule_set in RULE_SETS if rule_set.kind == kind}
