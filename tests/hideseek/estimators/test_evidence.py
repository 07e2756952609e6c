"""What a search does with the healthy, the recovered, times and unknown nodes."""

from datetime import UTC, date, datetime, timedelta, timezone

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError
from hideseek.estimators import COMPARED, ESTIMATORS
from hideseek.estimators.times import read_times
from tests.hideseek.small_networks import random_network

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

PATH = nx.path_graph(["ann", "bo", "cy", "di", "ed", "flo"])


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_a_healthy_hub_is_never_named(estimator):
    graph = nx.path_graph(7)
    graph.add_edges_from(("hub", node) for node in range(7))
    if estimator == "informed":  # The cases must be a largest plan, which leaves out no near hub.
        graph = nx.path_graph([*range(7), "hub"])
    times = {node: abs(node - 3) for node in range(7)}
    found = hs.locate(
        graph, range(7), healthy=["hub"], infected_at=times, estimator=estimator, radius=9
    )
    named = [*found.centers, *found.suspects, *(found.credible_set or ())]
    assert "hub" not in [*named, *(entry.id for entry in found.ranking)]


@pytest.mark.parametrize("estimator", COMPARED)
def test_cases_on_both_sides_of_a_healthy_node_get_a_warning(estimator):
    found = hs.locate(PATH, ["di", "flo"], healthy=["ed"], estimator=estimator, radius=5)
    assert set(found.centers) <= {"di", "flo"}
    assert "ed" not in [entry.id for entry in found.ranking]
    assert "Only paths through healthy nodes join 'di' to 'flo'" in found.warnings[-1]


@pytest.mark.parametrize("estimator", ["rumor", "netsleuth"])
def test_cases_are_joined_around_the_healthy(estimator):
    found = hs.locate(nx.cycle_graph(6), [0, 2], healthy=[1], estimator=estimator)
    assert found.centers == [4]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize(("estimator", "combine"), [("jordan", max), ("distance", sum)])
def test_rankings_without_the_healthy_equal_networkx(seed, estimator, combine):
    graph = random_network(seed)
    nodes = np.random.default_rng(seed).permutation(len(graph)).tolist()
    infected, healthy = nodes[: 1 + len(nodes) // 5], nodes[len(nodes) // 2 + 1 :]
    expected = sorted(
        (combine(hops[case] for case in infected), node)
        for node, hops in nx.all_pairs_shortest_path_length(graph)
        if node not in healthy
    )
    found = hs.locate(graph, infected, healthy=healthy, estimator=estimator, top=7)
    assert [(entry.score, entry.id) for entry in found.ranking] == expected[:7]
    assert found.centers == [node for score, node in expected if score == expected[0][0]]


def test_the_recovered_and_the_timed_are_cases_and_the_default_says_what_it_left_unused():
    with pytest.warns(HideseekWarning, match=r"`recovered` and `infected_at`.*`posterior`"):
        found = hs.locate(PATH, ["di"], recovered=["flo"], infected_at={"bo": 1, "ann": None})
    assert (found.centers, found.observed_count) == (["di"], 3)
    assert hs.locate(PATH, recovered=["cy"]).centers == ["cy"]
    assert hs.locate(PATH, ["di"]).warnings == []
    assert "`infection_rate`" in hs.locate(PATH, ["di"], infection_rate=2).warnings[0]


def test_a_node_cannot_be_a_case_and_healthy():
    with pytest.raises(InvalidInputError, match="healthy: 'bo'"):
        hs.locate(PATH, ["ann"], recovered=["bo"], healthy=["bo", "cy"])


def test_unknown_nodes_get_suggestions_or_are_skipped():
    with pytest.raises(InvalidInputError, match=r"For 'Anne', did you mean 'ann'\?.*unknown_nodes"):
        hs.locate(PATH, ["Anne", "cy"])
    with pytest.raises(InvalidInputError, match="did you mean 'flo'"):
        hs.plan(PATH, "FLO", 0, 1)
    ghosts = [f"ghost{number}" for number in range(20)]
    found = hs.locate(PATH, ["cy", *ghosts], healthy=["zed"], unknown_nodes="skip")
    assert found.centers == ["cy"]
    assert all(repr(name) in found.warnings[0] for name in [*ghosts, "zed"])
    with pytest.raises(InvalidInputError, match="at least one"):
        hs.locate(PATH, ghosts, unknown_nodes="skip")


@pytest.mark.parametrize(
    ("infected", "cause"),
    [
        ("012", "not a str"),
        (3, "not a"),
        ({0: "no", 1: "yes"}, "not a dict"),
        (pd.DataFrame({0: [4]}), "not a DataFrame"),
        ([0, 0, 1, 1, 0], "mask"),
        (np.arange(5) > 2, "mask"),
        ([True, False], "no node 'True'"),
    ],
    ids=str,
)
def test_what_would_be_misread_as_a_list_of_nodes_is_refused(infected, cause):
    with pytest.raises(InvalidInputError, match=cause):
        hs.locate(nx.path_graph(5), infected)


def test_sets_arrays_series_and_generators_list_nodes():
    for nodes in ({2, 4}, np.array([2, 4]), pd.Series([2, 4]), iter([2, 4]), {2: 0, 4: 0}.keys()):
        assert hs.jordan_centers(nx.path_graph(5), nodes) == [3]


def test_dates_of_every_type_share_one_scale():
    days = [
        "2024-02-28",
        date(2024, 2, 29),
        np.datetime64("2024-03-01"),
        pd.Timestamp("2024-03-02"),
    ]
    times = read_times(dict(enumerate([*days, pd.NaT, None, np.nan])))
    assert list(times.infected_at.values()) == [(8824 + day, 1) for day in range(4)]
    assert times.dated


def test_each_time_keeps_its_own_width():
    noon = datetime(2024, 3, 1, 14, tzinfo=timezone(timedelta(hours=2)))
    given = [noon, datetime(2024, 3, 1, tzinfo=UTC), "2024-W09", pd.Period("2024-02")]
    spans = list(read_times(dict(enumerate(given))).infected_at.values())
    assert spans == [(8826.5, 0), (8826, 1), (8822, 7), (8797, 29)]
    numbers = read_times({"a": np.int64(2), "b": pd.Timedelta(hours=60)}, observed_at=3)
    assert (numbers.infected_at, numbers.observed_at) == ({"a": (2, 0), "b": (2.5, 0)}, (3, 0))
    whole = read_times({"a": 2, "b": np.timedelta64(3, "D")}, observed_at=3)
    assert (whole.infected_at, whole.observed_at) == ({"a": (2, 1), "b": (3, 1)}, (3, 1))


@pytest.mark.parametrize(
    ("time", "cause"),
    [("03/04/2024", "year-month-day.*date_format"), (3, "all as numbers"), (np.inf, "a number up")],
)
def test_unclear_times_are_refused(time, cause):
    with pytest.raises(InvalidInputError, match=cause):
        hs.locate(PATH, infected_at={"ann": "2024-03-01", "bo": time})
