"""Earliest arrivals: along edges with delays, or along contacts in the order of their times."""

import heapq

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Floats, Graph, Nodes
from hideseek.outbreaks import Contact, contact_after
from hideseek.runtime import Structs, check_deadline, kernel


def earliest(
    graph: Graph,
    delays: Floats,
    starts: Nodes,
    *,
    at: float | Floats = 0.0,
    until: Nodes | None = None,
    not_before: Floats | None = None,
    contacts: tuple[Structs[Contact], NDArray[np.int32]] | None = None,
) -> tuple[Floats, Nodes, Nodes]:
    """Each node's time from `starts`, its parent (-1 if none), and the start that it comes from.

    The starts are reached `at` these times. Once the nodes `until` are all reached, the times of
    those that come later may be too high. `contacts` is a table with each entry's first row in it.
    With them, a delay is a share of what is left of the next contact.
    """
    check_deadline()
    count = graph.node_count
    times, wanted = np.full(count, np.inf), np.zeros(count, bool)
    parents, origins = np.full((2, count), -1, np.int32)
    wanted[slice(None) if until is None else until] = True
    floors = np.full(count, -np.inf) if not_before is None else not_before
    times[starts], origins[starts] = at, starts
    table, rows = contacts or (Contact.table(0), np.empty(0, np.int32))
    links = graph.indptr, graph.indices, delays, table, rows
    in_order = starts[np.argsort(times[starts], kind="stable")].astype(np.int64)
    _earliest(*links, in_order, floors, wanted, wanted.sum(), times, parents, origins)
    return times, parents, origins


@kernel
def _earliest(
    indptr: NDArray[np.int64],
    indices: Nodes,
    delays: Floats,
    contacts: Structs[Contact],
    first_contacts: NDArray[np.int32],
    starts: NDArray[np.int64],
    floors: Floats,
    wanted: NDArray[np.bool_],
    left: int,
    times: Floats,
    parents: Nodes,
    origins: Nodes,
) -> None:
    heap = [(times[start], start) for start in starts]
    while heap and left:
        now, node = heapq.heappop(heap)
        if now > times[node]:
            continue
        left -= wanted[node]
        for entry in range(indptr[node], indptr[node + 1]):
            other = indices[entry]
            then = max(now + delays[entry], floors[other])
            if len(contacts) and then < np.inf:
                first, then = first_contacts[entry], max(now, floors[other])
                row = contact_after(contacts, first, then)
                if row >= contacts[first].stop:
                    continue
                then = max(then, contacts[row].start)
                then += delays[entry] * (contacts[row].end - then)
            if then < times[other]:
                times[other], parents[other], origins[other] = then, node, origins[node]
                heapq.heappush(heap, (then, np.int64(other)))


def ancestors(parents: Nodes, nodes: Nodes) -> Nodes:
    """`nodes` and all that they descend from, ascending."""
    kept = np.zeros(len(parents) + 1, bool)
    kept[-1] = True
    while nodes.size:
        kept[nodes] = True
        nodes = parents[nodes]
        nodes = nodes[~kept[nodes]]
    return np.flatnonzero(kept[:-1]).astype(np.int32)
