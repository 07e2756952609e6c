"""The warnings that go with an answer: of the sampling, of the priors, and of the model's fit."""

from collections.abc import Mapping, Sequence

import numpy as np

from hideseek.estimators.posterior.assumed import Interval
from hideseek.estimators.posterior.model import Problem
from hideseek.estimators.posterior.sampler import TOLERANCE, Draw, Samples
from hideseek.network import Floats

_ADVICE = "Raise `time_budget`, or give more of what you know, such as `reporting_rate`."
_UNBOUNDED = 0.25
"""The share of the draws that may last over half the prior's mean duration."""
_FAR_OFF = 3.0
"""In standard deviations of a date's usual error."""
_MOST_FAR_OFF = 0.15
_MOST_ERROR = 0.04
"""Of the dates' span."""


def about_sampling(problem: Problem, samples: Samples) -> list[str]:
    agreement, doubts = samples.agreement, []
    if samples.out_of_time:
        doubts.append(
            f"The posterior met its `time_budget` of {problem.options.time_budget:g} s and stopped "
            "early, so another run may answer differently."
        )
    if agreement.error > TOLERANCE:
        doubts.append(
            "The posterior has not converged: its sampling error is about "
            f"{100 * agreement.error:.0f} percentage points, and the probabilities are spread "
            f"wider to allow for that. {_ADVICE}"
        )
    elif agreement.modes_differ:
        doubts.append(
            "The posterior has not converged: its chains found histories that fit the evidence "
            f"very differently, so the probabilities may be far off. {_ADVICE}"
        )
    elif agreement.is_stuck:
        doubts.append(
            "The posterior has not converged: all its chains began at the first suspect and never "
            f"left it, so they have not weighed the others. {_ADVICE}"
        )
    return doubts


def about_priors(problem: Problem, draws: Sequence[Draw], probabilities: Floats) -> list[str]:
    doubts = []
    by_evidence = probabilities / np.exp(problem.model.nodes["log_source_prior"][:-1].clip(-700))
    first = probabilities.argmax()
    rival = np.where(np.arange(len(by_evidence)) == first, -1, by_evidence).argmax()
    is_as_good = by_evidence[rival] > 0.9 * by_evidence[first]
    if is_as_good and probabilities[rival] < 0.8 * probabilities[first]:
        named = problem.seen.quoted(problem.region.ranks[[first]])
        doubts.append(f"It is `prior`, and not the evidence, that puts {named} first.")
    if _rests_on_the_duration(problem, draws, probabilities):
        doubts.append(
            "The evidence hardly limits how long the outbreak has run, so the prior on that "
            "decides much of the answer. Give `observation_time` with `infection_rate`, or some "
            "cases' times, or nodes that are known to be `healthy`."
        )
    return doubts


def _rests_on_the_duration(problem: Problem, draws: Sequence[Draw], probabilities: Floats) -> bool:
    """Whether many draws last as long as the prior lets them, and that shapes the answer."""
    priors, possible = problem.model.priors, probabilities[probabilities > 0]
    if not priors.unknown_duration or priors.has_clock or len(possible) == 1:
        return False
    table = np.array([draw.parameters for draw in draws])
    rates = np.exp(np.log(table["rates"][:, : priors.kind_count]).mean(axis=1))
    means = priors.duration_in_delays / rates + priors.duration_in_time
    is_long = table["end"] - table["start"] > means / 2
    if is_long.mean() < _UNBOUNDED:
        return False
    if possible.max() < 1.5 * possible.mean() or is_long.all():
        return True
    # The draws are too few to compare node by node, so they are compared on the likelier half.
    order = np.argsort(-probabilities, kind="stable")
    likelier = order[: 1 + np.searchsorted(probabilities[order].cumsum(), possible.sum() / 2)]
    is_likelier = np.isin([draw.sources[0] for draw in draws], likelier)
    return bool(abs(is_likelier.mean() - is_likelier[~is_long].mean()) > TOLERANCE)


def about_fit(
    problem: Problem, numbers: Mapping[str, Interval], infection_times: Floats
) -> list[str]:
    """Whether the model had to bend the dates: many of them, or all of them, or the first."""
    model, options = problem.model, problem.options
    dated = problem.cases[: model.observation.dated_count]
    if len(dated) < 3:
        return []
    error = model.incubation.sd or numbers["time_error"][0]
    off = model.evidence["date"][dated] - model.incubation.average - infection_times[: len(dated)]
    is_far = np.abs(off) > _FAR_OFF * error + model.evidence["date_width"][dated] / 2
    is_blurred = not options.incubation and numbers["time_error"][1] > max(
        _MOST_ERROR * problem.date_span, 2 * model.observation.least_date_error
    )
    is_first_far = is_far[0] and abs(off[0]) < problem.date_span
    if not (is_blurred or is_first_far or is_far.mean() > _MOST_FAR_OFF):
        return []
    bent = dated[np.argsort(-np.abs(off), kind="stable")]
    named = problem.seen.quoted(problem.region.ranks[bent[: max(is_far.sum(), 1)]])
    fields = ("incubation", "generation_time", "outside_rate", "mixing_rate")
    unset = ", ".join(f"`{field}`" for field in fields if not getattr(options, field))
    return [
        f"The times in `infected_at` fit the model badly: it has to move that of {named} far. "
        + (
            f"If they are right, the model lacks something. See whether these apply: {unset}."
            if unset
            else "Check those times, and the means of `incubation` and `generation_time`."
        )
    ]
