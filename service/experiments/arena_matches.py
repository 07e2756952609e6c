"""One run of the arena: every way of spreading from one source, against every estimator."""

from dataclasses import replace

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.estimators import Observation, SearchOptions, observe, rank, uses
from hideseek.network import Floats, Nodes
from hideseek.strategies import Schedule, plans_by_crowd
from service.experiments.one_run import Run
from service.experiments.settings import CROWD, TIMED_SHARE, ArenaSettings

MEASURES = ("infected", "detected", "ahead", "tied", "saw_times", "no_answer", "unfinished")
"""Of the infected, `ahead` are suspected before the source, and `tied` with it (itself too)."""

_Infection = tuple[Nodes, Floats]
_LONGEST_RANKING = 10_000


def play_matches(run: Run, settings: ArenaSettings) -> Floats:
    """By spreading and estimator, the `MEASURES`."""
    shape = len(settings.spreadings), len(settings.estimators), len(MEASURES)
    matches = np.full(shape, np.nan)
    first_rows: dict[bytes, int] = {}
    for row, infection in enumerate(_infections(run, settings)):
        if infection is None:
            continue
        first = first_rows.setdefault(np.sort(infection[0]).tobytes(), row)
        for column, estimator in enumerate(settings.estimators):
            if first < row and not matches[first, column, MEASURES.index("saw_times")]:
                matches[row, column] = matches[first, column]
            else:
                matches[row, column] = _match(run, infection, estimator, settings.time_budget)
    return matches


def _infections(run: Run, settings: ArenaSettings) -> list[_Infection | None]:
    """The nodes and times of each of `settings.spreadings`."""
    plans: list[Schedule | None] = [run.plans("dis")[0]]
    plans += [run.plans(name).get(run.last_margin) for name in settings.strategies if name != CROWD]
    crowds = plans_by_crowd(
        run.graph,
        run.source,
        settings.crowd_sizes,
        time=run.venue.time,
        tree_of=lambda *_: run.tree,
    )
    infections = [None if plan is None else _infection(plan) for plan in (*plans, *crowds)]
    return [*infections, run.outbreak()]


def _infection(plan: Schedule) -> _Infection:
    return plan.infected, np.concatenate([[0.0], plan.infected_at])


def _match(run: Run, infection: _Infection, estimator: str, budget: float) -> tuple[float, ...]:
    """An estimator sees who is infected. It gets some times only if it refuses without them."""
    order = np.argsort(infection[0])
    cases, times = infection[0][order], infection[1][order]
    count, by_probability = len(cases), uses(estimator, "level")
    options = SearchOptions(
        top=min(count, _LONGEST_RANKING) if by_probability else 1,
        seed=run.observing % 2**53,
        time_budget=budget,
        reporting_rate=1,
        model="si",
        # A plan's time is not that of a random outbreak of its size.
        observation_time=run.venue.time if uses(estimator, "strategy") else None,
    )
    attempts = [Observation(run.graph, cases)]
    if uses(estimator, "infected_at"):
        timed = np.isin(cases, observe(cases, TIMED_SHARE, run.observing))
        attempts.append(replace(attempts[0], times=np.where(timed, times, np.nan)))
    for saw_times, seen in enumerate(attempts):
        try:
            ranking = rank(estimator, seen, options)
        except InvalidInputError:
            continue
        if by_probability:
            places = np.zeros(run.graph.node_count)
            places[ranking.nodes] = -ranking.scores
        else:
            places = run.graph.distances(ranking.centers).astype(float)
        own, places = places[run.source], places[cases]
        detected = (ranking.centers == run.source).mean()
        unfinished = any("`time_budget`" in warning for warning in ranking.warnings)
        return (
            count,
            detected,
            (places < own).sum(),
            (places == own).sum(),
            saw_times,
            0,
            unfinished,
        )
    # With no answer, all that is left is to guess among the infected.
    return count, 1 / count, 0, count, len(attempts) - 1, 1, 0
