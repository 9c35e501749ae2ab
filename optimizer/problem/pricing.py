"""The bill of materials and its cost. Sizes may be arrays, one entry for each candidate."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from catalogs.welding import ButtForm
from constraints.handbook.stock_limits import StockKind
from constraints.working import Num, plain
from optimizer.problem.shop import Shop

DENSITY = 7850e-9
"""Of steel, in kg/mm³."""

HEAD_AND_NUT = 4.0
"""The steel in a bolt's head, nut and free end, as a length of shank in diameters."""


class StockSize(NamedTuple):
    kind: StockKind
    size: Any
    """In mm, or a `Thread`; for candidates, an array of them."""


@dataclass(slots=True)
class Item:
    heading: str
    """Its line in the cost breakdown."""
    part: str
    size: dict[str, Num]
    """Lengths are in mm."""
    quantity: Num
    mass: Num
    cost: Num
    stock: StockSize | None = None
    prices: tuple[str, ...] = ()
    """The keys of `[prices]` that it is paid at, or the catalog that has its price."""

    def times(self, count: float) -> "Item":
        return replace(self, quantity=self.quantity * count, mass=self.mass * count, cost=self.cost * count)


def totals(items: Iterable[Item]) -> tuple[Num, Num]:
    """Cost and mass."""
    cost, mass = 0.0, 0.0
    for item in items:
        cost, mass = cost + item.cost, mass + item.mass
    return cost, mass


def plate(shop: Shop, heading: str, part: str, thickness: Num, width: Num, length: Num, count: int = 1) -> Item:
    thickness, width, length = plain(thickness), plain(width), plain(length)
    mass = thickness * width * (length * (count * DENSITY))
    size = {"thickness": thickness, "width": width, "length": length}
    price = "catalogs.plates" if shop.prices_plate(thickness) else "plate_per_kg"
    return Item(
        heading,
        part,
        size,
        count,
        mass,
        mass * shop.plate_price(thickness),
        StockSize(StockKind.PLATE, thickness),
        (price,),
    )


def member(thickness: float | None) -> list[Item]:
    """The parts being joined cost the same whatever the joint, but a project counts their plate."""
    if thickness is None:
        return []
    return [
        Item(
            "plate",
            "Plate being joined (not priced)",
            {"thickness": thickness},
            1,
            0,
            0,
            StockSize(StockKind.PLATE, thickness),
        )
    ]


def _volume(diameter: Num, length: Num) -> Num:
    return (math.pi / 4) * diameter * diameter * length


def rivets(shop: Shop, diameter: Num, length: Num, count: Num) -> Item:
    diameter = plain(diameter)
    mass = count * (_volume(diameter, length) * DENSITY)
    cost = count * shop.prices.per_rivet + mass * shop.rivet_price(diameter)
    prices = ("per_rivet", "catalogs.rivets" if shop.prices_rivet(diameter) else "rivet_per_kg")
    size = {"diameter": diameter, "length": length}
    return Item("rivets", "Rivet", size, count, mass, cost, StockSize(StockKind.RIVET, diameter), prices)


def holes(shop: Shop, diameter: Num, depth: Num, count: Num) -> Item:
    diameter, depth = plain(diameter), plain(depth)
    cost = count * (_volume(diameter, depth) * (shop.prices.drilling_per_cm3 / 1000))
    return Item(
        "drilling", "Hole", {"diameter": diameter, "depth": depth}, count, 0.0, cost, prices=("drilling_per_cm3",)
    )


def bolts(shop: Shop, part: str, thread: Any, major: Num, grip: Num, price_factor: Num, count: Num) -> Item:
    major, grip = plain(major), plain(grip)
    mass = count * (_volume(major, grip + HEAD_AND_NUT * major) * DENSITY)
    cost = count * shop.prices.per_bolt + mass * price_factor * shop.prices.bolt_per_kg
    stock = StockSize(StockKind.THREAD, thread)
    return Item("bolts", part, {"grip": grip}, count, mass, cost, stock, ("per_bolt", "bolt_per_kg"))


def _weld(shop: Shop, part: str, size: dict[str, Num], area: Num, length: Num, count: Num) -> Item:
    mass = count * area * length * DENSITY
    cost = mass * shop.prices.weld_metal_per_kg + count * length / 1000 * shop.prices.weld_per_m
    return Item(
        "welding", part, size | {"length": length}, count, mass, cost, prices=("weld_metal_per_kg", "weld_per_m")
    )


def fillet(shop: Shop, part: str, leg: Num, length: Num, count: Num = 1) -> Item:
    leg = plain(leg)
    return _weld(shop, part, {"leg": leg}, leg * leg / 2, plain(length), count)


def butt_weld(shop: Shop, form: ButtForm, throats: Iterable[Num], length: Num, count: int = 1) -> list[Item]:
    """A groove on each side that is welded: its root width, opening out at the included angle."""
    items, length = [], plain(length)
    for depth in map(plain, throats):
        area = depth * (form.root_width + depth * math.tan(math.radians(form.included_angle / 2)))
        items.append(_weld(shop, f"Butt weld, {form.name}", {"throat": depth}, area, length, count))
        if form.edge_factor:
            cost = 2 * count * length / 1000 * depth / 10 * form.edge_factor * shop.prices.edge_per_m
            size = {"depth": depth, "length": length}
            items.append(Item("edge_preparation", "Prepared edge", size, 2 * count, 0, cost, prices=("edge_per_m",)))
    return items
