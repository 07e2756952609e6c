"""The arena's monitors, and Dandelion with its best response, against trying every walk."""

from collections import Counter, defaultdict

import networkx as nx
import numpy as np
import pytest

import hideseek as hs
from hideseek.arenas import Infection
from hideseek.arenas.rate_bounds import too_early
from hideseek.errors import InvalidInputError
from hideseek.estimators import Observation, SearchOptions
from hideseek.estimators.informed import rank_walks
from hideseek.strategies import Clock, walk_and_flood, walking_pace
from tests.hideseek.plan_references import RATE_BOUNDS, all_distances, sparse_network
from tests.hideseek.small_networks import as_graph

GRID = nx.grid_2d_graph(6, 7)


def walks(network, walk, steps, chance=1.0):
    if len(walk) > steps:
        yield walk, chance
        return
    ahead = [v for v in network[walk[-1]] if v not in walk[-2:-1]] or walk[-2:-1]
    for node in ahead:
        yield from walks(network, [*walk, node], steps, chance / len(ahead))


def steps_after(walk, hops, last):
    """The step at which each node is infected, or -1."""
    at = len(walk) - 1 + hops[walk[-1]]
    at[walk] = [walk.index(node) for node in walk]
    return np.where(at <= last, at, -1).astype(int)


@pytest.mark.parametrize("steps", [1, 3])
def test_dandelion_walks_without_turning_back_and_then_floods(steps):
    network = sparse_network(1, 14, extra_edges=5)
    graph, hops, expected, drawn = as_graph(network), all_distances(network), Counter(), Counter()
    for walk, chance in walks(network, [3], steps):
        expected[tuple(steps_after(walk, hops, 6))] += chance
    for seed in range(1000):
        nodes, times = walk_and_flood(graph, 3, steps, 3.2, Clock([2]), seed)
        at = np.full(14, -1)
        at[nodes] = 2 * times
        drawn[tuple(at)] += 1 / 1000
    assert drawn == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("rates", [*RATE_BOUNDS, (0.5, 0.7, 3.0, 0.4, 5.0)])
def test_dandelion_keeps_the_rate_bounds(rates):
    graph = as_graph(sparse_network(2, 30, extra_edges=25))
    for source in range(30):
        nodes, times = walk_and_flood(graph, source, 4, 9 / min(rates), Clock(rates), source)
        assert times[nodes == source].tolist() == [0]
        assert not too_early(graph, source, Infection(nodes, times), rates).size


def test_dandelion_needs_a_neighbour_and_the_time_to_cover_its_walk():
    graph = as_graph(nx.disjoint_union(nx.path_graph(9), nx.empty_graph(1)))
    assert walk_and_flood(graph, 9, 1, 5, Clock([1]), 0) is None
    assert walk_and_flood(graph, 4, 3, 5, Clock([1]), 0) is None
    assert len(walk_and_flood(graph, 4, 3, 1e12, Clock([1]), 0)[0]) == 9


@pytest.mark.parametrize("steps", range(4))
@pytest.mark.parametrize("seed", range(6))
def test_the_best_response_to_dandelion_is_the_exact_posterior(seed, steps):
    network = sparse_network(seed, 24, extra_edges=2 * seed, cuts=seed % 2)
    graph, hops, random = as_graph(network), all_distances(network), np.random.default_rng(seed)
    rates, last = list(RATE_BOUNDS[seed % 4]), 2 * steps + seed % 3
    pace = walking_pace(Clock(rates), steps)
    monitors = random.random(24) < (0, 0.1, 0.3, 0.2, 0.6, 0.1)[seed]
    chances, observations = defaultdict(lambda: np.zeros(24)), {}
    for source in network:
        for walk, chance in walks(network, [source], steps):
            at = steps_after(walk, hops, last)
            cases = np.flatnonzero(at >= 0).astype(np.int32)
            times = np.where(monitors[cases], pace.times(at[cases]), np.nan)
            times -= np.fmin.reduce(times)
            key = cases.tobytes(), np.nan_to_num(times, nan=-1).round(9).tobytes()
            chances[key][source] += chance
            observations[key] = Observation(graph, cases, times=times)
    options = SearchOptions(observation_time=pace.time(last) + 0.01, max_rates=rates)
    for key, seen in list(observations.items())[::2]:
        nodes, probabilities = rank_walks(seen, options, steps).probabilities
        assert nodes.tolist() == np.flatnonzero(chances[key]).tolist()
        assert probabilities == pytest.approx(chances[key][nodes] / chances[key].sum())


def timed_by(monitors, **options):
    """The nodes whose times each of three floods shows, and the arena's answer."""
    timed = []

    def noting(graph, evidence):
        timed.append({*evidence["infected_at"]})
        return dict.fromkeys(graph, 1)

    played = hs.arena(GRID, "flood", noting, 20, 3, monitors=monitors, progress=False, **options)
    return timed, played


@pytest.mark.parametrize("against", ["flood", "si"])
def test_a_number_of_monitors_is_placed(against):
    placed = hs.monitors(GRID, 3, against)
    timed, played = timed_by(3, against=against)
    assert (timed, played.monitors) == ([{*placed.nodes}] * 3, placed.nodes)
    assert timed_by(placed)[0] == timed


def test_listed_monitors_stay_and_a_share_is_drawn_anew():
    assert timed_by({(0, 0), (2, 3)})[0] == [{(0, 0), (2, 3)}] * 3
    assert timed_by([])[0] == [set()] * 3
    assert timed_by(1)[0] == [{*GRID}] * 3
    timed, played = timed_by(0.3)
    assert (len({*map(frozenset, timed)}), played.monitors) == (3, None)


@pytest.mark.parametrize(
    ("monitors", "words"),
    [(43, "42 nodes"), (2.5, "whole number"), (-1, "monitors"), (["x"], "'x'"), ("12", "a list")],
)
def test_impossible_monitors_are_refused(monitors, words):
    with pytest.raises(InvalidInputError, match=words):
        timed_by(monitors)


def test_informed_is_told_each_strategy_and_a_relay_withstands_it():
    strategies = ["flood", "crowd", "relay", "dandelion"]
    asked = {
        "monitors": [(0, 0), (0, 6), (5, 0)],
        "crowd_size": 4,
        "level": 0.999999,
        "progress": False,
    }
    played = hs.arena(GRID, strategies, "informed", 16, 30, safety_margin=2, **asked)
    flood, crowd, relay, _ = played.scores
    assert [score.coverage for score in played.scores] == [1] * 4
    assert flood.first == crowd.first == 1
    assert relay.first < 0.4
