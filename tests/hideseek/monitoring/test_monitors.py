"""Placements of monitors, against counting in plain Python and against trying every placement."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError
from hideseek.monitoring import candidates
from tests.hideseek.plan_references import all_distances, sparse_network

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")


def told_apart(hops, monitors):
    rows = hops[:, list(monitors)]
    starts = np.min(rows, axis=1, where=np.isfinite(rows), initial=1e9, keepdims=True)
    return len(set(map(tuple, rows - starts))) / len(hops)


def mean_hops(hops, monitors):
    nearest = hops[:, list(monitors)].min(axis=1)
    return nearest[np.isfinite(nearest)].mean()


MERIT = {"flood": told_apart, "si": lambda hops, monitors: -mean_hops(hops, monitors)}


@pytest.mark.parametrize("against", MERIT)
@pytest.mark.parametrize("seed", range(6))
def test_on_small_networks_no_other_placement_is_better(seed, against):
    network, count = sparse_network(seed, 15, extra_edges=2 * seed), 2 + seed % 2
    existing, excluded = [[], [3]][seed % 3 == 0], [[], [0, 7, 9]][seed > 2]
    found = hs.monitors(network, count, against, existing=existing, excluded=excluded)
    hops, merit = all_distances(network), MERIT[against]
    allowed = set(network) - {*existing, *excluded}
    assert {*found.nodes} <= allowed
    best = max(merit(hops, [*existing, *some]) for some in combinations(allowed, count))
    assert merit(hops, existing + found.nodes) == pytest.approx(best)


@pytest.mark.parametrize("sampled", [False, True])
@pytest.mark.parametrize("against", MERIT)
@pytest.mark.parametrize("seed", range(5))
def test_each_step_says_what_it_gains(seed, against, sampled, monkeypatch):
    if sampled:
        monkeypatch.setattr(candidates, "MOST_DISTANCES", 1)
    network = sparse_network(seed, 70, extra_edges=3 * seed, cuts=3 * (seed % 3))
    existing, hops = [5, 60][: seed % 3], all_distances(network)
    found = hs.monitors(network, 12, against, existing=existing, excluded=range(10, 20), seed=seed)
    assert len({*found.nodes} - {*existing, *range(10, 20)}) == 12
    assert found.nodes == [step.id for step in found.steps]
    for count, step in enumerate(found.steps):
        before, after = existing + found.nodes[:count], existing + found.nodes[: count + 1]
        assert step.told_apart == pytest.approx(told_apart(hops, after))
        assert step.mean_hops == pytest.approx(mean_hops(hops, after))
        if against == "si" and np.isinf(hops[step.id, before]).all():
            assert step.gain is None
        else:
            assert step.gain == pytest.approx(
                MERIT[against](hops, after) - MERIT[against](hops, before)
            )
    assert (found.told_apart, found.mean_hops) == (step.told_apart, step.mean_hops)


@pytest.mark.parametrize("against", MERIT)
def test_each_is_the_best_of_those_that_follow(against):
    network = sparse_network(1, 90, extra_edges=12)
    hops, nodes = all_distances(network), hs.monitors(network, 10, against, existing=[4]).nodes
    for count, node in enumerate(nodes):
        merits = {v: MERIT[against](hops, [4, *nodes[:count], v]) for v in nodes[count:]}
        assert merits[node] == max(merits.values())


@pytest.mark.parametrize("sampled", [False, True])
def test_two_corners_of_each_lattice_tell_all_its_sources_apart(sampled, monkeypatch):
    if sampled:
        monkeypatch.setattr(candidates, "MOST_DISTANCES", 1)
    assert hs.monitors(nx.path_graph(700), 2).nodes in ([0, 699], [699, 0])
    lattices = nx.disjoint_union(nx.grid_2d_graph(12, 13), nx.grid_2d_graph(11, 12))
    assert hs.monitors(lattices, 8).told_apart > (0.7 if sampled else 0.999)


def test_every_node_can_be_chosen_and_the_same_seed_chooses_the_same(monkeypatch):
    network = sparse_network(2, 40, extra_edges=5, cuts=4)
    for most in (10**6, 1):
        monkeypatch.setattr(candidates, "MOST_DISTANCES", most)
        everyone = hs.monitors(network, 40)
        assert (sorted(everyone.nodes), everyone.told_apart) == (list(range(40)), 1)
        assert hs.monitors(network, 5, seed=3) == hs.monitors(network, 5, seed=3)
    assert hs.monitors(nx.empty_graph(1), 1).nodes == [0]


@pytest.mark.parametrize(
    ("count", "options", "words"),
    [
        (10, {}, "only 9 nodes. Ask for at most 9"),
        (7, {"existing": [0, 1], "excluded": [1, 2]}, "of which 6 are neither"),
        (0, {}, "count"),
        (2, {"against": "sir"}, "against"),
        (2, {"existing": [99]}, "no node '99'"),
        (2, {"excluded": "12"}, "`excluded` must be a list"),
    ],
)
def test_bad_requests_are_refused(count, options, words):
    with pytest.raises(InvalidInputError, match=words):
        hs.monitors(nx.path_graph(9), count, **options)


def test_it_warns_of_what_the_monitors_cannot_see():
    with pytest.warns(HideseekWarning, match="one monitor alone"):
        hs.monitors(nx.path_graph(9), 1)
    with pytest.warns(HideseekWarning, match="No path joins 2 of the nodes"):
        hs.monitors(nx.disjoint_union(nx.path_graph(40), nx.path_graph(2)), 2)


def test_the_result_is_shown_tabled_drawn_and_read_back():
    found = hs.monitors(nx.les_miserables_graph(), 4, existing=["Valjean"])
    assert f"{found.told_apart:.1%}" in str(found)
    assert found.to_frame("polars").columns == ["id", "told_apart", "mean_hops", "gain"]
    marks = {
        c.get_label(): len(c.get_offsets()) for c in found.plot(Figure().subplots()).collections
    }
    assert (marks["New monitor"], marks["Existing monitor"]) == (4, 1)
    again = hs.Monitors.model_validate_json(found.model_dump_json())
    assert (again.nodes, str(again)) == (found.nodes, str(found))
