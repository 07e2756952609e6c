"""Matplotlib pictures of the results. Each takes a result's fields, and returns its Axes."""

from hideseek.plots.arena import draw_arena
from hideseek.plots.charts import draw_game, draw_tradeoff
from hideseek.plots.layout import map_around
from hideseek.plots.networks import draw_monitors, draw_outbreak, draw_plan, draw_search
from hideseek.plots.style import fonts_for
from hideseek.plots.timeline import draw_timeline, timeline_size

__all__ = [
    "draw_arena",
    "draw_game",
    "draw_monitors",
    "draw_outbreak",
    "draw_plan",
    "draw_search",
    "draw_timeline",
    "draw_tradeoff",
    "fonts_for",
    "map_around",
    "timeline_size",
]
