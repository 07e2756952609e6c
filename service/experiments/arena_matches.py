"""One run of the arena study: the library's matches, on the plans that the studies share."""

from typing import cast

import numpy as np

from hideseek.arenas import Infection, Match, Rules, Told, draw_monitors, play
from hideseek.estimators import built_in
from hideseek.network import Floats
from hideseek.strategies import Clock, CrowdStrategy, plans_by_crowd, walk_and_flood
from service.experiments.one_run import Run
from service.experiments.settings import DANDELION, FLOOD, ArenaSettings

MEASURES = (
    "monitor_count", "infected", "detected", "ahead", "tied", "saw_times", "no_answer", "unfinished"
)  # fmt: skip
"""Of the infected, `ahead` are suspected before the source, and `tied` with it (itself too)."""


def play_matches(run: Run, settings: ArenaSettings) -> Floats:
    """By spreading, choice of monitors and estimator, the `MEASURES`."""
    methods, venue, outbreak = list(map(built_in, settings.estimators)), run.venue, run.outbreak()
    infections = [_infection(run, *asked) for asked in [(FLOOD, None), *settings.plays]]
    infections.append(None if outbreak is None else Infection(*outbreak))
    matches = np.full((len(infections), len(venue.watches), len(methods), len(MEASURES)), np.nan)
    played: dict[object, Match] = {}
    for column, watch in enumerate(venue.watches):
        nodes = draw_monitors(run.graph.node_count, watch, run.observing)
        rules = Rules(run.graph, run.source, nodes, venue.time, run.observing, settings.time_budget)
        for row, infection in enumerate(infections):
            if infection is not None:
                own = play(rules, infection, methods, played)
                matches[row, column] = [(len(nodes), *_measures(match)) for match in own]
    return matches


def _infection(run: Run, strategy: str, crowd_size: int | None) -> Infection | None:
    graph, source, time, margin = run.graph, run.source, run.venue.time, run.last_margin
    told = Told.of(strategy, margin, crowd_size or 1)
    if strategy == DANDELION:
        walked = walk_and_flood(graph, source, margin, time, Clock([1.0]), run.planning)
        return None if walked is None else Infection(*walked, told)
    if crowd_size is not None:
        by_crowd = cast(CrowdStrategy, strategy)
        plan = next(plans_by_crowd(graph, source, [crowd_size], time=time, strategy=by_crowd))
    else:
        plan = run.plans("dis")[0] if strategy == FLOOD else run.plans(strategy).get(margin)
    return None if plan is None else Infection.of_plan(plan, told)


def _measures(match: Match) -> tuple[float, ...]:
    flags = match.saw_times, match.refusal is not None, match.unfinished
    return match.infected, match.first, match.ahead, match.tied, *flags
