"""Moves that keep to the outbreak's beginning, on which the answer hangs.

The beginning is all before a horizon: the first infection among some cases drawn at random. No move
here changes those cases, so its reverse has the same horizon.
"""

import math

from hideseek.estimators.posterior.model import NOBODY, SOURCE, Model, State
from hideseek.estimators.posterior.sampler.branches import find_branches, move_branches, reflect
from hideseek.estimators.posterior.sampler.local import any_infected, retime
from hideseek.estimators.posterior.sampler.placement import EARLIER, LATER, propose
from hideseek.estimators.posterior.sampler.scratch import (
    EXCHANGE,
    REFLECTION,
    Scratch,
    is_worth_trying,
    uniform,
)
from hideseek.estimators.posterior.sampler.sources import grows_from_one_root, is_closed
from hideseek.estimators.posterior.sampler.steps import settle_with
from hideseek.outbreaks import has_contacts
from hideseek.runtime import kernel


@kernel(allocates=False)
def move_beginning(model: Model, state: State, scratch: Scratch, part: float) -> None:
    """Move about this part of the infected, the earliest."""
    chain, plan, horizon = scratch.chain, scratch.plan, state.parameters.end
    cases = model.observation.case_count
    drawn = min(int(1 / part) - 1, cases // 2)
    chain.horizon_number += 1
    for _ in range(drawn):
        case = state.infected[int(uniform(chain) * cases)]
        horizon = min(horizon, state.nodes[case].infection)
        scratch.tree[case].horizon_number = chain.horizon_number
    state.counts.work += drawn
    if horizon == state.parameters.start or state.counts.work > chain.work_limit:
        return

    tries = math.sqrt(part * plan.infected) * plan.shares[REFLECTION]
    may_reflect = grows_from_one_root(model, state) and not has_contacts(model.transmission)
    for _ in range(int(tries + uniform(chain)) if may_reflect else 0):
        if state.counts.work < chain.work_limit:
            reflect(model, state, scratch, horizon)
    size = find_branches(model, state, scratch, horizon, NOBODY)
    move_branches(model, state, scratch, horizon, size)
    if not drawn:
        return
    for place in range(size):
        if uniform(chain) < 0.5 and state.counts.work < chain.work_limit:
            retime(model, state, scratch, scratch.line[place] + 0, horizon)
    tries = 3 * part * plan.infected * plan.shares[EXCHANGE]
    for _ in range(int(tries + uniform(chain)) if is_closed(state) else 0):
        if state.counts.work < chain.work_limit:
            size = exchange(model, state, scratch, horizon, size)


@kernel(inline=True)
def exchange(model: Model, state: State, scratch: Scratch, horizon: float, size: int) -> int:
    """A later case joins the beginning, or one leaves it. In a dense network many could have.

    The first `size` of the line are all the nodes before the horizon. Returns their new number.
    """
    chain, infected = scratch.chain, state.counts.infected
    joins, place = uniform(chain) < 0.5, int(uniform(chain) * size)
    node = any_infected(state, chain) if joins else scratch.line[place] + 0
    own = state.nodes[node]
    if own.route == SOURCE or scratch.tree[node].horizon_number == chain.horizon_number:
        return size
    if joins == (own.infection < horizon) or not is_worth_trying(chain, model.nodes[node].degree):
        return size
    chain.tried[EXCHANGE] += 1
    fate = EARLIER if joins else LATER
    infection, recovery, route, odds = propose(model, state, scratch, node, fate, horizon)
    odds += math.log(infected / (size + 1) if joins else size / infected)
    if joins != (infection < horizon):
        return size
    if not settle_with(model, state, scratch, node, infection, recovery, route, odds):
        return size
    chain.accepted[EXCHANGE] += 1
    scratch.line[size if joins else place] = node if joins else scratch.line[size - 1]
    return size + 1 if joins else size - 1
