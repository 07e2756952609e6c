"""Who infected whom and when, from a ranking's arrays to the rows of an answer."""

from typing import Any

import numpy as np

from hideseek.estimators.location import Infector, LikelyCase, TimedCase
from hideseek.estimators.observation import Observation
from hideseek.estimators.ranking import Ranking
from hideseek.estimators.times import written
from hideseek.network import ROW_BYTES, Nodes
from hideseek.runtime import claim_memory


def infectors(seen: Observation, ranking: Ranking) -> list[Infector[Any]] | None:
    if ranking.infectors is None:
        return None
    count = len(ranking.infectors[0])
    claim_memory(2 * ROW_BYTES * count, "listing the infectors")
    contacts = ranking.infecting_contacts or (np.full(count, np.nan),) * 2
    columns = [np.asarray(column).tolist() for column in (*ranking.infectors, *contacts)]
    return [
        Infector(
            id=seen.names[case],
            infector=None if infector < 0 else seen.names[infector],
            probability=probability,
            contact_start=written(start, seen.dated),
            contact_end=written(end, seen.dated),
        )
        for case, infector, probability, start, end in zip(*columns, strict=True)
    ]


def likely_infected(seen: Observation, ranking: Ranking) -> list[LikelyCase[Any]] | None:
    if ranking.likely_infected is None:
        return None
    chances = ranking.likely_infected.items()
    return [LikelyCase(id=seen.names[node], probability=chance) for node, chance in chances]


def timeline(seen: Observation, ranking: Ranking) -> list[TimedCase[Any]] | None:
    """Earliest first: by the time of infection where that was inferred."""
    if ranking.infectors is None:
        return None
    claim_memory(2 * ROW_BYTES * len(seen.cases), "listing the cases' times")
    cases, medians = seen.cases.tolist(), ranking.infection_times or {}
    reported = np.full(len(cases), np.nan) if seen.times is None else seen.times
    inferred = np.array([medians.get(case, np.nan) for case in cases])
    return [
        TimedCase(
            id=seen.names[cases[place]],
            reported_at=written(reported[place], seen.dated),
            infected_at=written(inferred[place], seen.dated),
        )
        for place in np.argsort(np.where(np.isnan(inferred), reported, inferred), kind="stable")
    ]


def nodes_named(seen: Observation, ranking: Ranking) -> list[Nodes]:
    """All the nodes in these rows."""
    named = [np.array(list(ranking.likely_infected or ()), np.int32)]
    if ranking.infectors is not None:
        cases, sources, _ = ranking.infectors
        named += [seen.cases, cases, sources[sources >= 0]]
    return named
