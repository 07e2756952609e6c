"""What `posterior` says beside its probabilities, and what it does with awkward evidence."""

import datetime
import threading

import networkx as nx
import numpy as np
import pytest

import hideseek
from hideseek.errors import InvalidInputError, TooLargeError
from hideseek.estimators.posterior.sampler import chain, sampling
from hideseek.runtime import Cancelled, MemoryBudget, cancelled_by

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

PATH, KARATE, GRID = nx.path_graph(30), nx.karate_club_graph(), nx.grid_2d_graph(12, 12)


@pytest.fixture(autouse=True)
def _little_work(monkeypatch):
    monkeypatch.setattr(sampling, "WORK_PER_SECOND", 200_000)


def locate(graph, infected=None, **given):
    return hideseek.locate(graph, infected, **{"estimator": "posterior", "top": 1000} | given)


def shares(found):
    return {row.id: row.probability for row in found.ranking}


def test_on_a_regular_tree_it_is_proportional_to_rumor_centrality():
    found = locate(PATH, range(10, 15), reporting_rate=1, model="si")
    assert shares(found) == pytest.approx({10: 1 / 16, 11: 1 / 4, 12: 3 / 8, 13: 1 / 4, 14: 1 / 16})
    assert found.centers == [12]
    assert found.test_next == []


def test_an_unlisted_node_can_be_the_source_and_a_healthy_one_cannot():
    found = locate(KARATE, [4, 5, 12, 17], healthy=[1, 3])
    assert shares(found)[0] > 0.03
    assert not {1, 3} & shares(found).keys()
    assert sum(shares(found).values()) == pytest.approx(1)
    assert sum(shares(found)[node] for node in found.credible_set) >= 0.9


def test_a_seed_gives_one_answer_on_any_number_of_cores(monkeypatch):
    def on(cores, seed):
        monkeypatch.setattr(sampling, "_cores", lambda: cores)
        found = locate(KARATE, [4, 5, 12, 30], seed=seed)
        return found.ranking, found.test_next, found.assumed

    assert on(1, 0) == on(5, 0) != on(5, 1)


def test_dates_move_the_answer_and_a_late_one_does_not_rule_the_source_out():
    day = datetime.date(2024, 4, 1)
    dates = {node: day + datetime.timedelta(abs(node - 10)) for node in range(7, 19)}
    assert locate(PATH, infected_at=dates, reporting_rate=1).centers == [10]
    dates[10] += datetime.timedelta(2)
    assert 10 in locate(PATH, infected_at=dates, reporting_rate=1, level=0.95).credible_set
    dates[15] -= datetime.timedelta(365)
    assert set(locate(PATH, infected_at=dates, reporting_rate=1).centers) < {9, 10, 11}


def test_the_sampler_of_dated_outbreaks_is_calibrated():
    held, network = [], hideseek.Network(KARATE)
    for source in range(0, 34, 2):
        options = {"reporting_rate": 0.6, "timing_rate": 0.5, "testing_rate": 0.5}
        outbreak = hideseek.simulate(network, source, seed=source, max_infected=10, **options)
        found = locate(network, **outbreak.evidence, time_budget=5)
        held.append(source in found.credible_set)
    assert np.mean(held) > 0.75


def test_it_recovers_the_rates_in_the_users_units():
    options = {"infection_rate": 0.01, "reporting_rate": 0.5, "timing_rate": 1, "testing_rate": 0}
    outbreak = hideseek.simulate(GRID, (5, 5), max_infected=80, **options)
    assumed = locate(GRID, **outbreak.evidence, model="si", time_budget=100).assumed
    assert float(assumed["infection_rate"].split()[2]) == pytest.approx(0.01, rel=0.4)
    assert float(assumed["reporting_rate"].split()[2]) == pytest.approx(0.5, rel=0.3)


def test_the_next_test_is_of_a_node_that_tells_the_suspects_apart():
    given = {"model": "si", "infection_rate": 1, "observation_time": 3, "reporting_rate": 0}
    found = locate(PATH, [15], healthy=[9], **given)
    bits = [test.information for test in found.test_next]
    assert bits == sorted(bits, reverse=True)
    assert 0.1 < bits[0] < 1
    assert 1 < abs(found.test_next[0].id - 15) < 6
    assert not {9, 15} & {test.id for test in found.test_next}


@pytest.mark.parametrize("sources", [2, "auto"])
@pytest.mark.parametrize("reporting_rate", [1, None])
def test_several_sources_get_a_center_each(sources, reporting_rate):
    cases = [*range(10, 21), *range(60, 71)]
    given = {"sources": sources, "reporting_rate": reporting_rate, "time_budget": 100}
    found = locate(nx.path_graph(90), cases, **given)
    assert found.sources == 2
    assert found.centers == pytest.approx([15, 65], abs=1)


@pytest.mark.parametrize(
    ("graph", "infected", "given", "words"),
    [
        (PATH, [1, 2, 8], {"healthy": [5]}, "No single source reaches all of '8', '1'"),
        (PATH, [1, 3], {"reporting_rate": 1}, "'3', '1'.*`sources`"),
        (PATH, [1, 3, 5], {"reporting_rate": 1, "sources": 2}, "No 2 sources.*'5', '3', '1'"),
        (nx.DiGraph([(0, 1), (2, 1)]), [0, 1, 2], {"directed": True}, "'2', '0' along the edges'"),
        (PATH, [1, 2], {"observation_time": 0}, "only the sources are infected.*'1', '2'"),
        (PATH, [1], {"infection_rate": 1e6, "observation_time": 1e6}, "same unit of time"),
        (PATH, [1, 2], {"sources": 3}, "the only cases are '1', '2'"),
    ],
)
def test_evidence_that_is_ruled_out_names_its_nodes(graph, infected, given, words):
    with pytest.raises(InvalidInputError, match=words):
        locate(graph, infected, **given)


def test_only_nodes_that_reach_every_case_are_ranked():
    tree = nx.balanced_tree(2, 5, nx.DiGraph)
    # Two steps above the cases' nearest ancestor, little is left: a short run may miss it.
    assert {1, 3} <= shares(locate(tree, [31, 38], directed=True)).keys() <= {0, 1, 3}
    assert {3, 7} <= shares(locate(tree, [31, 34], directed=True)).keys() <= {0, 1, 3, 7}


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"model": "si", "recovered": [3]}, "`recovered` says nothing"),
        ({"model": "si", "recovery_rate": 2}, "`recovery_rate` says nothing"),
        ({"infected_at": {1: 5}}, "until two times differ"),
        ({"infected_at": {1: 0, 2: 9}, "observation_time": 3}, "'1', '2' are 9 apart"),
        ({"time_budget": 1e-9}, "met its `time_budget`"),
    ],
)
def test_warnings(given, words):
    assert words in " ".join(locate(PATH, [1, 2], **given).warnings)


def test_chains_that_disagree_say_so():
    found = locate(nx.grid_2d_graph(30, 30), [(0, 0), (29, 29), (0, 29)])
    assert "has not converged" in " ".join(found.warnings)


@pytest.mark.parametrize(
    "given",
    [
        {"infection_rate": 1e12, "observation_time": 1e-4},
        {"observation_time": 1e-300},
        {"infection_rate": 1e-12, "recovery_rate": 1e-4, "recovered": [3]},
        {"recovery_rate": 1e-12, "observation_time": 1e4, "recovered": [3]},
        {"infected_at": {0: 1e-9, 1: 1e14}, "infection_rate": 1e-6},
        {"infected_at": {0: 4, 1: 4, 2: 4}},
        {"observation_time": 0, "sources": 3},
        {"observation_time": 0, "sources": "auto"},
        {"reporting_rate": 0},
        {"weighted": True},
    ],
)
@pytest.mark.parametrize("size", [5, 25])
def test_extreme_values_give_probabilities(given, size):
    graph = nx.path_graph(size)
    nx.set_edge_attributes(graph, {(0, 1): 1e-200, (1, 2): 1e200}, "weight")
    found = locate(graph, [0, 1, 2], time_budget=10, **given)
    assert all(0 < share <= 1 for share in shares(found).values())
    assert "nan" not in str(found.assumed)


def test_a_lone_case():
    graph = nx.empty_graph(3)
    assert shares(locate(graph, [1])) == {1: 1}


def test_it_can_be_cancelled_and_claims_its_memory(monkeypatch):
    signal, sweep = threading.Event(), chain.sweep
    with MemoryBudget(100_000).work(), pytest.raises(TooLargeError, match="posterior"):
        locate(GRID, [(1, 1)])
    monkeypatch.setattr(chain, "sweep", lambda *given: signal.set() or sweep(*given))
    with cancelled_by(signal), pytest.raises(Cancelled):
        locate(GRID, [(1, 1)])
