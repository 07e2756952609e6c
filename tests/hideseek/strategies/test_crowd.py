from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import HideseekWarning, ImpossiblePlanError, InvalidInputError
from hideseek.strategies.clock import hop_time
from hideseek.strategies.partitions.cutting import partition
from hideseek.strategies.planning import make_plan, plans_by_crowd
from tests.hideseek.plan_references import (
    RATE_BOUNDS,
    assert_replays,
    plan_or_none,
    public_network,
    size_of,
    sparse_network,
)
from tests.hideseek.small_networks import as_graph

PATH = nx.path_graph(30)


def crowd_plan(graph, source, size, **options):
    return plan_or_none(graph, source, strategy="crowd", crowd_size=size, **options)


def seen(plan):
    return plan and (plan.crowd.tolist(), sorted(plan.infected), plan.observation_time)


@pytest.mark.parametrize("seed", range(8))
def test_every_member_has_the_same_crowd_and_infects_the_same_set(seed):
    network = sparse_network(seed, 40, extra_edges=3 * seed, cuts=seed % 3)
    size, max_rates = 2 + seed, RATE_BOUNDS[seed % 4]
    goal = {"threshold": 12} if seed % 3 == 0 else {"time": hop_time(5, max_rates)}
    # Each source has a graph of its own, so nothing that was remembered can make them agree.
    plans = [crowd_plan(as_graph(network), s, size, max_rates=max_rates, **goal) for s in range(40)]
    assert any(plans)
    for source, plan in enumerate(plans):
        if plan is not None:
            assert source in plan.crowd
            assert size <= len(plan.crowd) < 2 * size
            assert all(seen(plans[member]) == seen(plan) for member in plan.crowd)
            assert_replays(network, plan, max_rates)


@pytest.mark.parametrize("seed", range(6))
def test_no_larger_set_would_do_and_a_threshold_takes_the_least_time(seed):
    network = sparse_network(seed, 9, extra_edges=seed % 4)
    graph, size = as_graph(network), 2 + seed % 3
    crowd = crowd_plan(graph, 0, size, time=9).crowd.tolist()
    others, needs = sorted(set(network) - set(crowd)), []
    for count in range(len(others) + 1):
        for chosen in combinations(others, count):
            inside = nx.Graph(network.subgraph([*crowd, *chosen]))
            if nx.is_connected(inside):
                needs.append((max(nx.eccentricity(inside, crowd).values()), len(inside)))
    for hops in range(9):
        most = max((nodes for needed, nodes in needs if needed <= hops), default=None)
        assert size_of(crowd_plan(graph, 0, size, time=hops)) == most
    for threshold in (1, 6, 9):
        least = min(needed for needed, nodes in needs if nodes >= threshold)
        assert crowd_plan(graph, 0, size, threshold=threshold).observation_time == least


@pytest.mark.parametrize("network", [nx.star_graph(300), nx.path_graph(301), nx.complete_graph(9)])
def test_all_nodes_are_in_crowds_of_the_size(network):
    for size in (1, 2, 4, 9, 70):
        if size <= len(network):
            sizes = np.bincount(partition(as_graph(network), size, tight=True))
            assert sizes[:-1].tolist() == [size] * (len(network) // size - 1)


def test_a_crowd_of_more_than_one_sweep_and_a_crowd_of_one():
    graph = as_graph(nx.path_graph(200))
    plan = crowd_plan(graph, 199, 70, time=100)
    assert sorted(plan.infected) == list(range(plan.crowd[-1] - 100, 200))
    assert sorted(crowd_plan(graph, 9, 1, time=2).infected) == [7, 8, 9, 10, 11]


@pytest.mark.parametrize(
    ("size", "goal", "words"),
    [
        (8, {"observation_time": 5}, "too far apart"),
        (20, {"observation_time": 5}, "reaches only 11 nodes"),
        (2, {"observation_time": 0}, "size of 1 has"),
        (31, {"observation_threshold": 5}, "has only 30 nodes"),
    ],
)
def test_a_refusal_names_a_size_that_works(size, goal, words):
    with pytest.raises(ImpossiblePlanError, match=words) as refusal:
        hideseek.plan(PATH, 15, strategy="crowd", crowd_size=size, **goal)
    smaller = refusal.value.possible_crowd_size
    assert f"size of {smaller} has one" in str(refusal.value)
    assert len(hideseek.plan(PATH, 15, strategy="crowd", crowd_size=smaller, **goal).crowd) < size


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"strategy": "crowd"}, "takes crowd_size"),
        ({"strategy": "crowd", "crowd_size": 2, "safety_margin": 1}, "in place of safety_margin"),
        ({"strategy": "crowd", "crowd_size": 0}, "crowd_size"),
        ({"crowd_size": 2, "safety_margin": 1}, "is for the strategy `crowd`"),
        ({}, "safety_margin: Field required"),
        ({"strategy": "crowd", "crowd_size": 2, "observation_threshold": 31}, "the threshold"),
    ],
)
def test_bad_requests_are_refused(options, words):
    goal = {} if "observation_threshold" in options else {"observation_time": 4}
    with pytest.raises(InvalidInputError, match=words):
        hideseek.plan(PATH, 15, **goal, **options)


def test_only_a_crowd_plan_names_a_crowd():
    plan = hideseek.plan(PATH, 15, observation_time=6, strategy="crowd", crowd_size=3)
    assert (plan.crowd_size, plan.safety_margin, len(plan.crowd)) == (3, 0, 3)
    assert {n for n, member in plan.to_networkx().nodes("in_crowd") if member} == {*plan.crowd}
    assert "Crowd of 3" in str(plan)
    other = hideseek.plan(PATH, 15, 1, 6)
    assert (other.crowd, other.crowd_size) == (None, None)
    assert "in_crowd" not in other.to_networkx().nodes[15]


def test_crowds_are_traded_off_by_size_and_kept_out_of_the_game():
    options = {"strategies": ["crowd"], "crowd_sizes": [5, 2, 20]}
    (curve,) = hideseek.tradeoff(PATH, 15, 6, **options).curves
    assert [(p.crowd_size, p.infected_count) for p in curve.points] == [(2, 12), (5, 9)]
    with pytest.warns(HideseekWarning, match="more than 2 were not tried"):
        hideseek.tradeoff(PATH, 15, 6, time_budget=1e-9, **options)
    stakes = {"source_gain": 1, "source_cost": 1, "admin_gain": 1, "admin_cost": 1}
    with pytest.raises(InvalidInputError, match="`crowd` has none"):
        hideseek.game(PATH, 15, observation_time=6, strategy="crowd", **stakes)


@pytest.mark.parametrize(("size", "share"), [(10, 0.75), (50, 0.5)])
def test_reach_on_the_power_grid(data_dir, size, share):
    graph, sources = public_network(data_dir / "power.gml"), range(0, 4941, 40)
    flood = sum(size_of(make_plan(graph, source, time=14)) for source in sources)
    plans = [next(plans_by_crowd(graph, source, [size], time=14)) for source in sources]
    assert sum(size_of(plan) or 0 for plan in plans) > share * flood
