"""Against a random outbreak: the hops from each node to its nearest monitor.

The noise in a monitor's time grows with its distance from the source, so the sum of these hops
is kept small. That is the k-median problem. A node that no monitor reaches counts as `far`.
"""

import numpy as np
from numpy.typing import NDArray

from hideseek.monitoring.candidates import Candidates, Hops
from hideseek.runtime import kernel

Sums = NDArray[np.int64]


class Nearness:
    """`hops` is replaced and never changed, so a shallow copy keeps its state."""

    def __init__(self, hops: Hops) -> None:
        self.hops = hops
        self._scored: tuple[Hops, Sums] = np.zeros_like(hops), np.zeros(1, np.int64)
        self.work = 0

    def gains(self, candidates: Candidates) -> Sums:
        """The hops that each candidate would save. Only nodes whose hops changed are gone over."""
        before, gains = self._scored
        gains = gains + self._changes(candidates.rows, before, self.hops)
        self._scored = self.hops, gains
        return gains

    def rescore(self, candidates: Candidates, place: int) -> None:
        """Take in that `place` has a new candidate."""
        hops, gains = self._scored[0], np.resize(self._scored[1], len(candidates.rows))
        gains[place] = (hops - np.minimum(hops, candidates.rows[place])).sum()
        self._scored = hops, gains

    def _changes(self, rows: Hops, before: Hops, after: Hops) -> Sums:
        nodes = np.flatnonzero(before != after).astype(np.uint32)
        changes = np.zeros(len(rows), np.int64)
        _add_changes(rows, nodes, before[nodes], after[nodes], changes)
        self.work += len(rows) * len(nodes)
        return changes


@kernel
def _add_changes(
    rows: Hops, nodes: NDArray[np.uint32], before: Hops, after: Hops, changes: Sums
) -> None:
    for place in range(len(rows)):
        row, change = rows[place], np.int64(0)
        for at in range(len(nodes)):
            hops = row[nodes[at]]
            change += np.int64(max(after[at], hops)) - np.int64(max(before[at], hops))
        changes[place] = change
