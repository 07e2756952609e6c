"""The arena as a game: the source picks a plan, and the administrator monitors and an estimator."""

from collections.abc import Mapping
from itertools import product

import numpy as np
import polars as pl

from hideseek.games import solve_game
from hideseek.network import Floats
from service.experiments.networks import Stakes
from service.experiments.settings import ArenaSettings

_COLUMNS = {
    "source_cost": pl.Float64,
    "admin_gain": pl.Float64,
    "monitor_cost": pl.Float64,
    "equilibrium": pl.Int64,
    "player": pl.String,
    "monitors": pl.String,
    "choice": pl.String,
    "probability": pl.Float64,
    "utility": pl.Float64,
}


def solve_arena(
    matches: Mapping[str, Floats], stakes: Stakes, settings: ArenaSettings
) -> pl.DataFrame:
    """A row for each choice that is played, in each equilibrium at each set of stakes.

    The administrator pays for each monitor, infected or not. Random spreading, the last row, is
    left out, since it keeps to no rate bounds. A source without a plan floods.
    """
    columns = list(product(settings.watches, settings.estimators))
    monitors, infected, ahead, tied = (
        np.where(np.isnan(table), table[:, :1], table)[:, :-1]
        for name in ("monitor_count", "infected", "ahead", "tied")
        for table in [matches[name].reshape(*matches[name].shape[:2], len(columns))]
    )
    spreadings, rows = [(None, name) for name in settings.spreadings], []
    for at_stake in product(stakes.source_costs, stakes.admin_gains, settings.monitor_costs):
        cost, gain, price = at_stake
        caught, examined = search(ahead, tied, int(gain))
        solution = solve_game(
            (infected - cost * caught).mean(axis=0),
            (gain * caught - examined - price * monitors).mean(axis=0),
        )
        for number, found in enumerate(solution.equilibria):
            for player, choices, chances, utility in (
                ("source", spreadings, found.source, found.source_utility),
                ("admin", columns, found.admin, found.admin_utility),
            ):
                rows += [
                    (*at_stake, number, player, *choices[place], chances[place], utility)
                    for place in np.flatnonzero(chances).tolist()
                ]
    return pl.DataFrame(rows, _COLUMNS, orient="row")


def search(ahead: Floats, tied: Floats, most: int) -> tuple[Floats, Floats]:
    """The chance of a catch and the mean suspects examined, taking at most `most` in order.

    The search stops at the source, which is equally likely to be in any of the `tied` places.
    """
    tried = np.clip(most - ahead, 0, tied)
    caught = tried / tied
    return caught, caught * (ahead + (tried + 1) / 2) + (1 - caught) * most
