"""From the nodes that a user lists to an observation, and back."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, cast

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators.clocks import check_order, check_overlap, check_same_kind
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.times import Span, read_times
from hideseek.interface import quoted
from hideseek.network import Contacts, Floats, NamedGraph, Nodes

_LISTED_SKIPS = 1000
_FLAGS = frozenset(["0", "1", "0.0", "1.0", "False", "True"])
_LARGEST_PRIOR = 1e12


@dataclass(frozen=True)
class Evidence:
    """Nodes by their owner's names. Whoever has recovered or is in `infected_at` was infected."""

    infected: Iterable[Any] | None = None
    recovered: Iterable[Any] | None = None
    healthy: Iterable[Any] | None = None
    infected_at: Mapping[Any, Any] | None = None
    healthy_at: Mapping[Any, Any] | None = None
    observed_at: Any = None
    prior: Mapping[Any, Any] | None = None

    def require_cases_or_plan(self, has_plan: bool, has_source: bool) -> None:
        """A plan stands for the lists of cases. Some of its nodes may have their times."""
        has_lists = self.infected is not None or self.recovered is not None
        if has_lists == has_plan and (has_plan or self.infected_at is None):
            raise InvalidInputError("Give exactly one of infected and plan.")
        if has_plan and has_source:
            raise InvalidInputError("A plan has its own source: leave source out.")


EVIDENCE_FIELDS = tuple(field.name for field in fields(Evidence))


def observe_evidence(
    network: NamedGraph, evidence: Evidence, options: SearchOptions
) -> tuple[Observation, list[str]]:
    """The observation, and warnings of unknown nodes that were skipped and of doubtful times."""
    times = read_times(
        _mapping("infected_at", evidence.infected_at, "times"),
        _mapping("healthy_at", evidence.healthy_at, "times"),
        evidence.observed_at,
    )
    prior = _prior(evidence.prior)
    lists = [
        _listed(network, field, getattr(evidence, field))
        for field in ("infected", "recovered", "healthy")
    ]
    lists += [list(times.infected_at), list(times.healthy_at), list(prior)]
    warnings = []
    try:
        ranks = list(map(network.ranks, lists))
    except InvalidInputError:
        warnings = _skipping(network, [name for names in lists for name in names], options)
        lists = [list(filter(network.knows, names)) for names in lists]
        ranks = list(map(network.ranks, lists))
    infected, recovered, healthy, timed, tested, weighed = ranks
    timed_names, tested_names, weighed_names = lists[3:]
    cases = np.unique(np.concatenate([infected, recovered, timed]))
    healthy = np.setdiff1d(healthy, tested)  # A date on a negative test limits what it says.
    _check_states(network, cases, healthy)
    starts, widths = _by_case(cases, timed, [times.infected_at[name] for name in timed_names])
    tests = [times.healthy_at[name].start for name in tested_names]
    contacts = _contacts(network, options, times.dated)
    seen = Observation(
        network.graph,
        cases,
        healthy,
        recovered=None if evidence.recovered is None else np.unique(recovered),
        times=starts if timed.size else None,
        time_step=float(widths.max()),
        time_widths=widths,
        strengths=network.strengths(options.directed, options.weighted),
        names=network.nodes,
        dated=bool(times.dated) if contacts is None else contacts.dated,
        observed_at=None if times.observed_at is None else sum(times.observed_at),
        # Of two tests of one node, under two of its names, the later stays.
        healthy_at=dict(sorted(zip(tested.tolist(), tests, strict=True))),
        prior=dict(zip(weighed.tolist(), map(prior.__getitem__, weighed_names), strict=True)),
        kinds=network.kinds,
        contacts=contacts,
    )
    if len(seen.prior) == len(network.nodes) and not any(seen.prior.values()):
        raise InvalidInputError("`prior` is 0 for every node, so none could be the source.")
    check_order(seen, options)
    return seen, warnings + check_overlap(seen, options)


def as_evidence(seen: Observation) -> dict[str, Any]:
    """As `simulate` gives it, with the other fields of `locate` where they are set.

    The lists are in node order, which gives nothing away. Dates are numbers of days.
    """

    def named(nodes: Iterable[int]) -> list[Any]:
        return [seen.names[node] for node in nodes]

    timed, times, _ = seen.timed()
    ill = seen.cases if seen.recovered is None else np.setdiff1d(seen.cases, seen.recovered)
    evidence: dict[str, Any] = {
        "infected": named(ill.tolist()),
        "recovered": None if seen.recovered is None else named(seen.recovered.tolist()),
        "healthy": named(seen.healthy.tolist()),
        "infected_at": dict(zip(named(timed.tolist()), times.tolist(), strict=True)),
    }
    for field, values in (("healthy_at", seen.healthy_at), ("prior", seen.prior)):
        if values:
            evidence[field] = dict(zip(named(values), values.values(), strict=True))
    if seen.observed_at is not None:
        evidence["observed_at"] = seen.observed_at
    return evidence


def _check_states(network: NamedGraph, cases: Nodes, healthy: Nodes) -> None:
    if not cases.size:
        raise InvalidInputError(
            "No node of the network is given as infected or recovered. Name at least one."
        )
    if (both := np.intersect1d(cases, healthy)).size:
        raise InvalidInputError(
            f"These are given both as infected and as healthy: {quoted(network.named(both))}. "
            "The healthy were never infected. List those who no longer are as `recovered`, and "
            "give a negative test before an infection in `healthy_at`."
        )


def _contacts(network: NamedGraph, options: SearchOptions, dated: bool | None) -> Contacts | None:
    if not options.temporal:
        return None
    contacts = network.required_contacts(options.directed)
    check_same_kind(contacts, dated)
    return contacts


def _skipping(network: NamedGraph, names: list[Any], options: SearchOptions) -> list[str]:
    unknown = list(dict.fromkeys(str(name) for name in names if not network.knows(name)))
    if not unknown:
        return []
    if options.unknown_nodes == "refuse":
        raise InvalidInputError(
            f"{network.missing(unknown)} Give ids as they stand in the network, or unique "
            "display names. To go on without the others, set `unknown_nodes` to skip."
        ) from None
    return [
        f"{network.missing(unknown)} Skipped {len(unknown):,}: {quoted(unknown, _LISTED_SKIPS)}."
    ]


def _mapping(field: str, given: Any, values: str) -> Mapping[Any, Any]:
    if given is not None and not hasattr(given, "items"):
        raise InvalidInputError(f"`{field}` must map nodes to {values}, as a dictionary does.")
    return {} if given is None else dict(given.items())


def _prior(given: Any) -> dict[Any, float]:
    prior = _mapping("prior", given, "numbers")
    for node, value in prior.items():
        if not isinstance(value, Real) or not 0 <= cast(float, value) <= _LARGEST_PRIOR:
            raise InvalidInputError(
                f"The `prior` of {quoted([node])} is {quoted([value])}. Give a number from 0 to "
                f"{_LARGEST_PRIOR:g}, relative to 1 for the nodes that are left out."
            )
    return {node: float(value) for node, value in prior.items()}


def _listed(network: NamedGraph, field: str, names: Any) -> list[Any]:
    """Refuses what can be iterated but does not list nodes, since it would be misread."""
    if names is None:
        return []
    is_table = hasattr(names, "columns") or getattr(names, "ndim", 1) != 1
    if isinstance(names, str | bytes | dict) or is_table or not isinstance(names, Iterable):
        raise InvalidInputError(f"`{field}` must be a list of nodes, not a {type(names).__name__}.")
    listed = list(names)
    if len(listed) == len(network.nodes) > 2 and all(str(name) in _FLAGS for name in listed):
        raise InvalidInputError(
            f"`{field}` has a 0 or a 1 for each node, so it looks like a mask. List the nodes "
            "themselves."
        )
    return listed


def _by_case(cases: Nodes, timed: Nodes, spans: list[Span]) -> tuple[Floats, Floats]:
    """Each case's time or NaN, and its width. Of two times under two names, the earlier counts."""
    starts, widths = np.full(len(cases), np.nan), np.zeros(len(cases))
    places = np.searchsorted(cases, timed).tolist()
    for span, place in sorted(zip(spans, places, strict=True), reverse=True):
        starts[place], widths[place] = span
    return starts, widths
