"""A pandas or Polars table is read as the same table in a file is, and keeps its own values."""

import io
import warnings
from datetime import date, datetime, timedelta

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError
from loaders import AmbiguousTableError, read_cases, read_network

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")
READERS = [pd.read_csv, pl.read_csv]


def file(text):
    return io.BytesIO(text.replace(" / ", "\n").encode())


def parts(network):
    edges = network._named.edges
    names = ("sources", "targets", "directions", "directed", "weights", "reverse_weights")
    return (
        {name: np.asarray(getattr(edges, name)).tolist() for name in names}
        | {"nodes": list(map(str, network.nodes))}
        | {"kinds": edges.kinds and edges.kinds.listed()}
    )


def told(graph, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return hs.Network(graph, **options), [str(warning.message) for warning in caught]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("case,infector,age / a,,3 / b,a,4 / c,b,5", {}),
        ("case,infector,age / 1,,3 / 2,1,4 / 3,2,5", {}),
        ("source,target,weight / 1,2,2.5 / 2,3, / 3,4,1", {}),
        ("source,target,strength / 1,2,2 / 2,3,3", {}),
        ("caller,callee,km / a,b,2 / b,c,4", {"weight": "km", "weight_means": "length"}),
        ("id,contacts / a,b;c / b, / c,d", {}),
        ("h1,m1,h2,m2 / A,1,A,2 / A,2,B,1", {"columns": "h1+m1,h2+m2"}),
        ("u,v,ward / a,b,X / b,c,Y / c,d,X", {"where": "ward=X"}),
        ("source,target / ann,José / Jose,cy", {"merge_ids": True}),
        ("source,target / a,b / nobody,c", {"missing": "nobody"}),
        ("a,b,c / 0,1,0 / 1,0,2 / 0,2,0", {}),
        ("id,home,class / 1,A,0 / 2,A,1 / 3,B,1 / 4,,", {"groups": "home,class", "missing": 0}),
    ],
)  # fmt: skip
def test_a_frame_gives_the_network_and_the_warnings_of_its_file(read, text, options):
    table = read_network(file(text), **options)
    network, said = told(read(file(text)), **options)
    assert parts(network) == parts(hs.Network(table))
    assert [text[:20] for text in said] == [text[:20] for text in table.warnings]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize(
    "text",
    [
        "person_id,household_id / 1,2 / 2,3 / 3,1 / 4,1",
        "home,member1,member2,member3 / X,a,b, / Y,c,d,b",
        "guest,party,wedding / a,1,0 / b,0,1 / c,1,1",
    ],
)
def test_a_frame_in_doubt_is_refused_with_choices_that_read_it(read, text):
    with pytest.raises(AmbiguousTableError) as caught:
        hs.Network(read(file(text)))
    for choice in caught.value.choices:
        expected = hs.Network(read_network(file(text), **choice))
        assert parts(hs.Network(read(file(text)), **choice)) == parts(expected)


def test_the_index_counts_as_columns_unless_it_numbers_the_rows():
    cases = pd.DataFrame({"case": [1, 2, 3], "infector": [None, 1, 2], "age": [30, 4, 5]})
    network = hs.Network(cases.set_index("case"))
    assert [(node, type(node)) for node in network.nodes] == [(1, int), (2, int), (3, int)]
    assert parts(network) == parts(hs.Network(cases)) == parts(hs.Network(cases[::-1]))
    counts = pd.DataFrame({"a": [*"xyx"], "b": [*"yzy"]}).value_counts().to_frame("weight")
    assert parts(hs.Network(counts))["weights"] == [2, 1]


@pytest.mark.parametrize("people", [[*"abca"], [1, 2, 3, 1]])
@pytest.mark.parametrize("events", [[*"xyxy"], [7, 8, 7, 8]])
def test_a_crosstab_is_a_matrix(people, events):
    table = pd.crosstab(np.array(people), np.array(events))
    with pytest.raises(InvalidInputError, match="two-mode"):
        hs.Network(table)
    network = hs.Network(table, format="two-mode")
    assert (set(network.nodes), network.edge_count) == ({*people, *events}, 4)


@pytest.mark.parametrize(
    "text", [",1,2,3 / 1,0,1,0 / 2,1,0,1 / 3,0,1,0", ",1,2,3 / 2,1,0,1 / 1,0,1,0 / 3,0,1,0"]
)
def test_an_adjacency_table_has_the_nodes_of_its_index(text):
    network = hs.Network(pd.read_csv(file(text), index_col=0))
    assert (network.nodes, network.edge_count) == ([1, 2, 3], 2)
    assert hs.jordan_centers(network, [1, 3]) == [2]


def test_numbers_and_their_texts_are_lookalikes():
    table = pd.DataFrame({"source": [1, 2, 3], "target": ["2", "3", "4"]})
    with pytest.warns(HideseekWarning, match="such as 2 and '2'. Set `merge_ids`"):
        assert hs.Network(table).node_count == 6
    assert hs.Network(table, merge_ids=True).nodes == [1, 2, 3, "4"]


@pytest.mark.parametrize(
    "nodes",
    [
        [1.0, 2.0, 10.0, 0.5, 1e300],
        [(0, 0), (0, 1), (1, 0), ("a", "b")],
        ["a\nb", "a b", " a", "a", 'q"r', "'=x", "#1", "NA", "z\\", 'z\\"', "\0", "x" * 2000],
        [date(2024, 1, day) for day in (1, 2, 3)],
        [object(), object(), frozenset("a"), b"x", 10**30, "1", 1],
    ],
    ids=["floats", "tuples", "texts", "dates", "others"],
)
def test_a_frames_values_come_back_as_they_are(nodes):
    graph = nx.path_graph(nodes)
    table = pd.DataFrame(list(graph.edges), columns=["source", "target"], dtype=object)
    assert hs.bfs_tree(table, nodes[0]).to_frame()["id"].tolist() == nodes
    if object not in map(type, nodes):
        assert hs.Network(table).nodes == hs.Network(graph).nodes


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_lists_in_cells_are_neighbours(make):
    network = hs.Network(make({"id": [1, 2, 3], "contacts": [[2, 3], [], [4]]}))
    assert (network.nodes, network.edge_count) == ([1, 2, 3, 4], 3)


def test_a_label_comes_before_a_columns_number():
    table = pd.DataFrame([[5, 0, 1], [6, 1, 2], [7, 2, 3], [1, 3, 4]])
    network = hs.Network(table, columns=(1, 2), weight=0)
    assert (network.nodes, parts(network)["weights"]) == ([0, 1, 2, 3, 4], [5, 6, 7, 1])
    assert parts(hs.Network(table, columns="2,3", weight="1")) == parts(network)


def test_one_missing_weight_leaves_the_others():
    table = pd.DataFrame({"source": [1, 2], "target": [2, 3], "weight": [2, pd.NA]})
    assert parts(hs.Network(table))["weights"] == [2, 1]


@pytest.mark.parametrize("read", READERS)
def test_a_frame_of_cases_is_read_as_its_file(read):
    text = "id,onset,result / 1,2024-03-01, / 1,,Positive / 2,,negative / 3,2024-03-04,positive"
    assert read_cases(read(file(text))) == read_cases(file(text))
    with pytest.raises(AmbiguousTableError, match=r'"postive" \(first on row 2\)'):
        read_cases(read(file("id,result / a,negative / b,positive / c,postive")))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("length", ["end", "duration"])
def test_a_frame_keeps_its_contacts_times(make, length):
    starts = [datetime(2000, 1, 2, 6), datetime(2000, 1, 3), datetime(2000, 1, 4, 12)]
    spans = [timedelta(hours=hours) for hours in (6, 12, 3)]
    ends = [start + span for start, span in zip(starts, spans, strict=True)]
    columns = {"a": [1, 2, 1], "b": [2, 3, 2], "at": starts}
    table = make(columns | {"x": ends if length == "end" else spans})
    network = hs.Network(table, time="at", **{length: "x"})
    times = network._named.edges.contacts.times
    assert (network.nodes, times.dated) == ([1, 2, 3], True)
    assert (times.starts.tolist(), times.ends.tolist()) == ([1.25, 3.5, 2], [1.5, 3.625, 2.5])


def test_a_contact_that_ends_before_it_begins_is_refused_with_its_row():
    table = pd.DataFrame({"a": [1, 2], "b": [2, 3], "t0": [0, 5], "t1": [1, 4]})
    with pytest.raises(InvalidInputError, match=r"[Rr]ow 1 .*ends before it begins"):
        hs.Network(table, time="t0", end="t1")


def test_a_frames_timedeltas_and_periods_are_times():
    def times(column):
        return list(read_cases(pd.DataFrame({"id": [1, 2], "onset": column})).infected_at.values())

    assert times(pd.to_timedelta([1, 36], unit="h")) == [1 / 24, 1.5]
    weeks = pd.period_range("2024-01-01", periods=2, freq="W")
    assert list(map(str, times(weeks))) == ["2024-W01", "2024-W02"]
