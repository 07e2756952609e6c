"""Direction and weights: how strongly each edge passes an infection on, in each direction."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from hideseek.network.entries import entry_pairs
from hideseek.network.graph import Floats, Graph, Nodes
from hideseek.runtime import check_deadline

if TYPE_CHECKING:
    from scipy.sparse import csr_array


@dataclass(frozen=True, eq=False)
class Strengths:
    """Two numbers for each entry `e` of `graph.indices`, which joins a node to `indices[e]`.

    `outgoing[e]` is the strength from the node to that neighbour, and `incoming[e]` the strength
    back. 0 means that nothing passes that way. An edge's length is the inverse of its strength.
    """

    graph: Graph
    outgoing: Floats
    incoming: Floats

    @classmethod
    def from_pairs(cls, graph: Graph, upward: Floats, downward: Floats) -> Self:
        """From each edge's strength towards its higher rank and back. Edges are sorted pairs."""
        pair, rising = entry_pairs(graph)
        up, down = upward[pair], downward[pair]
        return cls(graph, np.where(rising, up, down), np.where(rising, down, up))

    def inside(self, subgraph: Graph, nodes: Nodes) -> Self:
        """The strengths of `subgraph`, which is `induced(graph, nodes)`."""
        member = np.zeros(self.graph.node_count, bool)
        member[nodes] = True
        kept = np.repeat(member, np.diff(self.graph.indptr)) & member[self.graph.indices]
        return type(self)(subgraph, self.outgoing[kept], self.incoming[kept])

    def lengths_from(self, node: int) -> Floats:
        """The length of the shortest path from `node` to each node; infinite without one."""
        return _shortest(self._forward, node)

    def lengths_to(self, node: int) -> Floats:
        """The length of the shortest path from each node to `node`."""
        return _shortest(self._backward, node)

    @cached_property
    def _forward(self) -> "csr_array[np.float64]":
        return self._lengths(self.outgoing)

    @cached_property
    def _backward(self) -> "csr_array[np.float64]":
        return self._lengths(self.incoming)

    def _lengths(self, strengths: Floats) -> "csr_array[np.float64]":
        from scipy import sparse

        graph = self.graph
        shape = (graph.node_count, graph.node_count)
        matrix = sparse.csr_array((strengths, graph.indices, graph.indptr), shape, copy=True)
        matrix.eliminate_zeros()
        ends = (matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32))
        return sparse.csr_array((1 / np.maximum(matrix.data, 1e-290), *ends), shape)


def _shortest(lengths: "csr_array[np.float64]", node: int) -> Floats:
    from scipy.sparse import csgraph

    check_deadline()
    return csgraph.dijkstra(lengths, indices=[node], min_only=True)
