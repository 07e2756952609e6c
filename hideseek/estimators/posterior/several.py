"""One node for each of several sources."""

import numpy as np

from hideseek.estimators.posterior.model import Region
from hideseek.network import UNREACHED, Floats, Nodes, induced
from hideseek.runtime import check_deadline

_LIKELIEST = 300
_ON_PATHS = 3000
_ROUNDS = 3


def one_for_each(region: Region, probabilities: Floats, count: int) -> Nodes:
    """Likely nodes that leave the fewest expected hops from a source to the nearest of them.

    The likeliest nodes would not do: they may all stand for the same source.
    """
    order = np.argsort(-probabilities, kind="stable").astype(np.int32)
    likely, near = order[: _LIKELIEST + count], np.sort(order[:_ON_PATHS])
    likely = likely[: max(np.count_nonzero(probabilities), count)]
    graph, places = induced(region.graph, near), np.searchsorted(near, likely)
    hops = np.empty((len(likely), len(likely)))
    for row, place in enumerate(places):
        check_deadline()
        hops[row] = graph.distances(place)[places]
    hops[hops == UNREACHED] = 2 * hops.max() + 2
    weights = probabilities[likely]
    chosen: list[int] = []
    for turn in range(_ROUNDS * count):
        check_deadline()
        others = chosen[1:] if turn >= count else chosen
        nearest = hops[others].min(axis=0, initial=np.inf)
        costs = np.einsum("cn,n->c", np.minimum(hops, nearest), weights)
        costs[others] = np.inf
        chosen = [*others, int(costs.argmin())]
    return region.ranks[np.sort(likely[chosen])]
