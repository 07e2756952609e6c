"""From the evidence and the options to the model."""

from dataclasses import dataclass, replace

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators import Observation, SearchOptions, far_off
from hideseek.estimators.posterior.model.observation import (
    CASE,
    CONTACT,
    HEALTHY,
    RECOVERED,
    SD_OF_A_SPAN,
    STILL_ILL,
    STRANGER,
    NodeEvidence,
    ObservationModel,
)
from hideseek.estimators.posterior.model.priors import OUTLIER_SHARE, TRUSTED_OUTLIER_SHARE, Priors
from hideseek.estimators.posterior.model.region import Region, lay_out
from hideseek.estimators.posterior.model.scales import set_scales
from hideseek.estimators.posterior.model.state import (
    IMPOSSIBLE,
    MIXING,
    OUTSIDE,
    RECOVERY,
    Parameters,
)
from hideseek.estimators.posterior.model.tables import Model
from hideseek.network import UNREACHED, Floats, Nodes
from hideseek.outbreaks import NEVER, Transmission, delay_table
from hideseek.runtime import Structs, claim_memory

_WIDEST_RATIO = 1e9


@dataclass(frozen=True, eq=False)
class Problem:
    """The model, and what Python needs beside it to start the chains and to read their draws."""

    seen: Observation
    options: SearchOptions
    region: Region
    model: Model
    cases: Nodes
    """Their places in the region: those with dates in order of date, and then the others."""
    given: Parameters
    """The values that are known. The other rates are 0."""
    duration: float | None
    origin: float
    """The time on the evidence's clock that is 0 on the model's."""
    date_span: float
    warnings: tuple[str, ...]

    @property
    def has_background(self) -> bool:
        """Whether a node can be infected other than along an arc."""
        return bool(self.options.outside_rate or self.options.mixing_rate)

    @property
    def source_count(self) -> int | None:
        return None if self.options.sources == "auto" else self.options.sources


def pose(seen: Observation, options: SearchOptions) -> Problem:
    claim_memory(40 * seen.graph.node_count, "the posterior")
    trusts_dates = bool(options.incubation or options.generation_time)
    if trusts_dates and seen.times is not None:
        is_mistyped = np.isin(seen.cases, seen.timed()[0][far_off(seen)])
        seen = replace(seen, times=np.where(is_mistyped, np.nan, seen.times))
    instants = _instants(seen)
    has_clock = bool(len(instants) > 1 and np.ptp(instants) + seen.time_step > 1e-30)
    origin = float(np.median(instants)) if has_clock else 0.0
    observation = ObservationModel.new(
        case_count=len(seen.cases),
        reporting_is_known=options.reporting_rate is not None,
        censored=has_clock and options.incubation is not None and seen.observed_at is not None,
        trusts_dates=trusts_dates,
        sensitivity=options.sensitivity,
    )
    by_kind = seen.kinds is not None and options.infection_rate is None
    region = lay_out(seen, _possible_nodes(seen, options, observation), by_kind, origin)
    evidence = _lists(seen, region, observation)
    region.nodes["log_source_prior"][:-1] = _log_source_priors(seen)[region.ranks]

    given = Parameters.new(
        reporting_rate=0.5 if options.reporting_rate is None else options.reporting_rate,
        outlier_share=TRUSTED_OUTLIER_SHARE if trusts_dates else OUTLIER_SHARE,
    )
    priors = Priors.new(
        network_size=seen.graph.node_count,
        kind_count=len(seen.kinds.names) if seen.kinds and by_kind else 1,
        unknown_source_count=options.sources == "auto",
        unknown_duration=options.observation_time is None,
        least_end=max(seen.healthy_at.values(), default=-NEVER) - origin if has_clock else -NEVER,
        has_clock=has_clock,
    )
    warnings = _set_recovery(seen, options, region, evidence, given, priors)
    date_span = 0.0
    if has_clock:
        date_span = _set_times(seen, region, evidence, observation, origin)
        end = _known_end(seen)
        priors.unknown_end, given.end = end is None, 0.0 if end is None else end - origin
    elif not _went_on_after_the_last_test(seen):
        evidence["negative_at"][:-1][np.isin(region.ranks, list(seen.healthy_at))] = NEVER
    warnings += _doubts_about_times(seen, options, has_clock)
    _set_rates(options, region, given, priors)
    time_span = (
        max(date_span, float(np.ptp(instants))) if has_clock and date_span == 0 else date_span
    )
    set_scales(priors, given, seen, options, region, time_span)
    _check(seen, options, given, time_span)

    model = Model(
        region.nodes,
        region.arcs,
        Transmission(delay_table(options.generation_time), region.contacts),
        evidence,
        observation,
        delay_table(options.incubation),
        priors,
        options.weighted and seen.strengths is not None,
    )
    cases = region.places(seen.cases)
    cases = cases[np.argsort(evidence["date"][cases], kind="stable")]
    duration = options.observation_time
    if duration is not None:
        duration = max(duration, 1e-30) if duration else 1e-12 / (given.rates[0] or 1)
    return Problem(
        seen, options, region, model, cases, given, duration, origin, date_span, tuple(warnings)
    )


def _log_source_priors(seen: Observation) -> Floats:
    """Relative to their mean, or else their scale would decide the number of sources."""
    weights = np.ones(seen.graph.node_count)
    weights[list(seen.prior)] = list(seen.prior.values())
    weights /= weights.max()
    logs: Floats = np.log(
        weights / weights.mean(), np.full(len(weights), IMPOSSIBLE), where=weights > 0
    )
    return logs


def _instants(seen: Observation) -> Floats:
    """All the times that the evidence names. One alone says nothing, since the start is unknown."""
    others = [*seen.healthy_at.values(), *([] if seen.observed_at is None else [seen.observed_at])]
    if seen.contacts is not None:
        others += seen.contacts.span
    return np.concatenate([seen.timed()[1], others])


def _known_end(seen: Observation) -> float | None:
    if seen.observed_at is not None:
        return seen.observed_at
    if seen.contacts is not None:
        _, times, widths = seen.timed()
        return float(np.append(_instants(seen), times + widths).max())
    if len(seen.timed()[0]) or _went_on_after_the_last_test(seen):
        return None
    return max(seen.healthy_at.values())


def _went_on_after_the_last_test(seen: Observation) -> bool:
    last = max(seen.healthy_at.values(), default=NEVER)
    return bool(np.isin([n for n, at in seen.healthy_at.items() if at == last], seen.cases).any())


def _possible_nodes(seen: Observation, options: SearchOptions, model: ObservationModel) -> Nodes:
    """Those that may have been infected, and that an infection could have joined to a case."""
    is_possible = np.full(seen.graph.node_count, options.reporting_rate != 1 or model.censored)
    is_possible[seen.healthy] = options.sensitivity < 1
    is_possible[seen.cases] = True
    nodes = np.flatnonzero(is_possible).astype(np.int32)
    if options.outside_rate or options.mixing_rate or len(nodes) == len(seen.cases):
        return nodes
    inside = seen.inside(nodes)
    joined: Nodes = nodes[inside.graph.distances(inside.cases) != UNREACHED]
    return joined


def _lists(seen: Observation, region: Region, model: ObservationModel) -> Structs[NodeEvidence]:
    hops = seen.graph.distances(seen.cases, 1)
    statuses = np.select([hops == 0, hops == 1], [CASE, CONTACT], STRANGER)
    model.healthy = np.bincount(statuses[seen.healthy], minlength=2)
    statuses[seen.healthy] = HEALTHY
    model.unlisted = np.bincount(statuses, minlength=2)[:2]
    statuses = np.append(statuses[region.ranks], HEALTHY)
    return NodeEvidence.table(
        len(statuses),
        status=statuses,
        date=np.nan,
        negative_at=np.where(statuses == HEALTHY, NEVER, -NEVER),
    )


def _set_recovery(
    seen: Observation,
    options: SearchOptions,
    region: Region,
    evidence: Structs[NodeEvidence],
    given: Parameters,
    priors: Priors,
) -> list[str]:
    any_recovered = seen.recovered is not None and seen.recovered.size > 0
    if options.generation_time is not None:
        return []
    if options.model == "si":
        unused = {"recovered": any_recovered, "recovery_rate": options.recovery_rate is not None}
        return [
            f"Nobody recovers under the model `si`, so `{field}` says nothing of recovery here. "
            "Leave `model` out, or set it to `sir`."
            for field, is_given in unused.items()
            if is_given
        ]
    if seen.recovered is not None:
        evidence["outcome"][region.places(seen.cases)] = STILL_ILL
        evidence["outcome"][region.places(seen.recovered)] = RECOVERED
    given.rates[RECOVERY] = options.recovery_rate or 0.0
    priors.unknown_rates[RECOVERY] = options.recovery_rate is None
    priors.unknown_model = options.recovery_rate is None and not (options.model or any_recovered)
    return []


def _set_times(
    seen: Observation,
    region: Region,
    evidence: Structs[NodeEvidence],
    model: ObservationModel,
    origin: float,
) -> float:
    """Returns the dates' span. It leaves out the wildest, such as one in the wrong year."""
    tested = np.array(sorted(seen.healthy_at), np.int32)
    tested = tested[np.isin(tested, region.ranks)]
    evidence["negative_at"][region.places(tested)] = [seen.healthy_at[n] - origin for n in tested]
    cases, times, widths = seen.timed()
    if not len(cases):
        return 0.0
    evidence["date"][region.places(cases)] = times + widths / 2 - origin
    evidence["date_width"][region.places(cases)] = widths
    step, (low, high) = widths.max(), np.quantile(times, [0.25, 0.75], method="nearest")
    usual = times[np.abs(times - (low + high) / 2) <= 10 * (high - low + step)]
    span = float(np.ptp(usual) + step or np.ptp(times) or np.ptp(_instants(seen)))
    model.dated_count = len(cases)
    model.least_date_error = max(SD_OF_A_SPAN * widths.min(), span / max(100, len(cases)))
    model.outlier_scale = max(1.5 * step, span / 5)
    return span


def _doubts_about_times(seen: Observation, options: SearchOptions, has_clock: bool) -> list[str]:
    cases, times, _ = seen.timed()
    if not has_clock and _went_on_after_the_last_test(seen):
        return [
            "The tests in `healthy_at` are all of one time, and the outbreak went on after it. "
            "They say nothing without `infected_at` or `observed_at`."
        ]
    if seen.times is not None and not has_clock:
        return [
            "The outbreak's start is unknown, so `infected_at` says nothing until two times differ."
        ]
    longest = options.observation_time
    if longest is None or options.incubation or not len(cases):
        return []
    if np.ptp(times) <= longest + seen.time_step:
        return []
    return [
        f"The times of {seen.quoted(cases[[times.argmin(), times.argmax()]])} are "
        f"{np.ptp(times):g} apart, which is longer than the `observation_time` of {longest:g}. "
        "Some are taken to be wrong."
    ]


def _set_rates(options: SearchOptions, region: Region, given: Parameters, priors: Priors) -> None:
    # An inferred rate would grow until it made up for a time of 0.
    known = options.infection_rate or float(options.observation_time == 0)
    given.rates[: priors.kind_count] = region.typical_strength * known
    priors.unknown_rates[: priors.kind_count] = not known
    for which, rate in ((OUTSIDE, options.outside_rate), (MIXING, options.mixing_rate)):
        priors.unknown_rates[which] = rate == "auto"
        given.rates[which] = rate if isinstance(rate, float | int) else 0.0
    delays = options.observation_time, options.generation_time
    priors.has_unit = priors.has_clock or bool(given.rates.any()) or delays != (None, None)


def _check(seen: Observation, options: SearchOptions, given: Parameters, time_span: float) -> None:
    sources = len(seen.cases) if options.sources == "auto" else options.sources
    if sources > len(seen.cases):
        raise InvalidInputError(
            f"`sources` is {sources}, but the only cases are {seen.quoted(seen.cases)}. "
            "Give at most as many sources as cases."
        )
    if options.observation_time == 0 and sources < len(seen.cases):
        raise InvalidInputError(
            f"At an `observation_time` of 0 only the sources are infected, but there are more "
            f"cases: {seen.quoted(seen.cases)}. It runs from the outbreak's start, and can be "
            "left out."
        )
    # Spans of time that differ too much cannot be told apart on one clock of floats.
    spans = {
        "infection_rate": not options.generation_time and given.rates[0] and 1 / given.rates[0],
        "recovery_rate": given.rates[RECOVERY] and 1 / given.rates[RECOVERY],
        "observation_time": options.observation_time,
        "infected_at": time_span,
        "incubation": options.incubation and options.incubation.mean,
        "generation_time": options.generation_time and options.generation_time.mean,
    }
    known = sorted((span, field) for field, span in spans.items() if span)
    if known and known[-1][0] > _WIDEST_RATIO * known[0][0]:
        raise InvalidInputError(
            f"`{known[0][1]}` stands for a time of {known[0][0]:.2g}, and `{known[-1][1]}` for "
            f"{known[-1][0]:.2g}. Give both in the same unit of time, or leave one out."
        )
