"""Pictures of plans and searches, for Neo4j Browser.

Browser tells nodes apart by label and edges by type alone, and a network's nodes belong to all
its plans. So each result gets a small copy of its most telling part, labelled by role.
"""

from dataclasses import dataclass, field
from typing import Any

from service.store.connections import Row, Transaction

MARKED = 12
"""So many centers, and members of a crowd, are sure of a place."""


@dataclass
class Drawing:
    nodes: dict[int, tuple[str, str]] = field(default_factory=dict)
    """By rank: the role, and the caption, in which @ stands for the node's name."""
    edges: list[tuple[str, int, int, float | None]] = field(default_factory=list)
    """Each its kind, its two ranks, and its rate or probability."""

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
