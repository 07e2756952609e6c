from itertools import count

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import HideseekWarning, InvalidInputError
from hideseek.estimators.informed import dis, optimal, scene
from hideseek.estimators.informed.weighing import verdicts_on
from hideseek.strategies import Clock
from hideseek.strategies.planning import make_plan, plans_by_margin
from tests.hideseek.plan_references import (
    exhaustive_plans,
    public_network,
    sparse_network,
)
from tests.hideseek.small_networks import as_graph, rank_sources

STRATEGIES = ["dis", "optimal"]


def verdicts(graph, cases, hops):
    seen = scene.Scene(graph, np.array(sorted(cases), np.int32), hops, Clock([1]))
    return np.array([verdicts_on(seen, strategy, np.inf) for strategy in STRATEGIES])


def first_parent_tree(network, source):
    depth, tree = nx.single_source_shortest_path_length(network, source), nx.empty_graph(network)
    for node in depth.keys() - {source}:
        tree.add_edge(node, min(v for v in network[node] if depth[v] == depth[node] - 1))
    return tree


def is_largest(plans, cases, hops):
    if cases not in plans:
        return False
    needed, margin = plans[cases]
    hops = needed if hops is None else hops
    rivals = (len(nodes) for nodes, (h, m) in plans.items() if h <= hops and m >= margin)
    return needed <= hops and max(rivals) == len(cases)


@pytest.mark.parametrize("seed", range(2, 8))
def test_every_set_is_judged_as_by_exhaustive_search(seed, monkeypatch):
    monkeypatch.setattr(optimal, "_MANY", 1 + seed % 2 * 9)
    network = sparse_network(seed, 8, extra_edges=seed % 5, cuts=seed // 6)
    graph = as_graph(network)
    plans = [
        [exhaustive_plans(first_parent_tree(network, source), source) for source in range(8)],
        [exhaustive_plans(network, source) for source in range(8)],
    ]
    for cases in {nodes for by_source in plans[1] for nodes in by_source}:
        for hops in (None, 2 + (len(cases) + seed) % 3):
            found = verdicts(graph, cases, hops)
            expected = [[is_largest(row[u], cases, hops) for u in sorted(cases)] for row in plans]
            assert (found >= scene.TIES).tolist() == expected
            assert scene.UNDECIDED not in found


@pytest.mark.parametrize("seed", range(3))
def test_pruning_changes_nothing_and_the_very_plan_is_recognised(seed, monkeypatch):
    monkeypatch.setattr(optimal, "_MANY", 1)
    network = sparse_network(seed, 90, extra_edges=8 + 14 * seed)
    graph, sources = as_graph(network), {}
    for row, strategy in enumerate(STRATEGIES):
        for source in range(90):
            for plan in plans_by_margin(graph, source, time=7, strategy=strategy):
                sources.setdefault(frozenset(plan.infected.tolist()), set()).add((row, source))
    for cases in list(sources)[::6]:
        rows, columns = np.nonzero(verdicts(graph, cases, 7) == scene.FITS)
        assert set(zip(rows, np.array(sorted(cases))[columns], strict=True)) == sources[cases]


@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("goal", [{"time": 3.2}, {"threshold": 40}])
def test_the_true_source_is_always_a_suspect(strategy, goal):
    graph, rates = as_graph(sparse_network(5, 150, extra_edges=30)), [1.0, 4.0, 2.0]
    for source in (0, 100):
        for plan in plans_by_margin(graph, source, strategy=strategy, max_rates=rates, **goal):
            timed = {"observation_time": plan.observation_time, "max_rates": rates}
            for known in ({}, timed | {"strategy": strategy}):
                ranking = rank_sources(graph, plan.infected, "informed", top=150, **known)
                assert source in ranking.suspects
                assert {*ranking.suspects} <= {*ranking.nodes}
                assert not known or len(ranking.nodes) == len(ranking.suspects)
                assert ranking.scores.sum() == pytest.approx(1)


def test_a_plan_that_only_ties_is_a_less_likely_suspect():
    """From node 0 both arms give a plan of five nodes, and hideseek takes the first."""
    graph, options = as_graph(nx.path_graph([6, 5, 4, 0, 1, 2, 3])), {"observation_time": 3}
    assert sorted(make_plan(graph, 0, margin=1, time=3).infected) == [0, 1, 2, 3, 4]
    assert verdicts(graph, [0, 1, 2, 3, 4], 3)[0, 0] == scene.FITS
    assert verdicts(graph, [0, 1, 4, 5, 6], 3)[0, 0] == scene.TIES
    ranking = rank_sources(graph, [0, 1, 4, 5, 6], "informed", strategy="dis", **options)
    assert ranking.nodes[-1] == 0
    assert 0 in ranking.suspects
    assert 0 not in ranking.credible_set


def test_a_search_cut_at_any_step_keeps_every_suspect_and_says_so(monkeypatch):
    graph = as_graph(sparse_network(4, 160, extra_edges=30))
    infected = make_plan(graph, 0, margin=4, time=9, strategy="optimal").infected
    finished = rank_sources(graph, infected, "informed")
    for steps in count():
        taken = count()
        for module in (scene, dis, optimal):
            monkeypatch.setattr(module, "expired", lambda _, t=taken, s=steps: next(t) >= s)
        hurried = rank_sources(graph, infected, "informed")
        assert {*finished.suspects} <= {*hurried.suspects}
        if "undecided" not in str(hurried.warnings):
            break
    assert steps > 2
    assert hurried.suspects.tolist() == finished.suspects.tolist()


def test_the_library_names_the_source_that_the_jordan_center_misses():
    tree = nx.balanced_tree(2, 7)
    plan = hideseek.plan(tree, 40, safety_margin=2, observation_time=7)
    found = hideseek.locate(
        tree, plan=plan, estimator="informed", observation_time=7, compare=["jordan"]
    )
    assert 40 in found.credible_set
    assert len(found.suspects) <= 4
    assert "7 hops at rate 1" in found.assumed["observation_time"]
    assert found.estimates[0].detection_probability == 0
    with pytest.warns(HideseekWarning, match="`max_rates` says nothing"):
        hideseek.locate(tree, plan.infected, estimator="informed", max_rates=[2])


@pytest.mark.parametrize(
    ("cases", "options", "words"),
    [
        ([0, 5], {}, "not connected"),
        ([0, 1, 2, 3, 9], {}, "largest `dis` or `optimal` plan"),
        ([0, 1, 9], {"observation_time": 4, "strategy": "dis"}, "`strategy` and `observation_"),
    ],
)
def test_what_is_no_largest_plan_is_sent_to_another_estimator(cases, options, words):
    grid = as_graph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9)))
    with pytest.raises(InvalidInputError, match=r"do not look like.*`posterior`") as refusal:
        rank_sources(grid, cases, "informed", **options)
    assert words in str(refusal.value)


def test_dis_gives_its_source_away_on_the_power_grid(data_dir):
    graph, chances = public_network(data_dir / "power.gml"), []
    for source in range(0, graph.node_count, 250):
        infected = make_plan(graph, source, margin=4, time=14).infected
        centers = rank_sources(graph, infected, "informed", observation_time=14).centers
        chances.append((centers == source).mean())
    assert np.mean(chances) > 0.5
