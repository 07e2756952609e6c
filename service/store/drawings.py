"""Pictures of plans and searches, for Neo4j Browser.

Browser tells nodes apart by label and edges by type alone, and a network's nodes belong to all
its plans. So each result gets a small copy of its most telling part, labelled by role.
"""

import heapq
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hideseek.strategies import PlanEdges
from service.store.connections import Row, Transaction

PLAN_NODES = 80
SEARCH_NODES = 40
_MARKED = 12  # So many centers, and members of a crowd, are sure of a place.
_LINKS = 150


@dataclass
class _Drawing:
    nodes: dict[int, tuple[str, str]] = field(default_factory=dict)
    """By rank: the role, and the caption, in which @ stands for the node's name."""
    edges: list[tuple[str, int, int, float | None]] = field(default_factory=list)

    def write(self, transaction: Transaction, summary: Row, drawn: int, total: int) -> None:
        if drawn < total:
            self.nodes[-1] = ("note", f"and {total - drawn:,} more")
        place = {rank: at for at, rank in enumerate(self._depth_first())}
        roles: dict[str, list[int]] = {}
        kinds: dict[str, list[list[Any]]] = {}
        for rank, (role, _) in self.nodes.items():
            roles.setdefault(role, []).append(place[rank])
        for kind, start, end, rate in self.edges:
            kinds.setdefault(kind, []).append([place[start], place[end], rate])
        transaction.run(
            "create_drawing",
            of=summary["id"],
            version=summary["network_version"],
            ranks=list(place),
            captions=[self.nodes[rank][1] for rank in place],
            roles=roles,
            edges=kinds,
        )

    def _depth_first(self) -> dict[int, None]:
        """Browser starts its layout with the nodes in a ring. In this order no branches cross."""
        below: dict[int, list[int]] = {}
        for _, start, end, _ in self.edges:
            below.setdefault(start, []).append(end)
        order: dict[int, None] = {}
        waiting = list(reversed(self.nodes))
        while waiting:
            if (rank := waiting.pop()) not in order:
                order[rank] = None
                waiting += below.get(rank, ())
        return order


def marked_ids(summary: Row) -> list[list[str]]:
    """The source, centers and crowd that a plan's picture may show."""
    groups = [summary["source"]], summary["jordan_centers"], summary.get("crowd") or []
    return [group[:PLAN_NODES] for group in groups]


def draw_plan(
    transaction: Transaction, summary: Row, edges: PlanEdges, marked: list[list[int]]
) -> None:
    """The source, the centers, the dominant path, and as much of each branch as there is room.

    `marked` holds the ranks of the `marked_ids`.
    """
    source, centers, crowd = marked
    if not source:
        return  # The node was edited away. Browser shows the plan's edges as they are.
    drawing, hops, bounds = _Drawing(), {source[0]: 0}, summary["max_rates"]
    drawing.nodes[source[0]] = ("source", "@")
    spare = [rank for rank in centers[:_MARKED] + crowd[:_MARKED] if rank != source[0]]
    chosen = edges.take(np.array(_telling_edges(edges, source[0], spare), np.int64))
    columns = (chosen.parents, chosen.children, chosen.rates, chosen.dominant)
    for parent, child, rate, dominant in zip(*(c.tolist() for c in columns), strict=True):
        hops[child] = hops[parent] + 1
        slowed = rate < bounds[min(hops[parent], len(bounds) - 1)] * (1 - 1e-9)
        kind = "dominant" if dominant else "slowed" if slowed else "full_rate"
        drawing.edges.append((kind, parent, child, float(f"{rate:.3g}")))
        role = "infected" if kind == "full_rate" else kind
        drawing.nodes[child] = (role, f"@ at {rate:.3g}" if kind == "slowed" else "@")
    groups = {"source": source, "center": centers, "crowd": crowd}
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


def draw_search(transaction: Transaction, summary: Row, columns: dict[str, list[Any]]) -> None:
    """The centers, the head of the ranking, then other suspects, and the links between them."""
    ranks, drawing = columns["ranks"], _Drawing()
    centers = np.flatnonzero(columns["center"])[:_MARKED].tolist()
    for at in list(dict.fromkeys(centers + list(range(len(ranks))[:SEARCH_NODES])))[:SEARCH_NODES]:
        suspected = columns["suspect"][at] or columns["credible"][at]
        role = "center" if columns["center"][at] else "suspect" if suspected else "ranked"
        note = "@"
        if at < len(columns["probabilities"]) and math.isfinite(columns["probabilities"][at]):
            note = f"{columns['probabilities'][at]:.0%}: @"
        elif at < len(columns["places"]):
            note = f"no. {at + 1}: @"
        drawing.nodes[ranks[at]] = (role, note)
    links = transaction.row(
        "find_links", version=summary["network_version"], ranks=list(drawing.nodes), limit=_LINKS
    )["links"]
    drawing.edges = [("linked", start, end, None) for start, end in links]
    drawing.write(transaction, summary, len(drawing.nodes), len(ranks))
