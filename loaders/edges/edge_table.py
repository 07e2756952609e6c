"""The one shape that every file, dataset and generator ends in."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError
from hideseek.network import EdgeKinds, PairContacts, Pairs

if TYPE_CHECKING:
    import networkx

Ranks = NDArray[np.int32]
ORDERED = "ordered_ends"
"""Marks an export that is not directed, but whose edges keep the order of their ends."""
EDGE_KIND, CONTACT_START, CONTACT_END = "edge_kind", "contact_start", "contact_end"
"""The columns or attributes of an export that hold an edge's kind, and the times of a contact."""


@dataclass(frozen=True, eq=False)
class EdgeTable:
    """A network with one entry for each pair of nodes that an edge joins.

    `ids` is in node order: plain integers by value, then the rest by code point. A node's index
    there is its rank. Each pair is listed once, as ranks with source < target, and pairs are
    sorted. `labels` holds a display name or None for each node, or is None if there are none.

    `directions` is 1 from source to target, -1 the other way and 0 both ways, or is None if the
    input has no direction. `directed` is whether the input says that it has: a plain edge list
    keeps the order of its columns without saying so.

    `weights` is the strength from source to target, or of the edge where `directions` is None.
    `reverse_weights` is from target to source. An arc that is not there has strength 0.

    `kinds` says which kinds each pair's edge has, and `contacts` when its nodes met. Each is None
    if the input does not say.
    """

    ids: list[str] = field(repr=False)
    sources: Ranks = field(repr=False)
    targets: Ranks = field(repr=False)
    labels: list[str | None] | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    format: str = "edge-list"
    directions: NDArray[np.int8] | None = field(default=None, repr=False)
    directed: bool = False
    weights: NDArray[np.float64] | None = field(default=None, repr=False)
    reverse_weights: NDArray[np.float64] | None = field(default=None, repr=False)
    kinds: EdgeKinds | None = field(default=None, repr=False)
    contacts: PairContacts | None = field(default=None, repr=False)

    @property
    def node_count(self) -> int:
        return len(self.ids)

    @property
    def edge_count(self) -> int:
        return len(self.sources)

    @property
    def _pairs(self) -> Pairs:
        return Pairs(
            self.sources, self.targets, self.directions, self.weights, self.reverse_weights
        )

    def to_networkx(
        self, *, directed: bool = False, weighted: bool = False
    ) -> "networkx.Graph[str]":
        """The same network for NetworkX, with display names as the nodes' `label`.

        `directed` gives a DiGraph, in which an edge without direction goes both ways. `weighted`
        gives each edge its strength as `weight`: without `directed`, the sum of its two ways.
        """
        import networkx

        if weighted and self.weights is None:
            raise InvalidInputError("The network has no weights. Leave `weighted` out.")
        ids, pairs = self.ids, self._pairs if directed else self._pairs.undirected()
        graph: networkx.Graph[str] = networkx.Graph()
        if pairs.directions is not None:
            graph = networkx.DiGraph()
        graph.add_nodes_from(ids)
        graph.add_nodes_from(
            (ids[rank], {"label": label})
            for rank, label in enumerate(self.labels or ())
            if label is not None
        )
        tails, heads, weights = pairs.arcs()
        ends = [map(ids.__getitem__, ranks.tolist()) for ranks in (tails, heads)]
        if weighted and weights is not None:
            graph.add_weighted_edges_from(zip(ends[0], ends[1], weights.tolist(), strict=True))
        else:
            graph.add_edges_from(zip(ends[0], ends[1], strict=True))
        return graph.to_directed() if directed and not graph.is_directed() else graph
