"""The crowds of one piece of a network and their hubs, kept in memory with the network."""

import threading
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from hideseek.network import LANES, UNREACHED, Graph, Nodes, induced, jordan_centers, sweep
from hideseek.strategies.partitions.cutting import partition

KEPT_PARTITIONS = 8  # For each network. Each takes twelve bytes a node.

_partitions: WeakKeyDictionary[Graph, dict[tuple[int, int, bool], "Crowds"]] = WeakKeyDictionary()
_keeping = threading.Lock()


class Hub(NamedTuple):
    node: int
    longest_stem: int
    """The hops to it from the crowd's farthest member."""


class Crowds:
    """Crowds of `size` nodes, numbered from 0. The last also takes those who are left over."""

    def __init__(self, piece: Nodes, numbers: Nodes, size: int) -> None:
        self.count, self._size = len(piece) // size, size
        self._piece, self._numbers = piece, numbers
        self._members = piece[np.argsort(numbers, kind="stable")]
        self._hubs: dict[int, Hub] = {}

    def number_of(self, node: int) -> int:
        return int(self._numbers[np.searchsorted(self._piece, node)])

    def members(self, number: int) -> Nodes:
        """In ascending order."""
        end = None if number == self.count - 1 else (number + 1) * self._size
        return self._members[number * self._size : end]

    def greatest(self, values: Nodes) -> Nodes:
        """For each crowd, the greatest of its members' `values`, which are given by rank."""
        return np.maximum.reduceat(values[self._members], np.arange(self.count) * self._size)

    def hub(self, graph: Graph, number: int) -> Hub:
        if number not in self._hubs:
            self._hubs[number] = _choose_hub(graph, self.members(number))
        return self._hubs[number]


def crowds_around(graph: Graph, node: int, size: int, *, tight: bool) -> Crowds | None:
    """The crowds of the piece that holds `node`, or None if it has fewer than `size` nodes."""
    piece = np.flatnonzero(graph.distances(node) != UNREACHED).astype(np.int32)
    if len(piece) < size:
        return None
    key = int(piece[0]), size, tight
    crowds = _partitions.get(graph, {}).get(key)
    if crowds is None:
        crowds = Crowds(piece, partition(induced(graph, piece), size, tight=tight), size)
        with _keeping:
            kept = _partitions.setdefault(graph, {})
            kept[key] = crowds
            if len(kept) > KEPT_PARTITIONS:
                del kept[next(iter(kept))]
    return crowds


def _choose_hub(graph: Graph, members: Nodes) -> Hub:
    """A Jordan center of the members, since each hop of the longest stem is lost to the flood.

    Of the best-linked centers, it is the one with most nodes within twice that many hops.
    """
    found = jordan_centers(graph, members)
    degrees = graph.indptr[found.nodes + 1] - graph.indptr[found.nodes]
    centers, best = found.nodes[np.argsort(-degrees, kind="stable")[:LANES]], 0
    if len(centers) > 1:
        everyone = np.ones(graph.node_count, bool)
        best = int(sweep(graph, centers, 2 * found.infection_range, everyone).counts[-1].argmax())
    return Hub(int(centers[best]), found.infection_range)
