"""The part of the network that an outbreak may have reached, as the model's tables."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators import Observation
from hideseek.estimators.posterior.model.tables import Arc, Node
from hideseek.network import Floats, Graph, Nodes, induced, ranges
from hideseek.outbreaks import Contact, contact_table
from hideseek.runtime import Structs, check_deadline, claim_memory

_WIDEST_STRENGTHS = 1e30


@dataclass(frozen=True, eq=False)
class Region:
    """The model numbers nodes by their places in `ranks`, which are their ranks in the network."""

    ranks: Nodes
    graph: Graph
    nodes: Structs[Node]
    arcs: Structs[Arc]
    inner: NDArray[np.int64]
    """The row in `arcs` of each entry of `graph.indices`."""
    contacts: Structs[Contact]
    typical_strength: float
    """The median of the edges at the cases. The arcs' strengths are relative to it."""

    def places(self, ranks: Nodes) -> Nodes:
        return np.searchsorted(self.ranks, ranks).astype(np.int32)


def lay_out(seen: Observation, ranks: Nodes, by_kind: bool, origin: float) -> Region:
    """The tables for the nodes `ranks`. The contacts' times are counted from `origin`."""
    whole, count = seen.graph, len(ranks)
    degrees = np.diff(whole.indptr)[ranks]
    claim_memory(120 * int(degrees.sum()) + 100 * count, "the posterior")
    graph = induced(whole, ranks)
    rows = np.repeat(np.arange(count), degrees)
    entries = ranges(whole.indptr[ranks], degrees)
    places = np.full(whole.node_count, count, np.int32)
    places[ranks] = np.arange(count)
    neighbours = places[whole.indices[entries]]
    is_inner = neighbours < count
    kinds = seen.kinds.masks[entries] if seen.kinds and by_kind else np.ones(len(rows), np.uint16)
    outgoing, incoming, typical = _strengths(seen, entries, np.isin(ranks, seen.cases)[rows])
    check_deadline()

    # A node's edges to all the nodes outside become one arc for each set of kinds.
    merged, merged_arc = np.unique(rows[~is_inner] << 16 | kinds[~is_inner], return_inverse=True)
    merged_before = np.searchsorted(merged >> 16, np.arange(count + 1))
    arc_of = np.empty(len(rows), np.int64)
    arc_of[is_inner] = inner = np.arange(len(graph.indices)) + merged_before[rows[is_inner]]
    arc_of[~is_inner] = graph.indptr[rows[~is_inner] + 1] + merged_arc
    arcs = Arc.table(len(inner) + len(merged))
    arcs["neighbour"][arc_of], arcs["kinds"][arc_of] = neighbours, kinds
    arcs["outgoing"] = np.bincount(arc_of, outgoing, len(arcs))
    arcs["incoming"][inner] = incoming[is_inner]
    check_deadline()

    contacts = Contact.table(0)
    if seen.contacts is not None:
        levels = np.where(is_inner, 1.0, outgoing)
        contacts, arcs["outgoing_contacts"] = contact_table(
            seen.contacts, entries, arc_of, levels, origin
        )
        arcs["outgoing"][arc_of[~is_inner]] = 1
        reverse = np.argsort(graph.indices, kind="stable")
        arcs["incoming_contacts"][inner] = arcs["outgoing_contacts"][inner[reverse]]
        in_contact = np.append(0, np.cumsum(seen.contacts.ends - seen.contacts.starts))
        open_time = in_contact[seen.contacts.last] - in_contact[seen.contacts.first]
        outgoing = outgoing * open_time[entries] / contact_span(seen)

    bounds = graph.indptr + merged_before
    nodes = Node.table(count + 1)
    nodes["first_arc"][:-1], nodes["stop_arc"][:-1] = bounds[:-1], bounds[1:]
    nodes["degree"][:-1] = np.diff(graph.indptr)
    nodes["in_degree"][:-1] = np.bincount(rows[is_inner & (incoming > 0)], minlength=count)
    nodes["strength"][:-1] = np.bincount(rows, outgoing * np.bitwise_count(kinds), count)
    return Region(ranks, graph, nodes, arcs, inner, contacts, typical)


def contact_span(seen: Observation) -> float:
    assert seen.contacts is not None
    first, last = seen.contacts.span
    return last - first


def _strengths(
    seen: Observation, entries: NDArray[np.int64], at_cases: NDArray[np.bool_]
) -> tuple[Floats, Floats, float]:
    if seen.strengths is None:
        return np.ones(len(entries)), np.ones(len(entries)), 1.0
    both = np.array([seen.strengths.outgoing[entries], seen.strengths.incoming[entries]])
    near = both[:, at_cases]
    typical = float(np.quantile(near[near > 0], 0.5, method="lower")) if near.any() else 1.0
    with np.errstate(over="ignore"):
        relative = (both / typical).clip(1 / _WIDEST_STRENGTHS, _WIDEST_STRENGTHS) * (both > 0)
    return relative[0], relative[1], typical
