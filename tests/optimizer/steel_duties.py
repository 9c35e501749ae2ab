"""Random, realistic duties of every kind under each steel code."""

from tests.optimizer.duties import pick, spread

STEELS = {"aisc-360": ("A36", "A572-50"), "en-1993": ("S235", "S275", "S355"), "is-800": ("E250", "E350")}
CODES = tuple(STEELS)


def under(random, rules, kind):
    basis = {"basis": pick(random, "lrfd", "lrfd", "asd")} if rules == "aisc-360" else {}
    return {"kind": kind, "rules": rules, "steel": pick(random, *STEELS[rules])} | basis


def thickness_of(random, rules):
    return pick(random, 6.35, 9.525, 12.7, 15.875, 25.4) if rules == "aisc-360" else pick(random, 6, 8, 10, 12, 16, 25)


def slip(random):
    return pick(random, {}, {}, {}, {"slip": {"factor": pick(random, 0.3, 0.5)}})


def bolt(random, rules):
    problem = under(random, rules, "bolt") | {"tension": spread(random, 1e4, 1.5e5), "shear": spread(random, 5e3, 6e4)}
    seat = {"thickness": thickness_of(random, rules), "end_distance": 55, "edge_distance": 55}
    flange = {"prying": {"thickness": pick(random, 20, 25, 32), "lever": 45, "edge": 55, "length": 110}}
    return problem | seat | slip(random) | pick(random, {}, flange)


def bolt_group(random, rules):
    space = {"width": pick(random, 150, 220, 300), "height": pick(random, 240, 350, 500)}
    force, arm = spread(random, 3e4, 3e5), spread(random, 60, 350)
    in_plane = {"loads": [{"force": [pick(random, 0, force / 4), -force], "at": [arm, 0]}]}
    pulled = {"loads": [{"force": [0, -force, 0], "at": [0, 0, arm]}], "tilt_edge": {"y": -space["height"] / 2}}
    by_centre = in_plane | ({"method": "instant-centre"} if rules == "aisc-360" else {"thickness": 12})
    return (
        under(random, rules, "bolt-group") | {"space": space} | pick(random, in_plane, by_centre, pulled) | slip(random)
    )


def flat(random, rules, low, high):
    width, thickness = pick(random, 80, 100, 150, 200, 300, 400), thickness_of(random, rules)
    return {"width": width, "thickness": thickness, "load": round(width * thickness * spread(random, low, high))}


def bolted_splice(random, rules):
    return under(random, rules, "bolted-splice") | flat(random, rules, 50, 200) | slip(random)


def fillet_lap(random, rules):
    return under(random, rules, "fillet-lap") | flat(random, rules, 50, 210)


def butt_weld(random, rules):
    return (
        under(random, rules, "butt-weld")
        | flat(random, rules, 50, 200)
        | {"direction": pick(random, "tension", "shear")}
    )


def welded_angle(random, rules):
    section = pick(random, [50, 50, 6], [75, 50, 8], [60, 90, 8], [100, 100, 10], [150, 100, 12], [200, 200, 20])
    load = round(sum(section[:2]) * section[2] * spread(random, 60, 200))
    return under(random, rules, "welded-angle") | {"section": section, "load": load}


def weld_group(random, rules):
    width, height = pick(random, 80, 120, 200), pick(random, 160, 240, 400)
    force, arm = spread(random, 2e4, 2e5), spread(random, 30, 300)
    shape = {"name": "rectangle", "width": width, "height": height, "optional": ["bottom", "right", "top", "left"]}
    in_plane = {"loads": [{"force": [0, -force], "at": [width + arm, height / 2]}]}
    by_centre = in_plane | ({"method": "instant-centre"} if rules == "aisc-360" else {})
    loads = pick(random, in_plane, by_centre, {"loads": [{"force": [0, -force], "at": [width / 2, height / 2, arm]}]})
    return under(random, rules, "weld-group") | {"shape": shape, "thickness": pick(random, 10, 12, 20)} | loads


KINDS = (bolt, bolt_group, bolted_splice, fillet_lap, butt_weld, welded_angle, weld_group)


def of_code(make, rules):
    def duty(random):
        return make(random, rules)

    duty.__name__ = f"{make.__name__}, {rules}"
    return duty


EVERY = tuple(of_code(make, rules) for make in KINDS for rules in CODES)
