"""What was given and what was inferred: as numbers, and in an analyst's words."""

from collections.abc import Mapping, Sequence

import numpy as np

from hideseek.estimators.posterior.model import MIXING, OUTSIDE, RECOVERY, WHOLE_LIST_ODDS, Problem
from hideseek.estimators.posterior.sampler import CHAINS, Draw
from hideseek.network import Floats

Interval = tuple[float, float, float]
"""The median, and the 5% and 95% quantiles."""


def parameters_of(problem: Problem, draws: Sequence[Draw]) -> dict[str, Interval]:
    """In the user's units. Without any, the unit of time is a typical edge's mean delay."""
    options, priors, observation = problem.options, problem.model.priors, problem.model.observation
    table = np.array([draw.parameters for draw in draws])
    rates, durations = table["rates"], table["end"] - table["start"]
    if _runs_to_last_date(problem):
        last = np.nanmax(problem.model.evidence["date"] + problem.model.evidence["date_width"] / 2)
        durations = np.minimum(durations, (last - table["start"]).clip(0))
    drawn: dict[str, Floats] = {}
    if priors.has_unit:
        for kind, name in enumerate(_rate_names(problem)):
            drawn[name] = rates[:, kind] / problem.region.typical_strength
    else:
        unit = np.exp(np.log(rates[:, : priors.kind_count]).mean(axis=1))
        rates, durations = rates / unit[:, np.newaxis], durations * unit
        if priors.kind_count > 1:
            drawn |= dict(zip(_rate_names(problem), rates.T, strict=False))
    names = {RECOVERY: "recovery_rate", OUTSIDE: "outside_rate", MIXING: "mixing_rate"}
    drawn |= {name: rates[rates[:, which] > 0, which] for which, name in names.items()}
    drawn["observation_time"] = durations
    infected = np.array([draw.infected_count for draw in draws])
    # Where no case is unlisted, the rate is exactly 1 with the odds of a whole list.
    odds = WHOLE_LIST_ODDS * (len(problem.cases) + 1) * (not observation.censored)
    is_whole = (infected == len(problem.cases)) & (np.linspace(0, 1 + odds, len(draws)) > 1)
    drawn["reporting_rate"] = np.where(is_whole, 1.0, table["reporting_rate"])
    drawn["unlisted_cases"] = infected - len(problem.cases)
    if observation.dated_count:
        if not options.incubation:
            drawn["time_error"] = table["date_error"]
        if not observation.trusts_dates:
            drawn["wrong_times"] = table["outlier_share"]
    if options.sources != 1:
        drawn["sources"] = np.array([len(draw.sources) for draw in draws])

    intervals = {}
    for name, values in drawn.items():
        given = getattr(options, name, None)
        if len(values):
            values = np.array([given]) if isinstance(given, float | int) else values
            median, low, high = np.quantile(values, [0.5, 0.05, 0.95], method="nearest").tolist()
            intervals[name] = (float(median), float(low), float(high))
    return intervals


def _runs_to_last_date(problem: Problem) -> bool:
    """An unknown end of a finished outbreak is only a draw from the prior, so it is not shown."""
    return bool(problem.model.priors.unknown_end and problem.date_span and not problem.duration)


def _rate_names(problem: Problem) -> list[str]:
    if problem.seen.kinds is None or problem.model.priors.kind_count == 1:
        return ["infection_rate"]
    return [f"infection_rate:{kind}" for kind in problem.seen.kinds.names]


def in_words(
    problem: Problem, draws: Sequence[Draw], numbers: Mapping[str, Interval], error: float | None
) -> dict[str, str]:
    """`error` is the share of the probability that may be misplaced, or None where it is exact."""
    options, priors = problem.options, problem.model.priors
    unit = " days" if problem.seen.dated and priors.has_unit else ""

    def value(name: str, where: str = "", unit: str = "") -> str:
        given = getattr(options, name, None)
        if isinstance(given, float | int):
            return f"Given: {given:g}{unit}."
        median, low, high = map(_number, numbers[name])
        return f"Inferred{where}: about {median}{unit} (90% from {low} to {high})."

    recovering = np.mean([draw.parameters.rates[RECOVERY] > 0 for draw in draws])
    words = {"model": _model(problem, float(recovering))}
    if not priors.has_unit:
        words["infection_rate"] = "Not given. The unit of time is a typical edge's mean delay."
    words |= {name: value(name) for name in _rate_names(problem) if name in numbers}
    if recovering:
        words["recovery_rate"] = value("recovery_rate", " under SIR" * bool(priors.unknown_model))
    words |= {name: value(name) for name in ("outside_rate", "mixing_rate") if name in numbers}
    for name, delay in (
        ("incubation", options.incubation),
        ("generation_time", options.generation_time),
    ):
        if delay is not None:
            words[name] = f"Given: {delay.mean:g}{unit}, with a standard deviation of {delay.sd:g}."
    words["observation_time"] = value(
        "observation_time", ", up to the last case" * _runs_to_last_date(problem), unit
    )
    words["reporting_rate"] = value("reporting_rate")
    if len(problem.region.ranks) > len(problem.cases):
        median, low, high = (f"{count:,.0f}" for count in numbers["unlisted_cases"])
        words["reporting_rate"] += f" Cases not listed: about {median} ({low} to {high})."
    elif options.reporting_rate is None:
        words["reporting_rate"] = "Not needed: every contact of a case is listed."
    if problem.model.observation.dated_count:
        words["infected_at"] = _times(numbers, unit)
    if options.sources == "auto":
        shares = np.bincount([len(draw.sources) for draw in draws]) / len(draws)
        counts = [count for count in np.argsort(-shares, kind="stable")[:4] if shares[count] > 0.01]
        words["sources"] = f"Inferred: {', '.join(f'{n} ({shares[n]:.0%})' for n in counts)}."
    elif options.sources > 1:
        words["sources"] = f"Given: {options.sources}, which began at the same time."
    words["method"] = "Exact."
    if error is not None:
        words["method"] = (
            f"Sampled by Markov chain Monte Carlo, with {CHAINS} chains. The sampling error of any "
            f"group of suspects' probability is at most about {100 * error:.1f} percentage points."
        )
    return words


def _model(problem: Problem, recovering: float) -> str:
    if problem.options.generation_time:
        return "A case's infectiousness follows the generation time, so recoveries say nothing."
    if problem.model.priors.unknown_model:
        return f"Inferred: SI (nobody recovers) {1 - recovering:.0%}, SIR {recovering:.0%}."
    return "SIR: cases recover." if recovering else "SI: nobody recovers."


def _times(numbers: Mapping[str, Interval], unit: str) -> str:
    words = "Taken as onsets, an incubation period after the infections."
    if "time_error" in numbers:
        words = (
            "Taken as the times of infection. They differ from the true ones with a standard "
            f"deviation of about {_number(numbers['time_error'][0])}{unit}."
        )
    if "wrong_times" not in numbers:
        return f"{words} Each is trusted, unless a warning calls it a likely typing mistake."
    wrong = numbers["wrong_times"][2]
    return f"{words} Up to {wrong:.0%} of them may be mistakes, which count for little."


def _number(value: float) -> str:
    return f"{float(f'{value:.2g}'):,g}"
