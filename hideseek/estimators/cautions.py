"""Warnings that hold whatever the estimator: of what it left unused, and of times against it."""

import numpy as np

from hideseek.estimators.methods import Method
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import MODEL_OPTIONS, SearchOptions
from hideseek.estimators.outliers import far_off
from hideseek.estimators.ranking import Ranking
from hideseek.estimators.registry import ESTIMATORS, uses
from hideseek.estimators.times import in_words
from hideseek.interface import in_prose
from hideseek.network import NamedGraph

_CLEAR_SHARE = 0.1
"""A lead of less than this share of the cases' span is no clear one."""
_CLEAR_DEVIATIONS = 2


def left_unused(
    network: NamedGraph, seen: Observation, options: SearchOptions, method: Method
) -> list[str]:
    """Warnings of whatever was given, or is in the network, and has not shaped the answer."""
    present = {
        "healthy": seen.healthy.size,
        "recovered": seen.recovered is not None and seen.recovered.size,
        "infected_at": seen.times is not None,
        "healthy_at": seen.healthy_at,
        "observed_at": seen.observed_at is not None,
        "prior": seen.prior,
    }
    given = [field for field, there in present.items() if there] + options.changed(MODEL_OPTIONS)
    unused = [field for field in given if field not in method.uses]
    warnings = []
    if unused:
        named = in_prose([f"`{field}`" for field in unused])
        warning = f"The estimator `{method.name}` does not use {named}."
        if "healthy" in unused:
            warning += " It only rules the healthy out as the source."
        better = _best_user(unused)
        warnings.append(f"{warning} The estimator `{better}` uses more." if better else warning)
    if "healthy" in unused and (apart := seen.cut_off()).size:
        warnings.append(
            f"Only paths through healthy nodes join {seen.quoted(seen.cases[:1])} to "
            f"{seen.quoted(apart)}. There are several sources, or an edge or a result is wrong."
        )
    if not method.is_built_in:  # A function has the caller's graph, with all that is in it.
        return warnings

    def advice(flags: str, field: str = "directed") -> str:
        able = method.name if field in method.uses else _best_user([field])
        return f"To use that, set {flags} with the estimator `{able}`."

    if network.edges.contacts is not None and not options.temporal:
        warnings.append(
            "This answer does not use the times of the network's contacts, so it may suspect "
            f"someone who met the others too late. {advice('`temporal`', 'temporal')}"
        )
    return warnings + network.usage_warnings(options.directed, options.weighted, advice)


def _best_user(fields: list[str]) -> str | None:
    """The estimator that uses all of `fields`, and the most besides."""
    able = [name for name in ESTIMATORS if all(uses(name, field) for field in fields)]
    return max(able, key=lambda name: len(ESTIMATORS[name].uses.split()), default=None)


def against_times(seen: Observation, options: SearchOptions, ranking: Ranking) -> list[str]:
    """Warnings of times that look mistyped, and of a first suspect who fell ill too late."""
    cases, times, widths = seen.timed()
    is_far, warnings = far_off(seen), []
    if is_far.any():
        low, high = (in_words(end, seen.dated) for end in np.sort(times[~is_far])[[0, -1]])
        warnings.append(
            f"In `infected_at`, the time of {seen.quoted(cases[is_far])} is far from the others, "
            f"which run from {low} to {high}. Check it for a typing mistake, such as a wrong year."
        )
    cases, times, ends = cases[~is_far], times[~is_far], (times + widths)[~is_far]
    if not np.isin(ranking.centers, cases).all():
        return warnings
    centers = np.searchsorted(cases, ranking.centers)
    suspect, first = centers[times[centers].argmin()], ends.argmin()
    clear = _CLEAR_SHARE * float(np.ptp(times))
    if options.incubation is not None:
        # Two independent incubation periods differ with sqrt(2) times the deviation of one.
        clear = max(clear, _CLEAR_DEVIATIONS * 2**0.5 * options.incubation.sd)
    if times[suspect] - ends[first] > clear:
        later, earlier = (
            f"{seen.quoted(cases[[place]])} ({in_words(times[place], seen.dated)})"
            for place in (suspect, first)
        )
        advice = (
            "If the times are onsets, give `incubation` to the estimator `posterior`."
            if options.incubation is None
            else "Incubation hardly explains that."
        )
        warnings.append(
            f"The first suspect, {later}, fell ill clearly later than {earlier}. {advice} "
            "Otherwise a time is wrong, or this suspect is not the first source."
        )
    return warnings
