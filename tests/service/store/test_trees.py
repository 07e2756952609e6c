"""The Cypher tree against NetworkX, and against the in-memory tree that experiments use."""

import io
import random

import networkx as nx
import numpy as np
import pytest

from cypher import query
from hideseek.network.trees import bfs_tree
from service.operations.networks import load_file
from service.schemas.networks import FileRequest
from service.store.trees import read_tree
from tests.serving import admin_driver


def networkx_tree(graph, source, depth):
    """Each node's parent, depth, subtree size and height. Nodes are integers, so order is plain."""
    hops = nx.single_source_shortest_path_length(graph, source, cutoff=depth)
    parent = {
        v: min(u for u in graph[v] if hops.get(u) == hops[v] - 1) for v in hops if v != source
    }
    size, height = dict.fromkeys(hops, 1), dict.fromkeys(hops, 0)
    for node in sorted(parent, key=hops.get, reverse=True):
        size[parent[node]] += size[node]
        height[parent[node]] = max(height[parent[node]], height[node] + 1)
    return {v: (parent.get(v), hops[v], size[v], height[v]) for v in hops}


def check(service, name, graph, source, depth):
    network = service.on_network(name, lambda snapshot: snapshot)
    tree = read_tree(
        service.database,
        network.record,
        str(source),
        depth,
        graph=network.graph,
        root=network.rank(source),
    )
    ids = [int(node) for node in network.named(tree.nodes)]
    rows = zip(ids, tree.parent, tree.depth, tree.subtree_size, tree.height, strict=True)
    found = {node: (None if up < 0 else ids[up], *rest) for node, up, *rest in rows}
    assert len(found) == len(ids)
    assert found == networkx_tree(graph, source, depth)
    twin = bfs_tree(network.graph, network.rank(source), min(depth, len(graph)))
    for field in ("nodes", "parent", "depth", "subtree_size", "height"):
        np.testing.assert_array_equal(getattr(tree, field), getattr(twin, field))


def store(service, name, graph):
    text = "\n".join(nx.generate_gml(graph))
    ids = text.replace("label", "note")  # GML ids count from 0, as these graphs' nodes do.
    load_file(service, FileRequest(name=name), io.BytesIO(ids.encode()), "graph.gml")


@pytest.mark.parametrize("seed", range(12))
def test_random_networks(service, name, seed):
    draw = random.Random(seed)
    nodes = draw.randint(5, 60)
    graph = nx.gnm_random_graph(nodes, draw.randint(nodes // 2, 3 * nodes), seed=seed)
    store(service, name, graph)
    for depth in (0, 1, 2, 3, 5, 10**12):
        check(service, name, graph, draw.randrange(nodes), depth)


@pytest.mark.parametrize("seed", range(4))
def test_dense_cores_with_tails(service, name, seed):
    """Out of a core, the walk steps from the nodes that are left, and then on as usual."""
    draw = random.Random(seed)
    graph = nx.gnp_random_graph(50, 0.8, seed=seed)
    graph.add_edges_from((node, draw.randrange(node)) for node in [*range(50, 80)] * 2)
    graph.add_edges_from([(80, 81), (79, 82)])
    labels = draw.sample(range(len(graph)), len(graph))
    shuffled = nx.empty_graph(len(graph))
    shuffled.add_edges_from((labels[u], labels[v]) for u, v in graph.edges)
    store(service, name, shuffled)
    for source in labels[0], labels[60], labels[82]:
        check(service, name, shuffled, source, draw.randint(2, 8))


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(3000), nx.cycle_graph(101), nx.complete_graph(30), nx.star_graph(500)],
    ids=["chain", "cycle", "clique", "star"],
)
def test_extreme_shapes(service, name, graph):
    store(service, name, graph)
    for source in (0, len(graph) // 3):
        check(service, name, graph, source, len(graph))


@pytest.mark.parametrize(
    ("dataset", "file", "depth"),
    [("power-grid", "power.edges", 14), ("facebook", "facebook_combined.txt", 6)],
)
@pytest.mark.usefixtures("datasets")
def test_public_networks(service, data_dir, dataset, file, depth):
    graph = nx.read_edgelist(data_dir / file, nodetype=int)
    for source in (0, 1000, 2553):
        check(service, dataset, graph, source, depth)


@pytest.mark.parametrize(
    "graph",
    [nx.complete_bipartite_graph(60, 600), nx.balanced_tree(100, 2), nx.star_graph(2000)],
    ids=["dense", "wide", "star"],
)
def test_either_way_gives_one_tree_in_little_memory(service, neo4j_address, name, graph):
    store(service, name, graph)
    version = service.on_network(name, lambda snapshot: snapshot.record["version"])
    with admin_driver(neo4j_address) as driver:
        values = {"network": name, "source": "1", "depth": 4, "version": version, "careful": False}
        runs = [
            driver.execute_query(f"PROFILE {query('bfs_tree')}", values, upward=upward)
            for upward in ([], [2], [1, 2, 3, 4])
        ]
    for run in runs:
        assert run.records == runs[0].records
        assert run.summary.profile["args"]["GlobalMemory"] < 1000 * (len(graph) + len(graph.edges))
