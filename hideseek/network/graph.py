"""A simple undirected network as a sparse matrix. A node is its rank in the node order."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hideseek.runtime import kernel

Nodes = NDArray[np.int32]
Floats = NDArray[np.float64]

UNREACHED = -1


@dataclass(frozen=True, eq=False)
class Graph:
    """The neighbours of `v` are `indices[indptr[v]:indptr[v + 1]]`, in ascending order."""

    indptr: NDArray[np.int64]
    indices: Nodes

    @classmethod
    def from_edges(cls, node_count: int, sources: ArrayLike, targets: ArrayLike) -> Self:
        """Build from edges that are each listed once, without self-loops."""
        u, v = np.asarray(sources, np.int64), np.asarray(targets, np.int64)
        arcs = np.concatenate([u << 32 | v, v << 32 | u])
        arcs.sort()
        starts = np.arange(node_count + 1, dtype=np.int64) << 32
        return cls(np.searchsorted(arcs, starts).astype(np.int64), arcs.astype(np.int32))

    @property
    def node_count(self) -> int:
        return len(self.indptr) - 1

    @property
    def edge_count(self) -> int:
        return len(self.indices) // 2

    def pieces(self) -> Nodes:
        """For each node, a number that it shares with all nodes that a path joins it to."""
        from scipy import sparse
        from scipy.sparse import csgraph

        shape, links = (self.node_count, self.node_count), np.ones(len(self.indices), bool)
        matrix = sparse.csr_array((links, self.indices, self.indptr), shape)
        return csgraph.connected_components(matrix, directed=False)[1]

    def distances(self, sources: ArrayLike, limit: int | None = None) -> Nodes:
        """Hops from the nearest of `sources` to each node; -1 past `limit` or with no path."""
        starts = np.array(sources, np.int32, ndmin=1)
        hops = self.node_count if limit is None else int(min(limit, self.node_count))
        distance = np.full(self.node_count, UNREACHED, np.int32)
        _distances(self.indptr, self.indices, starts, hops, distance, np.empty_like(distance))
        return distance


@kernel
def _distances(
    indptr: NDArray[np.int64],
    indices: Nodes,
    sources: Nodes,
    limit: int,
    distance: Nodes,
    queue: Nodes,
) -> None:
    head = tail = 0
    for source in sources:
        if distance[source] == UNREACHED:
            distance[source] = 0
            queue[tail] = source
            tail += 1
    while head < tail and distance[queue[head]] < limit:
        node = queue[head]
        head += 1
        for edge in range(indptr[node], indptr[node + 1]):
            neighbour = indices[edge]
            if distance[neighbour] == UNREACHED:
                distance[neighbour] = distance[node] + 1
                queue[tail] = neighbour
                tail += 1
