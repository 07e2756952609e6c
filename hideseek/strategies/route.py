"""What a strategy chooses: who infects whom, before any rate is set."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol, Self

import numpy as np

from hideseek.interface import AdaptiveOn
from hideseek.network import Floats, Graph, Mask, Nodes, Tree, TreeReader, bfs_tree, induced
from hideseek.strategies.balls import Balls
from hideseek.strategies.clock import Clock


@dataclass(frozen=True, eq=False)
class Route:
    """The infected nodes as a tree, laid out as in `Tree`.

    The dominant path ends at position `leaf`. A `margin` above 0 asks for the rates of DIS, and
    0 for full speed. `arrivals`, a time for each node, asks for the rates that keep those times.
    """

    nodes: Nodes
    parent: Nodes
    leaf: int
    margin: int = 0
    arrivals: Floats | None = None

    @classmethod
    def along(
        cls, tree: Tree, keep: Mask | None = None, leaf: int | None = None, margin: int = 0
    ) -> Self:
        """The part `keep` of `tree`, which holds the parent of each of its nodes."""
        nodes, parent, depth = tree.nodes, tree.parent, tree.depth
        if keep is not None:
            kept = np.flatnonzero(keep)
            position = np.empty(len(nodes), np.int32)
            position[kept] = np.arange(len(kept), dtype=np.int32)
            nodes, parent, depth = nodes[kept], position[parent[kept]], depth[kept]
            parent[0] = -1
            leaf = None if leaf is None else int(position[leaf])
        return cls(nodes, parent, int(depth.argmax()) if leaf is None else leaf, margin)

    @classmethod
    def inside(cls, graph: Graph, source: int, nodes: Nodes) -> Self:
        """The breadth-first tree of `source` that never leaves the ascending ranks `nodes`."""
        tree = bfs_tree(induced(graph, nodes), int(np.searchsorted(nodes, source)), len(nodes))
        return cls(nodes[tree.nodes], tree.parent, int(tree.depth.argmax()))


@dataclass(frozen=True, eq=False)
class Choice:
    """A strategy's route for one margin, or `None` if it found none.

    `upper_bound` is set by the search for the largest plan, which may stop early, and `crowd` by
    the strategies that hide in one. A relay also sets `hub`, and the `duration` that it needs,
    which may be more than its hops would take at full speed.
    """

    route: Route | None
    upper_bound: int | None = None
    crowd: Nodes | None = None
    hub: int | None = None
    duration: float = 0.0

    @property
    def size(self) -> int:
        return 0 if self.route is None else len(self.route.nodes)

    @property
    def ceiling(self) -> int:
        """The most that the strategy could infect, given time to finish."""
        return self.size if self.upper_bound is None else self.upper_bound


@dataclass(frozen=True, eq=False)
class Setting:
    """What a strategy plans from. `hops` is the hop budget."""

    graph: Graph
    source: int
    hops: int
    tree_of: TreeReader | None = None
    """Supplies breadth-first trees in place of `bfs_tree`."""
    clock: Clock = field(default_factory=lambda: Clock([1.0]))
    time: float | None = None
    """The observation time. None while a threshold's least time is sought."""
    seed: int = 0
    adaptive_on: AdaptiveOn = "tree"
    crowd_size: int = 1
    enough: int | None = None
    """A search may stop at the first plan that infects so many."""
    balls: Balls | None = None
    """Bounds that the searches from several sources share."""

    @cached_property
    def tree(self) -> Tree:
        """The source's breadth-first tree, cut at the hop budget."""
        return self.tree_from(self.source, self.hops)

    def tree_from(self, root: int, depth: int) -> Tree:
        depth = min(depth, self.graph.node_count)
        return self.tree_of(root, depth) if self.tree_of else bfs_tree(self.graph, root, depth)


class Planner(Protocol):
    """A strategy for one source and one hop budget. `stop` is a reading of `budget_clock`."""

    def choose(self, margin: int, stop: float) -> Choice: ...

    def largest_margin(self, stop: float) -> tuple[int, bool]:
        """The largest margin found to have a plan, and whether no larger one can."""
