"""One run of the arena study: the library's matches, on the plans that the studies share."""

import numpy as np

from hideseek.arenas import Infection, Match, Rules, draw_monitors, play
from hideseek.estimators import built_in
from hideseek.network import Floats
from hideseek.strategies import Schedule, plans_by_crowd
from service.experiments.one_run import Run
from service.experiments.settings import CROWD, TIMED_SHARE, ArenaSettings

MEASURES = ("infected", "detected", "ahead", "tied", "saw_times", "no_answer", "unfinished")
"""Of the infected, `ahead` are suspected before the source, and `tied` with it (itself too)."""


def play_matches(run: Run, settings: ArenaSettings) -> Floats:
    """By spreading and estimator, the `MEASURES`."""
    monitors = draw_monitors(run.graph.node_count, TIMED_SHARE, run.observing)
    rules = Rules(
        run.graph, run.source, monitors, run.venue.time, run.observing, settings.time_budget
    )
    methods = list(map(built_in, settings.estimators))
    matches = np.full((len(settings.spreadings), len(methods), len(MEASURES)), np.nan)
    played: dict[object, Match] = {}
    for row, infection in enumerate(_infections(run, settings)):
        if infection is not None:
            matches[row] = list(map(_measures, play(rules, infection, methods, played)))
    return matches


def _infections(run: Run, settings: ArenaSettings) -> list[Infection | None]:
    """The nodes and times of each of `settings.spreadings`."""
    plans: list[Schedule | None] = [run.plans("dis")[0]]
    plans += [run.plans(name).get(run.last_margin) for name in settings.strategies if name != CROWD]
    plans += plans_by_crowd(
        run.graph,
        run.source,
        settings.crowd_sizes,
        time=run.venue.time,
        tree_of=lambda *_: run.tree,
    )
    outbreak = run.outbreak()
    infections = [None if plan is None else Infection.of_plan(plan) for plan in plans]
    return [*infections, None if outbreak is None else Infection(*outbreak)]


def _measures(match: Match) -> tuple[float, ...]:
    flags = match.saw_times, match.refusal is not None, match.unfinished
    return match.infected, match.first, match.ahead, match.tied, *flags
