"""The searches' busiest kernels in NumPy, for a command that has not loaded Numba.

Each takes its kernel's arguments and gives its results, but has no use for the scratch arrays.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

_Array = NDArray[Any]


def distances(
    indptr: _Array, indices: _Array, sources: ArrayLike, limit: int, distance: _Array, *_: _Array
) -> None:
    """What `distance` holds at first stands for a node that is not reached."""
    front, unreached = np.ravel(sources), distance[0]
    distance[front] = 0
    for hop in range(1, limit + 1):
        near, _degrees = _neighbours(indptr, indices, front)
        distance[near[distance[near] == unreached]] = hop
        front = np.flatnonzero(distance == hop)
        if not front.size:
            return


def sweep(
    indptr: _Array,
    indices: _Array,
    allowed: _Array,
    counted: _Array,
    fresh: _Array,
    reached: _Array,
    latest: _Array,
    counts: _Array,
    *_: object,
) -> None:
    for hop in range(len(counts)):
        front = np.flatnonzero(fresh)
        words, fresh[front] = fresh[front], 0
        reached[front] |= words
        latest[front] = hop
        octets = words[counted[front]].astype("<u8").view(np.uint8).reshape(-1, 8)
        counts[hop] = np.unpackbits(octets, 1, counts.shape[1], "little").sum(axis=0)
        if not front.size or hop == len(counts) - 1:
            return
        near, degrees = _neighbours(indptr, indices, front)
        np.bitwise_or.at(fresh, near, words.repeat(degrees))
        fresh &= allowed & ~reached


def copy_edges(
    indptr: _Array,
    indices: _Array,
    nodes: _Array,
    position: _Array,
    new_indptr: _Array,
    new_indices: _Array,
) -> None:
    near, degrees = _neighbours(indptr, indices, nodes)
    near = position[near]
    kept = np.flatnonzero(near >= 0)
    new_indptr[1:] = kept.searchsorted(degrees.cumsum())
    new_indices[: len(kept)] = near[kept]


def prune(nodes: _Array, lower: _Array, bounds: _Array, limit: int) -> int:
    raised = np.maximum(lower, bounds)
    kept = np.flatnonzero(raised <= limit)
    nodes[: len(kept)], lower[: len(kept)] = nodes[kept], raised[kept]
    return len(kept)


def _neighbours(indptr: _Array, indices: _Array, nodes: _Array) -> tuple[_Array, _Array]:
    """The neighbours of one node after another, and how many each has."""
    stops = indptr.view(np.int64)[nodes + 1]
    degrees = stops - indptr.view(np.int64)[nodes]
    shifts = (stops - degrees.cumsum()).repeat(degrees)
    return indices[shifts + np.arange(len(shifts))], degrees
