"""The candidates from which the cases are a largest plan on the breadth-first tree.

Such a plan is a ball of the tree. So every case's parent is a case. And the exits, the healthy
children of cases, are all equally far from the ball's center, which makes their depths all even or
all odd. An exit is farther from the deepest case than any case is, or else too deep to reach.

A node at which one candidate fails is a witness: one search from it finds its place in every
candidate's tree, and rules out many of the others.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.informed.scene import NEVER, RULED_OUT, UNDECIDED, Scene
from hideseek.estimators.informed.timing import expired
from hideseek.network import UNREACHED, Nodes, Tree, bfs_tree, tree_distances
from hideseek.runtime import kernel
from hideseek.strategies import DisPlanner, Route, tree_margin


def judge(scene: Scene, verdicts: Nodes, stop: float) -> None:
    """Decide the undecided candidates, until `stop`."""
    witnesses = _Witnesses(scene, verdicts)
    for candidate in np.flatnonzero(verdicts == UNDECIDED).tolist():
        if verdicts[candidate] != UNDECIDED:
            continue
        from_candidate = scene.inside.distances(candidate)
        depth = int(from_candidate.max())
        hops = depth if scene.hops is None else scene.hops
        verdicts[candidate] = RULED_OUT
        if depth > hops:
            witnesses.hear(int(scene.cases[from_candidate.argmax()]))
        else:
            tree = bfs_tree(scene.graph, int(scene.cases[candidate]), hops)
            if found := _witnesses(scene, tree, depth):
                for witness in found:
                    witnesses.hear(witness)
            elif found := _near_exit(scene, tree, depth):
                witnesses.confront(*found, stop=stop)
            else:
                route = Route.along(tree, scene.infected[tree.nodes])
                made = DisPlanner(tree)
                verdicts[candidate] = scene.compare(made, tree_margin(route.parent), stop)[0]
        if expired(stop):
            return


def _witnesses(scene: Scene, tree: Tree, depth: int) -> list[int]:
    """Nodes which show that the cases are no ball of `tree`. It holds them within `depth` hops."""
    nodes, infected = tree.nodes[1:], scene.infected[tree.nodes]
    own, parents = infected[1:], infected[tree.parent[1:]]
    if (orphans := nodes[own & ~parents]).size:
        return [int(orphans[-1])]
    exits = parents & ~own
    if (wrong := nodes[exits & (tree.depth[1:] % 2 == depth % 2)]).size:
        return [int(wrong[0]), *nodes[exits & (tree.depth[1:] % 2 != depth % 2)][:1].tolist()]
    return []


def _near_exit(scene: Scene, tree: Tree, depth: int) -> list[int]:
    """A deepest case, the case farthest from it, and an exit that a ball would have held."""
    infected = scene.infected[tree.nodes]
    deepest = int(np.flatnonzero(infected)[-1])
    away = tree_distances(tree.parent, deepest)
    farthest = int(np.where(infected, away, -1).argmax())
    near = ~infected & infected[tree.parent] & ((tree.depth > depth) | (away <= away[farthest]))
    nodes: list[int] = tree.nodes[[deepest, farthest, int(near.argmax())]].tolist()
    return nodes if near.any() else []


class _Place(NamedTuple):
    """For each root, where a witness is in its tree."""

    depth: Nodes
    parent: Nodes
    branch: Nodes  # The root's child that leads to the witness.
    order: Nodes  # The roots that reach it, nearest first.


class _Witnesses:
    def __init__(self, scene: Scene, verdicts: Nodes) -> None:
        self.scene, self.verdicts = scene, verdicts
        self.heard: set[int] = set()
        self.exits = np.zeros(len(verdicts), np.int32)  # Bit 0: one at an even depth. Bit 1: odd.
        self.depths: Nodes | None = None

    def hear(self, witness: int) -> None:
        if witness in self.heard:
            return
        self.heard.add(witness)
        scene, place = self.scene, self._place(witness)
        depth, attached = place.depth[scene.cases], scene.infected[place.parent[scene.cases]]
        if scene.infected[witness]:
            failed = ~attached if scene.hops is None else ~attached | (depth > scene.hops)
        else:
            self.exits |= attached << (depth & 1)
            failed = self.exits == 3
        self.verdicts[failed & (self.verdicts == UNDECIDED)] = RULED_OUT

    def confront(self, *witnesses: int, stop: float) -> None:
        """Rule out the candidates for which the three of `_near_exit` show the same."""
        scene, cases, undecided = self.scene, self.scene.cases, self.verdicts == UNDECIDED
        if self.depths is None:
            self.depths = scene.depths(np.where(undecided, NEVER, -1).astype(np.int32), stop)
        deepest, case, way_out = map(self._place, witnesses)
        near = (_apart(deepest, way_out) <= _apart(deepest, case))[cases]
        failed = np.where(
            way_out.depth[cases] > self.depths,
            way_out.depth[cases] <= (scene.hops or 0),
            near & (deepest.depth[cases] == self.depths),
        )
        failed &= scene.infected[way_out.parent[cases]] & (self.depths >= 0)
        self.verdicts[failed & undecided] = RULED_OUT

    def _place(self, witness: int) -> _Place:
        graph = self.scene.graph
        depth, parent, branch, queue = np.full((4, graph.node_count), UNREACHED, np.int32)
        count = _places(graph.indptr, graph.indices, witness, depth, parent, branch, queue)
        return _Place(depth, parent, branch, queue[:count])


def _apart(one: _Place, other: _Place) -> Nodes:
    """For each root, the hops between two witnesses along its tree."""
    shared = np.zeros_like(one.depth)
    _share_paths(one.order, one.branch, other.branch, shared)
    hops: Nodes = one.depth + other.depth - 2 * shared
    return hops


@kernel
def _share_paths(order: Nodes, one: Nodes, other: Nodes, shared: Nodes) -> None:
    for root in order[1:]:
        if one[root] == other[root]:
            shared[root] = shared[one[root]] + 1


@kernel
def _places(
    indptr: NDArray[np.int64],
    indices: Nodes,
    witness: int,
    depth: Nodes,
    parent: Nodes,
    branch: Nodes,
    queue: Nodes,
) -> int:
    """Fill in a `_Place`, and count the roots. In its own tree, the witness is its own parent.

    Neighbours join the queue in order, so each root is first reached along the path that always
    takes the least neighbour. That is the witness's path to the root in the root's tree.
    """
    depth[witness], parent[witness], queue[0] = 0, witness, witness
    head, tail = 0, 1
    while head < tail:
        node = queue[head]
        head += 1
        for edge in range(indptr[node], indptr[node + 1]):
            root = indices[edge]
            if depth[root] == UNREACHED:
                depth[root], queue[tail] = depth[node] + 1, root
                parent[root] = root if node == witness else parent[node]
                branch[root] = node
                tail += 1
    return tail
