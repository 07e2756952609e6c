"""Inputs on which a posterior is easily sure and wrong, and the checks that catch a bad run."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import hideseek
from hideseek.errors import InvalidInputError
from hideseek.estimators.posterior.sampler import chain, sampling
from hideseek.estimators.posterior.sampler.chain import Batch, Draw, MarkovChain
from hideseek.estimators.posterior.sampler.diagnostics import agreement
from hideseek.estimators.posterior.sampler.roots import Roots
from tests.hideseek.estimators.posterior.networks import problem_of, with_contacts, with_kinds

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")


def locate(graph, infected=None, **given):
    return hideseek.locate(graph, infected, estimator="posterior", top=1000, **given)


def shares(found):
    return {row.id: row.probability for row in found.ranking}


def test_followers_point_to_their_own_hub_and_not_far_upstream():
    graph = nx.DiGraph((f"hub{h}", f"f{h}_{i}") for h in range(25) for i in range(200))
    graph.add_edges_from((f"f{h - 1}_0", f"hub{h}") for h in range(1, 25))
    found = shares(locate(graph, [f"f6_{i}" for i in range(1, 21)], directed=True, time_budget=3))
    assert found["hub6"] + found["f5_0"] > 0.95
    assert found["f5_0"] > 0.1


@pytest.mark.parametrize(
    "given", [{}, {"observation_time": 5}, {"outside_rate": 1e-7}, {"mixing_rate": 1e-8}]
)
def test_an_unlisted_source_is_found_upstream_though_it_has_other_followers(given):
    """Each of ten nodes in a row has eight more followers, who may be infected and unlisted."""
    graph = nx.path_graph(10, nx.DiGraph)
    graph.add_edges_from((node, (node, other)) for node in range(10) for other in range(8))
    known = {"model": "si", "infection_rate": 1, "reporting_rate": 0.02} | given
    problem = problem_of(graph, [(9, 0), (9, 1)], directed=True, **known)
    found = shares(locate(graph, [(9, 0), (9, 1)], directed=True, **known))

    # On a tree, the evidence's likelihood is a product over the nodes of the row.
    random, mean = np.random.default_rng(0), problem.model.priors.duration_in_delays
    duration, expected = given.get("observation_time", random.exponential(mean, 200_000)), []
    for source in range(9, -1, -1):
        delays = random.exponential(size=(10 - source, 200_000))
        ill = (duration - delays.cumsum(axis=0) + delays[0]).clip(0)
        reached = -np.expm1(-ill)
        likelihood = (0.98 * (1 - 0.02 * reached) ** 8).prod(axis=0)
        expected.append((likelihood * (reached[-1] / (1 - 0.02 * reached[-1])) ** 2).mean())
    ours = [found.get(source, 0) for source in range(9, -1, -1)]
    assert abs(ours - expected / np.sum(expected)).sum() / 2 < 0.08


def test_a_long_outbreak_is_as_likely_as_a_short_one():
    found = shares(
        locate(nx.path_graph(200), range(60), model="si", reporting_rate=1, time_budget=8)
    )
    flat = stats.binom.sf(np.arange(60) - 1, 59, 0.5)
    ours = np.array([found.get(node, 0) for node in range(60)])
    assert abs(ours - flat / flat.sum()).sum() / 2 < 0.12
    assert ours[2] > 0.02


@pytest.mark.parametrize("given", [{"reporting_rate": 1}, {"time_budget": 0.5}])
def test_a_strong_edge_far_away_changes_nothing(given):
    graph = nx.grid_2d_graph(5, 5)
    nx.set_edge_attributes(graph, {e: 1 + sum(e[0]) % 3 for e in graph.edges}, "weight")
    graph.add_edge((9, 9), (9, 8), weight=1)
    cases = [(x, y) for x in range(3) for y in range(3)]
    before = shares(locate(graph, cases, weighted=True, **given))
    graph.edges[(9, 9), (9, 8)]["weight"] = 1e9
    assert shares(locate(graph, cases, weighted=True, **given)) == pytest.approx(before)


def test_sets_hold_with_weights_over_twelve_orders():
    random, held = np.random.default_rng(0), []
    graph = nx.connected_watts_strogatz_graph(300, 4, 0.1, seed=0)
    nx.set_edge_attributes(graph, {e: 10 ** random.uniform(-6, 6) for e in graph.edges}, "weight")
    network = hideseek.Network(graph)
    for source in range(0, 300, 10):
        cases = hideseek.simulate(network, source, seed=source, weighted=True, max_infected=10)
        given = {"weighted": True, "model": "si", "reporting_rate": 1, "time_budget": 0.03}
        held.append(source in locate(network, cases.infected, **given).credible_set)
    assert sum(held) >= 24


def test_the_work_of_a_call_grows_no_faster_than_a_hub(monkeypatch):
    most, sweep = {}, chain.sweep

    def counted(model, state, *plan):
        before = state.counts.work
        sweep(model, state, *plan)
        size = len(model.nodes)
        most[size] = max(most.get(size, 0), state.counts.work - before)

    monkeypatch.setattr(chain, "sweep", counted)
    for leaves in 2000, 16_000:
        locate(nx.star_graph(leaves), range(leaves + 1), time_budget=0.2)
    small, large = most.values()
    assert large < 10 * small


def test_chains_start_far_apart():
    problem = problem_of(nx.path_graph(300), range(50, 250), reporting_rate=1)
    chains = [MarkovChain(problem, Roots(problem), number) for number in range(sampling.CHAINS)]
    assert np.ptp([each.state.counts.sources[0] for each in chains]) > 25


def batches(visits, density):
    """Those of a chain, given its visits to three nodes in each."""
    draws = [Draw(0, None, density + noise, None, 3, None) for noise in (-1, 0, 1)]
    nodes = [np.flatnonzero(each) for each in visits]
    return [
        Batch(n, np.array(v, float)[n], sum(v), 9, draws)
        for n, v in zip(nodes, visits, strict=True)
    ]


def test_the_check_of_convergence_catches_each_kind_of_failure():
    mixed, stuck = [[5, 3, 2]] * 4, [[10, 0, 0]] * 4
    assert agreement([batches(mixed, 0)] * 8, False).has_converged
    assert agreement([batches(stuck, 0)] * 8, False).has_converged
    assert agreement([batches(stuck, 0)] * 8, True).is_stuck
    assert agreement([batches(mixed, 0)] * 7 + [batches(mixed, -40)], False).modes_differ
    assert agreement([batches(stuck, 0), batches([[0, 0, 10]] * 4, 0)] * 4, False).error > 0.1
    assert agreement([batches([*stuck[:3], [2, 4, 4]], 0)] * 8, False).error > 0.1


def test_it_warns_when_a_prior_decides():
    path, known = nx.path_graph(9), {"reporting_rate": 1, "model": "si"}
    assert not locate(path, [3, 4, 5], prior={4: 3}, **known).warnings
    assert (
        "`prior`, and not the evidence"
        in locate(path, [3, 4, 5], prior={3: 9}, **known).warnings[0]
    )
    assert "hardly limits how long" in locate(path, range(9), **known).warnings[0]


def test_a_prior_of_zero_rules_a_source_out():
    found = locate(nx.path_graph(40), range(10, 31), prior={20: 0}, time_budget=1)
    assert 20 not in shares(found)
    assert shares(found)[19] > 0.05


def test_onsets_taken_for_infections_are_said_to_fit_badly():
    onsets = {0: 0} | {leaf: 10 + leaf % 5 for leaf in range(1, 25)}
    found = locate(nx.star_graph(40), infected_at=onsets, time_budget=2)
    assert any("`incubation`, `generation_time`" in warning for warning in found.warnings)
    delays = {"incubation": {"mean": 6, "sd": 1.5}, "generation_time": {"mean": 12, "sd": 2}}
    found = locate(nx.star_graph(40), infected_at=onsets, time_budget=2, **delays)
    assert (found.centers, found.warnings) == ([0], [])


def test_a_wrong_year_is_not_trusted_though_the_other_onsets_are():
    onsets = {node: f"2024-03-{1 + 3 * abs(node - 4):02}" for node in range(12)}
    delays = {"incubation": {"mean": 3, "sd": 1}, "generation_time": {"mean": 3, "sd": 1}}
    found = locate(
        nx.path_graph(12), infected_at=onsets | {9: "2023-03-16"}, time_budget=2, **delays
    )
    assert found.centers == [4]
    assert "wrong year" in " ".join(found.warnings)


def any_evidence(random):
    """A small network, and a random choice among all that can be said of an outbreak on it."""
    size = int(random.integers(3, 25))
    graph = nx.gnm_random_graph(size, int(random.integers(size, 2 * size)), seed=random)
    graph = nx.convert_node_labels_to_integers(graph.edge_subgraph(graph.edges))
    order = random.permutation(len(graph)).tolist()
    count = int(random.integers(1, len(graph) // 2 + 2))
    cases, others, network, given = order[:count], order[count:], graph, {}
    if (shape := random.integers(4)) == 0:
        network, given = with_contacts(graph), {"temporal": True}
    elif shape == 1:
        network = with_kinds(graph)
    elif shape == 2:
        network = nx.DiGraph([*graph.edges, *[(v, u) for u, v in graph.edges if (u + v) % 3]])
        nx.set_edge_attributes(
            network, {e: random.lognormal(0, 3) for e in network.edges}, "weight"
        )
        given = {"directed": True, "weighted": True}
    choices = {
        "infected_at": {case: random.uniform(2, 7.5) for case in cases[: random.integers(1, 9)]},
        "healthy": others[:1],
        "healthy_at": {node: random.uniform(0, 2) for node in [*others[1:3], cases[0]]},
        "recovered": cases[-1:],
        "observed_at": 7.9,
        "prior": {order[0]: 0, order[-1]: 4},
        "sensitivity": 0.8,
        "incubation": {"mean": random.uniform(0.1, 3), "sd": random.uniform(0.1, 3)},
        "generation_time": {"mean": random.uniform(0.1, 3), "sd": random.uniform(0.1, 3)},
        "outside_rate": [0.01, "auto"][random.integers(2)],
        "mixing_rate": [0.01, "auto"][random.integers(2)],
        "infection_rate": random.lognormal(0, 2),
        "observation_time": random.uniform(1, 9),
        "reporting_rate": [0, 0.5, 1][random.integers(3)],
        "sources": [min(2, count), "auto"][random.integers(2)],
    }
    return network, cases, given | {k: v for k, v in choices.items() if random.random() < 0.3}


@pytest.mark.parametrize("seed", range(60))
def test_any_mixture_of_evidence_gets_probabilities_or_a_reasoned_refusal(seed, monkeypatch):
    monkeypatch.setattr(sampling, "WORK_PER_SECOND", 10_000)
    monkeypatch.setattr(sampling, "_FIRST_WORK", 10_000)
    network, cases, given = any_evidence(np.random.default_rng(seed))
    try:
        found = locate(network, cases, **given)
    except InvalidInputError as refusal:
        reason = str(refusal)
    else:
        reason = None
    if reason is not None:
        assert "`mixing_rate`" in reason
        assert "auto" not in (given.get("outside_rate"), given.get("mixing_rate"))
        return
    assert sum(shares(found).values()) >= 0.99 or "sources" in given
    assert all(0 < share <= 1 for share in shares(found).values())
    assert all(
        math.isfinite(each.high) and each.low <= each.median for each in found.parameters.values()
    )
    assert {row.id for row in found.infectors} == set(cases)
    for case in cases:
        assert sum(row.probability for row in found.infectors if row.id == case) < 1.001


def test_the_scale_of_a_prior_does_not_change_the_number_of_sources():
    given = {"sources": "auto", "model": "si", "reporting_rate": 1}
    found = [
        shares(locate(nx.path_graph(9), range(2, 7), prior=dict.fromkeys(range(9), each), **given))
        for each in (1, 0.001)
    ]
    assert found[0] == pytest.approx(found[1])


def test_nodes_that_are_ruled_out_are_not_among_several_sources():
    stars = nx.disjoint_union(nx.star_graph(4), nx.star_graph(4))
    found = locate(stars, range(10), sources=2, prior={0: 0, 5: 0}, time_budget=1)
    assert not {0, 5} & set(found.centers)


def test_a_screening_before_the_outbreak_clears_nobody():
    found = locate(nx.path_graph(5), [1, 3], healthy_at=dict.fromkeys(range(5), 7), time_budget=1)
    assert shares(found)[2] > 0.1
    assert "went on after it" in found.warnings[0]


def test_at_a_time_of_zero_the_only_case_is_the_source():
    assert shares(locate(nx.path_graph(5), [2], observation_time=0))[2] > 0.999


def test_first_histories_keep_to_the_dates_whatever_was_seen_later():
    dates = {node: 0.37 + abs(node - 5) for node in range(11)}
    survey = dict.fromkeys(range(12, 40), 100.3)
    problem = problem_of(nx.path_graph(40), None, infected_at=dates, healthy_at=survey)
    for number in range(sampling.CHAINS):
        times = MarkovChain(problem, Roots(problem), number).state.nodes["infection"][:11]
        assert (times + problem.origin).max() < 12
