"""A strategy that is ready to run: a built-in one, or a function of the user's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, get_args

import numpy as np

from hideseek.arenas.matches import Infection, Told
from hideseek.arenas.options import ArenaOptions, ArenaStrategy
from hideseek.arenas.rate_bounds import ROUNDING, too_early
from hideseek.errors import ImpossiblePlanError
from hideseek.interface import quoted
from hideseek.network import NamedGraph, UserFunction
from hideseek.outbreaks import simulate
from hideseek.strategies import Clock, make_plan, walk_and_flood

StrategyFunction = Callable[[Any, Any, float, np.random.Generator], Mapping[Any, float]]
"""`f(graph, source, observation_time, rng) -> {node: time of infection}`."""

# A search cut short by the clock would give other numbers on a busier machine.
_UNHURRIED = 1e9


@dataclass(frozen=True)
class Spreading:
    """`spread(source, seed)` gives None where the strategy has no plan."""

    name: str
    spread: Callable[[int, int], Infection | None]


def as_spreadings(
    strategies: Sequence[Any], graph: Any, network: NamedGraph, options: ArenaOptions
) -> list[Spreading]:
    """One for each built-in name or function. Functions get `graph`, the caller's own."""
    functions = UserFunction.among(strategies, "strategy", get_args(ArenaStrategy), network)
    return [
        Spreading(own.name, partial(_by_function, own, graph, options))
        if (own := functions.get(place))
        else Spreading(strategy, partial(_built_in, strategy, network, options))
        for place, strategy in enumerate(strategies)
    ]


def _built_in(
    strategy: ArenaStrategy, network: NamedGraph, options: ArenaOptions, source: int, seed: int
) -> Infection | None:
    if strategy == "si":
        spread = simulate(
            network.graph,
            source,
            seed=seed,
            infection_rate=options.infection_rate,
            max_time=options.observation_time,
            max_infected=options.max_infected,
        )
        return Infection(spread.nodes, spread.infected_at)
    told = Told.of(strategy, options.margin, options.crowd_size)
    if strategy == "dandelion":
        time, clock = options.observation_time, Clock(options.max_rates)
        walked = walk_and_flood(network.graph, source, options.margin, time, clock, seed)
        return None if walked is None else Infection(*walked, told)
    try:
        plan = make_plan(
            network.graph,
            source,
            margin=0 if strategy == "flood" else options.margin,
            crowd_size=options.crowd_size,
            time=options.observation_time,
            max_rates=options.max_rates,
            strategy="dis" if strategy == "flood" else strategy,
            seed=seed,
            time_budget=_UNHURRIED,
        )
    except ImpossiblePlanError:
        return None
    return Infection.of_plan(plan, told)


def _by_function(
    function: UserFunction, graph: Any, options: ArenaOptions, source: int, seed: int
) -> Infection:
    """A node whose time is after the administrator looks is not yet infected."""
    network, end = function.network, options.observation_time
    random = np.random.default_rng(seed)
    nodes, times = function.by_node("time", graph, network.nodes[source], end, random)
    if times[nodes == source].tolist() != [0]:
        raise function.error("must give the source the time 0.")
    in_time = times <= end * (1 + ROUNDING)
    infection = Infection(nodes[in_time], times[in_time])
    if (early := too_early(network.graph, source, infection, options.max_rates)).size:
        place = early[infection.times[early].argmin()]
        raise function.error(
            f"breaks the rate bounds: it infects {quoted([network.nodes[infection.nodes[place]]])} "
            f"at time {infection.times[place]:g}, and no neighbour was infected long enough "
            "before. Hop m of a path takes at least 1 / `max_rates`[m]."
        )
    return infection
