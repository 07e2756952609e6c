"""From the nodes that a user lists to an observation."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.times import read_times
from hideseek.interface import quoted
from hideseek.network import Floats, NamedGraph, Nodes

_LISTED_SKIPS = 1000
_FLAGS = frozenset(["0", "1", "0.0", "1.0", "False", "True"])


@dataclass(frozen=True)
class Evidence:
    """Nodes by their owner's names. Whoever has recovered or has a time was infected."""

    infected: Iterable[Any] | None = None
    recovered: Iterable[Any] | None = None
    healthy: Iterable[Any] | None = None
    infected_at: Mapping[Any, Any] | None = None

    def require_cases_or_plan(self, has_plan: bool, has_source: bool) -> None:
        has_cases = any(v is not None for v in (self.infected, self.recovered, self.infected_at))
        if has_cases == has_plan:
            raise InvalidInputError("Give exactly one of infected and plan.")
        if has_plan and has_source:
            raise InvalidInputError("A plan has its own source: leave source out.")


def observe_evidence(
    network: NamedGraph, evidence: Evidence, options: SearchOptions
) -> tuple[Observation, list[str]]:
    """The observation, and a warning if unknown nodes were skipped."""
    times, step = read_times(_mapping(evidence.infected_at))
    lists = [
        _listed(network, field, getattr(evidence, field))
        for field in ("infected", "recovered", "healthy")
    ]
    lists.append(list(times))
    warnings = []
    try:
        infected, recovered, healthy, timed = map(network.ranks, lists)
    except InvalidInputError:
        warnings = _skipping(network, [name for names in lists for name in names], options)
        lists = [list(filter(network.knows, names)) for names in lists]
        infected, recovered, healthy, timed = map(network.ranks, lists)
    cases = np.unique(np.concatenate([infected, recovered, timed]))
    if not cases.size:
        raise InvalidInputError(
            "No node of the network is given as infected or recovered. Name at least one."
        )
    if (both := np.intersect1d(cases, healthy)).size:
        raise InvalidInputError(
            f"These are given both as infected and as healthy: {quoted(network.named(both))}. "
            "The healthy were never infected. List those who no longer are as `recovered`."
        )
    observation = Observation(
        network.graph,
        cases,
        np.unique(healthy),
        None if evidence.recovered is None else np.unique(recovered),
        _by_case(cases, timed, [times[name] for name in lists[-1]]),
        step,
        network.strengths(options.directed, options.weighted),
        network.nodes,
    )
    return observation, warnings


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


def _mapping(infected_at: Any) -> Mapping[Any, Any]:
    if infected_at is not None and not hasattr(infected_at, "items"):
        raise InvalidInputError("`infected_at` must map nodes to times, as a dictionary does.")
    return {} if infected_at is None else dict(infected_at.items())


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


def _by_case(cases: Nodes, timed: Nodes, times: list[float]) -> Floats | None:
    if not times:
        return None
    by_case = np.full(len(cases), np.nan)
    np.fmin.at(by_case, np.searchsorted(cases, timed), times)
    return by_case
