"""The nodes whose greatest distance to a set of targets is least, found by bounds.

A search from a candidate settles its eccentricity. A search from a target raises every
candidate's lower bound, most of all when the last candidate was far from that target. A few of
each usually leave no candidate open. Where many tie, the searches run 64 at a time, or, on
long and thin networks, a whole patch of candidates is settled from its rim.
"""

from math import inf

import numpy as np
from numpy.typing import NDArray

from hideseek.network.graph import Graph, Nodes
from hideseek.network.patches import Patch, best_patch, eccentricities
from hideseek.network.searches import LANES, all_lanes, hops_between, sweep
from hideseek.runtime import budget_clock, check_deadline, kernel

FREE_STEPS = 4  # These settle most searches, and are taken even when time is up.


def least_eccentric(
    graph: Graph, targets: Nodes, guide: Nodes, candidates: Nodes | None = None
) -> tuple[Nodes, int]:
    """All candidates of least eccentricity, ascending, and its value.

    `guide` holds the hops from one of the candidates to each target.
    """
    search = Search(graph, targets, int(guide.max()), guide, candidates=candidates)
    search.finish()
    return search.best, search.limit


class Search:
    """A search among `candidates` (by default all nodes) that is over when none is left `open`.

    `best` holds the nodes of the least eccentricity seen, and `limit` falls to that value. Nodes
    above the first `limit` never count. `guide` holds the hops from some node to each target; the
    nearer that node is to the answer, the shorter the search.

    Listing every tie can take far longer than finding one. Given `tie_break`, a number for each
    node, the search is sure to list only one of the ties for which that number is least.
    """

    def __init__(
        self,
        graph: Graph,
        targets: Nodes,
        limit: int,
        guide: Nodes,
        *,
        candidates: Nodes | None = None,
        tie_break: Nodes | None = None,
    ) -> None:
        self.graph, self.targets, self.unswept = graph, targets, targets
        self.limit, self.tie_break, self.steps = limit, tie_break, 0
        self.found: list[Nodes] = []
        self.closed_by_sweep = LANES
        self.previous = guide
        self.open = (
            np.arange(graph.node_count, dtype=np.int32) if candidates is None else candidates.copy()
        )
        self.lower = np.zeros(len(self.open), np.int32)  # A bound for each open candidate.
        self._raise(self._hops(targets[self.previous.argmax()], self.open))

    @property
    def best(self) -> Nodes:
        return np.sort(np.concatenate(self.found))

    def finish(self, stop: float = inf) -> bool:
        """Go on until `stop`, a reading of `budget_clock`. Returns whether the search is over."""
        while self.open.size and (self.steps < FREE_STEPS or budget_clock() < stop):
            self.step()
        return not self.open.size

    def step(self) -> None:
        check_deadline()
        self.steps += 1
        # A node can be visited at every hop of a 64-fold search, so deep ones wait longer.
        if self.steps <= min(self.limit // 2, LANES // 4) or self.open.size <= 2:
            self._settle_one()
        elif patch := self._patch():
            self._settle_patch(patch)
        else:
            before = self.open.size
            self._settle_many()
            self.closed_by_sweep = max(LANES, before - self.open.size)
        if self.tie_break is not None and self.found:
            later = self.tie_break[self.open] >= self.tie_break[self.best].min()
            self._raise(self.lower + (later & (self.lower == self.limit)))

    def _settle_one(self) -> None:
        at = _most_hopeful(self.graph.indptr, self.open, self.lower)
        to_targets = self._hops(self.open[at], self.targets)
        eccentricity = int(to_targets[to_targets.argmax()])
        self._record(self.open[at : at + 1].copy(), eccentricity)
        surprise = eccentricity > self.lower[at]
        self.lower[at] = self.limit + 1
        self._raise(self.lower)
        if self.open.size and (surprise or self.open.size > 2):
            farthest = np.where(to_targets == eccentricity, self.previous, -1).argmax()
            self._raise(self._hops(self.targets[farthest], self.open))
        self.previous = to_targets

    def _patch(self) -> Patch | None:
        """A patch that closes candidates more cheaply than sweeps do.

        Sweeps of the targets can close very many, so they get a turn whenever the steps double.
        """
        if self.limit < LANES // 2 or self.steps.bit_count() == 1:
            return None
        closed = max(self.closed_by_sweep, self.open.size * LANES // self.unswept.size)
        middle = self.open[_most_hopeful(self.graph.indptr, self.open, self.lower)]
        price = min(LANES, self.limit // 2) / closed
        return best_patch(self.graph, int(middle), self.open, self.targets, price)

    def _settle_patch(self, patch: Patch) -> None:
        nodes = self.open[patch.inside]
        found = eccentricities(self.graph, patch, nodes, self.limit)
        least = int(found.min())
        self._record(nodes[found == least], least)
        self.lower[patch.inside] = self.limit + 1
        self._raise(self.lower)
        if self.open.size:
            self._raise(self._hops(patch.far[0], self.open))

    def _settle_many(self) -> None:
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
        missed: Nodes = self.unswept[~reached | (found.latest[self.unswept] > self.limit)]
        return missed

    def _sweep_targets(self, targets: Nodes) -> None:
        chosen = targets[:: max(1, len(targets) // LANES)][:LANES]
        found = sweep(self.graph, chosen, self.limit)
        reached = found.reached[self.open] == all_lanes(len(chosen))
        self._raise(np.where(reached, found.latest[self.open], np.int32(self.limit + 1)))
        self.unswept = self.unswept[~np.isin(self.unswept, chosen, kind="table")]

    def _hops(self, start: np.int32, ends: Nodes) -> Nodes:
        return hops_between(self.graph, int(start), ends, self.limit)

    def _record(self, nodes: Nodes, eccentricity: int) -> None:
        if eccentricity < self.limit:
            self.limit, self.found = eccentricity, []
        if eccentricity == self.limit:
            self.found.append(nodes)

    def _raise(self, bounds: Nodes) -> None:
        count = _prune(self.open, self.lower, bounds, self.limit)
        self.open, self.lower = self.open[:count], self.lower[:count]


@kernel
def _prune(nodes: Nodes, lower: Nodes, bounds: Nodes, limit: int) -> int:
    count = 0
    for at in range(len(nodes)):
        bound = max(lower[at], bounds[at])
        nodes[count], lower[count] = nodes[at], bound
        count += bound <= limit
    return count


@kernel
def _most_hopeful(indptr: NDArray[np.int64], nodes: Nodes, lower: Nodes) -> int:
    """The position of the least bound and, among those, of the most neighbours."""
    best, most = 0, -1
    for at in range(len(nodes)):
        if lower[at] <= lower[best]:
            degree = indptr[nodes[at] + 1] - indptr[nodes[at]]
            if lower[at] < lower[best] or degree > most:
                best, most = at, degree
    return best
