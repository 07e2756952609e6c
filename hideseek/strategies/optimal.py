"""The largest plan with a given margin, on any network.

For a center `c` and a radius `R`, take the nodes that the source reaches in time without leaving
the ball of radius `R` around `c`. That set has the margin if no node too near the source covers it
within `R` hops, and the largest such set is optimal (docs/model.md gives the argument). The
search takes the pairs best first, 64 at a time, bounded by the part of each ball within reach.
"""

from collections import deque
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hideseek.network import (
    BITS,
    FREE_STEPS,
    LANES,
    UNREACHED,
    Nodes,
    Search,
    Words,
    all_lanes,
    hops_between,
    level,
    sweep,
)
from hideseek.runtime import budget_clock, check_deadline
from hideseek.strategies.balls import Balls
from hideseek.strategies.dis import DisPlanner
from hideseek.strategies.route import Choice, Planner, Route, Setting

# These limits, in array entries, keep a search to a few hundred megabytes.
BLOCK_CENTERS = 2048
BLOCK_PAIRS = 1_000_000
KEPT_PAIRS = 4_000_000
KEPT_DISTANCES = 16_000_000
KEPT_RIVALS = 256

BLOCK_EDGES = 4_000_000  # Edges swept to bound one block, so that large networks get a plan soon.


@dataclass
class _Block:
    """The (center, radius) pairs of some centers. An earlier pair wins a tie."""

    center: Nodes
    radius: Nodes
    bound: Nodes  # The pair's set has at most this many nodes,
    safe: Nodes  # and serves no margin above this.

    def open(self, margin: int, size: int, winner: int) -> NDArray[np.intp]:
        """The pairs that may beat `size` nodes, which pair `winner` has; the most hopeful first."""
        better = self.bound > size
        better[:winner] |= self.bound[:winner] == size
        pairs = np.flatnonzero(better & (self.safe >= margin))
        return pairs[np.argsort(-self.bound[pairs], kind="stable")]


def planner(setting: Setting) -> Planner:
    return OptimalPlanner(setting)


class OptimalPlanner:
    """What it learns for one margin speeds up the next, and never changes a finished result."""

    def __init__(self, setting: Setting) -> None:
        graph, tree = setting.graph, setting.tree
        self.graph, self.tree, self.source = graph, tree, int(tree.nodes[0])
        self.hops = min(setting.hops, 2 * int(tree.height[0]))  # Enough to cross any ball on offer.
        self.enough = setting.enough or len(tree.nodes)
        self.dis, self.flood = DisPlanner(tree), Route.along(tree)
        self.from_source = np.full(graph.node_count, UNREACHED, np.int32)
        self.from_source[tree.nodes] = tree.depth
        self.in_reach = self.from_source != UNREACHED
        self.balls = setting.balls or Balls(graph, self.in_reach)
        self.blocks: dict[int, _Block] = {}
        self.kept_pairs = 0
        self.latest = (0, Choice(None))  # The last margin searched, so that a search can resume.
        # Nodes near the source that covered an earlier set: their depth, and distances to the tree.
        self.rivals: deque[tuple[int, Nodes]] = deque(
            maxlen=max(1, min(KEPT_RIVALS, KEPT_DISTANCES // len(tree.nodes)))
        )

    def choose(self, margin: int, stop: float) -> Choice:
        if margin == 0:
            return Choice(self.flood, len(self.tree.nodes))
        if margin >= self.tree.height[0]:
            return Choice(None, 0)
        known = self._settle_flood(stop)
        if known and margin <= self._flood_margin:
            return Choice(self.flood, len(self.tree.nodes))
        if known and margin > self._widest:
            return Choice(None, 0)
        dis = self.dis.choose(margin, stop)
        best = Choice(dis.route and replace(dis.route, margin=0), dis.size)
        if not known or best.size >= self.enough:
            return Choice(best.route, len(self.tree.nodes))
        if self._acyclic:
            return best
        if self.latest[0] == margin:
            best = self.latest[1]
            if best.size == best.ceiling:
                return best
        infected, upper_bound = self._search(margin, best.size, stop)
        route = best.route if infected is None else Route.inside(self.graph, self.source, infected)
        self.latest = margin, Choice(route, upper_bound)
        return self.latest[1]

    def largest_margin(self, stop: float) -> tuple[int, bool]:
        low = self.dis.largest_margin(stop)[0]
        if not self._settle_flood(stop):
            return low, low >= self.tree.height[0] - 1
        low = max(low, self._flood_margin)
        high, certain = self._widest, True
        while low < high:
            middle = (low + high + 1) // 2
            choice = self.choose(middle, stop)
            if choice.route is None:
                high, certain = middle - 1, not choice.ceiling
            else:
                low = middle
        return low, certain

    @cached_property
    def _flood_search(self) -> Search:
        """The search for the flood's infection range, and its center nearest to the source."""
        tree = self.tree
        return Search(
            self.graph, tree.nodes, int(tree.height[0]), tree.depth,
            candidates=tree.nodes, tie_break=self.from_source,
        )  # fmt: skip

    def _settle_flood(self, stop: float) -> bool:
        """Whether the search of the flood is over by `stop`. All that follows depends on it."""
        search = self._flood_search
        while search.open.size and _has_time(search, stop):
            search.step()
        return not search.open.size

    @cached_property
    def _flood_margin(self) -> int:
        return int(self.from_source[self._flood_search.best].min())

    @property
    def _widest(self) -> int:
        """The largest radius worth trying: a center of the flood covers any set within more."""
        return self._flood_search.limit - 1

    @cached_property
    def _acyclic(self) -> bool:
        """Whether the source's piece of the network is a tree, where DIS is optimal."""
        piece = self.graph.distances(self.source) != UNREACHED
        return bool(np.diff(self.graph.indptr)[piece].sum() == 2 * (piece.sum() - 1))

    @cached_property
    def _centers(self) -> Nodes:
        """Every possible center. Near and well-linked ones tend to be best, so they come first."""
        nodes = self.tree.nodes[level(self.tree, self._flood_margin).stop :]
        nodes = nodes[self.from_source[nodes] <= self._widest]
        degree = self.graph.indptr[nodes + 1] - self.graph.indptr[nodes]
        return nodes[np.lexsort((-degree, self.from_source[nodes]))]

    def _search(self, margin: int, size: int, stop: float) -> tuple[Nodes | None, int]:
        """The largest set found with more than `size` nodes, and a bound on all sets."""
        best = None
        most = len(self.tree.nodes) - 1  # The flood itself lacks the margin.
        sweeps = max(1, BLOCK_EDGES // self.graph.edge_count)
        width = max(1, min(BLOCK_CENTERS, BLOCK_PAIRS // self._widest, sweeps * LANES))
        first = int(np.searchsorted(self.from_source[self._centers], margin))
        for start in range(first - first % width, len(self._centers), width):
            if size == most:
                break
            block = self._block(start, width, stop)
            if block is None:
                return best, most
            winner = 0
            while (pairs := block.open(margin, size, winner)).size:
                if _expired(stop):
                    last = start + width >= len(self._centers)
                    return best, min(most, int(block.bound[pairs[0]])) if last else most
                pairs = pairs[block.radius[pairs] == block.radius[pairs[0]]][:LANES]
                if found := self._try(block, pairs, margin, (size, -winner), stop):
                    winner, best = found
                    size = len(best)
                    if size >= self.enough:
                        return best, most
        return best, size

    def _block(self, start: int, width: int, stop: float) -> _Block | None:
        """The pairs of `width` centers, or `None` if time runs out."""
        if start in self.blocks:
            return self.blocks[start]
        centers, counts = self._centers[start : start + width], []
        for at in range(0, len(centers), LANES):
            if _expired(stop):
                return None
            counts.append(self.balls.sizes(centers[at : at + LANES], self._widest))
        depth = self.from_source[centers]
        radius, column = np.nonzero(np.arange(self._widest + 1)[:, None] >= depth)
        bound = np.hstack(counts)[radius, column]
        block = _Block(centers[column], radius.astype(np.int32), bound, depth[column])
        if self.kept_pairs + len(bound) <= KEPT_PAIRS:
            self.kept_pairs += len(bound)
            self.blocks[start] = block
        return block

    def _try(
        self,
        block: _Block,
        pairs: NDArray[np.intp],
        margin: int,
        to_beat: tuple[int, int],
        stop: float,
    ) -> tuple[int, Nodes] | None:
        """The best of up to 64 pairs with one radius and its set, if (size, -pair) is a record."""
        graph, nodes, radius = self.graph, self.tree.nodes, int(block.radius[pairs[0]])
        lanes = BITS[: len(pairs)]
        balls = sweep(graph, block.center[pairs], radius).reached
        alive = self._uncovered(balls[nodes], all_lanes(len(pairs)), margin, radius)
        found = None
        if alive:
            sources = np.full(len(pairs), self.source, np.int32)
            sets = sweep(graph, sources, self.hops, self.in_reach, balls & alive)
            sizes, members = sets.counts[-1], sets.reached[nodes]
            measured = (lanes & alive) != 0
            block.bound[pairs[measured]] = sizes[measured]
            alive = self._uncovered(members, alive, margin, radius)
            for lane in np.lexsort((pairs, -sizes)):
                if not lanes[lane] & alive:
                    continue
                if (sizes[lane], -pairs[lane]) <= to_beat or _expired(stop):
                    break
                infected = np.flatnonzero(sets.reached & lanes[lane]).astype(np.int32)
                rivals = self._find_rivals(infected, margin, radius, stop)
                if not rivals.found:
                    found = None if rivals.open.size else (int(pairs[lane]), infected)
                    break
                alive &= np.bitwise_or.reduce(members[self._keep(rivals.best) > radius])
        block.safe[pairs[(lanes & alive) == 0]] = margin - 1
        return found

    def _uncovered(self, members: Words, alive: np.uint64, margin: int, radius: int) -> np.uint64:
        """Those of the sets `alive` that no known rival covers within `radius`."""
        for depth, distance in self.rivals:
            if not alive:
                break
            if depth < margin:
                alive &= np.bitwise_or.reduce(members[distance > radius])
        return alive

    def _find_rivals(self, infected: Nodes, margin: int, radius: int, stop: float) -> Search:
        """Look for nodes within the margin that cover `infected`, until the first is found."""
        near = self.tree.nodes[: level(self.tree, margin).start]
        search = Search(self.graph, infected, radius, self.from_source[infected], candidates=near)
        while search.open.size and not search.found and _has_time(search, stop):
            search.step()
        return search

    def _keep(self, rivals: Nodes) -> Nodes:
        """Remember the best-linked of `rivals`, and return its distances to the tree."""
        rival = rivals[(self.graph.indptr[rivals + 1] - self.graph.indptr[rivals]).argmax()]
        distance = hops_between(self.graph, int(rival), self.tree.nodes, self._widest)
        self.rivals.appendleft((int(self.from_source[rival]), distance))
        return distance


def _has_time(search: Search, stop: float) -> bool:
    return search.steps < FREE_STEPS or not _expired(stop)


def _expired(stop: float) -> bool:
    check_deadline()
    return budget_clock() >= stop
