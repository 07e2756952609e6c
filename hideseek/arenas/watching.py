"""The arena's monitors: a share that each run draws, or nodes that all the runs keep."""

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.monitoring import Against, place_monitors
from hideseek.network import Graph, Nodes

Watch = float | Nodes
"""A share of the nodes, or the nodes themselves."""


def set_watch(graph: Graph, monitors: float, against: Against, seed: int) -> Watch:
    """A number up to 1 is a share, since one monitor alone says nothing. More are placed."""
    if monitors <= 1:
        return monitors
    total = graph.node_count
    if monitors % 1 or monitors > total:
        raise InvalidInputError(
            f"`monitors` is {monitors:,.10g}. Give a share from 0 to 1, or a whole number up to "
            f"the network's {total:,} nodes."
        )
    existing, allowed = np.empty(0, np.int32), np.ones(total, bool)
    return place_monitors(graph, int(monitors), against, existing, allowed, seed)[0]


def draw_monitors(node_count: int, watch: Watch, seed: int) -> Nodes:
    """One run's. A share is each node's chance, and a larger share adds to a smaller one."""
    if isinstance(watch, np.ndarray):
        return watch
    drawn = np.random.default_rng(seed).random(node_count) < watch
    return np.flatnonzero(drawn).astype(np.int32)
