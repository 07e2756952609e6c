"""One run's matches: each infection from its source against each estimator."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import nan
from typing import Any, Literal, NamedTuple, get_args

import numpy as np

from hideseek.errors import InvalidInputError, UserFunctionError
from hideseek.estimators import Method, Observation, Ranking, SearchOptions
from hideseek.estimators.informed import rank_walks
from hideseek.network import UNREACHED, Floats, Graph, Nodes
from hideseek.runtime import temporary_claims
from hideseek.strategies import STRATEGIES, CrowdStrategy, Schedule

_TOP = 5
_TIE = 1e-9
_Known = Literal["dis", "optimal", CrowdStrategy]


class Told(NamedTuple):
    """What an estimator of plans is told of the strategy: nothing, if it is none that it knows."""

    strategy: _Known | None = None
    crowd_size: int | None = None
    walk: int | None = None
    """In place of those, the steps of Dandelion's walk. A flood has 0."""

    @classmethod
    def of(cls, strategy: str, margin: int, crowd_size: int) -> "Told":
        if strategy in ("flood", "dandelion"):
            return cls(walk=0 if strategy == "flood" else margin)
        for known in get_args(_Known):
            if strategy == known:
                return cls(known, None if STRATEGIES[known].by_margin else crowd_size)
        return cls()


class Infection(NamedTuple):
    """Who is infected when the administrator looks, in any order, and since when."""

    nodes: Nodes
    times: Floats
    told: Told = Told()

    @classmethod
    def of_plan(cls, plan: Schedule, told: Told) -> "Infection":
        return cls(plan.infected, np.concatenate([[0.0], plan.infected_at]), told)


class Match(NamedTuple):
    """How an estimator did against one infection. Ties are taken in random order."""

    infected: int
    first: float
    """The chance that it names the source."""
    top5: float
    hop_error: float
    """The mean hops from the source to its centers. NaN if no path leads to any."""
    coverage: float
    """1 if its credible set holds the source, and else 0. NaN if it has no such set."""
    ahead: int
    """How many of the infected are examined before the source."""
    tied: int
    """How many are examined together with the source, itself included."""
    saw_times: bool
    unfinished: bool = False
    refusal: str | None = None
    """Why it had no answer. The administrator then guesses among the infected."""


@dataclass(frozen=True, eq=False)
class Rules:
    """What all the matches of a run share. `names` are the owner's, for functions and messages."""

    graph: Graph
    source: int
    monitors: Nodes
    observation_time: float
    seed: int
    time_budget: float
    max_rates: Sequence[float] = (1.0,)
    level: float = 0.9
    names: Any = None


def play(
    rules: Rules,
    infection: Infection,
    methods: Sequence[Method],
    played: dict[object, Match],
) -> list[Match]:
    """A match for each of `methods`. They all see who is infected, and the monitors' times.

    `played` keeps a run's matches, since strategies often leave an estimator the same evidence.
    """
    seen, hops = _observe(rules, infection), rules.graph.distances(rules.source)
    matches = []
    for method in methods:
        times = seen.times if "infected_at" in method.uses else None
        told = infection.told if "strategy" in method.uses else Told()
        key = method.name, told, seen.cases.tobytes(), None if times is None else times.tobytes()
        if key not in played or not method.is_built_in:
            played[key] = _match(rules, seen, hops, method, told)
        matches.append(played[key])
    return matches


def _observe(rules: Rules, infection: Infection) -> Observation:
    """The start is unknown, so the clock begins at the first time that a monitor reports."""
    order = np.argsort(infection.nodes)
    cases, times = infection.nodes[order], infection.times[order]
    timed = np.isin(cases, rules.monitors)
    reported = np.where(timed, times - times[timed].min(), np.nan) if timed.any() else None
    return Observation(rules.graph, cases, times=reported, names=rules.names)


def _match(rules: Rules, seen: Observation, hops: Nodes, method: Method, told: Told) -> Match:
    count, source = len(seen.cases), rules.source
    saw_times = seen.times is not None and "infected_at" in method.uses
    try:
        with temporary_claims():
            options, walk = _options(rules, method, told), told.walk
            ranking = (
                method.rank(seen, options) if walk is None else rank_walks(seen, options, walk)
            )
    except UserFunctionError:
        raise
    except InvalidInputError as error:
        chances = 1 / count, min(1, _TOP / count)
        away = _mean_hops(hops[seen.cases])
        return Match(count, *chances, away, nan, 0, count, saw_times, refusal=str(error))
    standing = ranking.standing(source)
    return Match(
        count,
        float((ranking.centers == source).mean()),
        0.0 if standing is None else float(np.clip((_TOP - standing.ahead) / standing.tied, 0, 1)),
        _mean_hops(hops[ranking.centers]),
        nan if ranking.credible_set is None else float(source in ranking.credible_set),
        *_turn(seen, ranking, source),
        saw_times,
        unfinished=any("`time_budget`" in warning for warning in ranking.warnings),
    )


def _options(rules: Rules, method: Method, told: Told) -> SearchOptions:
    """Only an estimator of plans knows the time, since a plan is no random outbreak of that age."""
    knows_plans = "strategy" in method.uses
    return SearchOptions(
        top=_TOP,
        seed=rules.seed % 2**53,
        time_budget=rules.time_budget,
        level=rules.level,
        reporting_rate=1,
        model="si",
        strategy=told.strategy,
        crowd_size=told.crowd_size,
        observation_time=rules.observation_time if knows_plans else None,
        max_rates=list(rules.max_rates) if knows_plans else None,
    )


def _mean_hops(hops: Nodes) -> float:
    joined = hops[hops != UNREACHED]
    return float(joined.mean()) if joined.size else nan


def _turn(seen: Observation, ranking: Ranking, source: int) -> tuple[int, int]:
    """The infected are examined by probability, or else by distance from the nearest center."""
    if ranking.probabilities is None:
        places = seen.graph.distances(ranking.centers).astype(float)
    else:
        nodes, probabilities = ranking.probabilities
        places = np.zeros(seen.graph.node_count)
        places[nodes] = -probabilities
    own, places = places[source], places[seen.cases]
    is_tied = np.isclose(places, own, rtol=_TIE, atol=0)
    return int(((places < own) & ~is_tied).sum()), int(is_tied.sum())
