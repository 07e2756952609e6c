"""The exact answer for a few nodes without dates, from the Markov chain on all their states."""

import math

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model import (
    CASE,
    CONTACT,
    RECOVERED,
    RECOVERY,
    STILL_ILL,
    STRANGER,
    Model,
    Problem,
    log_prior,
    log_source_count_prior,
    log_unlisted,
)
from hideseek.network import Floats
from hideseek.runtime import check_deadline, claim_memory, copy_of, kernel

MOST_NODES = 18
_MOST_WORK = 3e8
_GRID = np.exp(np.arange(-9, 3.1, 0.5))

_Whole = NDArray[np.int64]
_States = tuple[_Whole, _Whole, _Whole, NDArray[np.bool_], Floats]


def solve(problem: Problem) -> Floats | None:
    """Each node's probability of being a source, or None if that would take over a second."""
    model, priors, count = problem.model, problem.model.priors, len(problem.region.ranks)
    is_markov = not (priors.has_clock or problem.has_background or problem.options.generation_time)
    if count > MOST_NODES or not is_markov or priors.kind_count > 1 or problem.options.incubation:
        return None
    recovers = model.evidence["outcome"][:-1] != STILL_ILL
    recovers &= bool(priors.unknown_rates[RECOVERY] or problem.given.rates[RECOVERY])
    radices = 2 + recovers.astype(np.int64)
    states, settings = int(radices.prod()), _settings(problem)
    steps = sum(_steps(model, ratio, duration)[1] for _, ratio, duration in settings)
    if count * (states + 500) * steps > _MOST_WORK or states > 2**MOST_NODES:
        return None
    claim_memory(8 * count * 2**count + 100 * states, "solving the posterior")
    strides = np.cumprod(radices) // radices
    ever, ill = np.zeros((2, 1), np.int64)
    weights = np.ones(1)
    for node, prior in enumerate(np.exp(model.nodes["log_source_prior"][:-1])):
        ever = np.concatenate([ever] + [ever | 1 << node] * (radices[node] - 1))
        ill = np.concatenate([ill, ill | 1 << node, ill][: radices[node]])
        weights = np.concatenate([weights, weights * prior, 0 * weights][: radices[node]])
    chain = (ever, ill, strides, recovers, _hazards(model))
    fit, likelihoods = _fit(problem, ever, ill), np.zeros(states)
    for weight, ratio, duration in settings:
        likelihoods += weight * _likelihoods(model, chain, fit, ratio, duration)

    by_size = np.zeros(count + 1)
    for size in [problem.source_count] if problem.source_count else range(1, count + 1):
        by_size[size] = math.exp(log_source_count_prior(priors, size))
    joint = likelihoods * weights * by_size[_bits(ever, np.ones(count, bool))]
    if not joint.sum() > 1e-280:
        return None
    shares: Floats = np.array([joint[ever >> node & 1 == 1].sum() for node in range(count)])
    shares /= joint.sum()
    return np.minimum(shares, 1)


def _settings(problem: Problem) -> list[tuple[float, float, float | None]]:
    """Weights, recovery rates and durations, in units of the infection rate, that sum the priors.

    A duration of None is drawn from its prior. The sums are trapezoid rules in the logarithm.
    """
    priors, duration, tried = problem.model.priors, problem.duration, copy_of(problem.given)
    infection, recovery = tried.rates[0], tried.rates[RECOVERY]
    if duration is not None and not infection and recovery:
        rates, logs = np.exp(np.arange(-12, 3.1, 0.5)) * priors.duration_in_delays / duration, []
        for rate in rates:
            tried.rates[0], tried.start = rate, -duration
            logs.append(log_prior(priors, tried))
        weights = np.exp(np.array(logs) - max(logs))
        return [
            (weight, recovery / rate, rate * duration)
            for weight, rate in zip(weights, rates, strict=True)
            if weight > 1e-14
        ]
    duration = duration * infection if duration and infection else None
    if not (priors.unknown_rates[RECOVERY] or (recovery and not infection)):
        return [(1.0, recovery and recovery / infection, duration)]
    weights = _GRID * np.exp(-_GRID)
    settings = [
        (weight, ratio * priors.recovery_ratio, duration)
        for weight, ratio in zip(weights / weights.sum(), _GRID, strict=True)
    ]
    return [*settings, (1.0, 0.0, duration)] if priors.unknown_model else settings


def _steps(model: Model, ratio: float, duration: float | None) -> tuple[float, int]:
    """A rate that no state's events exceed, and how many passes over the states are needed."""
    if duration is None:
        return 0.0, 1
    count = len(model.nodes) - 1
    rate = float(model.nodes["strength"].sum()) + ratio * count + 1e-9
    return rate, int(rate * duration + 6 * math.sqrt(rate * duration)) + 2 * count + 8


def _hazards(model: Model) -> Floats:
    """For each set of infectious nodes, its strength towards each node, and then the healthy."""
    count = len(model.nodes) - 1
    strengths = np.zeros((count, count + 1))
    rows = np.repeat(np.arange(count + 1), model.nodes["stop_arc"] - model.nodes["first_arc"])
    strengths[rows, model.arcs["neighbour"]] = model.arcs["outgoing"]
    hazards = np.zeros((2**count, count + 1))
    for node in range(count):
        np.add(hazards[: 2**node], strengths[node], out=hazards[2**node : 2 ** (node + 1)])
    return hazards


def _bits(sets: _Whole, among: NDArray[np.bool_]) -> _Whole:
    """How many of the nodes `among` each set holds."""
    return sum((sets >> node & 1 for node in np.flatnonzero(among)), np.zeros_like(sets))


def _fit(problem: Problem, ever: _Whole, ill: _Whole) -> Floats:
    """The chance of the evidence in each state, with an unknown reporting rate integrated out."""
    evidence, observation = problem.model.evidence[:-1], problem.model.observation
    statuses, cases = evidence["status"], len(problem.cases)
    listing = np.empty([(statuses == status).sum() + 1 for status in (CONTACT, STRANGER)])
    for near, far in np.ndindex(listing.shape):
        if observation.reporting_is_known:
            listing[near, far] = (1 - problem.given.reporting_rate) ** (near + far)
        else:
            log_beta = math.lgamma(near + far + 1) - math.lgamma(cases + near + far + 2)
            lists = log_unlisted(observation, near, far) - log_unlisted(observation, 0, 0)
            listing[near, far] = math.exp(log_beta + lists)
    agrees = _bits(~ever, statuses == CASE) + _bits(ill, evidence["outcome"] == RECOVERED) == 0
    missed = (1 - observation.sensitivity) ** _bits(ever, evidence["negative_at"] > 0)
    fit: Floats = listing[_bits(ever, statuses == CONTACT), _bits(ever, statuses == STRANGER)]
    fit *= agrees * missed
    return fit


def _likelihoods(
    model: Model, chain: _States, fit: Floats, ratio: float, duration: float | None
) -> Floats:
    """The chance of the evidence from each state: by the resolvent, or by uniformization."""
    check_deadline()
    if duration is None:
        values = fit / model.priors.duration_in_delays
        _pass(*chain, ratio, 1 / model.priors.duration_in_delays, True, values)
        return values
    rate, steps = _steps(model, ratio, duration)
    values, total, mean = fit.copy(), np.zeros(len(fit)), rate * duration
    for step in range(steps):
        check_deadline()
        total += math.exp(step * math.log(mean) - mean - math.lgamma(step + 1)) * values
        _pass(*chain, ratio, rate, False, values)
    return total


@kernel
def _pass(
    ever: _Whole,
    ill: _Whole,
    strides: _Whole,
    recovers: NDArray[np.bool_],
    hazards: Floats,
    recovery: float,
    rate: float,
    solving: bool,
    values: Floats,
) -> None:
    """For the generator Q, multiply `values` by the inverse of `rate` - Q, or else by 1 + Q/`rate`.

    Every event leads to a later state, so either can be done in place.
    """
    count = len(strides)
    for turn in range(len(values)):
        state = len(values) - 1 - turn if solving else turn
        leaving, onward = hazards[ill[state], count], 0.0
        for node in range(count):
            if not ever[state] >> node & 1:
                hazard = hazards[ill[state], node]
                leaving += hazard
                onward += hazard * values[state + strides[node]]
            elif ill[state] >> node & 1:
                leaving += recovery
                if recovers[node]:
                    onward += recovery * values[state + strides[node]]
        if solving:
            values[state] = (values[state] + onward) / (rate + leaving)
        else:
            values[state] += (onward - leaving * values[state]) / rate
