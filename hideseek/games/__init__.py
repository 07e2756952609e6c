"""Payoffs, equilibria and trade-offs."""

from hideseek.games.equilibria import solve_game
from hideseek.games.options import GameOptions, TradeoffOptions
from hideseek.games.payoffs import payoff_table, suspect_counts
from hideseek.games.playing import play_game, trace_tradeoff
from hideseek.games.results import Game, Tradeoff

__all__ = [
    "Game",
    "GameOptions",
    "Tradeoff",
    "TradeoffOptions",
    "payoff_table",
    "play_game",
    "solve_game",
    "suspect_counts",
    "trace_tradeoff",
]
