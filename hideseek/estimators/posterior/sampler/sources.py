"""The moves that change who began the outbreak, and when."""

import math

from hideseek.estimators.posterior.model import (
    CASE,
    MIXING,
    MOST_SOURCES,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    Model,
    State,
    dated_infection,
    infection_rate,
    log_source_count_prior,
    mean_duration,
)
from hideseek.estimators.posterior.sampler.local import any_infected, any_neighbour, swap
from hideseek.estimators.posterior.sampler.placement import (
    AS_SOURCE,
    PLACED,
    SPARED,
    density_near_date,
    draw_near_date,
    propose,
)
from hideseek.estimators.posterior.sampler.scratch import (
    Chain,
    Scratch,
    is_worth_trying,
    symmetric,
    uniform,
)
from hideseek.estimators.posterior.sampler.steps import settle, settle_with, step, step_start
from hideseek.outbreaks import NEVER
from hideseek.runtime import kernel

_AMONG_CASES = 0.75
"""Of the distant candidates for a source, the share that are drawn from the cases."""
_LEAST_LAG = 0.005
"""Of the prior's mean duration."""


@kernel(inline=True)
def is_closed(state: State) -> bool:
    """Whether every infection but the sources' comes along an arc."""
    return bool(state.parameters.rates[OUTSIDE] == 0 and state.parameters.rates[MIXING] == 0)


@kernel(inline=True)
def is_start_free(model: Model, state: State) -> bool:
    """Whether a new source can have a start of its own."""
    return model.priors.unknown_duration and state.counts.source_count == 1


@kernel(inline=True)
def grows_from_one_root(model: Model, state: State) -> bool:
    """Whether all descend from one source along arcs, and the start is free to move."""
    return is_closed(state) and is_start_free(model, state)


@kernel(inline=True)
def first_event_rate(model: Model, state: State, node: int) -> float:
    spreading = infection_rate(model.priors, state.parameters) * model.nodes[node].strength
    return float(spreading + state.parameters.rates[RECOVERY])


@kernel(inline=True)
def draw_fate(model: Model, chain: Chain, node: int) -> int:
    """Of a node that ceases to be a source."""
    return SPARED if model.evidence[node].status != CASE and uniform(chain) < 0.5 else PLACED


@kernel(inline=True)
def log_fate(model: Model, node: int) -> float:
    return 0.0 if model.evidence[node].status == CASE else -math.log(2)


@kernel(allocates=False)
def hand_over(model: Model, state: State, scratch: Scratch) -> None:
    """Another node takes a source's place.

    The old source takes the other's times, or is given new ones. Then, where dates or contacts tie
    the nodes to a clock, the new source may also get a start of its own.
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
    may_restart = model.priors.has_clock and is_start_free(model, state)
    if uniform(chain) < (0.15 if may_restart else 0.5):
        if swap(model, state, scratch, old, new, odds):
            counts.sources[place] = new
        return
    if not is_worth_trying(chain, max(model.nodes[old].degree, model.nodes[new].degree)):
        return
    start = state.parameters.start
    if may_restart and uniform(chain) < 0.8:
        latest = min(
            _first_neighbour(model, state, old, new), _first_neighbour(model, state, new, old)
        )
        odds += _log_start(model, state, old, latest, start)
        start = _draw_start(model, state, chain, new, latest)
        odds -= _log_start(model, state, new, latest, start)
        if not (start < latest and may_start(state, start, new)):
            return
    infection, recovery, route, rising = propose(model, state, scratch, new, AS_SOURCE, start)
    if rising == -math.inf:
        return
    step(model, state, scratch, new, infection, recovery, route)
    if start != state.parameters.start:
        step_start(model, state, scratch, start)
    infection, recovery, route, falling = propose(
        model, state, scratch, old, draw_fate(model, chain, old), NEVER
    )
    odds += rising + falling + log_fate(model, new) - log_fate(model, old)
    if settle_with(model, state, scratch, old, infection, recovery, route, odds):
        counts.sources[place] = new


@kernel(allocates=False)
def _first_neighbour(model: Model, state: State, node: int, but: int) -> float:
    """The earliest infection among the node's neighbours, or else the end."""
    facts, first = model.nodes[node], state.parameters.end
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        if model.arcs[entry].neighbour != but:
            first = min(first, state.nodes[model.arcs[entry].neighbour].infection)
    state.counts.work += facts.degree // 2
    return first


@kernel(inline=True)
def _draw_start(model: Model, state: State, chain: Chain, node: int, latest: float) -> float:
    """Around the node's date, or else before `latest` by a lag on any scale."""
    if not math.isnan(model.evidence[node].date):
        return draw_near_date(model, state, chain, node)
    least = mean_duration(model.priors, state.parameters) * _LEAST_LAG
    return latest - least * (math.pow(3 / _LEAST_LAG, uniform(chain)) - 1)


@kernel(inline=True)
def _log_start(model: Model, state: State, node: int, latest: float, start: float) -> float:
    if not math.isnan(model.evidence[node].date):
        return math.log(density_near_date(model, state, node, start))
    least = mean_duration(model.priors, state.parameters) * _LEAST_LAG
    lag = latest - start + least
    return -math.log(lag * math.log(3 / _LEAST_LAG)) if lag < 3 / _LEAST_LAG * least else -math.inf


@kernel(allocates=False)
def may_start(state: State, start: float, but: int) -> bool:
    """Whether mixing's bins reach so far, and no node but the sources and `but` comes before.

    Only infection from outside could explain such a node, so only then is it sought.
    """
    parameters, counts = state.parameters, state.counts
    if parameters.rates[MIXING] and start <= state.bins.origin:
        return False
    for place in range(
        counts.infected if parameters.rates[OUTSIDE] and start > parameters.start else 0
    ):
        own = state.nodes[state.infected[place]]
        counts.work += place & 1
        if own.infection <= start and own.route != SOURCE and state.infected[place] != but:
            return False
    return start < parameters.end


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
        rate = first_event_rate(model, state, source) * counts.source_count
        stride = model.transmission.generation_time.sd or 1 / (rate + 1 / longest)
    start = parameters.start + 2.5 * stride * symmetric(chain)
    if not may_start(state, start, source):
        return
    for place in range(counts.source_count):
        if start >= state.nodes[counts.sources[place]].recovery:
            return
    step_start(model, state, scratch, start)
    for place in range(counts.source_count):
        source = counts.sources[place]
        step(model, state, scratch, source, start, state.nodes[source].recovery, SOURCE)
    settle(model, state, scratch, 0.0)
