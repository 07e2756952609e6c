"""The nodes that are weighed as monitors, and their distances to every node."""

from collections.abc import Iterator
from copy import copy
from itertools import cycle
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Graph, Mask, Nodes, hops_between
from hideseek.runtime import check_deadline, claim_memory

Hops = NDArray[np.unsignedinteger[Any]]

MOST_DISTANCES = 64_000_000  # Enough for every node of a network of 8,000.
_FEWEST = 24


class Candidates:
    """`rows[i]` has the hops from `nodes[i]` to each node, and `far` where there is no path.

    All `allowed` nodes are candidates if their rows fit. If not, they are a sample, and a new
    one takes the place of each that is chosen.
    """

    def __init__(self, graph: Graph, allowed: Mask, random: np.random.Generator) -> None:
        self.graph, self.pieces = graph, graph.pieces()
        self.piece_sizes = np.bincount(self.pieces)
        self._everyone = np.arange(graph.node_count, dtype=np.int32)
        firsts = np.unique(self.pieces, return_index=True)[1]
        self.far = 2 * int(graph.distances(firsts).max()) + 1
        """More hops than any path has."""
        count = min(int(allowed.sum()), max(_FEWEST, MOST_DISTANCES // graph.node_count))
        self.is_sample = count < allowed.sum()
        kind = np.min_scalar_type(self.far)
        claim_memory((count * kind.itemsize + 250) * graph.node_count, "placing monitors")
        self.nodes: Nodes = np.empty(count, np.int32)
        self.rows: Hops = np.empty((count, graph.node_count), kind)
        self._coming = (
            self._sample(allowed.copy(), random)
            if self.is_sample
            else ((node, self.hops_from(node)) for node in np.flatnonzero(allowed).tolist())
        )
        for place in range(count):
            self.renew(place)

    def hops_from(self, node: int) -> Hops:
        check_deadline()
        hops = hops_between(self.graph, node, self._everyone, self.far - 1)
        return hops.astype(self.rows.dtype)

    def renew(self, place: int) -> bool:
        """Put a new candidate in `place`, if there is one left."""
        if (coming := next(self._coming, None)) is not None:
            self.nodes[place], self.rows[place] = coming
        return coming is not None

    def only(self, places: list[int]) -> Self:
        some = copy(self)
        some.nodes, some.rows = self.nodes[places], self.rows[places]
        return some

    def _sample(self, left: Mask, random: np.random.Generator) -> Iterator[tuple[int, Hops]]:
        """Well-linked nodes are near many, and remote ones split many. Others are drawn evenly."""
        shuffled = random.permutation(self.graph.node_count)
        by_degree = shuffled[np.argsort(-np.diff(self.graph.indptr)[shuffled], kind="stable")]
        drawn, linked = ((node for node in order if left[node]) for order in (shuffled, by_degree))
        nearest = np.full(self.graph.node_count, self.far, self.rows.dtype)
        latest = nearest
        for way in cycle(("linked", "opposite", "drawn", "remote", "drawn")):
            if not left.any():
                return
            if way in ("linked", "drawn"):
                node = int(next(linked if way == "linked" else drawn))
            else:
                hops = latest if way == "opposite" else nearest
                node = int((left * (1 + hops * (hops < self.far))).argmax())
            left[node], latest = False, self.hops_from(node)
            nearest = np.minimum(nearest, latest)
            yield node, latest
