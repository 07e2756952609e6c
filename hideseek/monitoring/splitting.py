"""Against a flood: the classes of sources that the monitors' times do not tell apart.

The start is unknown, so two sources look alike if their distances to the monitors that they reach
differ by one constant. With `k` such monitors at distances `d`, that is so when `k d - sum(d)` is
the same vector. Each node keeps a random 64-bit linear hash of it, which a monitor changes in O(n).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.monitoring.candidates import Candidates, Hops
from hideseek.network import Mask, Nodes
from hideseek.runtime import kernel

Sums = NDArray[np.int64]


class _Classes(NamedTuple):
    """The watched nodes that share their class with another."""

    members: Nodes  # Each class is a run.
    first: Mask  # Where a run begins.
    offsets: Nodes  # Each member's mean distance to the monitors, rounded down.
    names: Sums  # By node: a hash of its class's members, or 0 if it is not among `members`.


class Splitting:
    """Its methods replace its arrays and never change them, so a shallow copy keeps its state."""

    def __init__(self, node_count: int, far: int) -> None:
        self.far = far
        self._keys = np.random.default_rng(0).integers(2**63, size=(2, node_count))
        # Over the monitors that a node reaches: their number, hops, keys, and hops times keys.
        self._sums: Sums = np.zeros((4, node_count), np.int64)
        self._scored: tuple[_Classes, Sums] | None = None
        self.work = 0

    def add(self, node: int, hops: Hops, sign: int = 1) -> None:
        """Add the monitor `node`, or with `sign` -1 take it away."""
        reached = (hops < self.far) * sign
        hops_reached, key = hops * reached, self._keys[0, node]
        self._sums = self._sums + np.stack(
            [reached, hops_reached, reached * key, hops_reached * key]
        )

    def class_count(self) -> int:
        return 1 + int(np.count_nonzero(np.diff(np.sort(self._signatures()))))

    def gains(self, candidates: Candidates) -> Sums:
        """The classes that each candidate would add. Only those that have changed are gone over."""
        now, rows = self._classes(), candidates.rows
        changed = None if self._scored is None else self._scored[0].names != now.names
        if self._scored is None or changed is None or 2 * changed.sum() > len(now.members):
            splits = self._splits(rows, now)
        else:
            before, splits = self._scored
            splits = splits + self._splits(rows, now, changed) - self._splits(rows, before, changed)
        self._scored = now, splits
        # The first monitor in a piece tells that piece from the others that have none.
        unwatched = self._sums[0] == 0
        sizes = candidates.piece_sizes[candidates.pieces[candidates.nodes]]
        gains: Sums = splits + (unwatched[candidates.nodes] & (sizes < unwatched.sum()))
        return gains

    def rescore(self, candidates: Candidates, place: int) -> None:
        """Take in that `place` has a new candidate."""
        if self._scored is not None:
            classes, splits = self._scored[0], self._scored[1].copy()
            splits[place] = self._splits(candidates.rows[place : place + 1], classes)[0]
            self._scored = classes, splits

    def _signatures(self) -> Sums:
        count, hops, keys, keyed_hops = self._sums
        # The last term sets apart the nodes that reach different monitors.
        signatures: Sums = count * keyed_hops - keys * hops + keys * (2**40 + 1)
        return signatures

    def _classes(self) -> _Classes:
        signatures, (count, hops) = self._signatures(), self._sums[:2]
        order = np.argsort(signatures).astype(np.int32)
        first = np.concatenate([[True], np.diff(signatures[order]) != 0])
        shared = ~(first & np.append(first[1:], True)) & (count[order] > 0)
        members, first, names = order[shared], first[shared], np.zeros_like(signatures)
        sums = np.add.reduceat(self._keys[1, members], np.flatnonzero(first))
        names[members] = sums[first.cumsum() - 1]
        return _Classes(members, first, (hops[members] // count[members]).astype(np.int32), names)

    def _splits(self, rows: Hops, classes: _Classes, among: Mask | None = None) -> Sums:
        kept = slice(None) if among is None else among[classes.members]
        members, splits = classes.members[kept].view(np.uint32), np.zeros(len(rows), np.int64)
        numbers = classes.first[kept].cumsum(dtype=np.int32)
        shifts = (self.far - classes.offsets[kept]).view(np.uint32)
        heads, last_in = members[classes.first[kept]], np.empty(2 * self.far + 1, np.int32)
        _count_splits(rows, members, numbers, shifts, heads, self.far, last_in, splits)
        self.work += len(rows) * len(members)
        return splits


@kernel
def _count_splits(
    rows: Hops,
    members: NDArray[np.uint32],
    numbers: Nodes,
    shifts: NDArray[np.uint32],
    heads: NDArray[np.uint32],
    far: int,
    last_in: Nodes,
    splits: Sums,
) -> None:
    """For each row, count the different delays in each class that it reaches, less one a class.

    `last_in` has, for each delay, the number of the last class in which it was seen.
    """
    for place in range(len(rows)):
        row, count = rows[place], 0
        for delay in range(len(last_in)):
            last_in[delay] = 0
        for at in range(len(members)):
            hops = row[members[at]]
            count += (last_in[hops + shifts[at]] != numbers[at]) & (hops < far)
            last_in[hops + shifts[at]] = numbers[at]
        for head in heads:
            count -= row[head] < far
        splits[place] = count
