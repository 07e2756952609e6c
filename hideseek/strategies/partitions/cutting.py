"""Cutting crowds from a breadth-first tree, from the leaves up."""

import numpy as np

from hideseek.network import Graph, Nodes, bfs_tree
from hideseek.runtime import kernel, temporary_claims
from hideseek.strategies.partitions.tightening import tighten


def partition(graph: Graph, size: int, *, tight: bool) -> Nodes:
    """The number of each node's crowd, in a connected network of at least `size` nodes.

    Every crowd has `size` members, but for the last, which also takes those who are left over.
    As they are cut, the members are joined by few other nodes, which keeps a relay's stems short
    and shared. `tight` crowds swap members to be alike in their distances instead.
    """
    count = graph.node_count
    crowds = count // size
    by_seat = np.minimum(np.arange(count, dtype=np.int32) // size, crowds - 1)
    if size == 1 or crowds == 1:
        return by_seat
    tree = bfs_tree(graph, int(np.diff(graph.indptr).argmax()), count)
    hosts, radii = np.zeros((2, crowds), np.int32)
    order, later, first, last, waiting, at_depth = np.zeros((6, count), np.int32)
    _cut(tree.parent, tree.depth, size, hosts, radii, order, later, first, last, waiting, at_depth)
    members = tree.nodes[order]
    if tight:
        with temporary_claims():
            tighten(graph, members, size, tree.nodes[hosts], radii)
    crowd = np.empty(count, np.int32)
    crowd[members] = by_seat
    return crowd


@kernel
def _cut(
    parent: Nodes,
    depth: Nodes,
    size: int,
    hosts: Nodes,
    radii: Nodes,
    order: Nodes,
    later: Nodes,
    first: Nodes,
    last: Nodes,
    waiting: Nodes,
    at_depth: Nodes,
) -> None:
    """List the tree's positions in `order`, a crowd at a time, from the leaves up.

    Those without a crowd wait at an ancestor, in a list from `first` through `later` to `last`.
    As soon as `size` wait at one node, the deepest of them leave as a crowd. That node is its
    host, and its radius is their greatest depth under it.
    """
    done = 0
    for step in range(2 * len(parent) - 1):
        node = len(parent) - 1 - step // 2
        # A node first joins its own list, and then hands that to its parent.
        host, head, tail, more = node, node, node, 1
        if step % 2:
            host, head, tail, more = parent[node], first[node], last[node], waiting[node]
        if more == 0:
            continue
        if waiting[host]:
            later[last[host]] = head
        else:
            first[host] = head
        last[host] = tail
        waiting[host] += more
        if waiting[host] < size:
            continue

        member, deepest = first[host], 0
        for _ in range(waiting[host]):
            at_depth[depth[member]] += 1
            deepest = max(deepest, depth[member])
            member = later[member]
        hosts[done // size], radii[done // size] = host, deepest - depth[host]
        line, room = deepest, size
        while at_depth[line] < room:
            room -= at_depth[line]
            line -= 1
        member, total = first[host], waiting[host]
        waiting[host] = 0
        for _ in range(total):
            at_depth[depth[member]] = 0
            if depth[member] > line or (depth[member] == line and room > 0):
                room -= depth[member] == line
                order[done] = member
                done += 1
            else:
                if waiting[host]:
                    later[last[host]] = member
                else:
                    first[host] = member
                last[host] = member
                waiting[host] += 1
            member = later[member]
    member = first[0]
    for at in range(done, len(order)):
        order[at] = member
        member = later[member]
