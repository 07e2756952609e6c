"""Swapping members between crowds, so that each crowd's members are more alike.

A crowd can infect only what its farthest member reaches, so its members should be equally far
from everything. A few landmarks stand for everything. Only whole numbers are used, so the crowds
are the same on every machine.
"""

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Graph, Nodes, hops_between
from hideseek.runtime import check_deadline, claim_memory, kernel

# These are part of the rule: a change to any of them changes the crowds.
_LANDMARKS = 128
_NEARBY_PER_MEMBER = 64
_TRIES_PER_NODE = 400
_ROUNDS = 20
# Large networks get less of each, so that the work stays within a few seconds.
_LANDMARK_EDGES = 64_000_000
_NEARBY_IN_ALL = 4_000_000
_TRIES_IN_ALL = 3_000_000

_FARTHEST = 2**15 - 2
_Profiles = NDArray[np.int16]
_Sums = NDArray[np.int64]


def tighten(graph: Graph, members: Nodes, size: int, hosts: Nodes, radii: Nodes) -> None:
    """Reorder `members`, in which each crowd is a run of `size`.

    A node joins a crowd only from within that crowd's radius of its host, so none drifts apart.
    """
    profiles = _profiles(graph, members)
    nearby, widths = _nearby(graph, size, hosts, radii)
    count, landmarks = profiles.shape
    claim_memory(8 * len(hosts) * landmarks, "forming crowds")
    sums = np.zeros((len(hosts), landmarks), np.int64)
    _add_up(members, size, profiles, sums)
    seat = np.argsort(members).astype(np.int32)
    tries, state = min(_TRIES_PER_NODE * count, _TRIES_IN_ALL) // _ROUNDS, 1
    for left in reversed(range(_ROUNDS)):
        check_deadline()
        # Early rounds accept slightly worse swaps, as far as there are tries left to gain by it.
        slack = landmarks * left * tries // (800 * count)
        state = _swap(nearby, widths, members, seat, size, profiles, sums, tries, slack, state)


def _profiles(graph: Graph, members: Nodes) -> _Profiles:
    """A row for each node: its hops to landmarks that are spread evenly over `members`."""
    count = graph.node_count
    landmarks = min(count, _LANDMARKS, max(16, _LANDMARK_EDGES // graph.edge_count))
    claim_memory(4 * count * landmarks, "forming crowds")
    rows, everyone = np.empty((landmarks, count), np.int16), np.arange(count, dtype=np.int32)
    for row in range(landmarks):
        check_deadline()
        landmark = members[(2 * row + 1) * count // (2 * landmarks)]
        rows[row] = hops_between(graph, int(landmark), everyone, _FARTHEST)
    return np.ascontiguousarray(rows.T)


def _nearby(graph: Graph, size: int, hosts: Nodes, radii: Nodes) -> tuple[Nodes, Nodes]:
    """An ascending row for each crowd of the nodes that may join it, and how many each row has."""
    count = graph.node_count
    width = min(count, size * min(_NEARBY_PER_MEMBER, max(8, _NEARBY_IN_ALL // count)))
    claim_memory(4 * len(hosts) * width, "forming crowds")
    nearby, widths = np.full((len(hosts), width), count, np.int32), np.zeros_like(hosts)
    step = len(hosts) // _ROUNDS + 1
    for start in range(0, len(hosts), step):
        check_deadline()
        some, seen = slice(start, start + step), np.zeros(count, np.int32)
        _gather(
            graph.indptr, graph.indices, hosts[some], radii[some], nearby[some], widths[some], seen
        )
        nearby[some].sort()
    return nearby, widths


@kernel
def _add_up(members: Nodes, size: int, profiles: _Profiles, sums: _Sums) -> None:
    for seat in range(len(members)):
        crowd = min(seat // size, len(sums) - 1)
        for landmark in range(profiles.shape[1]):
            sums[crowd, landmark] += profiles[members[seat], landmark]


@kernel
def _swap(
    nearby: Nodes,
    widths: Nodes,
    members: Nodes,
    seat: Nodes,
    size: int,
    profiles: _Profiles,
    sums: _Sums,
    tries: int,
    slack: int,
    state: int,
) -> int:
    """Swap where that lowers the squared deviations from the crowds' mean distances.

    `state` is that of Park and Miller's generator, whose draws pick the pairs to try.
    """
    count, final = len(members), len(sums) - 1
    for _ in range(tries):
        state = state * 48271 % 2147483647
        one = members[state * count >> 31]
        here = min(seat[one] // size, final)
        state = state * 48271 % 2147483647
        other = nearby[here, state * widths[here] >> 31]
        there = min(seat[other] // size, final)
        low, high = 0, widths[there] - 1
        while low < high:
            middle = (low + high) // 2
            if nearby[there, middle] < one:
                low = middle + 1
            else:
                high = middle
        if here == there or nearby[there, low] != one:
            continue
        size_here = count - final * size if here == final else size
        size_there = count - final * size if there == final else size
        leaving, coming, ours, theirs = profiles[one], profiles[other], sums[here], sums[there]
        gain_here = gain_there = 0
        for landmark in range(len(ours)):
            change = np.int64(coming[landmark]) - leaving[landmark]
            gain_here += change * (change + 2 * ours[landmark])
            gain_there += change * (change - 2 * theirs[landmark])
        if gain_here // size_here + gain_there // size_there > -slack:
            for landmark in range(len(ours)):
                change = np.int64(coming[landmark]) - leaving[landmark]
                ours[landmark] += change
                theirs[landmark] -= change
            seat[one], seat[other] = seat[other], seat[one]
            members[seat[one]], members[seat[other]] = one, other
    return state


@kernel
def _gather(
    indptr: NDArray[np.int64],
    indices: Nodes,
    hosts: Nodes,
    radii: Nodes,
    nearby: Nodes,
    widths: Nodes,
    seen: Nodes,
) -> None:
    """Fill each crowd's row with the nodes nearest to its host, within its radius."""
    for crowd in range(len(hosts)):
        row, head, tail = nearby[crowd], 0, 1
        row[0], seen[hosts[crowd]] = hosts[crowd], crowd + 1
        for _ in range(radii[crowd]):
            stop = tail
            for at in range(head, stop):
                for edge in range(indptr[row[at]], indptr[row[at] + 1]):
                    if tail == len(row):
                        break
                    if seen[indices[edge]] <= crowd:
                        row[tail], seen[indices[edge]] = indices[edge], crowd + 1
                        tail += 1
            head = stop
        widths[crowd] = tail
