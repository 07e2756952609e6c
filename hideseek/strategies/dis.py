"""The dominant infection strategy (DIS) on a breadth-first tree, in linear time.

DIS infects a ball of the tree: its center lies `margin` hops below the source, and its radius is
that center's height.
"""

import numpy as np

from hideseek.network import Nodes, Tree, depths_and_forks, level
from hideseek.runtime import kernel
from hideseek.strategies.route import Choice, Planner, Route, Setting


def planner(setting: Setting) -> Planner:
    return DisPlanner(setting.tree)


class DisPlanner:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree

    def choose(self, margin: int, stop: float) -> Choice:
        tree = self.tree
        if margin == 0:
            return Choice(Route.along(tree))
        if margin > self.largest_margin(stop)[0]:
            return Choice(None)
        row = level(tree, margin)
        tall = tree.height[row.start : row.stop] >= margin
        candidates = (row.start + np.flatnonzero(tall)).astype(np.int32)
        sizes = _ball_sizes(tree, candidates)
        center = int(candidates[sizes.argmax()])
        radius = int(tree.height[center])
        depth, fork = depths_and_forks(tree.parent, center)
        leaf = int(((fork == margin) & (depth == margin + radius)).argmax())
        return Choice(Route.along(tree, depth + margin - 2 * fork <= radius, leaf, margin))

    def largest_margin(self, stop: float) -> tuple[int, bool]:
        return int(self.tree.height[0]) // 2, True


def _ball_sizes(tree: Tree, centers: Nodes) -> Nodes:
    """For each of `centers`, all at one depth, the number of nodes within its height of it."""
    slot, below, heir = np.zeros((3, len(tree.nodes)), np.int32)
    totals = np.zeros_like(centers)
    _count_balls(
        tree.parent, tree.depth, tree.subtree_size, tree.height,
        centers, centers.copy(), slot, below, heir, totals,
    )  # fmt: skip
    return totals


@kernel
def _count_balls(
    parent: Nodes,
    depth: Nodes,
    size: Nodes,
    height: Nodes,
    centers: Nodes,
    ancestors: Nodes,
    slot: Nodes,
    below: Nodes,
    heir: Nodes,
    totals: Nodes,
) -> None:
    """Add up each ball from the deepest level to the root.

    `below[slot[v] + j]` counts the nodes `j` or more hops under `v`. A node shares that row with
    its tallest child, and adds the others' rows to it, which costs O(n) over the whole tree. Each
    center then climbs to the root. It has at least as many nodes under it as above it, so the
    climbs cost O(n) too.
    """
    count = len(parent)
    free = height[0] + 1
    for node in range(1, count):
        above = parent[node]
        if heir[above] == 0 and height[node] == height[above] - 1:
            heir[above], slot[node] = node, slot[above] + 1
        else:
            slot[node] = free
            free += height[node] + 1

    margin = depth[centers[0]]
    stop = count
    for row in range(depth[count - 1], -1, -1):
        start = stop
        while start > 0 and depth[start - 1] == row:
            start -= 1
            below[slot[start]] = size[start]
        for index in range(len(centers) if row <= margin else 0):
            node = ancestors[index]
            ancestors[index] = parent[node]
            reach = height[centers[index]] - margin + row
            totals[index] += size[node]
            if reach < height[node]:
                totals[index] -= below[slot[node] + reach + 1]
            # The parent will count those within `reach - 2` of this node again.
            if row > 0 and reach >= 2:
                totals[index] -= size[node]
                if reach - 2 < height[node]:
                    totals[index] += below[slot[node] + reach - 1]
        for node in range(start if row else stop, stop):
            if heir[parent[node]] != node:
                for hops in range(height[node] + 1):
                    below[slot[parent[node]] + 1 + hops] += below[slot[node] + hops]
        stop = start
