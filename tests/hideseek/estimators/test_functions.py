"""A user's function as the estimator of `locate`."""

from functools import partial

import networkx as nx
import pandas as pd
import pytest

import hideseek as hs
from hideseek.errors import UserFunctionError

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

GRID = nx.grid_2d_graph(5, 5)
CASES = [(0, 0), (1, 1), (2, 2)]


def degree(graph, evidence, sign=1):
    return {node: sign * graph.degree[node] for node in evidence["infected"]}


def test_a_function_gets_the_callers_graph_and_the_evidence_as_simulate_gives_it():
    outbreak = hs.simulate(GRID, (2, 2), model="sir", max_infected=9, timing_rate=0.6, seed=3)
    calls = []

    def spy(graph, evidence):
        calls.append((graph, evidence))
        return pd.Series({"(2, 2)": 1.0, "(0, 0)": float("-inf")})

    found = hs.locate(GRID, **outbreak.evidence, estimator=spy, source=(0, 0), compare=[spy])
    assert calls == [(GRID, outbreak.evidence)]
    assert (found.estimator, found.centers, len(found.ranking)) == ("spy", [(2, 2)], 1)
    assert (found.true_source.rank, found.estimates[0].hop_error) == (None, 4)
    assert not [warning for warning in found.warnings if "does not use" in warning]
    assert hs.Location.model_validate_json(found.model_dump_json()) == found


def test_functions_are_compared_beside_the_built_in_estimators_under_distinct_names():
    def jordan(graph, evidence):
        return {(4, 4): 1}

    compare = ["jordan", jordan, degree, partial(degree, sign=-1)]
    found = hs.locate(GRID, CASES, source=(0, 0), compare=compare)
    assert [(each.estimator, each.hop_error) for each in found.estimates] == [
        ("jordan", 2),
        ("jordan (2)", 8),
        ("degree", 3),
        ("degree (2)", 0),
    ]


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        (None, "returned None"),
        ([(0, 0)], "returned a list"),
        ({}, "no nodes"),
        ({"ghost": 1}, "no node 'ghost'"),
        ({(0, 0): float("nan")}, "no number"),
        ({(0, 0): "high"}, "no number"),
        ({(0, 0): float("inf")}, "infinite"),
        ({(0, 0): float("-inf")}, "no node a finite score"),
        ({(0, 0): 1, "(0, 0)": 2}, "twice"),
    ],
    ids=str,
)
def test_nonsense_is_refused_by_name_in_a_comparison_too(returned, cause):
    def mine(graph, evidence):
        return returned

    for given in ({"estimator": mine}, {"compare": [mine], "source": (0, 0)}):
        with pytest.raises(UserFunctionError, match=f"The estimator `mine` .*{cause}"):
            hs.locate(GRID, CASES, **given)


def test_what_a_function_raises_is_the_cause():
    with pytest.raises(UserFunctionError, match="raised ZeroDivisionError") as caught:
        hs.locate(GRID, CASES, estimator=lambda graph, evidence: 1 / 0)
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
