"""Checking that times of infection could have come about within the rate bounds."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse import csgraph

from hideseek.arenas.matches import Infection
from hideseek.network import Graph, induced

ROUNDING = 1e-9
"""Times that differ by less than this share are equal."""


def too_early(
    graph: Graph, source: int, infection: Infection, max_rates: Sequence[float]
) -> NDArray[np.intp]:
    """The places in `infection`, whose nodes ascend, that no path from the source reaches in time.

    Hop `m` of a path through the infected takes at least `1 / max_rates[m]`, and the last bound
    repeats. The cost is a pass over the edges among the infected for each bound.
    """
    inside, times, count = induced(graph, infection.nodes), infection.times, len(infection.nodes)
    tails, heads = np.repeat(np.arange(count), np.diff(inside.indptr)), inside.indices
    with np.errstate(invalid="ignore"):  # A time may be minus infinity.
        delays = times[heads] * (1 + ROUNDING) - times[tails]
    frontier = infection.nodes == source
    reached = frontier.copy()
    for rate in max_rates[:-1]:
        frontier = np.bincount(heads[frontier[tails] & (delays >= 1 / rate)], minlength=count) > 0
        reached |= frontier
        if not frontier.any():
            break
    else:
        slow = delays >= 1 / max_rates[-1]
        hops = sparse.csr_array((np.ones(slow.sum()), (tails[slow], heads[slow])), (count, count))
        reached |= csgraph.dijkstra(hops, indices=np.flatnonzero(frontier), min_only=True) < np.inf
    return np.flatnonzero(~reached)
