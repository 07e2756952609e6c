import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import ImpossiblePlanError
from hideseek.network import bfs_tree
from hideseek.strategies.clock import hop_time
from hideseek.strategies.planning import make_plan, plans_by_crowd
from tests.hideseek.plan_references import (
    RATE_BOUNDS,
    all_distances,
    assert_spreads,
    plain_centers,
    plan_or_none,
    public_network,
    size_of,
    sparse_network,
)
from tests.hideseek.small_networks import as_graph

PATH = nx.path_graph(30)
CHANGING = [*RATE_BOUNDS, (1.0, 2.0, 3.0, 4.0, 5.0), (5.0, 5.0, 5.0, 5.0, 0.3, 5.0), (0.1, 3.0)]


def relay(graph, source, size, **options):
    return plan_or_none(graph, source, strategy="relay", crowd_size=size, **options)


def stem_of(plan):
    path = plan.dominant_path.tolist()
    return path[: path.index(plan.hub) + 1]


def infections(plan):
    """By node, who infected it and when."""
    how = zip(plan.parents.tolist(), plan.infected_at.tolist(), strict=True)
    return {plan.source: (None, 0.0), **dict(zip(plan.children.tolist(), how, strict=True))}


@pytest.mark.parametrize("max_rates", CHANGING)
@pytest.mark.parametrize("seed", range(4))
def test_off_the_stems_all_members_infect_the_same_nodes_at_the_same_times(seed, max_rates):
    network = sparse_network(seed, 45, extra_edges=4 * seed, cuts=seed % 3)
    size = (3, 4, 7, 9)[seed]
    goal = {"threshold": 20} if seed % 2 else {"time": 8.3 / min(max_rates)}
    # Each source has a graph of its own, so nothing that was remembered can make them agree.
    plans = [relay(as_graph(network), s, size, max_rates=max_rates, **goal) for s in range(45)]
    assert any(plans)
    for plan in filter(None, plans):
        assert_spreads(network, plan, max_rates)
        assert plan.source in plan.crowd
        assert size <= len(plan.crowd) < 2 * size
        own = infections(plan)
        for other in (plans[member] for member in plan.crowd):
            assert (other.hub, other.observation_time) == (plan.hub, plan.observation_time)
            assert other.crowd.tolist() == plan.crowd.tolist()
            theirs = infections(other)
            assert theirs.keys() == own.keys()
            off_stems = own.keys() - {*stem_of(plan), *stem_of(other)}
            assert all(own[node] == theirs[node] for node in off_stems)


@pytest.mark.parametrize("seed", range(5))
def test_the_hub_is_the_crowds_center_and_floods_when_the_farthest_could_have_arrived(seed):
    network = sparse_network(seed, 60, extra_edges=5 * seed)
    graph, hops = as_graph(network), all_distances(network)
    for source in range(0, 60, 3):
        crowd = relay(graph, source, 6, time=99).crowd
        centers, longest = plain_centers(hops, crowd)
        assert relay(graph, source, 6, time=longest - 0.25, max_rates=[2]) is None
        for time in (longest, longest + 0.75):
            plan = relay(graph, source, 6, time=time, max_rates=[2])
            stem, times = stem_of(plan), {v: at for v, (_, at) in infections(plan).items()}
            assert plan.hub in centers
            assert len(stem) - 1 == hops[source, plan.hub]
            ball = np.flatnonzero(longest + hops[plan.hub] <= 2 * time).tolist()
            expected = {v: (longest + hops[plan.hub, v]) / 2 for v in ball}
            expected |= {v: (longest - hops[plan.hub, v]) / 2 for v in stem} | {source: 0}
            assert times == pytest.approx(expected)


@pytest.mark.parametrize("max_rates", CHANGING)
def test_a_threshold_takes_the_least_time(max_rates):
    graph = as_graph(sparse_network(1, 50, extra_edges=4))
    for threshold in (1, 25, 50):
        plan = relay(graph, 7, 5, threshold=threshold, max_rates=max_rates)
        time = plan.observation_time
        assert size_of(relay(graph, 7, 5, time=time, max_rates=max_rates)) == size_of(plan)
        sooner = size_of(relay(graph, 7, 5, time=time * 0.999, max_rates=max_rates))
        assert (sooner or 0) < threshold <= size_of(plan)


@pytest.mark.parametrize("max_rates", CHANGING)
def test_a_crowd_of_one_floods(max_rates):
    graph, time = as_graph(sparse_network(2, 60, extra_edges=9)), hop_time(4, max_rates)
    flood = make_plan(graph, 5, time=time, max_rates=max_rates)
    assert infections(relay(graph, 5, 1, time=time, max_rates=max_rates)) == infections(flood)


def test_the_supplied_tree_is_the_hubs():
    graph, asked = as_graph(PATH), []

    def tree_of(root, depth):
        asked.append((root, depth))
        return bfs_tree(graph, root, depth)

    plan = relay(graph, 15, 5, time=8, tree_of=tree_of)
    assert asked == [(plan.hub, 6)]
    assert size_of(relay(graph, 15, 5, time=1e12)) == 30


@pytest.mark.parametrize(
    ("size", "goal", "words"),
    [
        (8, {"observation_time": 5}, "through their hub"),
        (20, {"observation_time": 5}, "reaches only 11 nodes"),
        (2, {"observation_time": 1}, "size of 1 has"),
        (31, {"observation_threshold": 5}, "has only 30 nodes"),
    ],
)
def test_a_refusal_names_a_size_that_works(size, goal, words):
    with pytest.raises(ImpossiblePlanError, match=words) as refusal:
        hideseek.plan(PATH, 15, strategy="relay", crowd_size=size, **goal)
    smaller = refusal.value.possible_crowd_size
    assert len(hideseek.plan(PATH, 15, strategy="relay", crowd_size=smaller, **goal).crowd) < size


def test_the_answer_marks_the_hub_and_the_stem_and_measures_its_margin():
    network = sparse_network(3, 50, extra_edges=5)
    hops = all_distances(network)
    for source in range(50):
        plan = hideseek.plan(network, source, None, 11, strategy="relay", crowd_size=7)
        assert (plan.stem[0], plan.stem[-1]) == (source, plan.hub)
        assert plan.dominant_path[: len(plan.stem)] == plan.stem
        assert (plan.jordan_centers, plan.infection_range) == plain_centers(hops, plan.infected)
        tree = plan.to_networkx()
        assert plan.tree_centers == sorted(nx.center(tree.to_undirected()))
        assert [node for node, marked in tree.nodes("is_hub") if marked] == [plan.hub]
        assert [node for node, marked in tree.nodes("on_stem") if marked] == plan.stem
    assert "Hub" in str(plan)
    assert hideseek.plan(PATH, 15, 1, 6).hub is None


def test_relays_are_traded_off_beside_crowds():
    found = hideseek.tradeoff(PATH, 15, 6, strategies=["crowd", "relay"], crowd_sizes=[3, 5, 20])
    assert [(p.crowd_size, p.infected_count) for p in found.curves[1].points] == [(3, 11), (5, 9)]
    assert len(str(found).splitlines()) == 3


def test_reach_on_the_power_grid(data_dir):
    graph, sources = public_network(data_dir / "power.gml"), range(0, 4941, 20)
    flood = sum(size_of(make_plan(graph, source, time=14)) for source in sources)
    plans = [next(plans_by_crowd(graph, s, [10], time=14, strategy="relay")) for s in sources]
    assert sum(size_of(plan) or 0 for plan in plans) > 0.65 * flood
