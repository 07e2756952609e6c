import csv
import math
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from typing import get_args

import networkx as nx
import numpy as np
import pytest

from hideseek.errors import ImpossiblePlanError, InvalidInputError, TooLargeError
from hideseek.network.trees import bfs_tree
from hideseek.strategies import STRATEGIES, MarginStrategy, Strategy, planning
from hideseek.strategies.clock import hop_time
from hideseek.strategies.margins import achieved_margin, plan_margins
from hideseek.strategies.planning import make_plan, plans_by_margin
from tests.hideseek.plan_references import (
    RATE_BOUNDS,
    all_distances,
    assert_replays,
    plain_centers,
    plan_or_none,
    public_network,
    size_of,
    sparse_network,
)
from tests.hideseek.small_networks import as_graph, regular_tree

NETWORK = sparse_network(7, 90, extra_edges=12, cuts=1)
GRAPH = as_graph(NETWORK)
PATH = as_graph(nx.path_graph(9))

each_strategy = pytest.mark.parametrize(
    "how",
    [
        {"strategy": "dis"},
        {"strategy": "optimal"},
        {"strategy": "adaptive", "seed": 3},
        {"strategy": "adaptive", "adaptive_on": "network"},
    ],
    ids=["dis", "optimal", "adaptive-tree", "adaptive-network"],
)


def contents(plan):
    return {name: np.asarray(value).tolist() for name, value in vars(plan).items()}


def test_sizes_on_public_networks(data_dir):
    with (data_dir / "expected-plans.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    graphs = {name: public_network(data_dir / name) for name in {row["network"] for row in rows}}
    assert rows
    for row in rows:
        graph, source = graphs[row["network"]], int(row["source"])
        time, margin = float(row["observation_time"]), int(row["safety_margin"])
        flood = make_plan(graph, source, margin=0, time=time)
        assert len(flood.infected) == int(row["flood"])
        assert achieved_margin(graph, flood).margin == int(row["flood_margin"])
        for strategy in ("dis", "optimal"):
            plan = plan_or_none(graph, source, margin=margin, time=time, strategy=strategy)
            assert str(size_of(plan)).lower() == row[strategy]
            assert plan is None or achieved_margin(graph, plan).margin >= margin


@each_strategy
@pytest.mark.parametrize("margin", [0, 1, 3])
def test_a_threshold_gives_the_least_time(how, margin):
    options = {"margin": margin, "max_rates": (3, 0.7), **how}
    times = [hop_time(hops, (3, 0.7)) for hops in range(60)]
    plans = [plan_or_none(GRAPH, 0, time=time, **options) for time in times]
    most = size_of(plans[-1])
    for threshold in {1, 2, 17, most // 2, most - 1, most}:
        expected = next(plan for plan in plans if (size_of(plan) or 0) >= threshold)
        assert contents(make_plan(GRAPH, 0, threshold=threshold, **options)) == contents(expected)
    for threshold in (most + 1, 10**30):
        with pytest.raises(ImpossiblePlanError, match=f"at most {most} nodes"):
            make_plan(GRAPH, 0, threshold=threshold, **options)


@each_strategy
@pytest.mark.parametrize("goal", [{"time": 9}, {"threshold": 5}])
def test_the_list_by_margin_holds_each_plan_up_to_the_largest(how, goal):
    plans = plans_by_margin(GRAPH, 0, **goal, **how)
    for margin, plan in enumerate(plans):
        assert contents(plan) == contents(make_plan(GRAPH, 0, margin=margin, **goal, **how))
        assert_replays(NETWORK, plan)
    for margin in (len(plans), 10**30):
        with pytest.raises(ImpossiblePlanError, match=f"margin is {len(plans) - 1}") as refusal:
            make_plan(GRAPH, 0, margin=margin, **goal, **how)
        assert refusal.value.largest_margin == len(plans) - 1
    assert len(plans_by_margin(GRAPH, 0, max_margin=1, **goal, **how)) == 2


def test_the_list_refuses_what_it_cannot_give(monkeypatch):
    with pytest.raises(ImpossiblePlanError, match="at most 9 nodes"):
        plans_by_margin(PATH, 0, threshold=10)
    monkeypatch.setattr(planning, "MAX_LISTED_EDGES", 20)
    with pytest.raises(TooLargeError, match="fewer margins"):
        plans_by_margin(PATH, 0, time=8)


def test_every_strategy_is_a_choice_that_editors_offer():
    assert get_args(Strategy) == tuple(STRATEGIES)
    assert get_args(MarginStrategy) == tuple(n for n in STRATEGIES if STRATEGIES[n].by_margin)


def test_the_supplied_tree_is_fetched_once():
    depths = []

    def tree_of(root, depth):
        depths.append(depth)
        return bfs_tree(PATH, root, depth)

    make_plan(PATH, 0, margin=1, time=1e300, tree_of=tree_of)
    make_plan(PATH, 0, margin=1, threshold=6, tree_of=tree_of)
    plans_by_margin(PATH, 0, time=7, tree_of=tree_of)
    assert depths == [9, 5, 7]


@each_strategy
@pytest.mark.parametrize("max_rates", RATE_BOUNDS)
def test_rate_bounds_choose_the_nodes_only_through_the_hop_budget(how, max_rates):
    added_up = sum(1 / max_rates[min(hop, len(max_rates) - 1)] for hop in range(8))
    plans = plans_by_margin(GRAPH, 0, time=added_up, max_rates=max_rates, **how)
    for plan, at_unit_rate in zip(plans, plans_by_margin(GRAPH, 0, time=8, **how), strict=True):
        assert plan.infected.tolist() == at_unit_rate.infected.tolist()
        assert_replays(NETWORK, plan, max_rates)


@each_strategy
def test_a_threshold_can_be_the_whole_piece_but_no_more(how):
    graph = as_graph(nx.disjoint_union(NETWORK, nx.path_graph(5)))
    assert sorted(make_plan(graph, 0, margin=0, threshold=90, **how).infected) == list(range(90))
    with pytest.raises(ImpossiblePlanError, match="at most 90 nodes"):
        make_plan(graph, 0, margin=0, threshold=91, **how)


@each_strategy
@pytest.mark.parametrize("time", [0, 1, 4, 9, 40])
def test_margins_equal_all_pairs(how, time):
    for plan in plans_by_margin(GRAPH, 0, time=time, **how):
        tree = nx.Graph(zip(plan.parents.tolist(), plan.children.tolist(), strict=True))
        tree.add_node(0)
        margins = plan_margins(GRAPH, plan)
        for margin, paths in [
            (achieved_margin(GRAPH, plan), NETWORK),
            (margins.network, NETWORK),
            (margins.infected, NETWORK.subgraph(tree)),
            (margins.tree, tree),
        ]:
            nodes, distances = np.array(sorted(paths)), all_distances(paths)
            centers, radius = plain_centers(distances, np.searchsorted(nodes, plan.infected))
            assert margin.centers.tolist() == nodes[centers].tolist()
            assert (margin.infection_range, margin.margin) == (radius, distances[0, centers].min())


def test_a_node_that_arrives_on_the_dot_is_infected():
    plan = make_plan(PATH, 0, margin=0, time=0.3, max_rates=[10])
    assert plan.infected_at.tolist() == [0.1, 0.2, 0.3]


@each_strategy
@pytest.mark.parametrize("goal", [{"time": 5}, {"threshold": 1}])
def test_an_isolated_source_infects_itself(how, goal):
    graph = as_graph(nx.empty_graph(3))
    (plan,) = plans_by_margin(graph, 1, **goal, **how)
    assert plan.infected.tolist() == plan.dominant_path.tolist() == [1]
    assert plan_margins(graph, plan).network.centers.tolist() == [1]
    with pytest.raises(ImpossiblePlanError, match="largest possible margin is 0"):
        make_plan(graph, 1, margin=1, **goal, **how)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("strategy", ["dis", "optimal", "adaptive"])
def test_extreme_numbers_give_finite_plans_or_a_refusal(strategy):
    graph, made = regular_tree(3, 6), 0
    extremes = [5e-324, 1e-308, 1e-20, 1, 1e20, 1e308, 1.7976931348623157e308]
    goals = [{"time": time} for time in [0, *extremes]] + [{"threshold": 40}]
    bounds = [*product(extremes, repeat=2), *product(extremes, [1, 1e308], extremes)]
    for goal, max_rates in product(goals, bounds):
        try:
            plan = make_plan(graph, 0, margin=2, max_rates=max_rates, strategy=strategy, **goal)
        except InvalidInputError:
            continue
        made += 1
        assert math.isfinite(plan.observation_time)
        assert ((plan.rates > 0) & (plan.rates <= max(max_rates))).all()
        assert ((plan.infected_at > 0) & (plan.infected_at <= plan.observation_time)).all()
    assert made > 100


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"source": 9}, "source 9 is not in the network"),
        ({"source": -1}, "source"),
        ({"margin": -1}, "margin"),
        ({"margin": 1.5}, "margin"),
        ({"time": None}, "time or a threshold"),
        ({"threshold": 3}, "not both"),
        ({"time": None, "threshold": 0}, "threshold"),
        *[({"time": time}, "time") for time in (-1, math.nan, math.inf, 10**400, "4")],
        ({"max_rates": [0]}, "max_rates"),
        ({"strategy": "best"}, "dis, optimal, adaptive"),
        ({"adaptive_on": "ball"}, "tree, network"),
        ({"seed": -1}, "seed"),
        ({"time_budget": math.nan}, "time budget"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(InvalidInputError, match=message):
        make_plan(PATH, **{"source": 0, "margin": 1, "time": 4, **options})


def test_threads_share_a_graph():
    def plan(source):
        return contents(plans_by_margin(GRAPH, source, time=8, strategy="optimal")[-1])

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(plan, range(20))) == list(map(plan, range(20)))
