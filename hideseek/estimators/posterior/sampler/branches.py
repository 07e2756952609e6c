"""The move that makes a whole branch of the outbreak begin sooner or later.

On its own a node can move only as far as its first child, so a hub or a long branch creeps. The
branches are those of the sources' breadth-first tree among the nodes infected before a horizon.
No move here changes which nodes those are, so a move and its reverse are equally likely.
"""

import math

from hideseek.estimators.posterior.model import SOURCE, Model, State, infection_rate
from hideseek.estimators.posterior.sampler.scratch import Scratch, symmetric, uniform
from hideseek.estimators.posterior.sampler.sources import grows_from_one_root
from hideseek.estimators.posterior.sampler.steps import settle, step, step_start
from hideseek.runtime import kernel

_STRONG = 3.0
"""An arc that is so much stronger than is typical may bind its ends into one branch."""
_TRIES = 2.0


@kernel(allocates=False)
def find_branches(model: Model, state: State, scratch: Scratch, horizon: float) -> int:
    """Line up the tree's nodes, each followed by the rest of its branch. Returns their number."""
    chain, tree, found, counts = scratch.chain, scratch.tree, scratch.found, state.counts
    chain.tree_number += 1
    size, strong = 0, _STRONG / uniform(chain)
    for place in range(counts.source_count):  # In random order, whatever their history.
        found[size], other = counts.sources[place], int(uniform(chain) * (size + 1))
        tree[found[size]].tree_number, tree[found[size]].branch_size = chain.tree_number, 1
        found[size], found[other] = found[other], found[size]
        size += 1
    # Each node found has its strong arcs followed at once, and its other arcs in their turn.
    bound = scanned = entry = 0
    while scanned < size:
        is_binding = bound < size and model.is_weighted
        parent = found[bound if is_binding else scanned]
        facts, before = model.nodes[parent], size
        offset = 0 if is_binding else entry
        while offset < facts.degree and (is_binding or size == before):
            arc = model.arcs[facts.first_arc + offset]
            offset += 1
            if (
                state.nodes[arc.neighbour].infection < horizon
                and arc.outgoing > strong * is_binding
            ):
                child = tree[arc.neighbour]
                if child.tree_number != chain.tree_number:
                    child.tree_number, child.parent, child.branch_size = (
                        chain.tree_number,
                        parent,
                        1,
                    )
                    found[size] = arc.neighbour
                    size += 1
        if is_binding:
            bound += 1
        elif offset < facts.degree:
            entry = offset
        else:
            scanned, entry = scanned + 1, 0
            counts.work += 6 + facts.degree // 2

    # A node's place is first counted from its parent's, or for a source from the line's start.
    taken = 0
    for index in range(size - 1, -1, -1):
        own = tree[found[index]]
        if index < counts.source_count:
            own.place, taken = taken, taken + own.branch_size
        else:
            own.place = tree[own.parent].branch_size
            tree[own.parent].branch_size += own.branch_size
    for index in range(size):
        own = tree[found[index]]
        if index >= counts.source_count:
            own.place += tree[own.parent].place
        scratch.line[own.place] = found[index]
    return size


@kernel(allocates=False)
def move_branches(model: Model, state: State, scratch: Scratch, horizon: float, size: int) -> None:
    """Try to move some branches, and large ones seldom.

    One that was still growing at the horizon is best stretched, as measured from there. One that
    had ended is best shifted.
    """
    chain, parameters = scratch.chain, state.parameters
    for first in range(size):
        root = scratch.line[first]
        count = scratch.tree[root].branch_size + 0
        if count < 2 or uniform(chain) * count > _TRIES * scratch.plan.branch_share:
            continue
        if state.counts.work > chain.work_limit:
            return
        if state.nodes[root].route == SOURCE and not grows_from_one_root(model, state):
            continue
        factor, shift = math.exp(2 * symmetric(chain) / math.sqrt(count)), 0.0
        if horizon == parameters.end and uniform(chain) < 0.5:
            delay = 1 / (infection_rate(model.priors, parameters) * model.nodes[root].strength)
            factor, shift = (
                1.0,
                3 * symmetric(chain) * (model.transmission.generation_time.sd or delay),
            )
        chain.branches_tried += 1
        chain.branches_moved += _move(model, state, scratch, first, horizon, factor, shift)


@kernel(inline=True)
def _move(
    model: Model,
    state: State,
    scratch: Scratch,
    first: int,
    horizon: float,
    factor: float,
    shift: float,
) -> bool:
    """Parents go first if the branch is to begin sooner, so few steps are impossible."""
    root, count = state.nodes[scratch.line[first]], scratch.tree[scratch.line[first]].branch_size
    if root.route == SOURCE:
        step_start(model, state, scratch, horizon - (horizon - root.infection) * factor + shift)
    moved = 0
    for index in range(first, first + count):
        node = scratch.line[index if factor > 1 or shift < 0 else 2 * first + count - 1 - index] + 0
        own = state.nodes[node]
        infection, recovery = horizon - (horizon - own.infection) * factor + shift, own.recovery
        last = infection
        if recovery < horizon:
            last = recovery = horizon - (horizon - recovery) * factor + shift
        if last >= horizon or (infection <= state.parameters.start and own.route != SOURCE):
            return settle(model, state, scratch, -math.inf)
        moved += 1 + (recovery < horizon)
        step(model, state, scratch, node, infection, recovery, own.route)
    return settle(model, state, scratch, moved * math.log(factor))
