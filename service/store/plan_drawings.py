"""The picture of a plan."""

import heapq

import numpy as np

from hideseek.strategies import PlanEdges
from service.store.connections import Row, Transaction
from service.store.drawings import MARKED, Drawing

PLAN_NODES = 80


def marked_ids(summary: Row) -> list[list[str]]:
    """The source, hub, centers and crowd that a plan's picture may show."""
    hub = [] if summary.get("hub") is None else [summary["hub"]]
    groups = [summary["source"]], hub, summary["jordan_centers"], summary.get("crowd") or []
    return [group[:PLAN_NODES] for group in groups]


def draw_plan(
    transaction: Transaction, summary: Row, edges: PlanEdges, marked: list[list[int]]
) -> None:
    """The source, the centers, the dominant path, and as much of each branch as there is room.

    `marked` holds the ranks of the `marked_ids`.
    """
    source, hub, centers, crowd = marked
    if not source:
        return  # The node was edited away. Browser shows the plan's edges as they are.
    drawing, hops, bounds = Drawing(), {source[0]: 0}, summary["max_rates"]
    drawing.nodes[source[0]] = ("source", "@")
    spare = [rank for rank in hub + centers[:MARKED] + crowd[:MARKED] if rank != source[0]]
    chosen = edges.take(np.array(_telling_edges(edges, source[0], spare), np.int64))
    columns = (chosen.parents, chosen.children, chosen.rates, chosen.dominant)
    for parent, child, rate, dominant in zip(*(c.tolist() for c in columns), strict=True):
        hops[child] = hops[parent] + 1
        slowed = rate < bounds[min(hops[parent], len(bounds) - 1)] * (1 - 1e-9)
        kind = "dominant" if dominant else "slowed" if slowed else "full_rate"
        on_stem = dominant and hops[child] < len(summary.get("stem") or ())
        drawing.edges.append(("stem" if on_stem else kind, parent, child, float(f"{rate:.3g}")))
        role = "infected" if kind == "full_rate" else kind
        drawing.nodes[child] = (role, f"@ at {rate:.3g}" if kind == "slowed" else "@")
    groups = {"source": source, "hub": hub, "center": centers, "crowd": crowd}
    for rank in dict.fromkeys(source + spare + centers + crowd):
        if rank in drawing.nodes or rank in spare or len(drawing.nodes) < PLAN_NODES:
            roles = [role for role, members in groups.items() if rank in members]
            drawing.nodes[rank] = (roles[0], f"{', '.join(roles)} @")
    drawing.write(transaction, summary, len(hops), summary["infected_count"])


def _telling_edges(edges: PlanEdges, source: int, marked: list[int]) -> list[int]:
    """The places of the edges to draw, each after the one that infects its parent."""
    order = np.lexsort((edges.children, ~edges.dominant, edges.parents))
    parents = edges.parents[order]
    on_the_way = _edges_above(edges, marked)
    chosen: list[int] = []
    # A step down, or on to a sibling, costs 1. The path, and the way to a marked node, cost less.
    waiting: list[tuple[float, int, int]] = []

    def offer(cost: float, at: int, parent: int) -> None:
        if at < len(order) and parents[at] == parent:
            heapq.heappush(waiting, (cost + (0.05 if edges.dominant[order[at]] else 1), at, parent))

    def open_node(cost: float, node: int) -> None:
        offer(cost, int(parents.searchsorted(np.int32(node))), node)

    open_node(0, source)
    for edge in on_the_way:
        chosen.append(edge)
        open_node(0, int(edges.children[edge]))
    while waiting and len(chosen) < PLAN_NODES - 1:
        cost, at, parent = heapq.heappop(waiting)
        offer(cost, at + 1, parent)
        if (edge := int(order[at])) not in on_the_way:
            chosen.append(edge)
            open_node(cost, int(edges.children[edge]))
    return chosen


def _edges_above(edges: PlanEdges, nodes: list[int]) -> dict[int, None]:
    """The edges from the source down to those of the nodes that half the room can reach."""
    found: dict[int, None] = {}
    for node in nodes:
        way: list[int] = []
        while len(into := np.flatnonzero(edges.children == node)) and into[0] not in found:
            way.append(int(into[0]))
            node = edges.parents[into[0]]
            if len(found) + len(way) > PLAN_NODES // 2:
                break
        else:
            found |= dict.fromkeys(reversed(way))
    return found
