"""An unlisted source's side branch: itself and all who descend from it alone, but for its heir.

A node with several arcs seldom infects just one neighbour, so a chain that could add only the node
would stay at the cases' nearest common ancestor. The whole branch is drawn from the model instead,
and only the evidence weighs against it.
"""

import math

from hideseek.estimators.posterior.model import (
    CASE,
    DIRECT,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    Model,
    State,
    edge_rate,
)
from hideseek.estimators.posterior.sampler.scratch import Scratch, uniform
from hideseek.estimators.posterior.sampler.steps import step
from hideseek.outbreaks import NEVER, exposure, infectiousness, is_constant, time_of_exposure
from hideseek.runtime import kernel

_LARGEST_BRANCH = 48


@kernel(allocates=False)
def draw_side_branch(
    model: Model, state: State, scratch: Scratch, root: int, handed_on: float
) -> int:
    """Simulate an outbreak from the start among the spared, in steps. Returns its size.

    That is 0 if it grows too large. The root does not recover before `handed_on`.
    """
    chain, tree, found, times = scratch.chain, scratch.tree, scratch.found, scratch.sums
    parameters = state.parameters
    chain.tree_number += 1
    found[0], times[root], tree[root].tree_number = root, parameters.start, chain.tree_number
    done, size = 0, 1
    while done < size:
        for place in range(done + 1, size):
            if times[found[place]] < times[found[done]]:
                found[place], found[done] = found[done], found[place]
        node, recovery = found[done] + 0, NEVER
        time, facts = times[node], model.nodes[node]
        if parameters.rates[RECOVERY] > 0:
            recovery = time if done else handed_on
            recovery -= math.log(uniform(chain)) / parameters.rates[RECOVERY]
        until = min(recovery, parameters.end)
        state.counts.work += size - done
        for entry in range(facts.first_arc, facts.first_arc + facts.degree):
            arc = model.arcs[entry]
            other = arc.neighbour
            if not arc.outgoing or state.nodes[other].infection < NEVER:
                continue
            state.counts.work += 3
            amount = -math.log(uniform(chain)) / (edge_rate(parameters, arc.kinds) * arc.outgoing)
            then = time_of_exposure(model.transmission, arc.outgoing_contacts + 0, time, amount)
            if then >= until:
                continue
            if tree[other].tree_number != chain.tree_number:
                if size == _LARGEST_BRANCH:
                    return 0
                tree[other].tree_number, found[size], times[other] = chain.tree_number, other, then
                size += 1
            times[other] = min(times[other], then)
        recovery = recovery if recovery < parameters.end else NEVER
        step(model, state, scratch, node, time, recovery, DIRECT if done else SOURCE)
        done += 1
    return size


@kernel(allocates=False)
def find_side_branch(model: Model, state: State, scratch: Scratch, root: int, heir: int) -> int:
    """List the root and all who need it for their infection, but for the heir, parents first.

    Returns their number, or 0 if they are too many, or if a case would be left with no infector.
    A node's `branch_size` counts its infectors that are not yet listed.
    """
    chain, tree, found = scratch.chain, scratch.tree, scratch.found
    constant = is_constant(model.transmission)
    chain.tree_number += 1
    found[0], tree[root].tree_number, tree[root].branch_size = root, chain.tree_number, 0
    done, size = 0, 1
    while done < size:
        own, facts = state.nodes[found[done]], model.nodes[found[done]]
        done += 1
        state.counts.work += 4 + facts.degree // 2
        for entry in range(facts.first_arc, facts.first_arc + facts.degree):
            arc = model.arcs[entry]
            other, contacts = arc.neighbour, arc.outgoing_contacts
            then, mark = state.nodes[other].infection, tree[other]
            term = arc.outgoing * infectiousness(
                model.transmission, constant, contacts, own.infection, own.recovery, then
            )
            if other == heir or not term or state.nodes[other].route != DIRECT:
                continue
            if model.evidence[other].status == CASE and state.parameters.rates[OUTSIDE]:
                continue
            if mark.tree_number != chain.tree_number:
                mark.tree_number, mark.branch_size = chain.tree_number, state.nodes[other].infectors
            mark.branch_size -= 1
            if not mark.branch_size:
                if size == _LARGEST_BRANCH or model.evidence[other].status == CASE:
                    return 0
                found[size] = other
                size += 1
    return size


@kernel(allocates=False)
def log_side_branch(
    model: Model, state: State, scratch: Scratch, size: int, handed_on: float
) -> float:
    """The density with which the side branch that was just found is drawn."""
    parameters, constant, total = state.parameters, is_constant(model.transmission), 0.0
    for place in range(size):
        own, facts = state.nodes[scratch.found[place]], model.nodes[scratch.found[place]]
        ill = min(own.recovery, parameters.end) - (own.infection if place else handed_on)
        total -= parameters.rates[RECOVERY] * ill
        total += math.log(parameters.rates[RECOVERY]) if own.recovery < NEVER else 0.0
        total += math.log(own.hazard) if place else 0.0
        for entry in range(facts.first_arc, facts.first_arc + facts.degree):
            arc = model.arcs[entry]
            then, mark = state.nodes[arc.neighbour].infection, scratch.tree[arc.neighbour]
            is_listed = mark.tree_number == scratch.chain.tree_number and not mark.branch_size
            if then == NEVER or is_listed:
                contacts, until = arc.outgoing_contacts, min(then, parameters.end)
                given = exposure(
                    model.transmission, constant, contacts, own.infection, own.recovery, until
                )
                total -= edge_rate(parameters, arc.kinds) * arc.outgoing * given
        state.counts.work += 8 + facts.degree
    return total
