"""Hiding from times: the source sends the infection to its crowd's hub, which floods.

Every member's plan is the hub's breadth-first tree with one path, the stem, turned round. The hub
starts its flood when the farthest member could have reached it, so that nodes off the stems are
infected by the same neighbour at the same time, whichever member is the source.
"""

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Floats, Nodes, Tree, depths_and_forks
from hideseek.strategies.clock import ROUNDING, Clock
from hideseek.strategies.partitions import crowds_around
from hideseek.strategies.route import Choice, Planner, Route, Setting


def planner(setting: Setting) -> Planner:
    return RelayPlanner(setting)


class RelayPlanner:
    """It promises no margin, so its one plan is that of margin 0."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    def choose(self, margin: int, stop: float) -> Choice:
        setting, graph = self.setting, self.setting.graph
        crowds = crowds_around(graph, setting.source, setting.crowd_size, tight=False)
        if margin or crowds is None:
            return Choice(None)
        number = crowds.number_of(setting.source)
        hub = crowds.hub(graph, number)
        radius = min(setting.hops - hub.longest_stem, graph.node_count)
        if radius < hub.longest_stem:
            return Choice(None)
        timetable = Timetable(setting.clock, hub.longest_stem, radius)
        radius = radius if setting.time is None else timetable.radius(setting.time)
        if radius < hub.longest_stem:
            return Choice(None)
        return Choice(
            _route(setting.tree_from(hub.node, radius), setting.source, timetable),
            crowd=crowds.members(number),
            hub=hub.node,
            duration=float(timetable.flood[radius]),
        )

    def largest_margin(self, stop: float) -> tuple[int, bool]:
        return 0, True


class Timetable:
    """The times of a crowd's plans. `flood[j]` is that of nodes `j` hops from the hub.

    A node at level `j` is `L + j - 2 a` hops from the source, if the stem has `L` hops and the
    node's branch leaves it `a` hops before the hub. So the hop into level `j` is one of the hops
    `j - 1 - longest_stem` to `j - 1 + longest_stem`, and every member can keep the slowest of those
    bounds. Hop 0 is no limit: it leaves the source, which has waited for the flood to begin.
    """

    def __init__(self, clock: Clock, longest_stem: int, radius: int) -> None:
        self.clock = clock
        self.flood = clock.times(np.arange(longest_stem, longest_stem + radius + 1))
        if clock.steady and radius:
            from scipy.ndimage import maximum_filter1d

            durations = 1 / clock.rates(np.arange(longest_stem + radius))
            later_hops = np.concatenate([[0.0], durations[1:]])
            slowest = maximum_filter1d(later_hops, 2 * longest_stem + 1, mode="constant")[:radius]
            self.flood[1:] += np.maximum(slowest - durations[longest_stem:], 0).cumsum()

    def radius(self, time: float) -> int:
        """The last level that is infected by `time`."""
        return int(np.searchsorted(self.flood, time * (1 + ROUNDING), side="right")) - 1

    def stem(self, hops: int) -> Floats:
        """The times on a stem of so many hops, from the source's to the hub's.

        The first hop takes up all the spare time. With one rate bound, a node on the stem is
        then infected at the same time whoever sent the infection through it.
        """
        at_full_speed = self.clock.times(np.arange(hops + 1))
        times: Floats = self.flood[0] - (at_full_speed[-1] - at_full_speed)
        times[0] = 0
        return times


def stem_in(tree: Tree, source: int) -> NDArray[np.intp]:
    """The positions in the hub's `tree` of the path from `source` to the hub."""
    stem = [int((tree.nodes == source).argmax())]
    while stem[-1]:
        stem.append(int(tree.parent[stem[-1]]))
    return np.array(stem)


def _route(tree: Tree, source: int, timetable: Timetable) -> Route:
    """The hub's `tree`, rooted at `source`. The dominant path is the longest through the hub."""
    stem = stem_in(tree, source)
    hops = len(stem) - 1
    arrivals, parent = timetable.flood[tree.depth], tree.parent.copy()
    arrivals[stem], parent[stem[1:]] = timetable.stem(hops), stem[:-1]
    _, fork = depths_and_forks(tree.parent, int(stem[0]))
    depth = tree.depth + hops - 2 * fork
    order = np.lexsort((tree.nodes, depth))
    position: Nodes = np.argsort(order).astype(np.int32)
    parent = position[parent[order]]
    parent[0] = -1
    leaf = int(np.where(fork == 0, depth, -1).argmax())
    return Route(tree.nodes[order], parent, int(position[leaf]), arrivals=arrivals[order])
