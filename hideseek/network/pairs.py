"""Edges as they are given, folded into one sorted entry for each pair of nodes."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hideseek.network.contact_times import ContactTimes
from hideseek.network.contacts import PairContacts
from hideseek.network.kinds import EdgeKinds
from hideseek.runtime import check_deadline

_LOOP = -1
_SAME = 1e-12  # sums of the same weights in another order differ by less


@dataclass(frozen=True, eq=False)
class Pairs:
    """Distinct pairs of ranks, sorted, with source < target.

    `directions` is 1 from source to target, -1 the other way and 0 both ways, or None if there is
    no direction. `weights` is the strength from source to target, or of the edge if there is no
    direction. `reverse_weights` is from target to source. An arc that is not there has strength 0.
    `loops` and `repeats` count the given edges that were dropped, and that joined an earlier one.
    `kinds` has a mask for each pair, and `contacts` the times at which its nodes met.
    """

    sources: NDArray[np.int32]
    targets: NDArray[np.int32]
    directions: NDArray[np.int8] | None = None
    weights: NDArray[np.float64] | None = None
    reverse_weights: NDArray[np.float64] | None = None
    loops: int = 0
    repeats: int = 0
    kinds: EdgeKinds | None = None
    contacts: PairContacts | None = None

    @property
    def strengths(self) -> NDArray[np.float64] | None:
        """Each pair's strength without regard to direction: the sum of its two ways."""
        if self.weights is None or self.reverse_weights is None:
            return self.weights
        return self.weights + self.reverse_weights

    @property
    def mutual_count(self) -> int:
        """How many pairs are given both ways, in a network that has direction."""
        return 0 if self.directions is None else int(np.count_nonzero(self.directions == 0))

    def undirected(self) -> "Pairs":
        """The same pairs without direction, where an edge's second way is a repeat."""
        return replace(
            self,
            directions=None,
            weights=self.strengths,
            reverse_weights=None,
            repeats=self.repeats + self.mutual_count,
            contacts=None if self.contacts is None else self.contacts.undirected(),
        )

    def annotated(
        self,
        sources: ArrayLike,
        targets: ArrayLike,
        ordered: bool | NDArray[np.bool_] = False,
        *,
        kinds: EdgeKinds | None = None,
        times: ContactTimes | None = None,
    ) -> "Pairs":
        """These pairs with the `kinds` and `times` of the edges that `fold_edges` made them from.

        Edges that join the same nodes are then no repeats. Pairs that all go both ways keep their
        direction if their contacts do not, as in a log of messages that were all answered.
        """
        if (kinds is None and times is None) or not len(self.sources):
            return self
        u, v, count = np.asarray(sources), np.asarray(targets), len(self.sources)
        rows = np.flatnonzero(u != v)
        pair = np.searchsorted(edge_keys(self.sources, self.targets), edge_keys(u, v)[rows])
        pairs = replace(self, repeats=0)
        if kinds is not None:
            pairs = replace(pairs, kinds=kinds[rows].folded(pair, count))
        if times is None:
            return pairs
        two_way = ~np.broadcast_to(ordered, u.shape)[rows]
        if two_way.all() and self.directions is None:
            return replace(pairs, contacts=PairContacts.folded(pair, count, times[rows]))
        backward = (u > v)[rows]
        contacts = PairContacts.folded(
            np.concatenate([pair, pair[two_way]]),
            count,
            times[np.concatenate([rows, rows[two_way]])],
            np.concatenate([backward, ~backward[two_way]]),
        )
        if self.directions is None:
            if 2 * len(undirected := contacts.undirected()) == len(contacts):
                return replace(pairs, contacts=undirected)
            pairs = replace(
                pairs, directions=np.zeros(count, np.int8), reverse_weights=self.weights
            )
        return replace(pairs, contacts=contacts)

    def arcs(self) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.float64] | None]:
        """Tails, heads and strengths, pair by pair. Without direction, each pair comes once."""
        if self.directions is None:
            return self.sources, self.targets, self.weights
        is_there = np.column_stack([self.directions >= 0, self.directions <= 0])
        ends = np.column_stack([self.sources, self.targets])
        weights = None
        if self.weights is not None and self.reverse_weights is not None:
            weights = np.column_stack([self.weights, self.reverse_weights])[is_there]
        return ends[is_there], ends[:, ::-1][is_there], weights


def fold_edges(
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike | None = None,
    ordered: bool | NDArray[np.bool_] = False,
) -> Pairs:
    """The pairs that edges between ranks join. Loops are dropped, and repeats add their weights.

    An edge that is `ordered` (all, none, or those of a mask) goes from its source to its target,
    and any other goes both ways. If every pair then goes both ways with equal weights, there is
    no direction, and the two ways are not added. Weights must be finite and not negative.

    >>> pairs = fold_edges([1, 0, 1, 2], [0, 1, 0, 1], [1, 2, 4, 8], ordered=True)
    >>> pairs.directions.tolist(), pairs.weights.tolist(), pairs.reverse_weights.tolist()
    ([0, -1], [2.0, 0.0], [5.0, 8.0])
    """
    u, v = np.asarray(sources), np.asarray(targets)
    strengths = None if weights is None else np.asarray(weights, np.float64)
    is_ordered = np.broadcast_to(ordered, u.shape)
    keys = edge_keys(u, v)
    keys |= (u > v) & is_ordered
    loops = int(np.count_nonzero(u == v))
    keys[u == v] = _LOOP
    if is_ordered.all() or not is_ordered.any():
        keys, strengths = _distinct(keys, strengths)
        repeats = len(u) - loops - len(keys)
    else:
        repeats = len(u) - loops - len(_distinct(keys.copy(), None)[0])
        keys = np.concatenate([keys, keys[~is_ordered] | 1])
        if strengths is not None:
            strengths = np.concatenate([strengths, strengths[~is_ordered]])
        keys, strengths = _distinct(keys, strengths)
    if not is_ordered.any():
        return Pairs(*_ends(keys), None, strengths, None, loops, repeats)

    is_back = (keys & 1).astype(bool)
    keys &= ~1
    is_first = _is_first(keys)
    is_last = np.roll(is_first, -1)
    has_forward, has_back = ~is_back[is_first], is_back[is_last]
    directions = has_forward.astype(np.int8) - has_back
    forward = back = None
    if strengths is not None:
        forward, back = strengths[is_first] * has_forward, strengths[is_last] * has_back
    ends = _ends(keys[is_first])
    if not directions.any() and (
        forward is None or back is None or np.allclose(forward, back, rtol=_SAME, atol=0)
    ):
        return Pairs(*ends, None, forward, None, loops, repeats)
    return Pairs(*ends, directions, forward, back, loops, repeats)


def edge_keys(u: ArrayLike, v: ArrayLike) -> NDArray[np.int64]:
    """An even number for each edge, the same for both of its ways. They sort as pairs do."""
    keys: NDArray[np.int64] = np.minimum(u, v).astype(np.int64)
    keys <<= 31
    keys |= np.maximum(u, v).astype(np.int32, copy=False)
    keys <<= 1
    return keys


def _ends(keys: NDArray[np.int64]) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    return (keys >> 32).astype(np.int32), (keys.astype(np.uint32) >> 1).astype(np.int32)


def _distinct(
    keys: NDArray[np.int64], weights: NDArray[np.float64] | None
) -> tuple[NDArray[np.int64], NDArray[np.float64] | None]:
    """Each key but a loop's once, in order, with its weights' sum. `keys` may be overwritten."""
    check_deadline()
    if weights is None:
        keys.sort()
    else:
        order = keys.argsort()
        keys, weights = keys[order], weights[order]
        del order
    check_deadline()
    start = keys.searchsorted(_LOOP, "right")
    keys, weights = keys[start:], None if weights is None else weights[start:]
    is_first = _is_first(keys)
    if is_first.all():
        return keys, weights
    if weights is not None:
        weights = np.add.reduceat(weights, np.flatnonzero(is_first))
    return keys[is_first], weights


def _is_first(keys: NDArray[np.int64]) -> NDArray[np.bool_]:
    is_first = np.ones(len(keys), bool)
    is_first[1:] = keys[1:] != keys[:-1]
    return is_first
