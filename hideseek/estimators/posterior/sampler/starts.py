"""A chain's first state: an outline of the history, with rates and recoveries that suit it."""

import math

import numpy as np

from hideseek.estimators.posterior.model import (
    BY_MIXING,
    CASE,
    DURATION_SLACK,
    EITHER,
    MIXING,
    OUTSIDE,
    RECOVERED,
    RECOVERY,
    SOURCE,
    Counts,
    MixingBins,
    Model,
    NodeState,
    Parameters,
    Problem,
    State,
    Totals,
    log_density,
)
from hideseek.estimators.posterior.sampler.outlines import Outline
from hideseek.network import Floats, Nodes, ranges
from hideseek.outbreaks import NEVER
from hideseek.runtime import copy_of


def first_state(problem: Problem, outline: Outline, random: np.random.Generator) -> State:
    """Mixing's bins are yet to be laid."""
    model, priors = problem.model, problem.model.priors
    infected = np.append(problem.cases, np.setdiff1d(outline.nodes, problem.cases))
    state = state_with(model, infected, outline.sources)._replace(parameters=copy_of(problem.given))
    parameters, rates = state.parameters, state.parameters.rates
    times, parameters.start, parameters.end = _on_the_clock(problem, outline)
    state.nodes["infection"][outline.nodes] = times
    parameters.date_error = 1.5 * model.observation.least_date_error
    if not model.observation.reporting_is_known:
        parameters.reporting_rate = len(problem.cases) / (len(infected) + 1)

    # The rate that would best explain that nobody else was infected.
    rates[: priors.kind_count], rates[MIXING] = 1.0, 0.0
    totals = Totals.new()
    log_density(model, state, totals)
    exposure = float(totals.exposures[: priors.kind_count].sum())
    usual = problem.given.rates[0] or math.exp(priors.log_rate_center)
    best = len(infected) / (exposure + 1 / usual)
    if not (priors.has_clock or problem.duration or problem.options.generation_time):
        if rates[RECOVERY] and priors.unknown_rates[0]:
            usual = 2 * rates[RECOVERY] / priors.recovery_ratio
        state.nodes["infection"] *= best / usual
        parameters.start *= best / usual
        best = usual
    rates[: priors.kind_count] = best if priors.unknown_rates[0] else usual

    unexplained = infected[state.nodes["infectors"][infected] == 0]
    each = len(unexplained) / priors.network_size / (parameters.end - parameters.start)
    rates[OUTSIDE] = each / 2 if priors.unknown_rates[OUTSIDE] else rates[OUTSIDE]
    rates[MIXING] = problem.given.rates[MIXING]
    if priors.unknown_rates[MIXING]:
        rates[MIXING] = priors.mixing_center or each / len(infected)
    if rates[MIXING] and not rates[OUTSIDE]:
        state.nodes["route"][np.setdiff1d(unexplained, outline.sources)] = BY_MIXING
    if priors.unknown_rates[RECOVERY] and not (priors.unknown_model and random.random() < 0.5):
        rates[RECOVERY] = rates[0] * priors.recovery_ratio * random.uniform(0.1, 0.6)
    if rates[RECOVERY]:
        state.nodes["recovery"][outline.nodes] = _recoveries(problem, outline, state, random)
    return state


def state_with(model: Model, infected: Nodes, sources: Nodes) -> State:
    """The lists and counts where these are infected. Their times are for the caller to set."""
    count, statuses = len(model.nodes), model.evidence["status"]
    nodes = NodeState.table(count, infection=NEVER, recovery=NEVER)
    nodes["route"][sources], nodes["infected_place"][infected] = SOURCE, np.arange(len(infected))
    entries = ranges(model.nodes["first_arc"][infected], model.nodes["degree"][infected])
    neighbours = model.arcs["neighbour"][entries[model.arcs["outgoing"][entries] > 0]]
    nodes["infected_neighbours"] = np.bincount(neighbours, minlength=count) * (statuses != CASE)
    exposed = np.flatnonzero(nodes["infected_neighbours"])
    nodes["exposed_place"][exposed] = np.arange(len(exposed))
    counts = Counts.new(infected=len(infected), exposed=len(exposed), source_count=len(sources))
    counts.by_status = np.bincount(statuses[infected], minlength=len(counts.by_status))
    counts.sources[: len(sources)] = sources
    lists = np.zeros((2, count), np.int64)
    lists[0, : len(infected)], lists[1, : len(exposed)] = infected, exposed
    return State(Parameters.new(), nodes, counts, lists[0], lists[1], MixingBins.new())


def _on_the_clock(problem: Problem, outline: Outline) -> tuple[Floats, float, float]:
    """The times, the start and the end, squeezed as far as a known end or duration demands."""
    priors, generation_time = problem.model.priors, problem.options.generation_time
    times, end = outline.times, problem.given.end
    first, length = times.min(), np.ptp(times) * 1.01
    if len(problem.model.transmission.contacts) and not problem.has_background:
        return times, first, end
    if problem.date_span:
        length += 0.01 * problem.date_span
        end = max(first + length, priors.least_end) if priors.unknown_end else end
        duration = problem.duration or max(end - first, length / 2)
        start = end - duration if problem.duration else first
        if start <= first and times.max() < end:
            return np.where(times == first, start, times), start, end
    else:
        length += 0.01
        duration = length * (generation_time.mean if generation_time else 1.0)
        if priors.has_clock:
            duration = 2 * priors.duration_in_time / DURATION_SLACK or duration
            end = max(end, priors.least_end + duration / 2) if priors.unknown_end else end
        duration = problem.duration or duration
    return end - duration + (times - first) * (duration / length), end - duration, end


def _recoveries(
    problem: Problem, outline: Outline, state: State, random: np.random.Generator
) -> Floats:
    """Each after the node's last child."""
    times, end = state.nodes["infection"][outline.nodes], state.parameters.end
    needed = np.full(len(times), times.max()) if problem.has_background else times.copy()
    has_parent = outline.parents >= 0
    parents = np.searchsorted(outline.nodes, outline.parents[has_parent])
    np.maximum.at(needed, parents, times[has_parent])
    drawn = needed + random.exponential(1 / state.parameters.rates[RECOVERY], len(times))
    in_time = np.fmin(drawn, needed + (end - needed) * random.uniform(0.1, 1, len(times)))
    outcomes = problem.model.evidence["outcome"][outline.nodes]
    recoveries = np.where((outcomes == EITHER) & (drawn < end), drawn, NEVER)
    return np.where(outcomes == RECOVERED, in_time, recoveries)
