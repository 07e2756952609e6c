"""From values for the sorted pairs of a network to values for the entries of its `Graph`."""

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
