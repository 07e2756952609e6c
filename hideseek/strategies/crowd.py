"""The largest set that every member of the source's crowd can infect in time."""

import numpy as np

from hideseek.network import LANES, Graph, Nodes, all_lanes, induced, sweep
from hideseek.runtime import check_deadline
from hideseek.strategies.partitions import crowds_around
from hideseek.strategies.route import Choice, Planner, Route, Setting


def planner(setting: Setting) -> Planner:
    return CrowdPlanner(setting)


class CrowdPlanner:
    """It promises no margin, so its one plan is that of margin 0."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting

    def choose(self, margin: int, stop: float) -> Choice:
        graph, tree, size = self.setting.graph, self.setting.tree, self.setting.crowd_size
        if margin or size > len(tree.nodes):
            return Choice(None)
        source = self.setting.source
        crowds = crowds_around(graph, source, size, tight=True)
        assert crowds is not None
        crowd = crowds.members(crowds.number_of(source))
        infected = common_set(graph, crowd, self.setting.hops, np.sort(tree.nodes))
        if infected is None:
            return Choice(None)
        return Choice(Route.inside(graph, source, infected), crowd=crowd)

    def largest_margin(self, stop: float) -> tuple[int, bool]:
        return 0, True


def common_set(graph: Graph, crowd: Nodes, hops: int, nodes: Nodes) -> Nodes | None:
    """The largest part of the ascending `nodes` that each of `crowd` fills within `hops` hops.

    Dropping a node brings no other nearer, so dropping what some member misses ends at the same
    set in any order. There is none if a member is dropped.
    """
    while np.isin(crowd, nodes).all():
        inside, starts = induced(graph, nodes), np.searchsorted(nodes, crowd).astype(np.int32)
        kept = np.ones(len(nodes), bool)
        for at in range(0, len(starts), LANES):
            check_deadline()
            batch = starts[at : at + LANES]
            kept &= sweep(inside, batch, min(hops, len(nodes))).reached == all_lanes(len(batch))
            if not kept[starts].all():
                return None
        if kept.all():
            return nodes
        nodes = nodes[kept]
    return None
