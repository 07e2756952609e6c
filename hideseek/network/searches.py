"""Quick breadth-first searches: to chosen nodes, from 64 starts at once, and on a subgraph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.network.graph import Graph, Nodes
from hideseek.network.trees import Mask
from hideseek.runtime import kernel

Words = NDArray[np.uint64]
Indices = NDArray[np.uint32]

LANES = 64
BITS: Words = np.uint64(1) << np.arange(LANES, dtype=np.uint64)


def hops_between(graph: Graph, start: int, ends: Nodes, limit: int) -> Nodes:
    """Hops from `start` to each of `ends`, with `limit + 1` for anything greater."""
    distance = np.full(graph.node_count, limit + 1, np.int32)
    queue = np.empty(graph.node_count + 1, np.uint32)
    _search(*_unsigned(graph), int(start), int(limit), distance, ends.view(np.uint32), queue)
    return distance.take(ends)


def _unsigned(graph: Graph) -> tuple[Words, Indices]:
    """Unsigned indices spare compiled loops a check for negative ones at every step."""
    return graph.indptr.view(np.uint64), graph.indices.view(np.uint32)


@kernel
def _search(
    indptr: Words,
    indices: Indices,
    start: int,
    limit: int,
    distance: Nodes,
    ends: Indices,
    queue: Indices,
) -> None:
    distance[start], queue[0] = 0, start
    head, tail, unseen = 0, 1, len(indices)
    for hop in range(1, limit + 1):
        edges, stop = 0, tail
        for at in range(head, stop):
            edges += np.int64(indptr[queue[at] + 1] - indptr[queue[at]])  # type: ignore[assignment]
        unseen -= edges
        if edges == 0 or tail == len(distance):
            return
        # Past a wide frontier it is quicker for each node to look for a neighbour in it. At the
        # last hop only the ends need to.
        askers = len(ends) if hop == limit else len(distance)
        if 2 * edges > askers + unseen * askers // len(distance) // 2:
            for at in range(askers):
                node = ends[at] if hop == limit else np.uint32(at)
                if distance[node] > limit:
                    for edge in range(indptr[node], indptr[node + 1]):
                        if distance[indices[edge]] < hop:
                            distance[node], queue[tail] = hop, node
                            tail += 1
                            break
        else:
            for at in range(head, stop):
                for edge in range(indptr[queue[at]], indptr[queue[at] + 1]):
                    queue[tail] = node = indices[edge]
                    tail += distance[node] > limit
                    distance[node] = min(distance[node], hop)
        head = stop


class Sweep(NamedTuple):
    """Bit `i` of a word, and column `i` of `counts`, belong to search `i`."""

    reached: Words  # By node: the searches that reached it.
    latest: Nodes  # By node: the hop at which the last of them did.
    counts: Nodes  # Row `h`: how many counted nodes each search reached within `h` hops.


def all_lanes(count: int) -> np.uint64:
    return np.uint64((1 << count) - 1)


def sweep(
    graph: Graph,
    starts: Nodes,
    hops: int,
    counted: Mask | None = None,
    allowed: Words | None = None,
) -> Sweep:
    """Search `hops` hops from each of up to 64 `starts`, each only through its `allowed` nodes."""
    lanes = len(starts)
    if allowed is None:
        allowed = np.full(graph.node_count, all_lanes(lanes))
    reached, fresh = np.zeros((2, graph.node_count), np.uint64)
    np.bitwise_or.at(fresh, starts, BITS[:lanes])
    latest = np.zeros(graph.node_count, np.int32)
    frontier, previous = np.zeros((2, graph.node_count + 1), np.uint32)
    distinct = np.unique(starts)
    frontier[: len(distinct)] = distinct
    counts = np.zeros((hops + 1, 0 if counted is None else lanes), np.int32)
    if counted is None:
        counted = np.zeros(graph.node_count, bool)
    _sweep(
        *_unsigned(graph), allowed, counted, fresh, reached, latest, counts,
        frontier, previous, len(distinct), np.zeros(8, np.uint64),
    )  # fmt: skip
    return Sweep(reached, latest, counts.cumsum(axis=0, out=counts))


@kernel
def _sweep(
    indptr: Words,
    indices: Indices,
    allowed: Words,
    counted: Mask,
    fresh: Words,
    reached: Words,
    latest: Nodes,
    counts: Nodes,
    frontier: Indices,
    previous: Indices,
    width: int,
    tally: Words,
) -> None:
    """Byte `j` of `tally[i]` counts for search `8 j + i`, and is emptied before it can overflow."""
    none, low_bits, byte = np.uint64(0), np.uint64(0x0101010101010101), np.uint64(255)
    for hop in range(len(counts)):
        edges = tallied = 0
        for at in range(width):
            node = previous[at] = frontier[at]
            word = fresh[node]
            fresh[node] = none
            reached[node] |= word
            latest[node] = hop
            edges += np.int64(indptr[node + 1] - indptr[node])  # type: ignore[assignment]
            if counted[node]:
                tallied += 1
                for bit in range(8):
                    tally[bit] += (word >> np.uint64(bit)) & low_bits
            if tallied == 255 or (tallied and at == width - 1):
                for lane in range(counts.shape[1]):
                    counts[hop, lane] += np.int32((tally[lane & 7] >> np.uint64(lane & 56)) & byte)
                for bit in range(8):
                    tally[bit] = none
                tallied = 0
        if width == 0 or hop == len(counts) - 1:
            return
        previous_width, width = width, 0
        if 4 * edges > len(indices):
            # A wide frontier: each node asks its neighbours, and stops once it lacks nothing.
            for asker in range(len(reached)):
                wanted = lacking = allowed[asker] & ~reached[asker]
                if wanted:
                    for edge in range(indptr[asker], indptr[asker + 1]):
                        lacking &= ~reached[indices[edge]]
                        if not lacking:
                            break
                    fresh[asker], frontier[width] = wanted ^ lacking, asker
                    width += lacking != wanted
        else:
            for at in range(previous_width):
                node = previous[at]
                arrived = reached[node]
                for edge in range(indptr[node], indptr[node + 1]):
                    frontier[width] = neighbour = indices[edge]
                    word = arrived & allowed[neighbour] & ~reached[neighbour]
                    width += (word != none) & (fresh[neighbour] == none)
                    fresh[neighbour] |= word


def induced(graph: Graph, nodes: Nodes) -> Graph:
    """The subgraph on the ascending ranks `nodes`. Its node `i` is `nodes[i]`."""
    if len(nodes) == graph.node_count:
        return graph
    position = np.full(graph.node_count, -1, np.int32)
    position[nodes] = np.arange(len(nodes), dtype=np.int32)
    indptr = np.zeros(len(nodes) + 1, np.int64)
    indices = np.empty(int((graph.indptr[nodes + 1] - graph.indptr[nodes]).sum()) + 1, np.int32)
    _copy_edges(graph.indptr, graph.indices, nodes, position, indptr, indices)
    return Graph(indptr, indices[: indptr[-1]])


@kernel
def _copy_edges(
    indptr: NDArray[np.int64],
    indices: Nodes,
    nodes: Nodes,
    position: Nodes,
    new_indptr: NDArray[np.int64],
    new_indices: Nodes,
) -> None:
    count = 0
    for at in range(len(nodes)):
        for edge in range(indptr[nodes[at]], indptr[nodes[at] + 1]):
            new_indices[count] = kept = position[indices[edge]]
            count += kept >= 0
        new_indptr[at + 1] = count
