"""One node's times change: by how much the log density does, and the state kept in step.

Every move of the sampler that changes a history is made of these steps. One costs as much as the
node has arcs, since the state keeps each infected node's hazard.
"""

import math

from hideseek.estimators.posterior.model.density import hazard_on, log_infection
from hideseek.estimators.posterior.model.mixing import change_mixing
from hideseek.estimators.posterior.model.observation import (
    CASE,
    CONTACT,
    STRANGER,
    log_node_evidence,
    log_unlisted,
)
from hideseek.estimators.posterior.model.priors import log_prior
from hideseek.estimators.posterior.model.state import (
    DIRECT,
    IMPOSSIBLE,
    MIXING,
    OUTSIDE,
    RECOVERY,
    State,
)
from hideseek.estimators.posterior.model.tables import Model, edge_rate
from hideseek.outbreaks import NEVER, exposure, infectiousness, is_constant
from hideseek.runtime import codes, kernel

TRY, COMMIT = (code > 0 for code in codes(2))
_STEP_WORK = 16
_CANCELLED = 1e-9


@kernel(allocates=False)
def change_node(
    model: Model,
    state: State,
    node: int,
    infection: float,
    recovery: float,
    route: int,
    commit: bool,
) -> float:
    """The change in the log density if the node gets these values. With `commit`, it does.

    Without `commit` the result is `-inf` as soon as a neighbour is left with no infector.
    """
    own, evidence, parameters = state.nodes[node], model.evidence[node], state.parameters
    if infection == own.infection and recovery == own.recovery:
        along = 0.0, own.hazard, own.infectors + 0
    elif is_constant(model.transmission) and model.priors.kind_count == 1:
        along = _along_arcs(model, state, node, infection, recovery, commit, True)
    else:
        along = _along_arcs(model, state, node, infection, recovery, commit, False)
    change, hazard, infectors = along
    if change == -math.inf:
        return change

    if infection < NEVER:
        change += log_infection(model, state, node, route, hazard, infectors + 0)
    if own.infection < NEVER:
        change -= log_infection(model, state, node, own.route, own.hazard, own.infectors + 0)
    rates, end = parameters.rates, parameters.end
    later = min(infection, end) - min(own.infection, end)
    longer = min(recovery, end) - min(own.recovery, end) - later
    change -= rates[OUTSIDE] * later + rates[RECOVERY] * longer
    if (recovery < NEVER) != (own.recovery < NEVER):
        change += math.log(rates[RECOVERY]) * (1 if recovery < NEVER else -1)
    if rates[MIXING] > 0:
        change += change_mixing(model, state, node, infection, recovery, route, commit)

    observation, incubation = model.observation, model.incubation
    change += log_node_evidence(observation, incubation, parameters, evidence, infection, recovery)
    change -= log_node_evidence(
        observation, incubation, parameters, evidence, own.infection, own.recovery
    )
    joins = int(infection < NEVER) - int(own.infection < NEVER)
    if joins:
        contacts, strangers = state.counts.by_status[CONTACT], state.counts.by_status[STRANGER]
        change -= log_unlisted(observation, contacts, strangers)
        contacts += joins * (evidence.status == CONTACT)
        strangers += joins * (evidence.status == STRANGER)
        change += log_unlisted(observation, contacts, strangers)

    if commit:
        own.infection, own.recovery, own.route = infection, recovery, route
        own.hazard, own.infectors = hazard, infectors
        if joins:
            _update_lists(model, state, node, joins)
    return float(change)


@kernel(inline=True)
def _along_arcs(
    model: Model,
    state: State,
    node: int,
    infection: float,
    recovery: float,
    commit: bool,
    constant: bool,
) -> tuple[float, float, int]:
    """The change in the exposures and the neighbours' hazards; the node's hazard and infectors."""
    transmission, parameters, facts = model.transmission, state.parameters, model.nodes[node]
    old_infection, old_recovery = state.nodes[node].infection, state.nodes[node].recovery
    end, outside, only_rate = parameters.end, parameters.rates[OUTSIDE], parameters.rates[0]
    state.counts.work += _STEP_WORK + facts.stop_arc - facts.first_arc
    change, ratio, hazard, infectors = 0.0, 1.0, 0.0, 0
    for entry in range(facts.first_arc, facts.stop_arc):
        arc = model.arcs[entry]
        other = state.nodes[arc.neighbour]
        then, until = other.infection, other.recovery
        rate = only_rate if constant else edge_rate(parameters, arc.kinds)
        outgoing, to, fro = rate * arc.outgoing, arc.outgoing_contacts, arc.incoming_contacts
        given = exposure(transmission, constant, to, infection, recovery, min(then, end))
        given -= exposure(transmission, constant, to, old_infection, old_recovery, min(then, end))
        change -= outgoing * given
        if then == NEVER:
            continue

        taken = exposure(transmission, constant, fro, then, until, min(infection, end))
        taken -= exposure(transmission, constant, fro, then, until, min(old_infection, end))
        change -= rate * arc.incoming * taken
        term = (
            rate
            * arc.incoming
            * infectiousness(transmission, constant, fro, then, until, infection)
        )
        hazard += term
        infectors += term > 0

        before = outgoing * infectiousness(
            transmission, constant, to, old_infection, old_recovery, then
        )
        after = outgoing * infectiousness(transmission, constant, to, infection, recovery, then)
        if before == after:
            continue
        others = other.infectors - int(before > 0)
        rest = other.hazard - before if others else 0.0
        if others and rest < _CANCELLED * before:
            rest = hazard_on(model, state, arc.neighbour + 0, then, node)[0]
        if other.route == DIRECT:
            old_total, new_total = outside + other.hazard, outside + rest + after
            if new_total == 0 and not commit:
                return -math.inf, 0.0, infectors
            if new_total == 0 or old_total == 0:
                change += IMPOSSIBLE * (1 if new_total == 0 else -1)
            ratio *= (new_total or 1.0) / (old_total or 1.0)
            if not 1e-100 < ratio < 1e100:
                change, ratio = change + math.log(ratio), 1.0
        if commit:
            other.hazard, other.infectors = rest + after, others + int(after > 0)
    return change + (math.log(ratio) if ratio != 1 else 0.0), hazard, infectors


@kernel(allocates=False)
def _update_lists(model: Model, state: State, node: int, joins: int) -> None:
    """The node has joined the infected, or with `joins` of -1 has left them."""
    nodes, counts, facts = state.nodes, state.counts, model.nodes[node]
    if joins > 0:
        nodes[node].infected_place, state.infected[counts.infected] = counts.infected, node
    else:
        moved, place = state.infected[counts.infected - 1], nodes[node].infected_place
        nodes[moved].infected_place, state.infected[place] = place, moved
    counts.infected += joins
    counts.by_status[model.evidence[node].status] += joins
    counts.work += facts.degree
    for entry in range(facts.first_arc, facts.first_arc + facts.degree):
        arc = model.arcs[entry]
        if arc.outgoing == 0 or model.evidence[arc.neighbour].status == CASE:
            continue
        other = nodes[arc.neighbour]
        other.infected_neighbours += joins
        if joins > 0 and other.infected_neighbours == 1:
            other.exposed_place, state.exposed[counts.exposed] = counts.exposed, arc.neighbour
            counts.exposed += 1
        elif other.infected_neighbours == 0:
            counts.exposed -= 1
            moved, place = state.exposed[counts.exposed], other.exposed_place
            nodes[moved].exposed_place, state.exposed[place] = place, moved


@kernel(allocates=False)
def change_start(model: Model, state: State, start: float) -> float:
    """Move the start itself. The caller moves the sources, and keeps the others after it."""
    parameters = state.parameters
    change = parameters.rates[OUTSIDE] * model.priors.network_size * (start - parameters.start)
    change -= log_prior(model.priors, parameters)
    parameters.start = start
    state.counts.work += _STEP_WORK
    return float(change + log_prior(model.priors, parameters))
