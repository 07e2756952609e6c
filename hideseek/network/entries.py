"""The entries of a `Graph`: which pair each stands for, and which belong to some nodes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hideseek.network.graph import Graph


def entry_pairs(graph: Graph) -> tuple[NDArray[Any], NDArray[np.bool_]]:
    """For each entry of `graph.indices`: its place among the sorted pairs, and whether it rises.

    An entry rises if it leads to the higher rank of its pair.

    >>> pair, rising = entry_pairs(Graph.from_edges(3, [0, 0], [1, 2]))
    >>> pair.tolist(), rising.tolist()
    ([0, 1, 0, 1], [True, True, False, False])
    """
    rows = np.repeat(np.arange(graph.node_count, dtype=np.int32), np.diff(graph.indptr))
    rising = graph.indices > rows
    # The rising entries are the sorted pairs. The others are those pairs by their higher end.
    pair = np.empty(len(rows), np.int32)
    pair[rising] = np.arange(graph.edge_count, dtype=np.int32)
    pair[~rising] = np.argsort(graph.indices[rising], kind="stable")
    return pair, rising


def ranges(firsts: NDArray[Any], counts: NDArray[Any]) -> NDArray[np.int64]:
    """`range(first, first + count)` for each, one after another, such as some nodes' entries.

    >>> ranges(np.array([5, 9, 0]), np.array([2, 0, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    joined: NDArray[np.int64] = np.repeat(
        firsts - np.cumsum(counts, dtype=np.int64) + counts, counts
    )
    joined += np.arange(len(joined))
    return joined
