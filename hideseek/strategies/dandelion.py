"""Dandelion, the strategy to compare a relay with: a random walk, whose last node floods.

It makes no plan with rates, so only the arena plays it. The walk turns back only at a dead end.
As in a relay, a node off the walk is infected when the flood from its last node arrives.
"""

import numpy as np

from hideseek.network import UNREACHED, Floats, Graph, Nodes
from hideseek.strategies.clock import Clock


def walk_and_flood(
    graph: Graph, source: int, steps: int, time: float, clock: Clock, seed: int
) -> tuple[Nodes, Floats] | None:
    """The nodes that are infected by `time`, and when.

    None if the source has no neighbour, or if the flood has no time to cover a walk of `steps`.
    """
    pace = walking_pace(clock, steps)
    radius = min(pace.budget(time) - steps, graph.node_count + steps)
    if radius < steps or (steps and graph.indptr[source] == graph.indptr[source + 1]):
        return None
    random, walk = np.random.default_rng(seed), [source]
    for _ in range(steps):
        ahead = graph.indices[graph.indptr[walk[-1]] : graph.indptr[walk[-1] + 1]]
        if len(walk) > 1 and len(ahead) > 1:
            ahead = ahead[ahead != walk[-2]]
        walk.append(int(random.choice(ahead)))
    levels = graph.distances(walk[-1], radius)
    nodes, hops = np.flatnonzero(levels != UNREACHED).astype(np.int32), levels.astype(np.int64)
    visited, first_visits = np.unique(walk, return_index=True)
    hops[visited] = first_visits - steps
    return nodes, pace.times(steps + hops[nodes])


def walking_pace(clock: Clock, steps: int) -> Clock:
    """After a walk, the hop at step `m` may be any hop up to `m` of its path from the source.

    So it keeps the slowest of those bounds.
    """
    return Clock(np.minimum.accumulate(clock.bounds).tolist()) if steps else clock
