"""Breadth-first trees, as parallel arrays in which a parent comes before its children."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hideseek.network.checks import source_node, whole_number
from hideseek.network.graph import UNREACHED, Graph, Nodes
from hideseek.runtime import kernel

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Tree:
    """A rooted tree, as int32 arrays sorted by depth and then by rank.

    `nodes` holds ranks. `parent` is a position in these arrays, and -1 for the root at position 0.
    `subtree_size` counts the node itself, and `height` is the hops down to its deepest leaf.
    """

    nodes: Nodes
    parent: Nodes
    depth: Nodes
    subtree_size: Nodes
    height: Nodes


def bfs_tree(graph: Graph, source: int, depth: int) -> Tree:
    """The breadth-first tree of the nodes within `depth` hops of `source`, in linear time.

    A node's parent is its neighbour of least rank that is one hop nearer the source.
    """
    distance = graph.distances(source_node(graph, source), whole_number("depth", depth))
    nodes = np.flatnonzero(distance != UNREACHED).astype(np.int32)
    # NumPy sorts 16-bit numbers by their digits, in linear time.
    keys = distance[nodes].astype(np.min_scalar_type(distance.max()))
    nodes = nodes[np.argsort(keys, kind="stable")]
    position = np.empty(graph.node_count, np.int32)
    position[nodes] = np.arange(len(nodes), dtype=np.int32)
    parent, size, height = np.full_like(nodes, -1), np.ones_like(nodes), np.zeros_like(nodes)
    _link(graph.indptr, graph.indices, distance, nodes, position, parent, size, height)
    return Tree(nodes, parent, distance[nodes], size, height)


def level(tree: Tree, depth: int) -> range:
    """The positions of the nodes at `depth`."""
    if depth > tree.depth[-1]:
        return range(0)
    start, stop = np.searchsorted(tree.depth, np.array([depth, depth + 1], np.int32))
    return range(start, stop)


@kernel
def _link(
    indptr: NDArray[np.int64],
    indices: Nodes,
    distance: Nodes,
    nodes: Nodes,
    position: Nodes,
    parent: Nodes,
    size: Nodes,
    height: Nodes,
) -> None:
    for at in range(len(nodes) - 1, 0, -1):
        edge = indptr[nodes[at]]
        while distance[indices[edge]] != distance[nodes[at]] - 1:
            edge += 1
        above = position[indices[edge]]
        parent[at] = above
        size[above] += size[at]
        if height[above] <= height[at]:
            height[above] = height[at] + 1


def depths_and_forks(parent: Nodes, end: int) -> tuple[Nodes, Nodes]:
    """Each node's depth, and the depth at which it leaves the path from the root to `end`.

    The two are equal on that path alone.
    """
    depth, fork = np.zeros((2, len(parent)), np.int32)
    _trace(parent, int(end), depth, fork)
    return depth, fork


@kernel
def _trace(parent: Nodes, end: int, depth: Nodes, fork: Nodes) -> None:
    while end > 0:
        fork[end] = 1
        end = parent[end]
    for at in range(1, len(parent)):
        depth[at] = depth[parent[at]] + 1
        fork[at] += fork[parent[at]]


def tree_distances(parent: Nodes, start: int) -> Nodes:
    """Hops along the tree from position `start` to every position."""
    depth, fork = depths_and_forks(parent, start)
    distances: Nodes = depth + depth[start] - 2 * fork
    return distances
