"""BFS trees, from Cypher."""

from itertools import chain

import numpy as np
from neo4j.exceptions import ClientError
from numpy.typing import NDArray

from hideseek.network import Graph, Nodes, Tree, bfs_tree
from hideseek.runtime import claim_memory
from service.store.connections import Row
from service.store.database import Database
from service.store.failures import code_of
from service.store.records import edited, require_version

_BYTES_PER_NODE = 150
_EDGES_PER_NODE = 3  # Finding the nodes that are left costs as much as scanning so many edges.


def read_tree(
    database: Database, network: Row, source: str, depth: int, *, graph: Graph, root: int
) -> Tree:
    """The BFS tree of the node with id `source` and rank `root`, cut at `depth` hops.

    The rest of a plan is computed on `graph`, the network as it was read. So the tree is refused
    unless it is also the tree of `graph`, and each of its nodes has the degree that it has there.
    """
    twin = bfs_tree(graph, root, min(depth, graph.node_count))
    degrees = graph.indptr[twin.nodes + 1] - graph.indptr[twin.nodes]
    claim_memory(_BYTES_PER_NODE * len(twin.nodes), "reading this tree")
    walk = {"version": network["version"], "source": source, "depth": int(twin.depth[-1])}
    walk["upward"] = _upward_hops(graph, twin, degrees)

    def read(careful: bool) -> Tree | None:
        try:
            row = database.ask("bfs_tree", network=network["name"], careful=careful, **walk)
        except ClientError as error:
            if code_of(error).endswith(("TypeError", "ArithmeticError", "ArgumentError")):
                return None  # A rank is no longer a rank.
            raise
        require_version(row, network)
        tree = _tree(row, twin.height)
        if tree is None or not np.array_equal(_flat(row["degrees"]), degrees):
            return None
        return tree if all(map(np.array_equal, vars(tree).values(), vars(twin).values())) else None

    # Once more before refusing: a plan's commit rewires the chain that holds a node's edges, and
    # someone may have linked their own nodes to ours.
    tree = read(careful=False) or read(careful=True)
    if tree is None:
        raise edited(network["name"])
    return tree


def _upward_hops(graph: Graph, tree: Tree, degrees: NDArray[np.int64]) -> list[int]:
    """The hops at which the nodes that are left have fewer edges to scan than the last level."""
    ends = np.bincount(tree.depth, degrees)[:-1]
    left = len(graph.indices) - ends.cumsum() + _EDGES_PER_NODE * graph.node_count
    return [int(level) + 1 for level in np.flatnonzero(left < ends)]


def _tree(row: Row, heights: Nodes) -> Tree | None:
    try:
        nodes, parent = _flat(row["nodes"]), _flat(row["parents"])
        sizes = _flat(row["subtree_sizes"][::-1])
    except (TypeError, ValueError, OverflowError):
        return None
    widths = [len(level) for level in row["nodes"]]
    depths = np.repeat(np.arange(len(widths), dtype=np.int32), widths)
    by_rank = np.argsort(nodes)
    parent[1:] = by_rank.take(np.searchsorted(nodes, parent[1:], sorter=by_rank), mode="clip")
    return Tree(nodes, parent, depths, sizes, heights)


def _flat(levels: list[list[int]]) -> Nodes:
    return np.fromiter(chain.from_iterable(levels), np.int32)
