"""Infection between any two nodes, without an edge for each pair.

Mixing puts the hazard `m * F(t)` on every node, where `F` is the sum of the infectiousness of all
the infected. Time is cut into short bins, in each of which `F` is constant: its value at the bin's
middle, counting those infected before the bin begins. With `X` the time that susceptible nodes
spend in a bin, and `C` the number infected by mixing in it, a bin has the log density

    C * log(m * F) - m * F * X

So a change to one node costs as much as the bins that it touches, however many are infected.
"""

import math
from collections.abc import Sequence

import numpy as np

from hideseek.estimators.posterior.model.state import (
    BY_MIXING,
    IMPOSSIBLE,
    MIXING,
    MIXING_BINS,
    MixingBins,
    State,
)
from hideseek.estimators.posterior.model.tables import Model
from hideseek.outbreaks import NEVER, DelayTable, own_infectiousness
from hideseek.runtime import kernel

_MARGIN = 3
_BINS_IN_OUTBREAK = 96


def lay_bins(model: Model, states: Sequence[State]) -> None:
    """Narrow beside the outbreak and its generation time, and with room for the histories to grow.

    All the states get the same bins, and keep those that still suit them.
    """
    start = min(state.parameters.start for state in states)
    end = max(state.parameters.end for state in states)
    lengths = [np.ptp(s.nodes["infection"][s.infected[: s.counts.infected]]) for s in states]
    width = max(np.median(lengths), (end - start) / 10) / _BINS_IN_OUTBREAK
    generation_time, old = model.transmission.generation_time, states[0].bins
    if generation_time.average:
        width = min(max(3 * width, generation_time.average / 20), generation_time.sd / 2)
    width = max(width, (1 + 2 * _MARGIN) * (end - start) / MIXING_BINS)
    room = min(start - old.origin, old.origin + MIXING_BINS * old.width - end)
    if not (width / 2 < old.width < 2 * width and room > end - start):
        for state in states:
            state.bins.width, state.bins.origin = width, (start + end - width * MIXING_BINS) / 2


@kernel(inline=True)
def bin_of(bins: MixingBins, time: float) -> int:
    return int(max(min((time - bins.origin) / bins.width, MIXING_BINS - 1.0), 0.0))


@kernel(inline=True)
def is_within_bins(state: State) -> bool:
    bins, parameters = state.bins, state.parameters
    return bool(
        parameters.rates[MIXING] == 0
        or bins.origin < parameters.start < parameters.end < bins.origin + MIXING_BINS * bins.width
    )


@kernel(inline=True)
def infectiousness_in_bin(
    generation_time: DelayTable, bins: MixingBins, place: int, infection: float, recovery: float
) -> float:
    begins = bins.origin + place * bins.width
    if infection >= begins:
        return 0.0
    return own_infectiousness(generation_time, infection, recovery, begins + bins.width / 2)


@kernel(inline=True)
def _time_in_bin(bins: MixingBins, place: int, until: float) -> float:
    return max(min(until - bins.origin - place * bins.width, bins.width), 0.0)


@kernel(inline=True)
def _log_bin(model: Model, rate: float, total: float, susceptible: float, count: float) -> float:
    if not count:
        return -rate * total * susceptible
    # Rounding can leave a trace of somebody who has gone, but far less than anybody gives.
    is_empty = total <= 0.5 * model.transmission.generation_time.floor
    return count * (IMPOSSIBLE if is_empty else math.log(rate * total)) - rate * total * susceptible


@kernel(allocates=False)
def change_mixing(
    model: Model,
    state: State,
    node: int,
    infection: float,
    recovery: float,
    route: int,
    commit: bool,
) -> float:
    """The change in the bins' log density when the node gets these values."""
    bins, old, generation_time = state.bins, state.nodes[node], model.transmission.generation_time
    rate, end = state.parameters.rates[MIXING], state.parameters.end
    earliest, latest = min(old.infection, infection), max(old.infection, infection)
    if old.recovery != recovery:
        latest = max(old.recovery, recovery)
    elif old.infection != infection:
        latest += generation_time.length
    first, last = bin_of(bins, earliest), min(bin_of(bins, latest) + 1, bin_of(bins, end))
    old_bin = bin_of(bins, old.infection) if old.route == BY_MIXING else -1
    new_bin = bin_of(bins, infection) if route == BY_MIXING else -1
    change = 0.0
    for place in range(first, last + 1):
        total, susceptible = bins.infectiousness[place], bins.susceptible_time[place]
        count = bins.infections[place]
        change -= _log_bin(model, rate, total, susceptible, count)
        total += infectiousness_in_bin(generation_time, bins, place, infection, recovery)
        total -= infectiousness_in_bin(generation_time, bins, place, old.infection, old.recovery)
        susceptible += _time_in_bin(bins, place, min(infection, end))
        susceptible -= _time_in_bin(bins, place, min(old.infection, end))
        count += int(place == new_bin) - int(place == old_bin)
        change += _log_bin(model, rate, total, susceptible, count)
        if commit:
            bins.infectiousness[place], bins.susceptible_time[place] = total, susceptible
            bins.infections[place] = count
    state.counts.work += 4 * (last + 1 - first)
    return change


@kernel(allocates=False)
def fill_bins(model: Model, state: State) -> tuple[float, float]:
    """Make the bins' sums anew. Returns their log density, and the exposure to mixing."""
    bins, generation_time = state.bins, model.transmission.generation_time
    rate, end = state.parameters.rates[MIXING], state.parameters.end
    first, last = bin_of(bins, state.parameters.start), bin_of(bins, end)
    for place in range(MIXING_BINS):
        bins.infectiousness[place] = bins.infections[place] = 0.0
        bins.susceptible_time[place] = model.priors.network_size * _time_in_bin(bins, place, end)
    for index in range(state.counts.infected):
        node = state.nodes[state.infected[index]]
        own = bin_of(bins, node.infection)
        bins.infections[own] += node.route == BY_MIXING
        for place in range(own, last + 1):
            spent = _time_in_bin(bins, place, end) - _time_in_bin(bins, place, node.infection)
            bins.susceptible_time[place] -= spent
            bins.infectiousness[place] += infectiousness_in_bin(
                generation_time, bins, place, node.infection, node.recovery
            )
        state.counts.work += last + 1 - own
    state.counts.work += MIXING_BINS // 4
    log_density = exposure = 0.0
    for place in range(first, last + 1):
        total, susceptible = bins.infectiousness[place], bins.susceptible_time[place]
        log_density += _log_bin(model, rate, total, susceptible, bins.infections[place])
        exposure += total * susceptible
    return log_density, exposure


@kernel(inline=True)
def mixing_hazard(model: Model, state: State, time: float) -> float:
    rate = state.parameters.rates[MIXING]
    if rate == 0 or time == NEVER:
        return 0.0
    total = state.bins.infectiousness[bin_of(state.bins, time)]
    return float(rate * total) if total > 0.5 * model.transmission.generation_time.floor else 0.0
