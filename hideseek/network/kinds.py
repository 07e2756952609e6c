"""Kinds of edges, such as a shared household or a shared class. An edge may have several."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hideseek.errors import InvalidInputError
from hideseek.interface import quoted

MAX_KINDS = 16
OTHER_KIND = "other"
"""The kind of an edge that is given without one, in a network whose other edges have kinds."""


@dataclass(frozen=True, eq=False)
class EdgeKinds:
    """Bit `k` of an edge's mask is set if the edge has the kind `names[k]`.

    The holder says which edges `masks` runs over: the entries of `graph.indices` in a
    `NamedGraph`, and the pairs in an edge table. There, the names are sorted, every edge has a
    kind, and every kind has an edge.
    """

    names: tuple[str, ...]
    masks: NDArray[np.uint16]

    @classmethod
    def from_codes(cls, names: Sequence[str], codes: ArrayLike) -> Self:
        """One kind for each edge, by its place in `names`. A code of -1 is `OTHER_KIND`.

        >>> kinds = EdgeKinds.from_codes(["ward", "home"], [0, 1, -1])
        >>> kinds.names, kinds.masks.tolist()
        (('home', 'other', 'ward'), [4, 1, 2])
        """
        places, given = np.asarray(codes, np.intp), [*names, OTHER_KIND]
        is_used = np.zeros(len(given), bool)
        is_used[places] = True
        used = sorted({given[place] for place in np.flatnonzero(is_used)})
        if len(used) > MAX_KINDS:
            raise InvalidInputError(
                f"The edges have {len(used):,} kinds, such as {quoted(used, 3)}, and a network "
                f"can have {MAX_KINDS}. Join the rarer kinds into one."
            )
        bits = [1 << used.index(name) if name in used else 0 for name in given]
        return cls(tuple(used), np.array(bits, np.uint16)[places])

    def __getitem__(self, edges: NDArray[Any] | slice) -> Self:
        return type(self)(self.names, self.masks[edges])

    def folded(self, pair: NDArray[Any], pair_count: int) -> Self:
        """The kinds of each pair, given each edge's `pair`. Kinds that no pair has are dropped."""
        masks = np.zeros(pair_count, np.uint16)
        names: list[str] = []
        for name in sorted(self.names):
            has_kind = pair[self.masks & (1 << self.names.index(name)) != 0]
            if len(has_kind):
                masks[has_kind] |= 1 << len(names)
                names.append(name)
        return type(self)(tuple(names), masks)

    def counts(self) -> dict[str, int]:
        """How many of the edges have each kind."""
        return {
            name: int(np.count_nonzero(self.masks & (1 << bit)))
            for bit, name in enumerate(self.names)
        }

    def listed(self) -> list[tuple[str, ...]]:
        """The names of each edge's kinds."""
        named = {
            mask: tuple(name for bit, name in enumerate(self.names) if mask >> bit & 1)
            for mask in np.unique(self.masks).tolist()
        }
        return [named[mask] for mask in self.masks.tolist()]
