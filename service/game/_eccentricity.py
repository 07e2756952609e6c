"""The nodes whose greatest distance to a set of targets is least, found by bounds.

A search from a candidate settles its eccentricity. A search from a target raises every
candidate's lower bound, most of all when the last candidate was far from that target. A few of
each usually leave no candidate open. Where many tie, the searches run 64 at a time.
"""

import numpy as np

from hideseek._deadline import check_deadline
from service.game._graph import Graph, Nodes
from service.game._lanes import LANES, all_lanes, sweep

SINGLE_ROUNDS = 6


def least_eccentric(
    graph: Graph,
    targets: Nodes,
    limit: int,
    *,
    guide: Nodes,
    candidates: Nodes | None = None,
) -> tuple[Nodes, int]:
    """All `candidates` (by default all nodes) of least eccentricity, ascending, and its value.

    There are none if it exceeds `limit`. `guide` holds the distances from some node, at least as
    far as the targets; the nearer that node is to the answer, the shorter the search.
    """
    search = _Search(graph, targets, limit)
    search.start(guide, candidates)
    rounds = 0
    while search.open.size:
        check_deadline()
        rounds += 1
        if rounds <= SINGLE_ROUNDS or search.open.size <= 2:
            search.settle_one()
        else:
            search.settle_many()
    return np.sort(np.concatenate(search.best)), search.limit


class _Search:
    def __init__(self, graph: Graph, targets: Nodes, limit: int) -> None:
        self.graph, self.targets = graph, targets
        self.limit = limit  # Falls to the least eccentricity seen, which the nodes of `best` have.
        self.best = [np.empty(0, np.int32)]
        self.open: Nodes = np.empty(0, np.int32)
        self.lower: Nodes = np.empty(0, np.int32)  # A bound for each open candidate.
        self.unswept = targets

    def start(self, guide: Nodes, candidates: Nodes | None) -> None:
        distance = self._from(self.targets[guide[self.targets].argmax()])
        within = distance <= self.limit
        self.open = (
            np.flatnonzero(within).astype(np.int32)
            if candidates is None
            else candidates[within[candidates]]
        )
        self.lower = distance[self.open]
        self.guide = guide

    def settle_one(self) -> None:
        lowest = np.flatnonzero(self.lower == self.lower.min())
        tied = self.open[lowest]
        at = lowest[(self.graph.indptr[tied + 1] - self.graph.indptr[tied]).argmax()]
        distance = self._from(self.open[at])
        to_targets = distance[self.targets]
        eccentricity = int(to_targets.max())
        self._record(self.open[at : at + 1], eccentricity)
        surprise = eccentricity > self.lower[at]
        self.lower[at] = self.limit + 1
        self._raise(eccentricity - distance[self.open])
        if self.open.size and (surprise or self.open.size > 2):
            farthest = self.targets[to_targets == eccentricity]
            self._raise(self._from(farthest[self.guide[farthest].argmax()])[self.open])
        self.guide = distance

    def settle_many(self) -> None:
        missed = self.unswept
        if self.open.size <= self.unswept.size:
            missed = self._sweep_candidates()
        if missed.size and self.open.size > LANES // 2:
            self._sweep_targets(missed)
        elif self.open.size > self.unswept.size:
            self._sweep_targets(self.unswept)
        if self.open.size and not self.unswept.size:
            least = int(self.lower.min())
            self._record(self.open[self.lower == least], least)
            self.open = self.open[:0]

    def _sweep_candidates(self) -> Nodes:
        """Settle 64 candidates. Returns the targets that lay too far from any of them."""
        chosen = np.argsort(self.lower, kind="stable")[:LANES]
        nodes = self.open[chosen]
        counted = np.zeros(self.graph.node_count, bool)
        counted[self.targets] = True
        found = sweep(self.graph, nodes, self.limit, counted)
        eccentricity = (found.counts < len(self.targets)).sum(axis=0)
        least = int(eccentricity.min())
        self._record(nodes[eccentricity == least], least)
        self.lower[chosen] = self.limit + 1
        self._raise(self.lower)
        reached = found.reached[self.unswept] == all_lanes(len(nodes))
        return self.unswept[~reached | (found.latest[self.unswept] > self.limit)]

    def _sweep_targets(self, targets: Nodes) -> None:
        chosen = targets[:: max(1, len(targets) // LANES)][:LANES]
        found = sweep(self.graph, chosen, self.limit, np.zeros(self.graph.node_count, bool))
        reached = found.reached[self.open] == all_lanes(len(chosen))
        self._raise(np.where(reached, found.latest[self.open], self.limit + 1))
        self.unswept = self.unswept[~np.isin(self.unswept, chosen, kind="table")]

    def _from(self, node: np.int32) -> Nodes:
        """Distances from `node`, with `limit + 1` standing for anything greater."""
        distance = self.graph.distances(node, self.limit)
        # Unsigned, the -1 of an unreached node is the greatest number.
        capped: Nodes = np.minimum(distance.view(np.uint32), self.limit + 1).view(np.int32)
        return capped

    def _record(self, nodes: Nodes, eccentricity: int) -> None:
        if eccentricity < self.limit:
            self.limit, self.best = eccentricity, []
        if eccentricity == self.limit:
            self.best.append(nodes)

    def _raise(self, bounds: Nodes) -> None:
        lower = np.maximum(self.lower, bounds)
        keep = lower <= self.limit
        self.open, self.lower = self.open[keep], lower[keep]
