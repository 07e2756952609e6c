"""The moves that change the rates, the model, and the parameters of the observation."""

import math

from hideseek.estimators.posterior.model import (
    BY_MIXING,
    DIRECT,
    MIXING,
    OUTSIDE,
    RECOVERY,
    Model,
    State,
    infection_rate,
    log_density,
    log_evidence,
    log_prior,
)
from hideseek.estimators.posterior.sampler.scratch import Scratch, accepts, symmetric, uniform
from hideseek.outbreaks import infectiousness, is_constant
from hideseek.runtime import kernel

_RATE_STEPS = 3


@kernel(allocates=False)
def move_rates(model: Model, state: State, scratch: Scratch) -> None:
    """The totals must be those of the present state."""
    chain, totals, priors = scratch.chain, scratch.totals, model.priors
    parameters, rates = state.parameters, state.parameters.rates
    _attribute_infections(model, state, scratch)
    if priors.unknown_model and not totals.events[RECOVERY]:
        # With the recovery rate integrated out, SIR has these odds against SI.
        mean = priors.recovery_ratio * infection_rate(priors, parameters)
        odds = 1 / (1 + mean * totals.exposures[RECOVERY])
        recovers = uniform(chain) * (1 + odds) < odds
        rates[RECOVERY] = -math.log(uniform(chain)) * mean * odds if recovers else 0.0
    prior = log_prior(priors, parameters)
    for which in range(len(rates)):
        for _ in range(_RATE_STEPS if priors.unknown_rates[which] and rates[which] > 0 else 0):
            old, events = rates[which], totals.events[which]
            stride = 4 * symmetric(chain) / math.sqrt(events + 1)
            rates[which] = old * math.exp(stride)
            new_prior = log_prior(priors, parameters)
            change = events * stride - (rates[which] - old) * totals.exposures[which]
            if accepts(chain, change + new_prior - prior):
                prior = new_prior
            else:
                rates[which] = old
            state.counts.work += 20
    chain.log_density = log_density(model, state, totals)


@kernel(inline=True)
def _attribute_infections(model: Model, state: State, scratch: Scratch) -> None:
    """Draw which rate caused each infection. Given that, each rate has a likelihood of its own."""
    events, rates = scratch.totals.events, state.parameters.rates
    for which in range(RECOVERY):
        events[which] = 0.0
    for place in range(state.counts.infected):
        own, facts = state.nodes[state.infected[place]], model.nodes[state.infected[place]]
        events[MIXING] += own.route == BY_MIXING
        if own.route != DIRECT:
            continue
        left = uniform(scratch.chain) * (own.hazard + rates[OUTSIDE])
        cause = OUTSIDE if left > own.hazard else 0
        scanned = facts.degree if cause == 0 and model.priors.kind_count > 1 else 0
        state.counts.work += 2 + scanned // 2
        for entry in range(facts.first_arc, facts.first_arc + scanned):
            arc = model.arcs[entry]
            other = state.nodes[arc.neighbour]
            term = arc.incoming * infectiousness(
                model.transmission,
                is_constant(model.transmission),
                arc.incoming_contacts,
                other.infection,
                other.recovery,
                own.infection,
            )
            for kind in range(model.priors.kind_count):
                if left > 0 and term > 0 and arc.kinds >> kind & 1:
                    left, cause = left - term * rates[kind], kind
            if left <= 0:
                break
        events[cause] += 1


@kernel(allocates=False)
def move_observation(model: Model, state: State, scratch: Scratch) -> None:
    """A random walk of the reporting rate, the share of outliers and the dates' error in turn."""
    chain, observation, parameters = scratch.chain, model.observation, state.parameters
    cases, dated = observation.case_count, observation.dated_count
    if observation.reporting_is_known and (model.incubation.average or not dated):
        return
    present = log_evidence(model, state)
    for turn in range(3):
        old = parameters.reporting_rate, parameters.outlier_share, parameters.date_error
        stride = 4 * symmetric(chain)
        if turn == 0 and not observation.reporting_is_known:
            stride *= math.sqrt(1 / (cases + 1) + 1 / (state.counts.infected - cases + 1))
            parameters.reporting_rate, odds = _walk_of_share(old[0], stride)
        elif turn == 1 and dated and not observation.trusts_dates:
            parameters.outlier_share, odds = _walk_of_share(old[1], stride * uniform(chain))
        elif turn == 2 and dated and not model.incubation.average:
            odds = stride * dated ** (-uniform(chain) / 2) / 2
            parameters.date_error *= math.exp(odds)
        else:
            continue
        tried = log_evidence(model, state)
        if accepts(chain, tried - present + odds):
            chain.log_density += tried - present
            present = tried
        else:
            parameters.reporting_rate, parameters.outlier_share, parameters.date_error = old


@kernel(inline=True)
def _walk_of_share(share: float, stride: float) -> tuple[float, float]:
    """A step in its log odds, and the log Jacobian."""
    new = 1 / (1 + (1 - share) / share * math.exp(-stride))
    return new, math.log(new * (1 - new) / (share * (1 - share)))
