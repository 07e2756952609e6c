"""Every kind of input gives the same network, with the caller's own nodes."""

import io
import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError
from loaders import read_network

ARCS = [(3, 1, 2.0), (1, 0, 0.5), (0, 1, 4.0), (2, 3, 1.0), (2, 3, 2.0), (2, 2, 9.0)]
COLUMNS = dict(zip(["source", "target", "weight"], map(list, zip(*ARCS, strict=True)), strict=True))
MATRIX = [[0, 4, 0, 0], [0.5, 0, 0, 0], [0, 0, 9, 3], [0, 2, 0, 0]]


def multigraph():
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from(ARCS)
    return graph


def strengths(network, directed=True):
    named = network._named
    found, graph = named.strengths(directed, True), named.graph
    matrix = sparse.csr_array((found.outgoing, graph.indices, graph.indptr)).toarray()
    assert (sparse.csr_array((found.incoming, graph.indices, graph.indptr)) == matrix.T).all()
    return matrix


@pytest.mark.parametrize(
    "graph",
    [
        multigraph(),
        igraph.Graph([arc[:2] for arc in ARCS], True, edge_attrs={"weight": COLUMNS["weight"]}),
        sparse.csr_array(MATRIX),
        sparse.coo_matrix((COLUMNS["weight"], (COLUMNS["source"], COLUMNS["target"]))),
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS)[["weight", "target", "source"]].assign(day=1),
        pd.DataFrame(MATRIX),
        pl.DataFrame(COLUMNS).rename({"source": "a", "target": "b", "weight": "Value"}),
        ARCS,
        list(multigraph().edges(data=True)),
    ],
    ids=lambda graph: type(graph).__name__,
)
def test_every_input_keeps_direction_and_weights(graph):
    network = hs.Network(graph)
    assert repr(network) == "<Network: 4 nodes, 3 edges, directed, weighted>"
    assert [(node, type(node)) for node in network.nodes] == [(v, int) for v in range(4)]
    expected = np.array(MATRIX) * (1 - np.eye(4))
    assert (strengths(network) == expected).all()
    assert (strengths(network, directed=False) == expected + expected.T).all()


@pytest.mark.parametrize(
    "convert",
    [
        nx.Graph,
        nx.MultiGraph,
        nx.DiGraph,
        igraph.Graph.from_networkx,
        nx.to_scipy_sparse_array,
        nx.to_pandas_edgelist,
        lambda graph: graph.edges,
        lambda graph: nx.MultiGraph(graph).edges,
        lambda graph: iter(graph.edges),
        lambda graph: np.array(graph.edges),
    ],
)
@pytest.mark.filterwarnings("error")
def test_every_plain_input_gives_one_plan_and_no_warning(convert):
    graph = nx.connected_watts_strogatz_graph(60, 4, 0.2, seed=1)
    assert hs.plan(convert(graph), 7, 1, 4) == hs.plan(graph, 7, 1, 4)


def test_nodes_of_any_hashable_come_back_as_they_are():
    nodes = [(0, 1), "1", 1, 2.5, frozenset("a"), object(), -3, b"x", object(), False]
    graph = nx.path_graph(nodes)
    assert hs.bfs_tree(graph, (0, 1)).to_frame()["id"].tolist() == nodes
    plan = hs.plan(graph, (0, 1), 0, 20)
    assert all(found is node for found, node in zip(plan.infected, nodes, strict=True))
    assert hs.locate(graph, ["1"]).centers == ["1"]
    assert hs.locate(graph, [1]).centers == [1]
    assert hs.jordan_centers(graph, [nodes[5], False]) == [b"x"]


def test_igraph_names_and_labels():
    graph = igraph.Graph.TupleList([("b", "a"), ("a", "c")])
    graph.vs["label"] = ["Bo", "Ann", None]
    found = hs.locate(graph, ["Bo", "c"])
    assert (found.centers, found.labels) == (["a"], {"a": "Ann", "b": "Bo"})


def test_igraph_keeps_the_ids_of_networkx_and_of_files(tmp_path):
    graph, path = nx.path_graph(["c", "a", "b"]), str(tmp_path / "graph")
    assert hs.jordan_centers(igraph.Graph.from_networkx(graph), ["c", "b"]) == ["a"]
    nx.write_graphml(graph, path)
    assert hs.jordan_centers(igraph.Graph.Read_GraphML(path), ["c", "b"]) == ["a"]
    (tmp_path / "graph").write_text(
        "graph [ node [ id 5 ] node [ id 9 ] edge [ source 5 target 9 ] ]"
    )
    assert hs.Network(igraph.Graph.Read_GML(path)).nodes == [5, 9]
    igraph.Graph([(0, 1)]).write_graphml(path)
    assert hs.Network(igraph.Graph.Read_GraphML(path)).nodes == [0, 1]


@pytest.mark.parametrize("gap", [np.nan, pd.NA, pd.NaT])
def test_a_gap_that_has_become_a_node_is_warned_of(gap):
    table = pd.DataFrame({"source": [gap, gap, "a"], "target": ["a", "b", "c"]})
    with pytest.warns(HideseekWarning, match="(nan|<NA>|NaT) is a node"):
        hs.Network(nx.from_pandas_edgelist(table))


def test_numbers_beside_their_texts_are_warned_of():
    with pytest.warns(HideseekWarning, match="differ only in their type, such as 2 and '2'"):
        assert hs.Network([(1, "2"), (2, "3")]).node_count == 4


def test_a_missing_weight_counts_as_one():
    with pytest.warns(HideseekWarning, match="count as 1"):
        assert strengths(hs.Network([(0, 1, 2), (1, 2, pd.NA)])).sum() == 3


def test_a_file_has_text_ids_and_takes_numbers_for_them():
    table = read_network(io.BytesIO(b"10 9\n9 8\n"))
    assert hs.plan(table, 10, 0, 2).infected == ["10", "9", "8"]
    with pytest.raises(InvalidInputError, match="read_network"):
        hs.Network(table, weight="w")


@pytest.mark.parametrize("seed", range(5))
def test_nodes_are_ordered_as_a_files_ids_are(seed):
    odd = ["-0", "007", "+1", "1.0", "B", "a", "é", "\uff5e", "\U0001f600", "1e3", "-"]
    numbers = [-(10**25), -12, -3, 0, 9, 10, 10**25]
    ids = np.random.default_rng(seed).permutation([*odd, *map(str, numbers)]).tolist()
    file = json.dumps({"nodes": [{"id": node} for node in ids], "edges": []})
    nodes = hs.Network(nx.empty_graph(ids)).nodes
    assert nodes == read_network(io.BytesIO(file.encode())).ids
    assert nodes[:7] == list(map(str, numbers))


def test_options_name_the_ends_the_weights_and_the_direction():
    table = pd.DataFrame({"day": [1, 2], "a": ["x", "y"], "b": ["y", "z"], "km": [2, 4]})
    with pytest.raises(InvalidInputError, match="`columns` is for a pandas or Polars table"):
        hs.Network(multigraph(), columns=("b", "a"))
    how = {"columns": ("b", "a"), "weight": "km", "weight_means": "length"}
    assert strengths(hs.Network(table, **how)).tolist() == [[0, 0, 0], [0.5, 0, 0], [0, 0.25, 0]]
    assert not hs.Network(table, **how).directed
    assert hs.Network(table, directed=True, **how).directed
    assert not hs.Network(multigraph(), directed=False).directed


@pytest.mark.parametrize("weight", [-1, "heavy", np.inf, [1, 2]])
def test_weights_that_cannot_be_strengths_are_dropped_with_a_warning(weight):
    with pytest.warns(HideseekWarning, match="Dropped the weights"):
        assert not hs.Network([(0, 1, 2), (1, 2, weight)]).weighted


@pytest.mark.parametrize(
    ("graph", "cause"),
    [
        ("friends.csv", "read_network"),
        (7, "not a network"),
        ({0: [1]}, "not a network"),
        ([], "no nodes"),
        (["ab", "bc"], "Edge 0"),
        ([(0, 1), (1, 2, 3, 4)], "Edge 1"),
        ([([0], 1)], "hashable"),
        (np.eye(3), "square array"),
        (sparse.csr_array(np.ones((2, 3))), "square"),
        (pd.DataFrame([[0, 1], [1, 2]]), "matrix or a list"),
        (pd.DataFrame({"source": [1, 2], "target": [2, None]}), "Row 1 has no id"),
        (pl.DataFrame({"source": ["a", None], "target": ["b", "c"]}), "Row 1 has no id"),
        (igraph.Graph(2, [(0, 1)], vertex_attrs={"name": ["a", "a"]}), "share a `name`"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_network_is_refused(graph, cause):
    with pytest.raises(InvalidInputError, match=cause):
        hs.Network(graph)
