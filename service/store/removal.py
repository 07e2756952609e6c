"""Removing the data of a network version, plan or search, a transaction's worth at a time."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from service.store import batches
from service.store.connections import Row, Transaction

Kind = Literal["network", "plan", "search"]
_BY_TOKEN: dict[Kind, tuple[str, ...]] = {
    "network": ("delete_search_edges", "delete_drawn_nodes"),
    "plan": ("delete_plan_edges", "delete_drawn_nodes"),
    "search": ("delete_transmissions", "delete_search_edges", "delete_drawn_nodes"),
}


class _Step(NamedTuple):
    """A query that deletes up to `limit` things. Each takes the room of `weight` edges."""

    query: str
    parameters: Row
    weight: int = 1


@dataclass(frozen=True)
class Removal:
    """What is still to be done. Steps share a transaction, so that little data needs only one."""

    token: str
    steps: tuple[_Step, ...]
    nodes_gone: int = 0

    @classmethod
    def of(cls, kind: Kind, token: str, nodes: int) -> "Removal":
        steps = [_Step(query, {"token": token}) for query in _BY_TOKEN[kind]]
        if kind == "network":
            size = batches.NODE_BATCH
            steps += [
                _Step("delete_links", {"version": token, "first": first, "stop": first + size})
                for first in range(0, nodes, size)
            ]
            steps.append(_Step("delete_nodes", {"version": token}, batches.BATCH // size))
        return cls(token, tuple(steps))

    def advanced(self, room: int, transaction: Transaction) -> "Removal":
        """Delete about `room` edges' worth, and give what is left."""
        gone = self.nodes_gone
        for at, (query, parameters, weight) in enumerate(self.steps):
            limit = max(room // weight, 1)
            deleted = transaction.row(query, limit=limit, **parameters)["deleted"]
            gone += deleted if query == "delete_nodes" else 0
            if deleted == limit:
                return replace(self, steps=self.steps[at:], nodes_gone=gone)
            room -= deleted * weight
        transaction.run("delete_holders", token=self.token)
        return replace(self, steps=(), nodes_gone=gone)

    def stage(self) -> tuple[str, int]:
        """What is under way, and how many of a network's nodes that has dealt with."""
        if len(self.steps) > 1:
            return "Removing edges", self.steps[0].parameters.get("first", 0)
        return "Removing nodes", self.nodes_gone
