"""Design or check all the joints of a project at once."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from constraints.handbook.stock_limits import LIMIT_KEYS, LIMITS, Stock, StockKind
from constraints.rule_set import Parts
from constraints.working import named
from optimizer import limits
from optimizer.errors import InputError
from optimizer.joints.project.problem import ProjectProblem, ShopLimits
from optimizer.joints.project.selection import Option, Selection, undominated
from optimizer.problem.base import Duty, Idle, Member, Problem
from optimizer.problem.pricing import StockSize, totals
from optimizer.search import engines, workers
from optimizer.search.cache import Cache
from optimizer.search.conflicts import conflicts
from optimizer.search.engines import Found
from optimizer.search.model import Assembly, Assessment, Model
from optimizer.search.options import Options
from optimizer.search.query import OutOfTimeError, Query


@contextmanager
def _joint(number: int) -> Iterator[None]:
    try:
        yield
    except OutOfTimeError:
        raise
    except InputError as error:
        raise error.under(f"joints[{number}]") from None


def _options_of(table: Options, quantity: int, query: Query) -> list[Option]:
    costs, masses = (table.cost * quantity).tolist(), (table.mass * quantity).tolist()
    values = query.measure(costs, masses)
    order = sorted(range(len(table)), key=lambda i: (round(values[i], 6), round(costs[i], 6)))
    each = (Option(table.stock(i), values[i], costs[i], masses[i], {"row": i}) for i in order)
    return [option._replace(choice=table.choice(option.choice["row"])) for option in undominated(each, query.front)]


def _sizes_of(picks: Sequence[Option]) -> frozenset[StockSize]:
    return frozenset(size for pick in picks for size in pick.sizes)


class ProjectModel(Assembly[ProjectProblem]):
    def __init__(self, problem: ProjectProblem, cache: Cache | None = None) -> None:
        super().__init__(problem, cache)
        self.joints = problem.members()
        self.models: list[Model[Any]] = [member.problem.model(self.cache) for member in self.joints]
        self.most = {kind: most for kind, key in LIMIT_KEYS.items() if (most := getattr(problem.shop, key))}
        self._options: tuple[object, list[list[Option]]] = None, []

    @property
    def parts(self) -> Parts:
        """The joints' parts are there for a user's rules to read."""
        limited = [LIMITS[kind] for kind in self.most]
        return {part: () for model in self.models for part in model.parts} | {"shop": limited}

    @property
    def not_covered(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(line for model in self.models for line in model.not_covered))

    def catalogs_read(self) -> set[str]:
        own = (member.problem.catalogs.model_fields_set for member in self.problem.joints)
        return {key for model, its in zip(self.models, own, strict=True) for key in model.catalogs_read() - its}

    def idle_keys(self, searched: bool) -> Iterator[Idle]:
        joints = self.problem.joints
        for key in self.problem.prices.model_fields_set:
            if all(member.problem.given(f"prices.{key}") for member in joints):
                yield Idle(f"prices.{key}", "each joint gives its own")

    def assess(self, design: Mapping[str, Any] | None, factor: float = 1.0) -> Assessment:
        whole = Assessment([], {}, {}, [], Duty("capacity", 1.0, ""))
        joints = {}
        assumed: dict[str, list[str]] = {}
        for number, ((name, quantity, problem), model) in enumerate(zip(self.joints, self.models, strict=True), 1):
            with _joint(number):
                one = model.assess(design[name] if design else problem.design, factor)
            whole.sections += [replace(section, prefix=f"{name}/{section.prefix}") for section in one.sections]
            whole.design[name] = one.design
            whole.items += [item.times(quantity) for item in one.items]
            for note in one.assumed:
                assumed.setdefault(note, []).append(name)
            unused = model.idle_warnings(one.items, design is not None, self.problem.joints[number - 1].problem)
            whole.warnings += [f"{name}: {warning}" for warning in (*one.warnings, *unused)]
            cost, mass = totals(one.items)
            joints[name] = {"kind": problem.kind, "quantity": quantity, "unit_cost": cost, "unit_mass": mass}
        for note, names in assumed.items():
            whole.assumed.append(f"{', '.join(names) if len(names) < 5 else f'{len(names)} joints'}: {note}")
        stock = sorted({item.stock for item in whole.items if item.stock})
        used = {kind: [size for its_kind, size in stock if its_kind == kind] for kind in StockKind}
        counts = {kind: named(f"n_{kind.name.lower()}", len(sizes), "", "Sizes used") for kind, sizes in used.items()}
        whole.sections.append(self.section(Stock(counts, self.most), "shop"))
        whole.results = {
            "rivet_sizes": used[StockKind.RIVET],
            "plate_thicknesses": used[StockKind.PLATE],
            "threads": [thread.name for thread in used[StockKind.THREAD]],
            "joints": joints,
        }
        whole.warnings += [
            f"No effect: shop.{LIMIT_KEYS[kind]}, because no joint uses such a size."
            for kind in self.most
            if not used[kind]
        ]
        if self.problem.shop.setup_cost:
            whole.extra_costs["setup"] = self.problem.shop.setup_cost * sum(map(len, used.values()))
        return whole

    def screen(self, query: Query) -> list[Options]:
        raise NotImplementedError("a project's joints are screened one by one; see `options`")

    def _joint_options(self, query: Query, numbers: range) -> list[list[Option]]:
        """For each of these joints, its best design with each set of the sizes that the shop cares about."""
        screened = []
        for number in numbers:
            with _joint(number + 1):
                if (model := self.models[number]).objective not in ("cost", "mass"):
                    raise InputError("", "needs a load before it can be priced in a project")
                parts = model.screen(query)
                table = engines.join(parts, query) if all(map(len, parts)) else min(parts, key=len)
                screened.append(_options_of(table, self.joints[number].quantity, query))
        return screened

    def options(self, query: Query) -> list[list[Option]]:
        """They are kept, for the searches that follow with one limit or another left out."""
        key = (query.factor, query.front, query.objective)
        if key != self._options[0]:
            sizes = frozenset(StockKind if self.problem.shop.setup_cost else self.most)
            work = partial(self._joint_options, replace(query, sizes=sizes, skip=frozenset(), keep=1))
            options: list[list[Option]] = []
            with closing(workers.shared(work, range(len(self.joints)), None, portable=False)) as chunks:
                for chunk in chunks:
                    options += chunk
                    query.tick("Screening joints", len(options), len(self.joints))
            self._options = key, options
        return self._options[1]

    def selection(self, query: Query) -> Selection:
        most = {kind: most for kind, most in self.most.items() if LIMITS[kind].id not in query.skip}
        return Selection(self.options(query), most, self.problem.shop.setup_cost if query.objective == "cost" else 0.0)

    def search(self, query: Query) -> list[Found]:
        """A ranking is of stock lists, each of which goes without some size of every list before it."""
        selection, found = self.selection(query), list[Found]()
        if not all(selection.joints):
            return found
        by_lists = query.engine == "exhaustive" and query.keep == 1
        while len(found) < query.keep and not (found and query.seconds_left == 0):
            stocked = selection.exhaustive() if by_lists else selection.by_cpsat(query.seconds_left)
            if stocked is None:
                break
            picks = selection.picks(stocked.sizes)
            found.append(self._found(picks, stocked.bound))
            selection.avoid = [*selection.avoid, _sizes_of(picks)]
        return found

    def front(self, query: Query) -> Iterator[Found]:
        selection = self.selection(replace(query, front=True))
        for number, picks in enumerate(selection.front(query) if all(selection.joints) else ()):
            limits.within(number + 1, limits.FRONT_POINTS, "pareto", "points", "limit the designs or the catalogs")
            yield self._found(picks)
            query.tick("Finding the front's points", number + 1)

    def _found(self, picks: Sequence[Option], bound: float | None = None) -> Found:
        choice = {member.name: pick.choice for member, pick in zip(self.joints, picks, strict=True)}
        return Found(
            choice, sum(pick.cost for pick in picks) + self.problem.shop.setup_cost * len(_sizes_of(picks)), bound
        )

    def conflicts(self, query: Query) -> list[str]:
        joints = zip(self.joints, self.models, self.options(query), strict=True)
        return [
            f"{member.name}/{rule_id}"
            for member, model, options in joints
            if not options
            for rule_id in conflicts(model, query) or ["design"]
        ] or conflicts(self, query)

    def remarks(self, query: Query, found: Found | None) -> tuple[dict[str, Any], list[str]]:
        options = self.options(query)
        if not all(options):
            return {}, [
                f"{m.name} has no design even alone." for m, o in zip(self.joints, options, strict=True) if not o
            ]
        free = sum(joint[0].cost for joint in options)
        results = {"unrestricted_cost": free}
        if found:
            sizes = _sizes_of([joint[0] for joint in options])
            results["unrestricted_cost"] = free = free + self.problem.shop.setup_cost * len(sizes)
            results["price_of_standardising"] = round(found.cost - free, 4) + 0.0
        return results, []

    def alternatives(self) -> Iterator[tuple[str, Problem]]:
        """The shop's limits as they are, each eased by one, and none at all."""
        problem, shop = self.problem, self.problem.shop
        yield "as limited" if self.most else "no limits", problem
        for kind, most in self.most.items():
            eased = shop.model_copy(update={LIMIT_KEYS[kind]: most + 1})
            yield f"{LIMIT_KEYS[kind]} = {most + 1}", problem.model_copy(update={"shop": eased})
        if self.most:
            yield (
                "no limits",
                problem.model_copy(update={"shop": ShopLimits.model_construct(setup_cost=shop.setup_cost)}),
            )

    def members(self, design: Mapping[str, Any]) -> list[tuple[Member, Any]]:
        return [(m, m.problem.without_design().with_design(design[m.name]).design) for m in self.joints if design]
