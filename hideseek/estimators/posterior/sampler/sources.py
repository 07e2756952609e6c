"""The moves that change who began the outbreak, and when."""

import math

from hideseek.estimators.posterior.model import (
    CASE,
    DIRECT,
    MIXING,
    MOST_SOURCES,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    Model,
    State,
    dated_infection,
    infection_rate,
    is_within_bins,
    log_source_count_prior,
    mean_duration,
)
from hideseek.estimators.posterior.sampler.local import any_infected, any_neighbour, swap
from hideseek.estimators.posterior.sampler.placement import AS_SOURCE, PLACED, SPARED, propose
from hideseek.estimators.posterior.sampler.scratch import (
    Chain,
    Scratch,
    is_worth_trying,
    symmetric,
    uniform,
)
from hideseek.estimators.posterior.sampler.steps import settle, settle_with, step, step_start
from hideseek.outbreaks import NEVER, delay_density, own_delay
from hideseek.runtime import kernel

_AMONG_CASES = 0.75
"""Of the distant candidates for a source, the share that are drawn from the cases."""


@kernel(inline=True)
def grows_from_one_root(model: Model, state: State) -> bool:
    """Whether all descend from one source along arcs, and the start is free to move."""
    rates, priors = state.parameters.rates, model.priors
    is_closed = rates[OUTSIDE] == 0 and rates[MIXING] == 0
    return bool(is_closed and priors.unknown_duration and state.counts.source_count == 1)


@kernel(inline=True)
def may_grow(model: Model, state: State) -> bool:
    """With contacts, a moment just before the start is seldom in one."""
    return grows_from_one_root(model, state) and not len(model.transmission.contacts)


@kernel(allocates=False)
def grow(model: Model, state: State, scratch: Scratch) -> None:
    """A neighbour becomes the source, a little earlier, and infects the old one."""
    old, start, chain = state.counts.sources[0], state.parameters.start, scratch.chain
    new = any_neighbour(model, chain, old)
    if new == old or not model.nodes[new].strength:
        return
    if not is_worth_trying(chain, model.nodes[new].degree):
        return
    generation_time = model.transmission.generation_time
    if generation_time.average:
        lead = own_delay(generation_time, uniform(chain) * generation_time.cumulative[-1])
    else:
        lead = -math.log(uniform(chain)) / _first_event_rate(model, state, new)
    infection, recovery, route, odds = propose(model, state, scratch, new, AS_SOURCE, start - lead)
    if odds == -math.inf or infection == start:
        return
    step(model, state, scratch, new, infection, recovery, route)
    step_start(model, state, scratch, infection)
    odds -= _log_growing(model, state, old, new, lead)
    if settle_with(model, state, scratch, old, start, state.nodes[old].recovery, DIRECT, odds):
        state.counts.sources[0] = new


@kernel(allocates=False)
def cut(model: Model, state: State, scratch: Scratch) -> None:
    """The reverse of `grow`: the second node to be infected becomes the source."""
    old, start, chain = state.counts.sources[0], state.parameters.start, scratch.chain
    facts, new, second = model.nodes[old], old, NEVER
    if not is_worth_trying(chain, facts.degree):
        return
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        other = model.arcs[entry].neighbour + 0
        if state.nodes[other].infection < second:
            new, second = other, state.nodes[other].infection
    state.counts.work += facts.degree // 2
    if new == old:
        return
    step(model, state, scratch, new, second, state.nodes[new].recovery, SOURCE)
    step_start(model, state, scratch, second)
    infection, recovery, route, odds = propose(
        model, state, scratch, old, _fate(model, chain, old), NEVER
    )
    odds += _log_growing(model, state, new, old, second - start)
    if settle_with(model, state, scratch, old, infection, recovery, route, odds):
        state.counts.sources[0] = new


@kernel(inline=True)
def _first_event_rate(model: Model, state: State, node: int) -> float:
    spreading = infection_rate(model.priors, state.parameters) * model.nodes[node].strength
    return float(spreading + state.parameters.rates[RECOVERY])


@kernel(inline=True)
def _log_growing(model: Model, state: State, old: int, new: int, lead: float) -> float:
    """The chance that `grow` chooses this node and lead, over that of the fate which undoes it."""
    choice = _log_fate(model, new) + math.log(model.nodes[old].degree)
    generation_time = model.transmission.generation_time
    if generation_time.average:
        is_in_table = lead < generation_time.length
        return math.log(delay_density(generation_time, lead) * is_in_table) - choice
    rate = _first_event_rate(model, state, new)
    return math.log(rate) - rate * lead - choice


@kernel(inline=True)
def _fate(model: Model, chain: Chain, node: int) -> int:
    """Of a node that ceases to be a source."""
    return SPARED if model.evidence[node].status != CASE and uniform(chain) < 0.5 else PLACED


@kernel(inline=True)
def _log_fate(model: Model, node: int) -> float:
    return 0.0 if model.evidence[node].status == CASE else -math.log(2)


@kernel(allocates=False)
def hand_over(model: Model, state: State, scratch: Scratch) -> None:
    """Another node takes a source's place, at the same start.

    The old source takes the other's times, or is given new ones.
    """
    counts, chain = state.counts, scratch.chain
    place = int(uniform(chain) * counts.source_count)
    old = new = counts.sources[place]
    if uniform(chain) < 0.7:
        for _ in range(1 + int(uniform(chain) * 2)):
            new = any_neighbour(model, chain, new)
        odds = math.log(model.nodes[old].degree / model.nodes[new].degree)
    else:
        new = _any_candidate(model, state, chain)
        odds = math.log(_candidate_chance(model, state, old) / _candidate_chance(model, state, new))
    if state.nodes[new].route == SOURCE:
        return
    if uniform(chain) < 0.5:
        if swap(model, state, scratch, old, new, odds):
            counts.sources[place] = new
        return
    if not is_worth_trying(chain, max(model.nodes[old].degree, model.nodes[new].degree)):
        return
    start = state.parameters.start
    infection, recovery, route, rising = propose(model, state, scratch, new, AS_SOURCE, start)
    if rising == -math.inf:
        return
    step(model, state, scratch, new, infection, recovery, route)
    infection, recovery, route, falling = propose(
        model, state, scratch, old, _fate(model, chain, old), NEVER
    )
    odds += rising + falling + _log_fate(model, new) - _log_fate(model, old)
    if settle_with(model, state, scratch, old, infection, recovery, route, odds):
        counts.sources[place] = new


@kernel(inline=True)
def _any_candidate(model: Model, state: State, chain: Chain) -> int:
    """Any node, but mostly a case. The cases are in order of date, and the early are preferred."""
    observation = model.observation
    if uniform(chain) > _AMONG_CASES:
        return int(uniform(chain) * (len(model.nodes) - 1))
    if uniform(chain) * observation.case_count < observation.dated_count:
        return int(state.infected[int((observation.dated_count + 1.0) ** uniform(chain)) - 1])
    undated = observation.case_count - observation.dated_count
    return int(state.infected[observation.dated_count + int(uniform(chain) * undated)])


@kernel(inline=True)
def _candidate_chance(model: Model, state: State, node: int) -> float:
    observation, chance = model.observation, (1 - _AMONG_CASES) / (len(model.nodes) - 1)
    if model.evidence[node].status != CASE:
        return chance
    dated, place, weight = observation.dated_count, state.nodes[node].infected_place, 1.0
    if place < dated:
        weight = dated * math.log1p(1 / (place + 1)) / math.log1p(dated)
    return chance + _AMONG_CASES * weight / observation.case_count


@kernel(allocates=False)
def add_or_drop(model: Model, state: State, scratch: Scratch) -> None:
    """An infected node becomes one more source, or a source becomes an ordinary case."""
    counts, chain = state.counts, scratch.chain
    count, place = counts.source_count, int(uniform(chain) * counts.source_count)
    adds = uniform(chain) < 0.5
    node = any_infected(state, chain) if adds else counts.sources[place]
    new_count = count + 1 if adds else count - 1
    if not 0 < new_count <= MOST_SOURCES or adds == (state.nodes[node].route == SOURCE):
        return
    infection, recovery, route, odds = propose(
        model, state, scratch, node, AS_SOURCE if adds else PLACED, state.parameters.start
    )
    odds += math.log(counts.infected / new_count if adds else count / counts.infected)
    chain.pending += log_source_count_prior(model.priors, new_count)
    chain.pending -= log_source_count_prior(model.priors, count)
    if settle_with(model, state, scratch, node, infection, recovery, route, odds):
        counts.sources[count if adds else place] = node if adds else counts.sources[count - 1]
        counts.source_count = new_count


@kernel(allocates=False)
def move_start(model: Model, state: State, scratch: Scratch) -> None:
    """Move all the sources' common time."""
    counts, chain, parameters = state.counts, scratch.chain, state.parameters
    source = counts.sources[int(uniform(chain) * counts.source_count)]
    if not is_worth_trying(chain, model.nodes[source].degree):
        return
    longest, choice = mean_duration(model.priors, parameters) / 5, uniform(chain)
    if choice < 0.5 and not math.isnan(model.evidence[source].date):
        stride = dated_infection(model.incubation, parameters, model.evidence[source])[1]
    elif choice > 0.8:
        stride = longest * uniform(chain) ** 3
    else:
        rate = _first_event_rate(model, state, source) * counts.source_count
        stride = model.transmission.generation_time.sd or 1 / (rate + 1 / longest)
    start = parameters.start + 2.5 * stride * symmetric(chain)

    # Only infection from outside could explain a case before the start, so only then is it sought.
    scanned = counts.infected if parameters.rates[OUTSIDE] and start > parameters.start else 0
    counts.work += scanned // 2
    for place in range(scanned):
        own = state.nodes[state.infected[place]]
        if own.infection <= start and own.route != SOURCE:
            return
    for place in range(counts.source_count):
        if start >= min(state.nodes[counts.sources[place]].recovery, parameters.end):
            return
    step_start(model, state, scratch, start)
    if not is_within_bins(state):
        settle(model, state, scratch, -math.inf)
        return
    for place in range(counts.source_count):
        source = counts.sources[place]
        step(model, state, scratch, source, start, state.nodes[source].recovery, SOURCE)
    settle(model, state, scratch, 0.0)
