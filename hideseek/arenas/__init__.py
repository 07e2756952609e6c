"""Strategies against estimators, the built-in ones and the user's own."""

from hideseek.arenas.arena_result import Arena
from hideseek.arenas.matches import Infection, Match, Rules, Told, play
from hideseek.arenas.options import ArenaOptions, ArenaStrategy
from hideseek.arenas.runs import run_arena
from hideseek.arenas.spreadings import StrategyFunction, as_spreadings
from hideseek.arenas.watching import Watch, draw_monitors, set_watch

__all__ = [
    "Arena",
    "ArenaOptions",
    "ArenaStrategy",
    "Infection",
    "Match",
    "Rules",
    "StrategyFunction",
    "Told",
    "Watch",
    "as_spreadings",
    "draw_monitors",
    "play",
    "run_arena",
    "set_watch",
]
