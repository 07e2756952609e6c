"""A whole arena: from each run's source, every strategy against every estimator."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import isnan, nan
from typing import Any

import numpy as np
from tqdm import tqdm

from hideseek.arenas.arena_result import MEASURES, Arena, Played, Score
from hideseek.arenas.matches import Match, Rules, play
from hideseek.arenas.options import ArenaOptions
from hideseek.arenas.spreadings import Spreading
from hideseek.arenas.watching import Watch, draw_monitors, set_watch
from hideseek.errors import InvalidInputError, UserFunctionError
from hideseek.estimators import Method
from hideseek.interface import quoted
from hideseek.network import NamedGraph, hop_warnings
from hideseek.runtime import check_deadline

_Matches = dict[tuple[str, str], list[Match]]
"""By strategy and estimator, those of the runs that had a plan."""


def run_arena(
    network: NamedGraph,
    spreadings: Sequence[Spreading],
    methods: Sequence[Method],
    options: ArenaOptions,
) -> Arena[Any]:
    """A run's random numbers depend on the seed and its number alone, and not on who else plays."""
    for field, given in (("strategies", spreadings), ("estimators", methods)):
        if not given:
            raise InvalidInputError(f"`{field}` is empty. Give at least one name or function.")
    spreadings = list({spreading.name: spreading for spreading in spreadings}.values())
    methods = list({method.name: method for method in methods}.values())
    by_pair: _Matches = {(one.name, other.name): [] for one in spreadings for other in methods}
    watch = (
        np.unique(network.ranks(options.monitors))
        if isinstance(options.monitors, list)
        else set_watch(network.graph, options.monitors, options.against, options.seed)
    )
    rows = []
    with tqdm(range(options.runs), "Arena", unit="run", disable=not options.progress) as runs:
        for run in runs:
            for source, pair, match in _run(network, spreadings, methods, options, watch, run):
                by_pair[pair].append(match)
                fields: dict[str, Any] = {name: _or_none(getattr(match, name)) for name in MEASURES}
                names = {"source": source, "strategy": pair[0], "estimator": pair[1]}
                rows.append(Played(run=run, **names, **fields))
    return Arena.of(
        None,
        network=network.name,
        warnings=hop_warnings(network) + _doubts(by_pair, options),
        observation_time=options.observation_time,
        safety_margin=options.margin,
        monitors=network.named(watch) if isinstance(watch, np.ndarray) else None,
        runs=options.runs,
        seed=options.seed,
        scores=[_score(*pair, matches) for pair, matches in by_pair.items()],
        matches=rows,
    )


def _run(
    network: NamedGraph,
    spreadings: Sequence[Spreading],
    methods: Sequence[Method],
    options: ArenaOptions,
    watch: Watch,
    run: int,
) -> Iterator[tuple[Any, tuple[str, str], Match]]:
    """The source, the pair and their match, for each strategy that has a plan."""
    rules, seed = _draw(network, options, watch, run)
    source = network.nodes[rules.source]
    played: dict[object, Match] = {}
    for spreading in spreadings:
        check_deadline()
        try:
            infection = spreading.spread(rules.source, seed)
            matches = [] if infection is None else play(rules, infection, methods, played)
        except UserFunctionError as error:
            raise UserFunctionError(
                f"In run {run}, with the source {quoted([source])} and the strategy "
                f"`{spreading.name}`: {error}"
            ) from error.__cause__
        for method, match in zip(methods, matches, strict=False):
            yield source, (spreading.name, method.name), match


def _draw(network: NamedGraph, options: ArenaOptions, watch: Watch, run: int) -> tuple[Rules, int]:
    """A run's source and monitors, and the seed for its strategies."""
    seeds = np.random.SeedSequence(options.seed, spawn_key=[run]).generate_state(4, np.uint64)
    drawing, spreading, watching, searching = map(int, seeds)
    count = network.graph.node_count
    rules = Rules(
        network.graph,
        int(np.random.default_rng(drawing).integers(count)),
        draw_monitors(count, watch, watching),
        options.observation_time,
        searching,
        options.time_budget,
        options.max_rates,
        options.level,
        network.nodes,
    )
    return rules, spreading


def _score(strategy: str, estimator: str, matches: Sequence[Match]) -> Score:
    measures = {}
    for name in MEASURES:
        values = np.array([getattr(match, name) for match in matches], float)
        values = values[~np.isnan(values)]
        error = values.std(ddof=1) / len(values) ** 0.5 if len(values) > 1 else nan
        measures[name] = float(values.mean()) if len(values) else None
        measures[f"{name}_se"] = _or_none(float(error))
    return Score(strategy=strategy, estimator=estimator, runs=len(matches), **measures)


def _or_none(value: float) -> float | None:
    return None if isnan(value) else value


def _doubts(by_pair: _Matches, options: ArenaOptions) -> list[str]:
    """Warnings of runs without a plan, and of searches without an answer or short of time."""
    warnings = []
    by_estimator: dict[str, list[Match]] = defaultdict(list)
    for (_, estimator), matches in by_pair.items():
        by_estimator[estimator] += matches
    for strategy, count in {pair[0]: len(matches) for pair, matches in by_pair.items()}.items():
        if count < options.runs:
            warnings.append(
                f"The strategy `{strategy}` has no plan in {options.runs - count:,} of "
                f"{options.runs:,} runs, which its rows leave out. A longer `observation_time`, or "
                "a smaller `safety_margin` or `crowd_size`, gives more plans."
            )
    for estimator, matches in by_estimator.items():
        if refusals := [match.refusal for match in matches if match.refusal]:
            needs_times = "`infected_at`" in refusals[0]
            warnings.append(
                f"The estimator `{estimator}` has no answer in {len(refusals):,} of "
                f"{len(matches):,} matches, which count as a guess among the infected. "
                + ("It needs more times: raise `monitors`." if needs_times else refusals[0])
            )
        if unfinished := sum(match.unfinished for match in matches):
            warnings.append(
                f"The estimator `{estimator}` was short of time in {unfinished:,} of "
                f"{len(matches):,} matches, so its figures depend on the machine. Raise "
                "`time_budget`."
            )
    return warnings
