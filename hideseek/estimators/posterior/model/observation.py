"""The likelihood of the evidence, given a history: the lists, the tests and the dates."""

import math
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model.state import IMPOSSIBLE, Counts, Parameters
from hideseek.outbreaks import NEVER, DelayTable, delay_cumulative, delay_density
from hideseek.runtime import Int32, Struct, codes, kernel

CONTACT, STRANGER, HEALTHY, CASE = codes(4)
"""A node's `status`: on no list and next to a case, on no list and not, or listed as either."""
EITHER, STILL_ILL, RECOVERED = codes(3)
"""A node's `outcome`: what is known of its recovery."""

WHOLE_LIST_ODDS = 0.2
"""The prior odds that a list holds every case. Otherwise the reporting rate is uniform."""
SD_OF_A_SPAN = 0.3
"""The standard deviation of a moment within a span of length 1, such as a day."""


class NodeEvidence(Struct):
    status: Int32
    outcome: Int32
    date: float
    """The middle of its reported time, or NaN."""
    date_width: float
    negative_at: float
    """The time of its last negative test: `NEVER` for the healthy, and minus that without one."""


class ObservationModel(Struct):
    case_count: int
    dated_count: int
    reporting_is_known: bool
    censored: bool
    """Whether a case can be listed only if its incubation is over by the end."""
    trusts_dates: bool
    """Given a disease's delays, a case far from the others is an importation or the root. Were it
    cheap to call its date a mistake, the model would hide behind that whatever fits it badly."""
    sensitivity: float
    least_date_error: float
    outlier_scale: float
    unlisted: Annotated[NDArray[np.int64], (np.int64, 2)]
    """The `CONTACT` and `STRANGER` nodes of the whole network."""
    healthy: Annotated[NDArray[np.int64], (np.int64, 2)]
    """The healthy nodes that are next to a case, and the others."""


@kernel(inline=True)
def log_node_evidence(
    observation: ObservationModel,
    incubation: DelayTable,
    parameters: Parameters,
    evidence: NodeEvidence,
    infection: float,
    recovery: float,
) -> float:
    """Of one node's evidence, relative to that of a node which is no case and was not infected."""
    if infection == NEVER:
        return 0.0
    if evidence.outcome == (STILL_ILL if recovery < NEVER else RECOVERED):
        return IMPOSSIBLE
    likelihood = 1 - observation.sensitivity if infection < evidence.negative_at else 1.0
    onset = 1.0
    if observation.censored:
        onset = min(delay_cumulative(incubation, parameters.end - infection), 1.0)
    if not math.isnan(evidence.date):
        likelihood *= _date_density(observation, incubation, parameters, evidence, infection)
    elif evidence.status == CASE:
        likelihood *= onset
    elif evidence.status != HEALTHY:
        likelihood *= 1 - parameters.reporting_rate * onset
    return 0.0 if likelihood == 1 else math.log(likelihood) if likelihood > 0 else IMPOSSIBLE


@kernel(inline=True)
def dated_infection(
    incubation: DelayTable, parameters: Parameters, evidence: NodeEvidence
) -> tuple[float, float]:
    """When a dated case was infected by its date alone, and the usual error of that."""
    error = incubation.sd if incubation.average else parameters.date_error
    return evidence.date - incubation.average, max(error, SD_OF_A_SPAN * evidence.date_width)


@kernel(allocates=False)
def _date_density(
    observation: ObservationModel,
    incubation: DelayTable,
    parameters: Parameters,
    evidence: NodeEvidence,
    infection: float,
) -> float:
    """A date follows the infection by the incubation, or else has a normal error.

    An outlier has a Cauchy error instead, so one wrong date rules nobody out.
    """
    expected, error = dated_infection(incubation, parameters, evidence)
    off, delay, width = infection - expected, evidence.date - infection, evidence.date_width
    if not incubation.average:
        usual = math.exp(-0.5 * (off / error) ** 2) / (error * math.sqrt(2 * math.pi))
    elif width:
        later = delay_cumulative(incubation, delay + width / 2)
        usual = (later - delay_cumulative(incubation, delay - width / 2)) / width
    else:
        usual = delay_density(incubation, delay)
    scale = observation.outlier_scale + error
    outlier = scale / (math.pi * (scale**2 + off**2))
    return usual + parameters.outlier_share * (outlier - usual)


@kernel(allocates=False)
def log_unlisted(observation: ObservationModel, contacts: int, strangers: int) -> float:
    """The factors of an unknown reporting rate that depend only on how many unlisted are infected.

    A list that holds every case has the extra weight of a reporting rate of exactly 1. The shares
    of the healthy that are listed, among the cases' contacts and among the others, are uniform and
    integrated out. Without them a survey's negative results would count as free, and its outbreak
    would seem too small.
    """
    if observation.reporting_is_known:
        return 0.0
    total = 0.0
    if contacts + strangers == 0 and not observation.censored:
        total = math.log1p(WHOLE_LIST_ODDS * (observation.case_count + 1))
    for status in range(2):
        listed = observation.healthy[status]
        if listed:
            spared = observation.unlisted[status] - (strangers if status == STRANGER else contacts)
            total += math.lgamma(spared + 1.0) - math.lgamma(listed + spared + 2.0)
    return total


@kernel(allocates=False)
def log_lists(observation: ObservationModel, parameters: Parameters, counts: Counts) -> float:
    """The factors of the lists that belong to no single node."""
    if observation.reporting_is_known:
        return 0.0
    unlisted = log_unlisted(observation, counts.by_status[CONTACT], counts.by_status[STRANGER])
    return unlisted + observation.case_count * math.log(parameters.reporting_rate)
