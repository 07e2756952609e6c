"""The exact best response to Dandelion, for the arena. A flood is a walk of no steps.

A source's likelihood is the chance that its walk passes the early monitors at their times, passes
no other monitor, and ends at a node whose flood gives the cases and the later times. One pass
backwards over the edges for each step gives that for all sources.
"""

from collections.abc import Iterator
from math import inf

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError
from hideseek.estimators import Observation, Ranking, SearchOptions, by_probability
from hideseek.estimators.informed.scene import NEVER, Scene
from hideseek.estimators.informed.timing import Timing
from hideseek.network import Floats, Graph, Mask, Nodes
from hideseek.strategies import Clock, walking_pace

_Steps = NDArray[np.int64]
_UNTIMED = -1


def rank_walks(seen: Observation, options: SearchOptions, steps: int) -> Ranking:
    """`options` must have the observation time, and the times that are `seen` must be exact."""
    assert options.observation_time is not None
    pace = walking_pace(Clock(options.max_rates or [1.0]), steps)
    scene = Scene(seen.graph, seen.cases, options.observation_time, pace)
    radius = min(pace.budget(options.observation_time) - steps, NEVER - 1)
    possible = scene.room >= radius
    weights = np.zeros(len(seen.cases))
    for at in _steps_of_cases(seen, pace, steps + min(radius, len(seen.cases))):
        hubs = possible
        if (late := np.flatnonzero(at >= steps)).size:
            hubs = hubs & (scene.inside.distances(late[0]) == at[late[0]] - steps)
            if hubs.any():
                timing = Timing(np.where(at >= steps, at, np.nan), 0, Clock([1.0]))
                hubs &= timing.at_full_speed(scene.inside, inf) > 0
        if hubs.any():
            hubs = scene.within(np.where(hubs, radius, -1).astype(np.int32), inf) >= 0
            by_rank = scene.by_rank(at, _UNTIMED), scene.by_rank(hubs, 0)
            weights += _walk_chances(seen.graph, *by_rank, steps)[seen.cases]
    if not weights.any():
        raise InvalidInputError(f"No flood after a walk of {steps} steps gives these cases.")
    return by_probability(seen.cases, weights / weights.sum(), options.top, options.level)


def _steps_of_cases(seen: Observation, pace: Clock, last: int) -> Iterator[_Steps]:
    """For each start that puts every time on a step up to `last`, the cases' steps."""
    at = np.full(len(seen.cases), _UNTIMED)
    if seen.times is None or np.isnan(seen.times).all():
        yield at
        return
    timed, ticks = ~np.isnan(seen.times), pace.times(np.arange(last + 1))
    since_first, slack = seen.times[timed] - seen.times[timed].min(), 1e-9 * ticks[-1]
    for first in ticks[ticks + since_first.max() <= ticks[-1] + slack]:
        at[timed] = np.searchsorted(ticks, first + since_first - slack).clip(max=last)
        if (ticks[at[timed]] <= first + since_first + slack).all():
            yield at


def _walk_chances(graph: Graph, at: Nodes, is_hub: Nodes, steps: int) -> Floats:
    """For each node, the chance that a walk from it keeps to the steps `at`, and ends at a hub."""
    if not steps:
        return is_hub.astype(float)
    degrees, heads = np.diff(graph.indptr), graph.indices
    tails, back = np.repeat(np.arange(graph.node_count), degrees), np.argsort(heads, kind="stable")

    def may_be_at(step: int) -> Mask:
        due: Mask = at == step
        return due & (due.sum() == 1) if due.any() else at < step

    # For each edge, the chance that the rest fits, if that edge is the step in hand.
    chances = is_hub[heads].astype(float)
    for step in range(steps - 1, 0, -1):
        ahead = np.bincount(tails, chances, graph.node_count)[heads] - chances[back]
        chances = np.where(degrees[heads] > 1, ahead / (degrees[heads] - 1).clip(1), chances[back])
        chances *= may_be_at(step)[heads]
    from_nodes: Floats = np.bincount(tails, chances, graph.node_count) / degrees.clip(1)
    return from_nodes * may_be_at(0)
