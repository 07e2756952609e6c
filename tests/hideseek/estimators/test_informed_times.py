"""The informed administrator with times, crowds and relays, against trying every plan."""

import networkx as nx
import numpy as np
import pytest

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError
from hideseek.estimators import Observation, SearchOptions, rank
from hideseek.strategies import plans_by_margin
from hideseek.strategies.clock import hop_time
from tests.hideseek.plan_references import RATE_BOUNDS, plan_or_none, public_network, sparse_network
from tests.hideseek.small_networks import as_graph

NODES = 36


def times_of(plan, nodes=NODES):
    times = np.full(nodes, np.nan)
    times[plan.infected] = [0, *plan.infected_at]
    return times


def informed(graph, times, monitors, step=0.0, **options):
    cases = np.flatnonzero(~np.isnan(times)).astype(np.int32)
    seen = Observation(
        graph, cases, times=np.where(monitors, times + 17, np.nan)[cases], time_step=step
    )
    return rank("informed", seen, SearchOptions(top=graph.node_count, **options))


def look_alike(times, other, monitors):
    gaps = (times - other)[monitors & ~np.isnan(times)]
    return (np.isnan(times) == np.isnan(other)).all() and (not gaps.size or np.ptp(gaps) < 1e-9)


@pytest.mark.parametrize("strategy", ["crowd", "relay"])
@pytest.mark.parametrize("seed", range(8))
def test_it_is_the_exact_best_response_to_crowds_and_relays(strategy, seed):
    graph = as_graph(sparse_network(seed, NODES, extra_edges=2 * seed, cuts=seed % 2))
    rates, random = RATE_BOUNDS[seed % 4], np.random.default_rng(seed)
    played = {"strategy": strategy, "crowd_size": 2 + seed % 5, "max_rates": list(rates)}
    plans = {}
    for source in range(NODES):
        for threshold in range(1, NODES + 1):
            if plan := plan_or_none(graph, source, threshold=threshold, **played):
                plans[source, plan.observation_time] = times_of(plan)
    assert len(plans) > NODES
    for at in random.choice(len(plans), 12):
        (source, time), times = list(plans.items())[at]
        monitors = random.random(NODES) < random.choice([0, 0.15, 0.5])
        at_time = {s: plan_or_none(graph, s, time=time, **played) for s in range(NODES)}
        for known, rivals in (
            ({"observation_time": time}, [(s, times_of(p)) for s, p in at_time.items() if p]),
            ({}, [(s, other) for (s, _), other in plans.items()]),
        ):
            expected = {s for s, other in rivals if look_alike(times, other, monitors)}
            ranking = informed(graph, times, monitors, **played, **known)
            assert source in expected == {*ranking.nodes}
            assert ranking.scores == pytest.approx(1 / len(expected))
            assert not ranking.warnings


@pytest.mark.parametrize("strategy", ["dis", "optimal"])
@pytest.mark.parametrize("seed", range(6))
def test_times_leave_the_sources_whose_largest_plan_has_them(strategy, seed):
    graph = as_graph(sparse_network(seed, NODES, extra_edges=2 * seed))
    rates, random = list(RATE_BOUNDS[seed % 4]), np.random.default_rng(seed)
    played, time = {"strategy": strategy, "max_rates": rates}, hop_time(6, rates) * 1.04
    plans = [
        (source, times_of(plan))
        for source in range(NODES)
        for plan in plans_by_margin(graph, source, time=time, **played)
    ]
    narrowed = 0
    for at in random.choice(len(plans), 15):
        (source, times), monitors = plans[at], random.random(NODES) < 0.25
        expected = {s for s, other in plans if look_alike(times, other, monitors)}
        without = informed(graph, times, monitors & False, observation_time=time, **played)
        ranking = informed(graph, times, monitors, observation_time=time, **played)
        # The other suspects are those whose plan only ties with hideseek's.
        assert {*ranking.centers} == expected
        narrowed += len(without.suspects) - len(ranking.suspects)
        for step, seen in ((0, times), (1, np.floor(times + random.random()))):
            for known in ({}, {"observation_time": time}):
                found = informed(graph, seen, monitors, step, **played, **known)
                assert source in found.suspects
                assert not found.warnings
    assert narrowed > 0


def test_held_back_times_tell_the_source_of_dis_without_the_observation_time():
    tree = nx.balanced_tree(2, 7)
    plan = hs.plan(tree, 40, safety_margin=2, observation_time=7.5)
    times = {edge["to"]: edge["infected_at"] for edge in plan.edges}
    del times[plan.dominant_path[1]]
    found = hs.locate(tree, plan.infected, infected_at=times, estimator="informed", strategy="dis")
    assert found.suspects == [40]


def test_times_that_no_plan_has_are_set_aside_with_a_warning_or_refused():
    tree = nx.balanced_tree(2, 7)
    plan = hs.plan(tree, 40, safety_margin=2, observation_time=7)
    asked = {"infected_at": {40: 0.5, 19: 99}, "estimator": "informed", "observation_time": 7}
    with pytest.warns(HideseekWarning, match="does not use `infected_at`.*`max_rates`"):
        assert hs.locate(tree, plan.infected, strategy="dis", **asked).suspects == [39, 40, 41, 42]
    with pytest.raises(InvalidInputError, match="with these times at rate 1"):
        hs.locate(tree, plan.infected, crowd_size=4, **asked)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"strategy": "relay"}, "`relay` needs `crowd_size`"),
        ({"strategy": "dis", "crowd_size": 3}, "`dis` takes no `crowd_size`"),
        ({"strategy": "relay", "crowd_size": 99}, "From no node"),
        ({"strategy": "crowd", "crowd_size": 99}, "From no node"),
    ],
)
def test_a_strategy_and_a_crowd_size_must_agree(options, words):
    with pytest.raises(InvalidInputError, match=words):
        hs.locate(nx.path_graph(9), [3, 4, 5], estimator="informed", **options)


@pytest.mark.parametrize("strategy", ["crowd", "relay"])
def test_a_search_without_time_keeps_every_suspect(strategy):
    graph = as_graph(sparse_network(3, NODES, extra_edges=4))
    played = {"strategy": strategy, "crowd_size": 4}
    times, monitors = times_of(plan_or_none(graph, 0, time=7, **played)), np.arange(NODES) % 5 == 1
    hurried = informed(graph, times, monitors, time_budget=1e-9, **played)
    assert {*informed(graph, times, monitors, **played).suspects} < {*hurried.suspects}
    assert "undecided" in hurried.warnings[0]


@pytest.mark.parametrize("strategy", ["crowd", "relay"])
@pytest.mark.parametrize("known", [{}, {"observation_time": 14}])
def test_it_is_never_sure_of_a_node_that_fits_a_crowds_plan_by_chance(data_dir, strategy, known):
    graph, by_chance = public_network(data_dir / "power.gml"), 0
    for source in range(0, graph.node_count, 330):
        plan = plan_or_none(graph, source, time=14, strategy=strategy, crowd_size=7)
        try:
            ranking = informed(graph, times_of(plan, graph.node_count), False, **known)
        except InvalidInputError as refusal:
            assert "give `crowd_size`" in str(refusal)  # noqa: PT017
        else:
            by_chance += source not in ranking.suspects
            assert source in ranking.nodes
            assert ranking.scores[0] < 0.75
    assert by_chance
