"""An arena's scores: a group of bars for each strategy, and a bar for each estimator."""

from collections.abc import Mapping
from itertools import cycle, islice
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import PercentFormatter

from hideseek.plots.style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    RED,
    SKY,
    SMALL,
    YELLOW,
    counted,
    legend,
    plain,
    short,
    title,
)

_COLORS = (BLUE, RED, GREEN, PINK, ORANGE, SKY, INK, YELLOW)
_PALE = 0.3
_BAR_INCHES, _MARGIN_INCHES = 0.22, 1.7
_UNDER_THE_AXIS = 36


def draw_arena(arena: Mapping[str, Any], ax: Axes | None = None) -> Axes:
    """Each bar has its estimator's name beside it, so that the colours need no legend."""
    scores = arena["scores"]
    strategies = list(dict.fromkeys(score["strategy"] for score in scores))
    count = len(scores) // len(strategies)
    # A group takes a row for its heading, and half a row of space.
    tops = np.arange(len(strategies)) * (count + 1.5)
    rows = (tops[:, np.newaxis] + 1 + np.arange(count)).ravel()
    if ax is None:
        from matplotlib import pyplot

        size = 7, _MARGIN_INCHES + _BAR_INCHES * (rows[-1] + 2)
        ax = pyplot.subplots(figsize=size, layout="constrained")[1]
    first, errors, top5 = (
        np.array([score[name] or 0 for score in scores]) for name in ("first", "first_se", "top5")
    )
    colors = list(islice(cycle(_COLORS), count)) * len(strategies)
    ax.barh(rows, top5, 0.8, color=colors, alpha=_PALE, lw=0)
    ax.barh(rows, first, 0.8, color=colors, lw=0, xerr=errors, error_kw={"lw": 1})
    ends = np.maximum(top5, first + errors)
    for row, score, end in zip(rows.tolist(), scores, ends.tolist(), strict=True):
        if score["runs"]:
            shares = f"{score['first']:.0%}, {score['top5']:.0%}"
            ax.text(end + 0.01, row, shares, va="center", size=SMALL, color=INK)
    for top, score in zip(tops.tolist(), scores[::count], strict=True):
        reach = f"{score['infected']:,.0f} infected" if score["runs"] else "no plan"
        words = f"{short(score['strategy'])}: {reach}"
        ax.text(0.005, top, words, va="center", size=SMALL + 1, weight="bold", **plain(words))
    names = [short(score["estimator"]) for score in scores]
    ax.set_yticks(rows, names, size=SMALL, **plain("".join(names)))
    ax.set(xlim=(0, 1.17), ylim=(rows[-1] + 0.8, -0.8), xlabel="Share of the runs", axisbelow=True)
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.tick_params(labelsize=SMALL, left=False)
    ax.grid(axis="x", color=FAINT, linewidth=0.5)
    ax.spines[["left", "right", "top"]].set_visible(False)
    title(
        ax,
        "How often each estimator finds the source",
        f"{counted(arena['runs'], 'run')} to time {arena['observation_time']:g}",
    )
    keys: list[Artist] = [
        Patch(color=GREY, label="Named first, with a standard error"),
        Patch(color=GREY, alpha=_PALE, lw=0, label="In the top 5"),
    ]
    legend(ax, keys, _UNDER_THE_AXIS)
    return ax
