"""The infected set, and what the tests of all strategies need to know of it."""

from math import inf

import numpy as np
from numpy.typing import ArrayLike

from hideseek.estimators.informed.timing import Timing, expired
from hideseek.network import LANES, UNREACHED, Floats, Graph, Mask, Nodes, induced, sweep
from hideseek.strategies import Clock, Planner

# What is known of a candidate under one strategy.
RULED_OUT = 0
UNDECIDED = 1
TIES = 2  # The cases are a largest plan, but hideseek would pick another that is as large.
FITS = 3

UNKNOWN = -1
TOO_DEEP = -2
NEVER = np.iinfo(np.int32).max


class Scene:
    """Connected `cases`, seen at `time`, which allows `hops` hops, if that is known.

    A candidate is a position among the cases. Its depth is the hops that it needs to reach all the
    cases without leaving them. Plans only grow with time, so cases that are a largest plan at any
    time are one at that depth.
    """

    def __init__(
        self,
        graph: Graph,
        cases: Nodes,
        time: float | None,
        clock: Clock,
        crowd_size: int = 1,
        timing: Timing | None = None,
    ) -> None:
        self.graph, self.cases, self.inside = graph, cases, induced(graph, cases)
        self.time, self.clock, self.crowd_size, self.timing = time, clock, crowd_size, timing
        self.hops = None if time is None else min(clock.budget(time), 2 * graph.node_count)
        self.may_be_first = timing.may_be_first() if timing else np.ones(len(cases), bool)
        self.infected = np.zeros(graph.node_count, bool)
        self.infected[cases] = True
        self._first = self.inside.distances(0)
        self.connected = bool((self._first != UNREACHED).all())
        self.least_depth = self.inside.distances(self._first.argmax())
        """For each candidate, a lower bound on its depth."""
        self.room = self.hops_to(~self.infected)
        """For each candidate, the most hops for which its flood infects nothing but cases."""
        self._floods: Nodes | None = None
        self._full_speed_fits: Floats | None = None

    def by_rank(self, values: ArrayLike, elsewhere: int) -> Nodes:
        """The cases' `values`, in an array over the whole network."""
        spread = np.full(self.graph.node_count, elsewhere, np.int32)
        spread[self.cases] = values
        return spread

    def floods(self, stop: float) -> Nodes:
        """0 or more for each candidate whose flood is the cases, and else as in `depths`."""
        if self.hops is None and self.room[0] == NEVER:
            return np.zeros_like(self.room)
        if self._floods is None or (self._floods == UNKNOWN).any():
            self._floods = self.depths(self.room, stop)
        return self._floods

    def ball_radii(self, stop: float) -> Nodes:
        """The radius of each ball that is the cases, by its center, and else as in `depths`."""
        return self.within(self.room if self.hops is None else self.room.clip(max=self.hops), stop)

    def full_speed_fits(self, stop: float) -> Floats:
        """For each candidate, how well the times fit spreading at full speed. NaN: undecided."""
        if self.timing is None:
            return np.ones(len(self.cases))
        if self._full_speed_fits is None or np.isnan(self._full_speed_fits).any():
            self._full_speed_fits = self.timing.at_full_speed(self.inside, stop)
        return self._full_speed_fits

    def hops_to(self, healthy: Mask) -> Nodes:
        """Hops among the cases from each to the nearest that has a neighbour in `healthy`."""
        exposed = self.graph.distances(np.flatnonzero(healthy), 1)[self.cases] == 1
        hops = self.inside.distances(np.flatnonzero(exposed))
        hops[hops == UNREACHED] = NEVER
        return hops

    def depths(self, room: Nodes, stop: float = inf) -> Nodes:
        """The depth of each candidate that fills the cases in time, while its time is at most
        `room`. The others get `TOO_DEEP`, and those not measured by `stop` get `UNKNOWN`.
        """
        limit = room if self.hops is None else np.where(room >= self.hops, self.hops, -1)
        return self.within(limit, stop)

    def within(self, limit: Nodes, stop: float) -> Nodes:
        """The depth of each candidate for which it is at most `limit`, and else as in `depths`."""
        depths = np.where(self.least_depth <= limit, UNKNOWN, TOO_DEEP).astype(np.int32)
        everyone, deepest = np.ones(len(self.cases), bool), 2 * int(self._first.max())
        while (batch := np.flatnonzero(depths == UNKNOWN)[:LANES].astype(np.int32)).size:
            found = sweep(self.inside, batch, min(int(limit[batch].max()), deepest), everyone)
            depth = (found.counts < len(self.cases)).sum(axis=0)
            depths[batch] = np.where(depth <= limit[batch], depth, TOO_DEEP)
            if (failed := batch[depth > limit[batch]]).size:
                # Whatever is too far from one candidate tends to be too far from many.
                farthest = self.inside.distances(failed[-1]).argmax()
                self.least_depth = np.maximum(self.least_depth, self.inside.distances(farthest))
                depths[self.least_depth > limit] = TOO_DEEP
            if expired(stop):
                break
        return depths

    def is_all(self, nodes: Nodes) -> bool:
        """Whether the distinct `nodes` are exactly the cases."""
        return len(nodes) == len(self.cases) and bool(self.infected[nodes].all())

    def compare(self, planner: Planner, margin: int, stop: float) -> tuple[int, Nodes | None]:
        """The verdict on a candidate from which the cases are a plan with `margin`.

        With it comes a larger plan's nodes, if one rules it out. The source may have asked for
        a smaller margin than it got, and each margin breaks ties in its own way.
        """
        for asked in range(margin, -1, -1):
            choice = planner.choose(asked, stop)
            if choice.route is not None and self.is_all(choice.route.nodes):
                return FITS if choice.size == choice.ceiling else UNDECIDED, None
            if choice.route is not None and choice.size > len(self.cases):
                return (RULED_OUT, choice.route.nodes) if asked == margin else (TIES, None)
            if choice.size < choice.ceiling:
                return UNDECIDED, None
        return TIES, None
