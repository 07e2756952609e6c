"""The Jordan centers that a plan leaves, and how far from them its source stays."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from hideseek.network import Graph, Nodes, Search, depths_and_forks, hops_between, induced, node_set
from hideseek.runtime import budget_clock
from hideseek.strategies.schedule import Schedule

_MEASURING_SHARE = 0.2
_MEASURING_SECONDS = 5.0


@dataclass(frozen=True, eq=False)
class Margin:
    """Jordan centers (ascending ranks), their range, and the source's hops to the nearest.

    If time ran out, they are not `exact`: the centers are only the best nodes found by then.
    """

    centers: Nodes
    infection_range: int
    margin: int
    exact: bool = True


@dataclass(frozen=True, eq=False)
class Margins:
    """A plan's margin through the whole network, inside the infected subgraph, and on its tree."""

    network: Margin
    infected: Margin
    tree: Margin


def measuring_stop(started: float, time_budget: float) -> float:
    """Until when to measure the plans that were begun at `started`, on `budget_clock`.

    Measuring gets what is left of the budget, and a little more if a search has used that up.
    """
    extra = max(_MEASURING_SHARE * time_budget, _MEASURING_SECONDS)
    return max(started + time_budget, budget_clock() + extra)


def unmeasured_warning(subject: str) -> str:
    return (
        f"So many nodes tie for center that the time budget ran out while measuring {subject}. "
        "The centers are the best nodes found by then, and the true margin may be larger or "
        "smaller. Raise `time_budget`."
    )


def achieved_margin(graph: Graph, plan: Schedule, stop: float = inf) -> Margin:
    """The margin of `plan`, which was made for `graph`, under whole-network distances."""
    infected = node_set(graph, "infected node", plan.infected)
    return measure_margin(graph, infected, plan.source, plan.depth, stop)


def achieved_margins(graph: Graph, plans: Iterable[Schedule], stop: float = inf) -> list[Margin]:
    """`achieved_margin` for each of one source's plans. A run of equal sets is measured once."""
    margins: list[Margin] = []
    previous = np.empty(0, np.int32)
    for plan in plans:
        same = np.array_equal(previous, plan.infected)
        margins.append(margins[-1] if same else achieved_margin(graph, plan, stop))
        previous = plan.infected
    return margins


def plan_margins(graph: Graph, plan: Schedule, stop: float = inf) -> Margins:
    """The margin of `plan`, which was made for `graph`, under each of the three distances."""
    infected = node_set(graph, "infected node", plan.infected)
    network = inside = measure_margin(graph, infected, plan.source, plan.depth, stop)
    if len(infected) < graph.node_count:
        everyone = np.arange(len(infected), dtype=np.int32)
        source = int(np.searchsorted(infected, plan.source))
        local = measure_margin(induced(graph, infected), everyone, source, plan.depth, stop)
        inside = replace(local, centers=infected[local.centers])
    return Margins(network, inside, _on_tree(graph, plan))


def measure_margin(graph: Graph, infected: Nodes, source: int, depth: int, stop: float) -> Margin:
    """The margin of the ascending `infected`, all within `depth` hops of `source`."""
    guide = hops_between(graph, source, infected, depth)
    search = Search(graph, infected, int(guide.max()), guide)
    exact = search.finish(stop)
    centers = search.best if search.found else np.array([source], np.int32)
    margin = int(hops_between(graph, source, centers, search.limit).min())
    return Margin(centers, search.limit, margin, exact)


def tree_margin(parent: Nodes) -> int:
    """The hops from the root of a tree, laid out as in `Tree`, to its nearest center."""
    return _tree_centers(parent).margin


def _on_tree(graph: Graph, plan: Schedule) -> Margin:
    nodes = plan.infected
    position = np.empty(graph.node_count, np.int32)
    position[nodes] = np.arange(len(nodes), dtype=np.int32)
    found = _tree_centers(np.concatenate([np.array([-1], np.int32), position[plan.parents]]))
    return replace(found, centers=np.sort(nodes[found.centers]))


def _tree_centers(parent: Nodes) -> Margin:
    """A deepest leaf ends a longest path of the tree, and the centers are that path's middle."""
    depth, fork = depths_and_forks(parent, len(parent) - 1)
    deepest = int(depth[-1])
    diameter = deepest + int((depth - 2 * fork).max())
    radius = (diameter + 1) // 2
    centers = np.flatnonzero(depth == fork)[deepest - radius : deepest - diameter // 2 + 1]
    return Margin(centers.astype(np.int32), radius, deepest - radius)
