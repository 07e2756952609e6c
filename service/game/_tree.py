"""Breadth-first trees, as parallel arrays in which a parent comes before its children."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from service.game._arguments import source_node, whole_number
from service.game._graph import Graph, Nodes
from service.game._jit import kernel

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
    return Tree(*_grow(graph.indptr, graph.indices, distance, int(distance.max())))


def level(tree: Tree, depth: int) -> range:
    """The positions of the nodes at `depth`."""
    if depth > tree.depth[-1]:
        return range(0)
    start, stop = np.searchsorted(tree.depth, np.array([depth, depth + 1], np.int32))
    return range(start, stop)


@kernel
def _grow(
    indptr: NDArray[np.int64], indices: Nodes, distance: Nodes, deepest: int
) -> tuple[Nodes, Nodes, Nodes, Nodes, Nodes]:
    free = np.zeros(deepest + 2, np.int32)  # A counting sort: the next position in each level.
    for hops in distance:
        if hops >= 0:
            free[hops + 1] += 1
    for hops in range(deepest + 1):
        free[hops + 1] += free[hops]
    count = free[deepest + 1]
    nodes, parent = np.zeros(count, np.int32), np.zeros(count, np.int32)
    depth, height = np.zeros(count, np.int32), np.zeros(count, np.int32)
    size, position = np.zeros(count, np.int32), np.zeros(len(distance), np.int32)
    for node in range(len(distance)):
        hops = distance[node]
        if hops >= 0:
            at = free[hops]
            free[hops] += 1
            nodes[at], depth[at], size[at], position[node] = node, hops, 1, at
    parent[0] = -1
    for at in range(count - 1, 0, -1):
        edge = indptr[nodes[at]]
        while distance[indices[edge]] != depth[at] - 1:
            edge += 1
        above = position[indices[edge]]
        parent[at] = above
        size[above] += size[at]
        height[above] = max(height[above], height[at] + 1)
    return nodes, parent, depth, size, height


@kernel
def depths_and_forks(parent: Nodes, end: int) -> tuple[Nodes, Nodes]:
    """Each node's depth, and the depth at which it leaves the path from the root to `end`.

    The two are equal on that path alone.
    """
    depth, fork = np.zeros(len(parent), np.int32), np.zeros(len(parent), np.int32)
    while end > 0:
        fork[end] = 1
        end = parent[end]
    for at in range(1, len(parent)):
        depth[at] = depth[parent[at]] + 1
        fork[at] += fork[parent[at]]
    return depth, fork


def tree_distances(parent: Nodes, start: int) -> Nodes:
    """Hops along the tree from position `start` to every position."""
    depth, fork = depths_and_forks(parent, start)
    distances: Nodes = depth + depth[start] - 2 * fork
    return distances
