"""The moves that make a whole branch of the outbreak begin sooner or later.

On its own a node can move only as far as its first child, so a hub or a long branch creeps. The
branches are those of the sources' breadth-first tree among the nodes infected before a horizon.
No move here changes which nodes those are, so a move and its reverse are equally likely.
"""

import math

from hideseek.estimators.posterior.model import DIRECT, NOBODY, SOURCE, Model, State, infection_rate
from hideseek.estimators.posterior.sampler.local import any_neighbour
from hideseek.estimators.posterior.sampler.scratch import (
    BRANCH,
    REFLECTION,
    Scratch,
    symmetric,
    uniform,
)
from hideseek.estimators.posterior.sampler.sources import grows_from_one_root
from hideseek.estimators.posterior.sampler.steps import settle, settle_with, step, step_start
from hideseek.runtime import kernel

_STRONG = 3.0
"""An arc that is so much stronger than is typical may bind its ends into one branch."""
_TRIES = 2.0


@kernel(allocates=False)
def find_branches(model: Model, state: State, scratch: Scratch, horizon: float, root: int) -> int:
    """Line up the tree's nodes, each followed by the rest of its branch. Returns their number.

    It grows from `root`, or for `NOBODY` from the sources.
    """
    chain, tree, found, counts = scratch.chain, scratch.tree, scratch.found, state.counts
    chain.tree_number += 1
    size, strong = 0, _STRONG / uniform(chain)
    for place in range(counts.source_count):  # In random order, whatever their history.
        found[size] = counts.sources[place] if root == NOBODY else root
        other = int(uniform(chain) * (size + 1))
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
    """Try to move some branches of the sources' tree, and large ones seldom."""
    chain, parameters = scratch.chain, state.parameters
    for first in range(size):
        root = scratch.line[first] + 0
        own, count = state.nodes[root], scratch.tree[root].branch_size
        if count < 2 or uniform(chain) * count > _TRIES * scratch.plan.shares[BRANCH]:
            continue
        if state.counts.work > chain.work_limit:
            return
        if own.route == SOURCE and not grows_from_one_root(model, state):
            continue
        factor = math.exp(2 * symmetric(chain) / math.sqrt(count))
        time = horizon - (horizon - own.infection) * factor
        if _is_to_shift(state, scratch, horizon):
            delay = 1 / (infection_rate(model.priors, parameters) * model.nodes[root].strength)
            stride = 3 * (model.transmission.generation_time.sd or delay)
            factor, time = 1.0, own.infection + stride * symmetric(chain)
        if own.route == SOURCE:
            step_start(model, state, scratch, time)
        odds = _step_branch(model, state, scratch, root, time, own.route, horizon, factor)
        chain.tried[BRANCH] += count
        chain.accepted[BRANCH] += count * settle(model, state, scratch, odds + math.log(factor))


@kernel(allocates=False)
def reflect(model: Model, state: State, scratch: Scratch, horizon: float) -> None:
    """The source and a neighbour change roles, and keep the delay between them.

    One of the two keeps its time. The other is mirrored in that, and takes its branch along.
    """
    chain, old = scratch.chain, state.counts.sources[0]
    new = any_neighbour(model, chain, old)
    if new == old or state.nodes[new].infection >= horizon:
        return
    kept, moved = (old, new) if uniform(chain) < 0.5 else (new, old)
    own, mirror = state.nodes[moved], state.nodes[kept].infection
    time = 2 * mirror - own.infection
    if time >= horizon:
        return
    size = find_branches(model, state, scratch, horizon, kept)
    count = scratch.tree[moved].branch_size
    chain.tried[REFLECTION] += 0.05  # Finding the branch has a cost too.
    if scratch.tree[moved].tree_number != chain.tree_number or uniform(chain) < count / size:
        return  # The larger the branch, the less is it worth a try.
    chain.tried[REFLECTION] += 1
    factor = (horizon - time) / (horizon - own.infection)
    if _is_to_shift(state, scratch, horizon):
        factor = 1.0
    step_start(model, state, scratch, min(time, mirror))
    route, kept_route = (SOURCE, DIRECT) if moved == new else (DIRECT, SOURCE)
    odds = _step_branch(model, state, scratch, moved, time, route, horizon, factor)
    odds += math.log(model.nodes[old].degree / model.nodes[new].degree)
    if settle_with(
        model, state, scratch, kept, mirror, state.nodes[kept].recovery, kept_route, odds
    ):
        state.counts.sources[0] = new
        chain.accepted[REFLECTION] += 1


@kernel(inline=True)
def _is_to_shift(state: State, scratch: Scratch, horizon: float) -> bool:
    """A branch that had ended is best shifted. One that was still growing is best stretched."""
    return horizon == state.parameters.end and uniform(scratch.chain) < 0.3


@kernel(allocates=False)
def _step_branch(
    model: Model,
    state: State,
    scratch: Scratch,
    root: int,
    time: float,
    route: int,
    horizon: float,
    factor: float,
) -> float:
    """Give the root this time and route, and stretch the delays from it to the branch's events.

    Returns the log Jacobian of those, or `-inf`. Parents go first if the branch is to begin sooner,
    so few steps are impossible.
    """
    first, count = scratch.tree[root].place, scratch.tree[root].branch_size
    old_time, stretched = state.nodes[root].infection, -1
    for index in range(first, first + count):
        node = scratch.line[index if time < old_time else 2 * first + count - 1 - index] + 0
        own = state.nodes[node]
        last = infection = time + (own.infection - old_time) * factor
        recovery, new_route = own.recovery, route if node == root else own.route
        if recovery < horizon:
            last = recovery = time + (recovery - old_time) * factor
        if last >= horizon or (infection <= state.parameters.start and new_route != SOURCE):
            return -math.inf
        stretched += 1 + (recovery < horizon)
        step(model, state, scratch, node, infection, recovery, new_route)
    return stretched * math.log(factor)
