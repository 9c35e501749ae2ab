"""What every kind of joint supplies: a problem, and a model that assesses and screens its designs."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, ClassVar, Generic, NamedTuple, TypeVar

from pydantic import Field

from constraints.rule import Rule
from constraints.working import Num
from optimizer import engines
from optimizer.fields import OneOf, Spec, Text
from optimizer.pricing import Item
from optimizer.shop import Shop, shop_for
from optimizer.space import Choice, Options, Query, Section
from optimizer.stock import Catalogs, Prices


class Problem(Spec, ABC):
    """A duty, with what is known or fixed of its design. Numbers are in N, mm and MPa."""

    kind: str
    name: Text | None = None
    objective: Annotated[str, OneOf("cost", "mass")] = "cost"
    catalogs: Catalogs = Field(default_factory=Catalogs.model_construct)
    prices: Prices = Field(default_factory=Prices.model_construct)
    design: Any = None

    @abstractmethod
    def model(self) -> "Model[Any]": ...

    def faults(self) -> Iterable[tuple[str, str]]:
        """What is wrong between keys that are each right alone."""
        return ()

    def given(self, key: str) -> bool:
        """Whether the user wrote this key, which may be dotted."""
        table: Any = self
        for name in key.split("."):
            if not isinstance(table, Spec) or name not in table.model_fields_set:
                return False
            table = getattr(table, name)
        return table is not None

    def with_design(self, choice: Choice) -> "Problem":
        """The same duty with these variables pinned, over those that were pinned before."""
        return self.model_copy(update={"design": _overlaid(self.design, choice)})

    def without_design(self) -> "Problem":
        return self.model_copy(update={"design": type(self.design).model_construct()})


def _overlaid(pins: Spec, choice: Mapping[str, Any]) -> Any:
    table = {key: getattr(pins, key) for key in pins.model_fields_set}
    for key, value in choice.items():
        table[key] = _overlaid(table[key], value) if isinstance(table.get(key), Spec) and value else value
    return type(pins).model_validate(table)


class Idle(NamedTuple):
    """A key that has no effect in this problem, and why."""

    key: str
    reason: str


def idle(reason: str, *keys: str) -> Iterator[Idle]:
    return (Idle(key, reason) for key in keys)


class Duty(NamedTuple):
    """The load that a joint's capacity is a multiple of."""

    key: str
    """The name of the capacity among the results."""
    value: float | None
    """None where no load is stated, and the model gives the capacity itself."""
    unit: str


@dataclass
class Assessment:
    """One design, laid out for its rules."""

    sections: list[Section]
    design: dict[str, Any]
    """In full, with the dimensions that were derived."""
    results: dict[str, Any]
    items: list[Item]
    duty: Duty
    assumed: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    extra_costs: dict[str, Num] = field(default_factory=dict)


class Member(NamedTuple):
    """One joint of a project."""

    name: str
    quantity: int
    problem: Problem


P = TypeVar("P", bound=Problem)


class Model(ABC, Generic[P]):
    seeks_highest_load: ClassVar[bool] = True
    """Whether, with no design, the many searches for the highest load are worth their time."""
    rivet_table: ClassVar[str] = "structural-rivets"

    rule_set: str = "handbook"
    statement: str = "These rules are those of machine-design handbooks, not of a building or pressure code."
    not_covered: Sequence[str] = ()
    units: str = "si"
    designs: bool = True
    """False under rules that only rate what is already built."""
    has_handbook_route: bool = False

    def __init__(self, problem: P) -> None:
        self.problem = problem

    @cached_property
    def shop(self) -> Shop:
        return shop_for(self.problem.catalogs, self.problem.prices, self.rivet_table)

    @property
    def objective(self) -> str:
        return self.problem.objective

    @property
    def parts(self) -> Sequence[str]:
        """What a user's rule may read."""
        return (self.problem.kind,)

    @property
    @abstractmethod
    def rules(self) -> Sequence[Rule]: ...

    @abstractmethod
    def assess(self, design: Any, factor: float = 1.0) -> Assessment:
        """Lay out one design, under `factor` times the external load."""

    @abstractmethod
    def screen(self, query: Query) -> list[Options]:
        """The passing options of each part, sorted by link."""

    def idle_keys(self, searched: bool) -> Iterable[Idle]:
        """The keys that can have no effect here, whether or not they are given."""
        return ()

    def catalogs_read(self) -> set[str]:
        """The keys of `[catalogs]` that sizes are taken from."""
        return set()

    def search(self, query: Query) -> list[engines.Found]:
        return engines.select(self.screen(query), query)

    def suspects(self, query: Query) -> list[str]:
        """The rules that may be why there is no design, the least likely first."""
        binding = [r for r in (*self.rules, *(own.rule for own in query.own)) if r.binding]
        return list(dict.fromkeys(r.id for r in sorted(binding, key=lambda r: (r.role.carries_load, "-pitch" in r.id))))

    def known_conflicts(self, query: Query) -> list[str]:
        """Why there is no design, if the model can tell without a search."""
        return []

    def remarks(self, query: Query, found: engines.Found | None) -> tuple[dict[str, Any], list[str]]:
        """Results and warnings that come of the search and not of the design."""
        return {}, []

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        """The ways of building the joint that a user would set side by side."""
        yield "best", self.problem

    def handbook_route(self) -> Iterator[Choice]:
        """The designs that the handbook's procedure tries, in its order."""
        return iter(())

    def ladders(self) -> dict[str, Sequence[Any] | int]:
        """For each variable, by dotted path: its sizes in order, or its step."""
        return {}

    def members(self, design: Mapping[str, Any]) -> list[tuple[Member, Any]]:
        """The joints of a project, each with its part of this design."""
        return []
