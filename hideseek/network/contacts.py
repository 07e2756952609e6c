"""When the two nodes of an edge were in contact: as given, and as an infection meets it."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hideseek.network.contact_times import ContactTimes
from hideseek.network.entries import entry_pairs
from hideseek.network.graph import Floats, Graph
from hideseek.runtime import check_deadline, claim_memory

_WORKING_BYTES = 100  # For each contact, while they are sorted or joined.


@dataclass(frozen=True, eq=False)
class PairContacts:
    """The contacts of a network's sorted pairs. Every pair has one or more, and none is repeated.

    Those of pair `p` are `times[offsets[p]:offsets[p + 1]]`. In a network with direction each goes
    one way: from the pair's target to its source where it is `backward`. Otherwise that is None.
    A pair's contacts are sorted by `backward`, start and end. They may overlap.
    """

    offsets: NDArray[np.int64]
    times: ContactTimes
    backward: NDArray[np.bool_] | None = None

    @classmethod
    def folded(
        cls,
        pair: NDArray[Any],
        pair_count: int,
        times: ContactTimes,
        backward: NDArray[np.bool_] | None = None,
    ) -> Self:
        """From contacts in any order, given the `pair` of each."""
        claim_memory(_WORKING_BYTES * len(times), "sorting these contacts")
        arcs = pair.astype(np.int64) << 1
        if backward is not None:
            arcs |= backward
        check_deadline()
        order = np.lexsort((times.ends, times.starts, arcs))
        check_deadline()
        arcs, times = arcs[order], times[order]
        is_new = np.ones(len(arcs), bool)
        is_new[1:] = (
            (np.diff(arcs) != 0) | (np.diff(times.starts) != 0) | (np.diff(times.ends) != 0)
        )
        arcs = arcs[is_new]
        offsets = np.searchsorted(arcs, 2 * np.arange(pair_count + 1)).astype(np.int64)
        return cls(offsets, times[is_new], None if backward is None else (arcs & 1).astype(bool))

    def __len__(self) -> int:
        return len(self.times)

    @property
    def pair_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def pair(self) -> NDArray[np.int64]:
        """The pair of each contact."""
        return np.repeat(np.arange(self.pair_count, dtype=np.int64), np.diff(self.offsets))

    @property
    def span(self) -> tuple[float, float]:
        """When the first contact begins, and when the last one ends."""
        return float(self.times.starts.min()), float(self.times.ends.max())

    def of_pairs(self, pairs: slice) -> Self:
        """The contacts of a run of pairs."""
        first, stop, _ = pairs.indices(self.pair_count)
        offsets = self.offsets[first : stop + 1]
        rows = slice(offsets[0], offsets[-1])
        backward = None if self.backward is None else self.backward[rows]
        return type(self)(offsets - offsets[0], self.times[rows], backward)

    def undirected(self) -> Self:
        """The same contacts, each of which goes both ways."""
        if self.backward is None:
            return self
        return self.folded(self.pair, self.pair_count, self.times)


@dataclass(frozen=True, eq=False)
class Contacts:
    """For each entry `e` of `graph.indices`, when that node can infect that neighbour.

    The contacts begin at `starts[first[e]:last[e]]` and end at `ends[first[e]:last[e]]`. They are
    sorted, have positive lengths, and neither overlap nor touch: such contacts are joined into
    one. With `dated`, the times are days since 2000-01-01 UTC.
    """

    first: NDArray[np.int64]
    last: NDArray[np.int64]
    starts: Floats
    ends: Floats
    dated: bool = False

    @property
    def span(self) -> tuple[float, float]:
        """When the first contact begins, and when the last one ends."""
        return float(self.starts.min()), float(self.ends.max())

    @classmethod
    def from_pairs(cls, graph: Graph, contacts: PairContacts) -> Self:
        """A contact that has a direction passes only that way. The others serve both entries."""
        claim_memory(_WORKING_BYTES * len(contacts), "joining these contacts")
        arcs, times = 2 * contacts.pair, contacts.times
        pair, rising = entry_pairs(graph)
        entry_arcs = 2 * pair.astype(np.int64)
        if contacts.backward is not None:
            arcs += contacts.backward
            entry_arcs += ~rising
        # Complex numbers compare by their real parts first, so the maximum restarts at each arc.
        latest = np.maximum.accumulate(arcs + 1j * times.ends).imag
        begins = np.ones(len(arcs), bool)
        begins[1:] = (np.diff(arcs) != 0) | (times.starts[1:] > latest[:-1])
        arcs = arcs[begins]
        return cls(
            np.searchsorted(arcs, entry_arcs, "left").astype(np.int64),
            np.searchsorted(arcs, entry_arcs, "right").astype(np.int64),
            times.starts[begins],
            latest[np.roll(begins, -1)],
            times.dated,
        )
