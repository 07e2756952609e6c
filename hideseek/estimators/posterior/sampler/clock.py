"""The moves that shift or stretch the times of the whole history, and keep the events' order.

One event is a pivot. The times before it are stretched by one factor, and those after by another.
"""

import math

from hideseek.estimators.posterior.model import Model, State, log_density
from hideseek.estimators.posterior.sampler.local import any_infected
from hideseek.estimators.posterior.sampler.scratch import Scratch, accepts, symmetric, uniform
from hideseek.outbreaks import NEVER, is_constant
from hideseek.runtime import kernel


@kernel(allocates=False)
def move_clock(model: Model, state: State, scratch: Scratch) -> None:
    """Try one such move. Afterwards the totals are those of the state."""
    chain, parameters, priors = scratch.chain, state.parameters, model.priors
    start, end, count = parameters.start, parameters.end, state.counts.infected
    pivot, early, late = _choose_pivot(state, scratch)
    head, tail = pivot - start, end - pivot

    before = after = slowing = 1.0
    shift, stride, choice = 0.0, 3 * symmetric(chain), uniform(chain)
    if priors.has_clock and uniform(chain) < 0.5:
        stride *= uniform(chain) ** 2
    if choice < 0.15 and priors.unknown_end:
        shift = stride * (end - start) / count
    elif not priors.unknown_duration:
        ratio = math.exp(stride * math.sqrt(1 / max(early, 1) + 1 / late))
        after = (head + tail) / (ratio * head + tail)
        before = ratio * after
    elif choice < 0.35 and priors.has_unit and is_constant(model.transmission):
        before = after = slowing = math.exp(stride / 3)  # The unknown rates change with the times.
    elif choice < 0.55 and early:
        before = math.exp(stride / math.sqrt(early))
    else:
        after = math.exp(stride / math.sqrt(late))
    keeps_end = not (priors.unknown_end and priors.unknown_duration and uniform(chain) < 0.8)
    new_pivot = pivot + shift + (tail * (1 - after) if keeps_end else 0.0)

    for place in range(count):
        own, saved = state.nodes[state.infected[place]], scratch.saved[place]
        saved.infection, saved.recovery = own.infection, own.recovery
        own.infection = _moved(own.infection, pivot, new_pivot, before, after)
        own.recovery = _moved(own.recovery, pivot, new_pivot, before, after)
    parameters.start = _moved(start, pivot, new_pivot, before, after)
    parameters.end = end + shift if keeps_end else _moved(end, pivot, new_pivot, before, after)
    _scale_rates(model, state, 1 / slowing)
    tried = log_density(model, state, scratch.totals)
    jacobian = early * math.log(before) + late * math.log(after)
    if not accepts(chain, tried - chain.log_density + jacobian):
        for place in range(count):
            own, saved = state.nodes[state.infected[place]], scratch.saved[place]
            own.infection, own.recovery = saved.infection, saved.recovery
        parameters.start, parameters.end = start, end
        _scale_rates(model, state, slowing)
        tried = log_density(model, state, scratch.totals)
    chain.log_density = tried


@kernel(inline=True)
def _choose_pivot(state: State, scratch: Scratch) -> tuple[float, int, int]:
    """Any infection, or the last event; and how many free times lie before it and after it."""
    pivot = state.nodes[any_infected(state, scratch.chain)].infection
    for place in range(state.counts.infected if uniform(scratch.chain) < 0.5 else 0):
        own = state.nodes[state.infected[place]]
        pivot = max(pivot, own.recovery if own.recovery < NEVER else own.infection)
    start = state.parameters.start
    early, late = int(start < pivot), 1  # The start and the end are among them.
    for place in range(state.counts.infected):
        own = state.nodes[state.infected[place]]
        early += int(start < own.infection < pivot) + int(own.recovery < pivot)
        late += int(own.infection > pivot) + int(pivot < own.recovery < NEVER)
    state.counts.work += 4 * state.counts.infected
    return pivot, early, late


@kernel(inline=True)
def _moved(time: float, pivot: float, new_pivot: float, before: float, after: float) -> float:
    return new_pivot + (time - pivot) * (before if time < pivot else after)


@kernel(inline=True)
def _scale_rates(model: Model, state: State, factor: float) -> None:
    for which in range(len(state.parameters.rates)):
        if model.priors.unknown_rates[which]:
            state.parameters.rates[which] *= factor
