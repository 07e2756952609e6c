"""Commands for the game and the trade-off curve."""

from typing import TYPE_CHECKING, Annotated

import typer

from hideseek.interface import Convention, text
from hideseek.strategies import MarginStrategy
from service.cli.output import print_table, print_warnings, say
from service.cli.session import (
    AdaptiveOnOption,
    Json,
    MaxRates,
    NetworkName,
    Seed,
    Source,
    Threshold,
    Time,
    TimeBudget,
    numbers,
    run,
    show,
)

if TYPE_CHECKING:
    from service.schemas import Game, Tradeoff

_MaxMargin = Annotated[int, typer.Option(help="Leave out larger margins.")]
_TRUNCATED = "Larger margins have plans too: see --max-margin."


def game(
    network: NetworkName,
    source: Source,
    source_gain: Annotated[float, typer.Option(help="For each node infected.")],
    source_cost: Annotated[
        str, typer.Option(help="For being caught: a number, or a list by radius such as 5,10.")
    ],
    admin_gain: Annotated[str, typer.Option(help="For a catch: a number, or a list by radius.")],
    admin_cost: Annotated[
        str, typer.Option(help="A number is per suspect; a list is the whole cost by radius.")
    ],
    observation_time: Time = None,
    observation_threshold: Threshold = None,
    share_gain: Annotated[
        bool, typer.Option("--share-gain", help="Divide the gain by the number of suspects.")
    ] = False,
    payoffs: Annotated[
        Convention, typer.Option(help="paper: caught exactly when radius >= margin.")
    ] = "measured",
    max_rates: MaxRates = "1",
    strategy: Annotated[MarginStrategy, typer.Option(help="How the source spreads.")] = "dis",
    seed: Seed = 0,
    adaptive_on: AdaptiveOnOption = "tree",
    time_budget: TimeBudget = 30.0,
    max_margin: _MaxMargin = 50,
    max_radius: Annotated[int | None, typer.Option(help="By default, all that matter.")] = None,
    as_json: Json = False,
) -> None:
    """Show a source's payoff table, best responses and equilibria.

    Example: hideseek game power-grid --source 0 --time 14 --source-gain 1 --source-cost 1600 --admin-gain 200 --admin-cost 1
    """  # noqa: E501
    given = locals() | {
        "source_cost": _by_radius("--source-cost", source_cost),
        "admin_gain": _by_radius("--admin-gain", admin_gain),
        "admin_cost": _by_radius("--admin-cost", admin_cost),
        "max_rates": numbers("--max-rates", max_rates),
    }
    from service.operations import play_game
    from service.schemas import GameRequest

    show(run(play_game, network, GameRequest.among(given)), as_json, _print_game)


def tradeoff(
    network: NetworkName,
    source: Source,
    observation_time: Time = None,
    observation_threshold: Threshold = None,
    strategies: Annotated[str, typer.Option(help="With commas.")] = "dis,optimal,adaptive",
    crowd_sizes: Annotated[
        str, typer.Option(help="For crowd and relay, with commas.")
    ] = "2,5,10,20,50,100",
    max_rates: MaxRates = "1",
    seed: Seed = 0,
    adaptive_on: AdaptiveOnOption = "tree",
    time_budget: TimeBudget = 30.0,
    max_margin: _MaxMargin = 50,
    as_json: Json = False,
) -> None:
    """Show how many nodes a source can infect at each margin, by strategy.

    Example: hideseek tradeoff power-grid --source 0 --time 14
    """
    given = locals() | {
        "strategies": [name.strip() for name in strategies.split(",")],
        "crowd_sizes": numbers("--crowd-sizes", crowd_sizes),
        "max_rates": numbers("--max-rates", max_rates),
    }
    from service.operations import trace_tradeoff
    from service.schemas import TradeoffRequest

    show(run(trace_tradeoff, network, TradeoffRequest.among(given)), as_json, _print_tradeoff)


def _by_radius(option: str, given: str) -> float | list[float]:
    values = numbers(option, given)
    return values if "," in given or "[" in given else values[0]


def _print_game(game: "Game") -> None:
    best = game.best_responses
    by_source = {
        (m, r) for r, margins in zip(game.radii, best.source, strict=True) for m in margins
    }
    by_admin = {(m, r) for m, radii in zip(game.margins, best.admin, strict=True) for r in radii}
    _print_utility(game, "source", game.source_utility, by_source)
    _print_utility(game, "administrator", game.admin_utility, by_admin)
    print_table(
        ["Equilibrium", "Margin", "Radius", "Source's utility", "Administrator's"],
        (
            (
                e.kind,
                *game._mixtures(e),
                e.source_utility,
                e.admin_utility,
            )
            for e in game.equilibria
        ),
    )
    most = game.best_sum
    say()
    say(f"Greatest sum: {text(most.utility)}, at margin {most.margin} and radius {most.radius}.")
    if game.truncated:
        say(_TRUNCATED)
    print_warnings(game.warnings)


def _print_utility(
    game: "Game", player: str, utility: list[list[float]], best: set[tuple[int, int]]
) -> None:
    say(f"The {player}'s utility by radius ({game.payoffs} payoffs; * is a best response)")
    rows = []
    for margin, infected, values in zip(game.margins, game.infected_counts, utility, strict=True):
        cells = zip(game.radii, values, strict=True)
        rows.append([margin, infected, *(text(u) + "*" * ((margin, r) in best) for r, u in cells)])
    print_table(["Margin", "Infected", *map(str, game.radii)], rows)
    say()


def _print_tradeoff(tradeoff: "Tradeoff") -> None:
    print_table(
        ["Margin", "Strategy", "Infected", "Achieved margin", "Time", "Proven optimal"],
        sorted(
            (
                (
                    p.safety_margin if p.crowd_size is None else None,
                    curve.strategy + (f" of {p.crowd_size:,}" if p.crowd_size else ""),
                    p.infected_count,
                    p.achieved_margin,
                    p.observation_time,
                    p.proven_optimal,
                )
                for curve in tradeoff.curves
                for p in curve.points
            ),
            key=lambda row: (row[0] is None, row[0]),
        ),
    )
    if any(curve.truncated for curve in tradeoff.curves):
        say(_TRUNCATED)
    print_warnings(tradeoff.warnings)
