import pytest
from pytest import approx

import jointopt
from tests.helpers import BOILER, BOILER_COST, EXAMPLES, TEMPLATES, refusal, sample_id
from tests.optimizer.joints.boiler import plain_boiler
from tests.optimizer.joints.boiler.test_boiler import small_boiler


@pytest.mark.parametrize("path", TEMPLATES, ids=sample_id)
def test_every_kind_has_its_optimum_among_its_alternatives(path):
    table = jointopt.compare(path)
    assert approx(jointopt.design(path).cost["total"]) in list(table["cost.total"])
    assert table[table.status == "infeasible"].message.str.contains("No design passes").all()


def test_the_best_of_each_pattern():
    problem = small_boiler(1)
    table = jointopt.compare(problem).set_index("alternative")
    best = {}
    for design in sorted(plain_boiler.designs(problem), reverse=True):
        best[f"{design.joint} {'-'.join(map(str, design.rows))}"] = design.cost
    assert table["cost.total"].drop(["welded", "handbook route"]).dropna().to_dict() == approx(best)


def test_the_handbook_route_of_example_9_9():
    """The handbook's own plate, hole and pattern, with the pitch held to its maximum of 191.28."""
    table = jointopt.compare(BOILER).set_index("alternative")
    route = table.loc["handbook route"]
    assert [route[f"design.{key}"] for key in ("thickness", "hole", "longitudinal.rows", "longitudinal.pitch")] == [
        25,
        31.5,
        [1, 2, 2],
        191,
    ]
    assert table.saving["double-strap 1-1-1"] == approx(1 - BOILER_COST / route["cost.total"])


@pytest.mark.parametrize("rules", ["ibr-handbook", "ibr-1950"])
def test_top_designs_are_distinct_and_in_order(rules):
    problem = small_boiler(2, rules)
    table, best = jointopt.compare(problem, top=40), sorted(design.cost for design in plain_boiler.designs(problem))
    costs = list(table["cost.total"].round(5))
    assert costs == sorted(costs)
    assert len(table.filter(like="design.").astype(str).drop_duplicates()) == 40
    # Brute force lists each longitudinal seam with its best rings only; all of those that are cheap enough are in.
    cheaper = [cost for cost in best if cost < costs[-1] - 1e-4]
    assert all(approx(cost) in costs for cost in cheaper)
    assert costs[0] == approx(best[0])


@pytest.mark.parametrize("rules", ["ibr-handbook", "ibr-1950"])
def test_fronts_of_a_boiler(rules):
    problem = small_boiler(4, rules) | {"prices": {"per_rivet": 60}, "length": 2000}
    by_mass = jointopt.compare(problem, pareto="mass")
    assert len(by_mass) > 1
    assert (by_mass["cost.total"].diff()[1:] > 0).all() and (by_mass.mass.diff()[1:] < 0).all()
    for weight in (0, 0.3, 1, 3, 30):  # every weighing of the two has its optimum on the front
        every = plain_boiler.designs(problem, by=lambda price, weight=weight: price.real + weight * price.imag)
        assert (by_mass["cost.total"] + weight * by_mass.mass).min() == approx(
            min(d.cost + weight * d.mass for d in every)
        )
    by_capacity = jointopt.compare(problem, pareto="capacity")
    for pressure in [problem["pressure"] * factor for factor in (1, 1.05, 1.13, 1.3)]:
        cheapest = min((d.cost for d in plain_boiler.designs(problem | {"pressure": pressure})), default=None)
        assert min(by_capacity[by_capacity.capacity >= pressure]["cost.total"], default=None) == approx(cheapest)


def test_one_tie_bar_three_ways():
    paths = [EXAMPLES / f"{name}.toml" for name in ("riveted-splice", "bolt", "fillet-lap")]
    table = jointopt.compare(*paths)
    assert list(table.alternative) == ["tie bar, riveted", "tie bar, bolted", "tie bar, welded"]
    assert list(table["cost.total"]) == [jointopt.design(path).cost["total"] for path in paths]
    assert (table.capacity >= 170e3).all()


def test_options_that_do_not_go_together():
    assert "pareto" in refusal(jointopt.compare, BOILER, top=3, pareto="mass")
    assert "top" in refusal(jointopt.compare, BOILER, BOILER, top=3)
