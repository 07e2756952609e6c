"""The whole game for a named source, and its trade-off between margin and spread."""

from typing import Any

from hideseek.games.equilibria import solve_game
from hideseek.games.options import GameOptions, MarginsOptions, TradeoffOptions
from hideseek.games.payoffs import payoff_table
from hideseek.games.results import (
    BestResponses,
    BestSum,
    Curve,
    Equilibrium,
    Game,
    Tradeoff,
    TradeoffPoint,
)
from hideseek.interface import node_list
from hideseek.network import NamedGraph, TreeReader, hop_warnings
from hideseek.runtime import budget_clock
from hideseek.strategies import (
    STRATEGIES,
    Schedule,
    Strategy,
    achieved_margins,
    measuring_stop,
    plans_by_crowd,
    plans_by_margin,
    unmeasured_warning,
)

_STAKES = {"source_gain", "source_cost", "admin_gain", "admin_cost", "share_gain", "payoffs"}


def play_game(
    network: NamedGraph, source: Any, options: GameOptions, read_tree: TreeReader | None = None
) -> Game[Any]:
    root, started, warnings = network.rank(source), budget_clock(), hop_warnings(network)
    plans, truncated = _plans(network, root, options, options.strategy, read_tree, warnings)
    table = payoff_table(
        network.graph,
        plans,
        max_radius=options.max_radius,
        stop=measuring_stop(started, options.time_budget),
        **options.model_dump(include=_STAKES),
    )
    solution = solve_game(table.source_utility, table.admin_utility)
    margins, radii, best = table.margins.tolist(), table.radii.tolist(), solution.best_sum
    proven = all(plan is not None and plan.proven_optimal for plan in plans)
    if table.unmeasured:
        warnings.append(unmeasured_warning(_some_plans(options.strategy, table.unmeasured)))
    if table.sampled:
        warnings.append(
            f"The time budget ran out, so the suspects of "
            f"{_some_plans(options.strategy, table.sampled)} are estimated from some of the Jordan "
            "centers. Raise `time_budget`, or lower `max_radius`."
        )
    if len(solution.equilibria) < solution.equilibrium_count:
        warnings.append(
            f"Of the {solution.equilibrium_count:,} pure equilibria, only the first "
            f"{len(solution.equilibria):,} are listed. `best_responses` gives them all."
        )
    return Game.of(
        network,
        network=network.name,
        warnings=warnings,
        source=network.nodes[root],
        strategy=options.strategy,
        payoffs=options.payoffs,
        margins=margins,
        radii=radii,
        truncated=truncated,
        infected_counts=table.infected_counts.tolist(),
        achieved_margins=table.achieved_margins.tolist(),
        observation_times=table.observation_times.tolist(),
        proven_optimal=proven if STRATEGIES[options.strategy].searches else None,
        source_utility=table.source_utility.tolist(),
        admin_utility=table.admin_utility.tolist(),
        catch_probability=table.catch_probability.tolist(),
        expected_suspects=table.suspects.tolist(),
        best_responses=BestResponses(
            source=[[margins[row] for row in rows] for rows in solution.source_responses],
            admin=[[radii[c] for c in columns] for columns in solution.admin_responses],
        ),
        equilibria=[
            Equilibrium(
                kind=found.kind,
                source=found.source.tolist(),
                admin=found.admin.tolist(),
                source_utility=found.source_utility,
                admin_utility=found.admin_utility,
            )
            for found in solution.equilibria
        ],
        equilibrium_count=solution.equilibrium_count,
        best_sum=BestSum(margin=margins[best.row], radius=radii[best.column], utility=best.value),
    )


def trace_tradeoff(
    network: NamedGraph, source: Any, options: TradeoffOptions, read_tree: TreeReader | None = None
) -> Tradeoff[Any]:
    root, curves, warnings = network.rank(source), [], hop_warnings(network)
    for strategy in dict.fromkeys(options.strategies):
        started, by_margin = budget_clock(), STRATEGIES[strategy].by_margin
        if by_margin:
            plans, truncated = _plans(network, root, options, strategy, read_tree, warnings)
            found = {margin: plan for margin, plan in enumerate(plans) if plan is not None}
        else:
            found = _crowd_plans(network, root, options, strategy, read_tree, warnings)
            truncated = False
        stop = measuring_stop(started, options.time_budget)
        margins = dict(
            zip(found, achieved_margins(network.graph, found.values(), stop), strict=True)
        )
        points = [
            TradeoffPoint(
                safety_margin=asked if by_margin else 0,
                crowd_size=None if by_margin else asked,
                infected_count=len(plan.infected),
                achieved_margin=margins[asked].margin,
                observation_time=plan.observation_time,
                proven_optimal=plan.proven_optimal,
                upper_bound=plan.upper_bound,
            )
            for asked, plan in found.items()
        ]
        if inexact := [asked for asked, margin in margins.items() if not margin.exact]:
            warnings.append(unmeasured_warning(_some_plans(strategy, inexact)))
        curves.append(Curve(strategy=strategy, points=points, truncated=truncated))
    return Tradeoff.of(
        network, network=network.name, warnings=warnings, source=network.nodes[root], curves=curves
    )


def _plans(
    network: NamedGraph,
    source: int,
    options: MarginsOptions,
    strategy: Strategy,
    read_tree: TreeReader | None,
    warnings: list[str],
) -> tuple[list[Schedule | None], bool]:
    """The plans up to the largest margin asked for, and whether the next has one too."""
    count = options.max_margin + 1
    plans = plans_by_margin(
        network.graph,
        source,
        strategy=strategy,
        max_margin=count,
        tree_of=read_tree,
        **options.keywords(),
    )
    if any(margin < count for margin in plans.unsettled):
        warnings.append(
            f"The time budget ran out before the strategy `{strategy}` was done. Some plans may "
            "not be the largest, and some margins may be missing. Raise `time_budget`."
        )
    return plans[:count], len(plans) > count


def _crowd_plans(
    network: NamedGraph,
    source: int,
    options: TradeoffOptions,
    strategy: Strategy,
    read_tree: TreeReader | None,
    warnings: list[str],
) -> dict[int, Schedule]:
    """The plans by ascending crowd size."""
    sizes, stop = sorted(set(options.crowd_sizes)), budget_clock() + options.time_budget
    plans = plans_by_crowd(
        network.graph,
        source,
        sizes,
        time=options.observation_time,
        threshold=options.observation_threshold,
        max_rates=options.max_rates,
        strategy=strategy,
        tree_of=read_tree,
    )
    found = {}
    for size, plan in zip(sizes, plans, strict=True):
        if plan is not None:
            found[size] = plan
        if size < sizes[-1] and budget_clock() >= stop:
            warnings.append(
                f"The time budget ran out, so crowds of more than {size:,} were not tried "
                f"for `{strategy}`. Raise `time_budget`."
            )
            break
    return found


def _some_plans(strategy: str, asked: list[int]) -> str:
    kind = "margin" if STRATEGIES[strategy].by_margin else "size"
    return f"`{strategy}` at {kind} {node_list(asked, {})}"
