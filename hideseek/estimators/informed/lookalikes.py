"""The sources whose crowd or relay plan might give the cases, where the crowd's size is unknown.

Each size has crowds of its own, and they are too many to try. But the cases' shape says whether
any crowd at all could have left them, and where its members would lie. That keeps a case that
fits another strategy by chance from taking all the probability.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from hideseek.estimators.informed.scene import NEVER, TOO_DEEP, Scene
from hideseek.estimators.informed.timing import expired
from hideseek.network import UNREACHED, Floats, Mask
from hideseek.strategies import measure_margin

# If the time is unknown, so is how far the crowd is spread. Each further hop is less likely.
_DECAY = 2 / 3
_SPREADS = range(8)
_MOST_MEASURED = 4096  # With more candidates than this, bounds stand in for their depths.


def weigh_lookalikes(scene: Scene, stop: float) -> Floats:
    """A weight for each case. They add up to at most 1, and to 0 if no crowd could be behind it."""
    weights = np.zeros(len(scene.cases))
    for spread, members in chain(_crowds(scene, stop), _relays(scene, stop)):
        if members.any():
            weights[members] += _DECAY**spread / members.sum()
    return weights / max(1.0, float(weights.sum()))


def _crowds(scene: Scene, stop: float) -> Iterator[tuple[int, Mask]]:
    """A larger crowd infects less. So the one to try is that of all who fill the cases in time."""
    count = len(scene.cases)
    if scene.hops is None:
        everyone = np.arange(count, dtype=np.int32)
        radius = measure_margin(scene.inside, everyone, 0, count, stop).infection_range
        budgets = [radius + spread for spread in _SPREADS]
    else:
        budgets = [scene.hops]
    depths = scene.least_depth
    if (depths <= budgets[-1]).sum() <= _MOST_MEASURED:
        measured = scene.within(np.full(count, budgets[-1], np.int32), stop)
        depths = np.where(measured == TOO_DEEP, NEVER, np.maximum(measured, depths))
    in_time = scene.full_speed_fits(stop) != 0
    for spread, hops in enumerate(budgets):
        able = depths <= hops
        if able.sum() > 1 and (able & in_time).any() and _miss_all_exits(scene, able, hops, stop):
            yield spread, able & in_time


def _miss_all_exits(scene: Scene, crowd: Mask, hops: int, stop: float) -> bool:
    """Whether each healthy neighbour of the cases is too far from some member of `crowd`."""
    graph, cases = scene.graph, scene.cases
    exits = graph.distances(cases, 1) == 1
    while exits.any() and not expired(stop):
        way_out = exits & (np.cumsum(exits) == 1)
        to_door = scene.hops_to(way_out)
        farthest = np.where(crowd, to_door, -1).argmax()
        if to_door[farthest] < hops:
            return False
        doors = cases[scene.inside.distances(farthest, hops - 1) != UNREACHED]
        exits &= (graph.distances(doors, 1) == 1) & ~way_out
    return True


def _relays(scene: Scene, stop: float) -> Iterator[tuple[int, Mask]]:
    """The hub is the center of a ball, and floods it. Only the early times may be a stem's."""
    radii, timing = scene.ball_radii(stop), scene.timing
    hubs = radii != TOO_DEEP
    if hubs.any() and timing is not None:
        hubs &= timing.later_half().at_full_speed(scene.inside, stop) != 0
    if not hubs.any():
        return
    away, radii = scene.inside.distances(np.flatnonzero(hubs)), radii[hubs].clip(0)
    stems = [1 + spread for spread in _SPREADS]
    if scene.hops is not None:
        stems = [min(scene.hops - int(radii.min()), int(radii.max()))]
    for spread, longest in enumerate(stems):
        if 1 <= longest <= radii.max():
            yield spread, (away <= longest) & scene.may_be_first
