"""Refusing times that contradict each other, or that are on another clock than the contacts'."""

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.times import in_words
from hideseek.network import Contacts, Floats, Nodes

_LONGEST_INCUBATION = 6
"""In standard deviations above the mean."""
_NARROW = 1e-3
"""Cases whose times fill less than this share of the contacts' span are in doubt."""


def check_order(seen: Observation, options: SearchOptions) -> None:
    """Nothing is seen after `observed_at`, and a perfect test does not miss a case."""
    cases, times, widths = seen.timed()
    tested = np.array(list(seen.healthy_at), np.int32)
    tests = np.array(list(seen.healthy_at.values()), np.float64)
    if (end := seen.observed_at) is not None:
        for field, nodes, is_late in (
            ("infected_at", cases, (times > end) | ((times == end) & (widths > 0))),
            ("healthy_at", tested, tests > end),
        ):
            if is_late.any():
                raise InvalidInputError(
                    f"In `{field}`, the time of {seen.quoted(nodes[is_late])} is after "
                    "`observed_at`, when the evidence ends. Correct it, or give a later "
                    "`observed_at`."
                )
    both, of_case, of_test = np.intersect1d(cases, tested, return_indices=True)
    missed = both[tests[of_test] >= (times + widths)[of_case]]
    if missed.size and options.sensitivity == 1:
        raise InvalidInputError(
            f"In `healthy_at`, {seen.quoted(missed)} tested negative after the time in "
            "`infected_at`. Leave out tests after a recovery. If a test can miss a case, give a "
            "`sensitivity` below 1."
        )


def check_same_kind(contacts: Contacts, dated: bool | None) -> None:
    """`dated` is None if the evidence has no times."""
    if dated is not None and dated != contacts.dated:
        given, stored = ("dates", "numbers") if dated else ("numbers", "dates")
        raise InvalidInputError(
            f"The evidence is on another clock than the contacts: its times are {given}, and "
            f"theirs are {stored}. Give both in the same way, or leave out `temporal`."
        )


def check_overlap(seen: Observation, options: SearchOptions) -> list[str]:
    """Refuse cases that all lie outside the contacts' span, and warn of a likely mistake in units.

    With infections from outside or by mixing such cases are possible, so they get a warning.
    """
    if seen.contacts is None:
        return []
    first, last = seen.contacts.span
    span = f"the contacts run from {in_words(first, seen.dated)} to {in_words(last, seen.dated)}"
    if seen.observed_at is not None and seen.observed_at <= first:
        raise InvalidInputError(
            f"`observed_at` is before the first contact: {span}. It may be on another clock."
        )
    cases, times, widths = seen.timed()
    if len(cases) < 2:
        return []
    delay = options.incubation
    longest = 0 if delay is None else delay.mean + _LONGEST_INCUBATION * delay.sd
    doubt = (
        f"The cases may be on another clock than the contacts: {_cases(seen, cases, times)}, and "
        f"{span}. Give both from the same start and in the same unit."
    )
    if ((times + widths <= first) | (times > last + longest)).all():
        if options.mixing_rate or options.outside_rate:
            return [doubt]
        raise InvalidInputError(
            f"{doubt} If they are right, the cases met in ways that the network lacks: set "
            "`mixing_rate` to auto."
        )
    return [doubt] if (times + widths).max() - first < _NARROW * (last - first) else []


def _cases(seen: Observation, cases: Nodes, times: Floats) -> str:
    low, high = (in_words(float(end), seen.dated) for end in (times.min(), times.max()))
    return f"the times of {seen.quoted(cases)} run from {low} to {high}"
