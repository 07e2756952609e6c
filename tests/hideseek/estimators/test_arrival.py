"""The estimator `arrival`, against correlations of NetworkX's distances."""

import math

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import DisconnectedError, InvalidInputError

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_scores_are_correlations_with_the_effective_distance(directed, weighted):
    random = np.random.default_rng(3)
    graph = nx.gnp_random_graph(25, 0.25, seed=5, directed=directed)
    for edge in graph.edges.values():
        edge["weight"] = random.uniform(0.1, 5)
    times = {node: random.normal() for node in range(9)}

    def length(start, _, edge):
        total = sum(other["weight"] for other in graph[start].values())
        return 1 - math.log(edge["weight"] / total) if weighted else 1

    expected = {
        node: np.corrcoef([lengths[case] for case in times], list(times.values()))[0, 1]
        for node, lengths in nx.all_pairs_dijkstra_path_length(graph, weight=length)
        if node != 20 and times.keys() <= lengths.keys()
    }
    given = {"directed": directed, "weighted": weighted, "healthy": [20], "top": 25}
    found = hideseek.locate(graph, infected_at=times, estimator="arrival", **given)
    assert {row.id: row.score for row in found.ranking} == pytest.approx(expected)


def test_a_node_as_far_from_every_case_scores_zero_and_few_times_get_a_warning():
    found = hideseek.locate(nx.star_graph(3), infected_at={1: 0, 2: 2, 3: 2}, estimator="arrival")
    assert [(row.id, round(row.score, 9)) for row in found.ranking[:2]] == [(1, 1), (0, 0)]
    assert "only 3 times" in found.warnings[0]


@pytest.mark.parametrize("times", [None, {1: 0, 2: 1}, {1: 4, 2: 4, 3: 4}])
def test_too_few_times_are_refused(times):
    with pytest.raises(InvalidInputError, match="at least 3 cases in `infected_at`, not all equal"):
        hideseek.locate(nx.path_graph(5), [1, 2, 3], infected_at=times, estimator="arrival")


def test_cases_that_no_node_reaches_are_refused():
    graph, times = nx.DiGraph([(0, 1), (2, 1)]), {0: 0, 1: 1, 2: 2}
    with pytest.raises(DisconnectedError, match="no single source reaches"):
        hideseek.locate(graph, infected_at=times, estimator="arrival", directed=True)


@pytest.mark.parametrize("typos", [{7: -365}, {7: 365}, {7: -365, 30: 3650}])
def test_mistyped_years_are_left_out(typos):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(7, 7))
    days = nx.shortest_path_length(grid, 24)
    times = {node: np.datetime64("2024-03-01") + days[node] + typos.get(node, 0) for node in grid}
    found = hideseek.locate(grid, infected_at=times, estimator="arrival")
    assert (found.centers, found.ranking[0].score) == ([24], pytest.approx(1))
    assert "leaves out the time of '7'" in found.warnings[0]


def test_times_that_do_not_follow_the_network_get_a_warning():
    graph = nx.connected_watts_strogatz_graph(300, 4, 0.1, seed=1)
    random, cases = np.random.default_rng(0), range(0, 300, 20)

    def means_little(times):
        found = hideseek.locate(graph, infected_at=times, estimator="arrival")
        return any("means little" in warning for warning in found.warnings)

    assert sum(means_little({case: random.random() for case in cases}) for _ in range(20)) >= 17
    assert not means_little({case: nx.shortest_path_length(graph, 5, case) for case in cases})
