"""What is believed before the evidence: of the sources, the start and the parameters.

Every scale here comes from the cases and the edges among them, in `scales.py`. So the rest of the
network has no say, and a long outbreak is no less likely than a short one.
"""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model.observation import ObservationModel
from hideseek.estimators.posterior.model.state import (
    IMPOSSIBLE,
    MIXING,
    OUTSIDE,
    RECOVERY,
    Parameters,
)
from hideseek.runtime import Struct, kernel

MORE_SOURCES = 0.25
"""Under `auto`, each number of sources is this much as likely as the one before."""
OUTLIER_SHARE = 0.1
"""The prior mean of the share of the dates that are far out."""
TRUSTED_OUTLIER_SHARE = 1e-12
"""That share where the dates are trusted. It only leads a chain back to them."""
MIXING_CASES = 0.3
"""With a generation time, the prior median of the cases that each case causes by mixing."""
_RATE_SPREAD = 2.0
"""The standard deviation of the logarithms of a kind's rate, the outside rate and mixing's."""


class Priors(Struct):
    """What is unknown, and the scales of its prior."""

    network_size: int
    kind_count: int
    unknown_rates: Annotated[NDArray[np.uint8], (np.uint8, RECOVERY + 1)]
    unknown_model: bool
    """SI or SIR, at even odds."""
    unknown_source_count: bool
    unknown_duration: bool
    unknown_end: bool
    least_end: float
    """The evidence lasts at least until its last test."""
    has_clock: bool
    """Whether any evidence ties the history to a clock. If none does, it ends at 0."""
    has_unit: bool
    """Whether anything gives a unit of time. If not, the infection rate is merely held near 1."""
    duration_in_delays: float
    duration_in_time: float
    """The duration is exponential. Its mean is these delays of a typical edge, plus this time."""
    log_rate_center: float
    log_rate_spread: float
    """The infection rate is log-normal. An infinite spread makes it flat in its logarithm."""
    recovery_ratio: float
    """The recovery rate is exponential, with a mean of this times the infection rate."""
    mixing_center: float
    """The median of the mixing rate, or 0 for that of one infection in the outbreak's duration."""


@kernel(inline=True)
def infection_rate(priors: Priors, parameters: Parameters) -> float:
    """Where the edges have kinds, the geometric mean of their rates."""
    if priors.kind_count == 1:
        return float(parameters.rates[0])
    logs = 0.0
    for kind in range(priors.kind_count):
        logs += math.log(parameters.rates[kind])
    return math.exp(logs / priors.kind_count)


@kernel(inline=True)
def mean_duration(priors: Priors, parameters: Parameters) -> float:
    return priors.duration_in_delays / infection_rate(priors, parameters) + priors.duration_in_time


@kernel(allocates=False)
def log_prior(priors: Priors, parameters: Parameters) -> float:
    """The density of the start and of the logarithms of the rates."""
    rates, duration = parameters.rates, parameters.end - parameters.start
    if duration <= 0 or parameters.end < priors.least_end:
        return IMPOSSIBLE
    rate = infection_rate(priors, parameters)
    total = -math.log(mean_duration(priors, parameters))
    total -= duration / mean_duration(priors, parameters)
    if priors.unknown_rates[0]:
        total -= 0.5 * ((math.log(rate) - priors.log_rate_center) / priors.log_rate_spread) ** 2
        for kind in range(priors.kind_count if priors.kind_count > 1 else 0):
            total += _log_normal(rates[kind] / rate)
    if rates[RECOVERY] > 0:
        relative = rates[RECOVERY] / (priors.recovery_ratio * rate)
        total += math.log(relative) - relative
    once = 1 / (priors.network_size * duration)
    if priors.unknown_rates[OUTSIDE]:
        total += _log_normal(rates[OUTSIDE] / once)
    if priors.unknown_rates[MIXING]:
        total += _log_normal(rates[MIXING] / (priors.mixing_center or once))
    return total


@kernel(inline=True)
def _log_normal(ratio_to_median: float) -> float:
    return -0.5 * (math.log(ratio_to_median) / _RATE_SPREAD) ** 2


@kernel(allocates=False)
def log_observation_prior(observation: ObservationModel, parameters: Parameters) -> float:
    """The density of the reporting rate, the share of outliers, and the dates' error.

    The first is uniform, and the second is beta. The last is Pareto, and favours the least.
    """
    if not observation.dated_count:
        return 0.0
    if parameters.date_error < observation.least_date_error:
        return IMPOSSIBLE
    outliers = (1 / OUTLIER_SHARE - 2) * math.log1p(-parameters.outlier_share)
    return outliers - 2 * math.log(parameters.date_error)


@kernel(allocates=False)
def log_source_count_prior(priors: Priors, count: int) -> float:
    """Of any one set of so many sources. Each also has its own factor, the user's `prior`."""
    if not priors.unknown_source_count:
        return 0.0
    size = priors.network_size
    sets = math.lgamma(size + 1.0) - math.lgamma(count + 1.0) - math.lgamma(size - count + 1.0)
    return count * math.log(MORE_SOURCES) - sets
