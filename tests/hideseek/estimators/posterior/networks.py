"""Small networks with kinds of edge or with times of contact, and the model made from them."""

from unittest import mock

import numpy as np
import pandas as pd
import pytest

import hideseek
from hideseek.estimators.posterior import answer


def kinds_of(graph):
    """Every edge is of one kind or the other, and some are of both."""
    rows = [(u, v, "home") for u, v in graph.edges if (u + v) % 3]
    return rows + [(u, v, "work") for u, v in graph.edges if (u + v) % 3 != 1]


def contacts_of(graph, each=3):
    """Contacts between the times 0 and 8, which do not overlap."""
    random = np.random.default_rng(5)
    return [
        (u, v, start, end)
        for u, v in graph.edges
        for start, end in np.sort(random.uniform(0, 8, 2 * each)).reshape(-1, 2).tolist()
    ]


def with_kinds(graph):
    return hideseek.Network(
        pd.DataFrame(kinds_of(graph), columns=["source", "target", "edge_kind"])
    )


def with_contacts(graph, rows=None):
    frame = pd.DataFrame(rows or contacts_of(graph), columns=["source", "target", "from", "until"])
    return hideseek.Network(frame, columns=("source", "target"), time="from", end="until")


def problem_of(network, infected, **given):
    class Posed(Exception):
        pass

    def stop(problem):
        raise Posed(problem)

    with mock.patch.object(answer, "solve", stop), pytest.raises(Posed) as posed:
        hideseek.locate(network, infected, estimator="posterior", **given)
    return posed.value.args[0]
