"""The log density of a whole history and its parameters, written out plainly.

With `h_i(t)` the hazard on node `i` and `H_i(t)` its integral from the start, it is

    sum over the infected i but the sources of  log h_i(t_i)
    - sum over all i of                         H_i(min(t_i, end))
    + sum over the infected i of                [recovered] log(gamma) - gamma * (time infectious)
    + the log likelihood of the evidence + the log priors.

Who infected whom is summed out. `changes.py` gives the same, as one node's part in it changes.
"""

import math

from hideseek.estimators.posterior.model.mixing import fill_bins, is_within_bins
from hideseek.estimators.posterior.model.observation import log_lists, log_node_evidence
from hideseek.estimators.posterior.model.priors import (
    log_observation_prior,
    log_prior,
    log_source_count_prior,
)
from hideseek.estimators.posterior.model.state import (
    BY_MIXING,
    IMPOSSIBLE,
    MIXING,
    OUTSIDE,
    RECOVERY,
    SOURCE,
    State,
    Totals,
)
from hideseek.estimators.posterior.model.tables import Model, edge_rate
from hideseek.outbreaks import NEVER, exposure, infectiousness, is_constant
from hideseek.runtime import codes, kernel

(NOBODY,) = (code - 1 for code in codes(1))


@kernel(allocates=False)
def log_density(model: Model, state: State, totals: Totals) -> float:
    """It also fills in the `totals`' exposures, and renews the hazards that the state keeps."""
    parameters, counts, priors = state.parameters, state.counts, model.priors
    rates, exposures, end = parameters.rates, totals.exposures, parameters.end
    if not is_within_bins(state):
        return 2 * IMPOSSIBLE
    for rate in range(len(exposures)):
        exposures[rate] = 0.0
    exposures[OUTSIDE] = priors.network_size * (end - parameters.start)

    total, recoveries = 0.0, 0
    for place in range(counts.infected):
        node = state.infected[place]
        own = state.nodes[node]
        own.hazard, own.infectors = hazard_on(model, state, node, own.infection, NOBODY)
        total += log_infection(model, state, node, own.route, own.hazard, own.infectors)
        _add_exposure_of_neighbours(model, state, node, totals)
        exposures[OUTSIDE] -= end - own.infection
        exposures[RECOVERY] += min(own.recovery, end) - own.infection
        recoveries += own.recovery < NEVER
        is_early = own.infection <= parameters.start and own.route != SOURCE
        if is_early or own.infection >= end or end < own.recovery < NEVER:
            total += IMPOSSIBLE
    totals.events[RECOVERY] = recoveries
    if recoveries:
        total += recoveries * math.log(rates[RECOVERY])
    for rate in range(len(exposures)):
        total -= rates[rate] * exposures[rate]
    if rates[MIXING] > 0:
        of_mixing, exposures[MIXING] = fill_bins(model, state)
        total += of_mixing

    total += log_evidence(model, state)
    return (
        total + log_prior(priors, parameters) + log_source_count_prior(priors, counts.source_count)
    )


@kernel(allocates=False)
def log_evidence(model: Model, state: State) -> float:
    """That of the infected and of the lists, with the priors of the observation's parameters."""
    observation, parameters = model.observation, state.parameters
    total = log_lists(observation, parameters, state.counts)
    for place in range(state.counts.infected):
        node = state.infected[place]
        own, evidence = state.nodes[node], model.evidence[node]
        total += log_node_evidence(
            observation, model.incubation, parameters, evidence, own.infection, own.recovery
        )
    state.counts.work += 4 * state.counts.infected + 10
    return total + log_observation_prior(observation, parameters)


@kernel(inline=True)
def log_infection(
    model: Model, state: State, node: int, route: int, hazard: float, infectors: int
) -> float:
    """The term of an infected node for its own infection. That of mixing is in its bin."""
    if route == SOURCE:
        return model.nodes[node].log_source_prior
    if route == BY_MIXING:
        return 0.0
    total = state.parameters.rates[OUTSIDE] + (hazard if infectors else 0.0)
    return math.log(total) if total > 0 else IMPOSSIBLE


@kernel(allocates=False)
def hazard_on(model: Model, state: State, node: int, time: float, but: int) -> tuple[float, int]:
    """The hazard along the node's arcs, and from how many neighbours, leaving out `but`."""
    facts, constant = model.nodes[node], is_constant(model.transmission)
    hazard, infectors = 0.0, 0
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        arc = model.arcs[entry]
        other = state.nodes[arc.neighbour]
        term = arc.incoming * infectiousness(
            model.transmission,
            constant,
            arc.incoming_contacts,
            other.infection,
            other.recovery,
            time,
        )
        term *= arc.neighbour != but
        hazard += edge_rate(state.parameters, arc.kinds) * term
        infectors += term > 0
    state.counts.work += 4 + facts.degree
    return hazard, infectors


@kernel(inline=True)
def _add_exposure_of_neighbours(model: Model, state: State, node: int, totals: Totals) -> None:
    own, facts, constant = state.nodes[node], model.nodes[node], is_constant(model.transmission)
    for kind in range(model.priors.kind_count):
        given = 0.0
        for entry in range(facts.first_arc, facts.stop_arc):
            arc = model.arcs[entry]
            if arc.kinds >> kind & 1:
                until = min(state.nodes[arc.neighbour].infection, state.parameters.end)
                given += arc.outgoing * exposure(
                    model.transmission,
                    constant,
                    arc.outgoing_contacts,
                    own.infection,
                    own.recovery,
                    until,
                )
        totals.exposures[kind] += given
    state.counts.work += 4 + facts.stop_arc - facts.first_arc
