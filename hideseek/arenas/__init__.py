"""Strategies against estimators, the built-in ones and the user's own."""

from hideseek.arenas.arena_result import Arena
from hideseek.arenas.matches import Infection, Match, Rules, draw_monitors, play
from hideseek.arenas.options import ArenaOptions, ArenaStrategy
from hideseek.arenas.runs import run_arena
from hideseek.arenas.spreadings import StrategyFunction, as_spreadings

__all__ = [
    "Arena",
    "ArenaOptions",
    "ArenaStrategy",
    "Infection",
    "Match",
    "Rules",
    "StrategyFunction",
    "as_spreadings",
    "draw_monitors",
    "play",
    "run_arena",
]
