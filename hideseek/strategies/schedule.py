"""A plan: the rate of each edge of a route, and the time at which each node is infected."""

from dataclasses import dataclass

import numpy as np

from hideseek.network import Floats, Mask, Nodes, depths_and_forks
from hideseek.strategies.clock import ROUNDING, Clock
from hideseek.strategies.route import Route


@dataclass(frozen=True, eq=False)
class Schedule:
    """An infection strategy: a tree of edges with a rate each. Every other edge has rate 0.

    Edge `i` runs from `parents[i]` to `children[i]`, which it infects at `infected_at[i]`, never
    after `observation_time`. Edges are ordered by hops from the source, then by child.
    `dominant_path` is a longest path from the source, and `dominant` marks its edges. In a relay
    it is the longest through the `hub`, so it may have fewer hops than the tree's `depth`.

    Only the optimal strategy sets `upper_bound`: no plan with this margin infects more nodes by
    this time. `proven_optimal` says that this plan reaches that bound and, under a threshold, that
    no earlier time would do. Only crowd and relay plans have a `crowd`, ascending.
    """

    source: int
    observation_time: float
    parents: Nodes
    children: Nodes
    rates: Floats
    infected_at: Floats
    dominant: Mask
    dominant_path: Nodes
    depth: int
    proven_optimal: bool | None = None
    upper_bound: int | None = None
    crowd: Nodes | None = None
    hub: int | None = None

    @property
    def infected(self) -> Nodes:
        """The source, then the other infected nodes in the order of their edges."""
        return np.concatenate([np.array([self.source], np.int32), self.children])


def set_rates(route: Route, clock: Clock, time: float) -> Schedule:
    """Give `route` its rates: full speed, but where DIS or a relay holds back."""
    depth, fork = depths_and_forks(route.parent, route.leaf)
    longest, on_path = int(depth[-1]), depth == fork
    depth, fork = depth[1:], fork[1:]
    levels = np.arange(longest + 1)
    rates, arrivals = clock.rates(levels)[depth - 1], clock.times(levels)[depth]
    if route.arrivals is not None:
        arrivals = route.arrivals[1:]
        durations = arrivals - route.arrivals[route.parent[1:]]
        slow = np.flatnonzero(durations - 1 / rates > ROUNDING * arrivals)
        rates[slow] = 1 / durations[slow]
    elif route.margin:
        slow = np.flatnonzero(~on_path[1:] & (fork <= route.margin))
        forks = fork[slow]
        rates[slow], arrivals[slow] = _hold_back(
            clock, time, forks, depth[slow] - forks, longest - 2 * route.margin
        )
    return Schedule(
        source=int(route.nodes[0]),
        observation_time=time,
        parents=route.nodes[route.parent[1:]],
        children=route.nodes[1:],
        rates=rates,
        infected_at=np.minimum(arrivals, time),
        dominant=on_path[1:],
        dominant_path=route.nodes[on_path],
        depth=longest,
    )


def _hold_back(
    clock: Clock, time: float, fork: Nodes, step: Nodes, spare: int
) -> tuple[Floats, Floats]:
    """Rates and arrivals for nodes `step` hops into a branch that leaves the path at `fork`.

    Such a branch takes until `time` to make `spare + fork` hops.
    """
    allowed, start = spare + fork, clock.times(fork)
    left = np.maximum(time - start, 0)
    with np.errstate(divide="ignore", over="ignore"):
        rates = np.minimum(allowed / left, clock.bounds[-1])
        arrivals = start + step / rates
        for early in np.unique(fork[fork < clock.steady]):
            branch = np.flatnonzero(fork == early)
            bounds = clock.rates(np.arange(early, spare + 2 * early))
            lowered = _lower_evenly(bounds, float(left[branch[0]]))
            rates[branch] = lowered[step[branch] - 1]
            arrivals[branch] = start[branch] + np.cumsum(1 / lowered)[step[branch] - 1]
    arrivals[step == allowed] = time
    return rates, arrivals


def _lower_evenly(bounds: Floats, time: float) -> Floats:
    """Lower the bounds above the average rate by one amount, so that the hops take `time`."""
    if (1 / bounds).sum() >= time * (1 - ROUNDING):
        return bounds
    fast = bounds > len(bounds) / time
    left = time - (1 / bounds[~fast]).sum()
    # Solving for the least lowered rate, not for the amount, keeps tiny rates accurate.
    excess = bounds[fast] - bounds[fast].min()
    least = floor = 1 / left
    # The time falls convexly with that rate, so Newton's method climbs to it from below.
    for _ in range(100):
        shares = floor / (excess + least)
        gap = shares.sum() - 1
        if gap <= ROUNDING / 100:
            break
        least += gap / (shares**2).sum() * floor
    rates = bounds.copy()
    rates[fast] = np.minimum(excess + least, bounds[fast])
    return rates
