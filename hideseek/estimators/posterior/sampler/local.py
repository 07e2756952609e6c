"""The moves that change when a node was infected, or whether it was. None changes a source."""

import math

from hideseek.estimators.posterior.model import (
    BY_MIXING,
    CASE,
    DIRECT,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    STILL_ILL,
    Model,
    State,
    dated_infection,
    infection_rate,
    mixing_hazard,
)
from hideseek.estimators.posterior.sampler.placement import PLACED, SAME_TIME, SPARED, propose
from hideseek.estimators.posterior.sampler.scratch import (
    Chain,
    Scratch,
    is_worth_trying,
    symmetric,
    uniform,
)
from hideseek.estimators.posterior.sampler.steps import settle, settle_with, step
from hideseek.outbreaks import NEVER, has_contacts
from hideseek.runtime import kernel


@kernel(inline=True)
def any_infected(state: State, chain: Chain) -> int:
    return int(state.infected[int(uniform(chain) * state.counts.infected)])


@kernel(inline=True)
def any_neighbour(model: Model, chain: Chain, node: int) -> int:
    facts = model.nodes[node]
    if not facts.degree:
        return node
    return model.arcs[facts.first_arc + int(uniform(chain) * facts.degree)].neighbour + 0


@kernel(allocates=False)
def retime(model: Model, state: State, scratch: Scratch, node: int, horizon: float) -> None:
    """Move an infected node's infection, which stays before `horizon`, or its recovery, or both."""
    own, chain, parameters = state.nodes[node], scratch.chain, state.parameters
    if not is_worth_trying(chain, model.nodes[node].degree):
        return
    may_recover = parameters.rates[RECOVERY] > 0 and model.evidence[node].outcome != STILL_ILL
    fate = SAME_TIME if may_recover and uniform(chain) < 0.25 else PLACED
    if fate == PLACED and own.route == SOURCE:
        return
    # A node with many infected neighbours has a narrow peak somewhere in a wide window. But a
    # blind step would seldom end within a contact.
    is_narrow = fate == PLACED and not has_contacts(model.transmission)
    if is_narrow and uniform(chain) * (model.nodes[node].degree + 8) > 30:
        infection = own.infection + symmetric(chain) * _stride(model, state, chain, node)
        recovery, route, odds = own.recovery, own.route, 0.0
    else:
        infection, recovery, route, odds = propose(model, state, scratch, node, fate, NEVER)
    is_in_time = parameters.start < infection < min(horizon, recovery)
    if odds > -math.inf and (fate == SAME_TIME or is_in_time):
        settle_with(model, state, scratch, node, infection, recovery, route, odds)


@kernel(inline=True)
def _stride(model: Model, state: State, chain: Chain, node: int) -> float:
    parameters, evidence = state.parameters, model.evidence[node]
    if not math.isnan(evidence.date):
        return 2.5 * dated_infection(model.incubation, parameters, evidence)[1] * uniform(chain)
    if model.transmission.generation_time.average:
        return 3 * model.transmission.generation_time.sd
    spreading = infection_rate(model.priors, parameters) * model.nodes[node].strength
    return min(12 * uniform(chain) / spreading, parameters.end - parameters.start)


@kernel(allocates=False)
def toggle(model: Model, state: State, scratch: Scratch, node: int, birth_rate: float) -> None:
    """Infect a node that is no case, or spare it. It is tried for the first `birth_rate` times as
    often as for the second."""
    own = state.nodes[node]
    if own.route == SOURCE or not is_worth_trying(scratch.chain, model.nodes[node].degree):
        return
    fate = PLACED if own.infection == NEVER else SPARED
    infection, recovery, route, odds = propose(model, state, scratch, node, fate, NEVER)
    odds += math.log(birth_rate) * (1 if fate == SPARED else -1)
    settle_with(model, state, scratch, node, infection, recovery, route, odds)


@kernel(allocates=False)
def turn_over(model: Model, state: State, scratch: Scratch) -> None:
    """Try births and deaths of unlisted cases for a fixed time, each node at its own rate.

    In continuous time, the ratio needs no term for how the lists' lengths change.
    """
    chain, plan, counts = scratch.chain, scratch.plan, state.counts
    cases, nodes, left = model.observation.case_count, len(model.nodes) - 1, plan.turnover
    while counts.work < chain.work_limit:
        deaths, births = counts.infected - cases, plan.exposed_birth_rate * counts.exposed
        total = deaths + births + plan.stray_birth_rate * nodes
        left += math.log(uniform(chain)) / total
        if left < 0:
            return
        choice = uniform(chain) * total
        if choice < deaths:
            node = state.infected[cases + int(choice)]
        elif choice < deaths + births:
            node = state.exposed[int(uniform(chain) * counts.exposed)]
        else:
            node = int(uniform(chain) * nodes)
        own = state.nodes[node]
        counts.work += 4
        if (own.infection < NEVER) == (choice < deaths):
            rate = plan.stray_birth_rate + plan.exposed_birth_rate * (own.infected_neighbours > 0)
            toggle(model, state, scratch, node, rate)


@kernel(allocates=False)
def swap(model: Model, state: State, scratch: Scratch, node: int, other: int, odds: float) -> bool:
    """Let an infected node and another trade their parts in the history."""
    first, second, chain = state.nodes[node], state.nodes[other], scratch.chain
    infection, recovery, route = first.infection, first.recovery, first.route
    then, until, other_route = second.infection, second.recovery, second.route
    if then == NEVER and model.evidence[node].status == CASE:
        return False
    if then < NEVER and uniform(chain) < 0.5:
        recovery, until = until, recovery
    degree = max(model.nodes[node].degree, model.nodes[other].degree)
    if recovery <= infection or until <= then < NEVER or not is_worth_trying(chain, degree):
        return False
    step(model, state, scratch, other, infection, recovery, route)
    return settle_with(model, state, scratch, node, then, until, other_route, odds)


@kernel(allocates=False)
def swap_nearby(model: Model, state: State, scratch: Scratch) -> None:
    """Two nodes change order, or a path takes another way through the unlisted."""
    node = any_infected(state, scratch.chain)
    other = any_neighbour(model, scratch.chain, node)
    if uniform(scratch.chain) < 0.5:
        other = any_neighbour(model, scratch.chain, other)
    if other == node or SOURCE in (state.nodes[node].route, state.nodes[other].route):
        return
    odds = 0.0
    if state.nodes[other].infection == NEVER:
        odds = math.log(model.nodes[node].degree / model.nodes[other].degree)
    swap(model, state, scratch, node, other, odds)


@kernel(allocates=False)
def reroute(model: Model, state: State, scratch: Scratch, node: int) -> None:
    """Draw whether a node was infected by mixing, from its conditional distribution."""
    own = state.nodes[node]
    by_mixing = mixing_hazard(model, state, own.infection)
    total = by_mixing + own.hazard + state.parameters.rates[OUTSIDE]
    route = BY_MIXING if uniform(scratch.chain) * total < by_mixing else DIRECT
    if own.route != SOURCE and own.route != route:
        step(model, state, scratch, node, own.infection, own.recovery, route)
        settle(model, state, scratch, math.inf)
