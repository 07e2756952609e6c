"""Slow and plain versions of the planning mathematics, to test the quick ones against."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from hideseek.errors import ImpossiblePlanError
from hideseek.network.graph import Graph
from hideseek.strategies.planning import make_plan
from loaders import read_network

RATE_BOUNDS = [(1.0,), (10.0,), (3.0, 2.0, 0.5), (0.5, 4.0, 1.0, 7.0, 2.0)]


def sparse_network(seed, nodes, extra_edges=0, cuts=0):
    """A random tree with some edges added and some cut."""
    random = np.random.default_rng(seed)
    network = nx.random_labeled_tree(nodes, seed=seed)
    extra = random.integers(nodes, size=(extra_edges, 2)).tolist()
    network.add_edges_from((u, v) for u, v in extra if u != v)
    network.remove_edges_from(random.permutation(list(network.edges))[:cuts].tolist())
    return network


def public_network(path):
    """The graph in a file whose ids are the numbers from 0, which are then also its ranks."""
    table = read_network(path)
    assert list(table.ids) == [str(rank) for rank in range(len(table.ids))]
    return Graph.from_edges(len(table.ids), table.sources, table.targets)


def plain_centers(distances, infected):
    """Jordan centers and their range, from a matrix of all distances."""
    eccentricity = distances[:, list(infected)].max(axis=1)
    return np.flatnonzero(eccentricity == eccentricity.min()).tolist(), eccentricity.min()


def all_distances(network):
    return nx.floyd_warshall_numpy(network, sorted(network))


def exhaustive_plans(network, source):
    """The hops needed and the margin of every set that an infection from `source` can fill."""
    distances, others = all_distances(network), sorted(set(network) - {source})
    found = {}
    for count in range(len(network)):
        for chosen in combinations(others, count):
            members, reached, hops = set(chosen), {source}, 0
            while fresh := {v for u in reached for v in network[u]} & members - reached:
                reached, hops = reached | fresh, hops + 1
            if len(reached) > count:
                centers, _ = plain_centers(distances, reached)
                found[frozenset(reached)] = hops, int(distances[source, centers].min())
    return found


def exhaustive_sizes(network, source):
    plans = exhaustive_plans(network, source)
    return {(hops, margin, len(nodes)) for nodes, (hops, margin) in plans.items()}


def largest(sizes, hops, margin):
    return max((size for h, m, size in sizes if h <= hops and m >= margin), default=None)


def plan_or_none(graph, source, **options):
    try:
        return make_plan(graph, source, **options)
    except ImpossiblePlanError:
        return None


def size_of(plan):
    return None if plan is None else len(plan.infected)


def assert_spreads(network, plan, max_rates=(1.0,)):
    """Spreading at the plan's rates infects its nodes, when it says, within the bounds."""
    spread = nx.DiGraph()
    spread.add_node(plan.source)
    for u, v, rate in zip(plan.parents.tolist(), plan.children.tolist(), plan.rates, strict=True):
        assert network.has_edge(u, v)
        spread.add_edge(u, v, weight=1 / rate)
    assert nx.is_arborescence(spread)
    times = nx.single_source_dijkstra_path_length(spread, plan.source)
    hops = nx.single_source_shortest_path_length(spread, plan.source)
    in_time = {node for node in times if times[node] <= plan.observation_time * (1 + 1e-9)}
    assert sorted(in_time) == sorted(plan.infected.tolist())
    children = plan.children.tolist()
    assert plan.infected_at == pytest.approx([times[node] for node in children], rel=1e-9)
    assert (plan.infected_at <= plan.observation_time).all()
    bounds = np.array([max_rates[min(hops[node], len(max_rates)) - 1] for node in children])
    assert ((plan.rates > 0) & (plan.rates <= bounds)).all()
    assert children == sorted(children, key=lambda node: (hops[node], node))

    path = plan.dominant_path.tolist()
    assert path == [plan.source, *plan.children[plan.dominant].tolist()]
    assert plan.parents[plan.dominant].tolist() == path[:-1]
    assert plan.depth == max(hops.values())


def assert_replays(network, plan, max_rates=(1.0,)):
    """The plan spreads as it says, and its dominant path is a longest one, at full speed."""
    assert_spreads(network, plan, max_rates)
    bounds = [max_rates[min(hop, len(max_rates) - 1)] for hop in range(plan.depth)]
    assert plan.rates[plan.dominant].tolist() == bounds
