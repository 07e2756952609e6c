"""What lets a user check an answer: the true source's place, `earliest`, and doubts about times."""

from datetime import date, timedelta

import networkx as nx
import numpy as np
import pytest

import hideseek as hs
from hideseek.errors import InvalidInputError
from hideseek.estimators import COMPARED, jordan
from tests.hideseek.small_networks import random_network

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

PATH = nx.path_graph(21)
LATER, FAR = "clearly later", "far from the others"


def dates(days):
    return {node: date(2024, 3, 1) + timedelta(day) for node, day in days.items()}


def warned(found, words):
    return [warning for warning in found.warnings if words in warning]


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("estimator", [*COMPARED, "earliest"])
def test_the_true_sources_rank_is_that_in_the_whole_ranking(estimator, seed):
    graph, random = random_network(seed), np.random.default_rng(seed)
    for edge in graph.edges.values():
        edge["weight"] = int(random.integers(1, 4))
    nodes = random.permutation(len(graph)).tolist()
    times = {node: int(random.integers(3)) for node in nodes[: 1 + len(nodes) // 3]}
    given = {"infected_at": times, "estimator": estimator, "weighted": seed % 2 == 1, "compare": []}
    given["healthy"] = nodes[len(times) :][-1:]
    whole = {row.id: row.score for row in hs.locate(graph, top=10_000, **given).ranking}
    order = list(whole.values())
    for source in nodes[::3] + nodes[-1:]:
        true = hs.locate(graph, top=2, source=source, **given).true_source
        score = whole.get(source)
        expected = (
            (None, None) if score is None else (order.index(score) + 1, order.count(score) - 1)
        )
        assert (true.rank, true.tied, true.probability, true.credible) == (*expected, None, None)


def test_on_large_infections_jordan_ranks_only_within_the_top(monkeypatch):
    monkeypatch.setattr(jordan, "_MOST_STEPS", 0)
    ranks = [hs.locate(PATH, PATH, source=s, top=4).true_source.rank for s in (10, 9, 8, 0)]
    assert ranks == [1, 2, None, None]


def test_the_true_source_has_its_probability_outside_the_top_too():
    given = {"infected": range(6), "estimator": "posterior", "compare": []}
    whole = hs.locate(PATH, top=21, **given)
    for row in whole.ranking[:6]:
        found = hs.locate(PATH, top=1, source=row.id, **given)
        assert found.true_source.probability == row.probability
        assert found.true_source.credible == (row.id in whole.credible_set)
    assert "ranked 6" in repr(found)
    assert whole.true_source is None


def test_earliest_ranks_the_timed_cases_in_any_pieces():
    graph = nx.Graph([("a", "b"), ("c", "d")])
    found = hs.locate(
        graph, ["d"], infected_at=dates({"a": 2, "b": 0, "c": 0}), estimator="earliest"
    )
    assert [(row.id, row.score) for row in found.ranking] == [("b", 0), ("c", 0), ("a", 2)]
    assert found.centers == ["b", "c"]
    assert warned(found, "3 of 4")
    with pytest.raises(InvalidInputError, match="needs the time of at least one case"):
        hs.locate(graph, ["a"], estimator="earliest")


def test_a_first_suspect_who_fell_ill_late_gets_a_warning_unless_incubation_explains_it():
    from_an_end = dates({node: node for node in PATH})
    (warning,) = warned(hs.locate(PATH, infected_at=from_an_end), LATER)
    assert "'10' (2024-03-11), fell ill clearly later than '0' (2024-03-01)" in warning
    for sd, count in ((1, 1), (4, 0)):
        found = hs.locate(PATH, infected_at=from_an_end, incubation={"mean": 9, "sd": sd})
        assert len(warned(found, LATER)) == count
    a_day_late = dates({node: abs(node - 10) for node in PATH} | {9: -1})
    assert not warned(hs.locate(PATH, infected_at=a_day_late), LATER)
    del from_an_end[10]
    assert not warned(hs.locate(PATH, PATH, infected_at=from_an_end), LATER)


@pytest.mark.parametrize("shift", [-365, 365])
@pytest.mark.parametrize("written", [dates, dict])
def test_a_mistyped_year_is_named_and_neither_raises_nor_hides_that_warning(shift, written):
    for source, count in ((10, 0), (0, 1)):
        days = {node: abs(node - source) for node in PATH}
        days[17] += shift
        found = hs.locate(PATH, infected_at=written(days))
        assert "'17' is far" in warned(found, FAR)[0]
        assert len(warned(found, LATER)) == count


def test_an_index_case_one_long_generation_early_is_no_typing_mistake():
    days = {0: 0} | {node: 30 + node % 2 for node in range(1, 21)}
    found = hs.locate(PATH, infected_at=dates(days))
    assert warned(found, LATER)
    assert not warned(found, FAR)
