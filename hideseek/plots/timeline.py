"""Cases by their times, each in a row of its own under its likeliest infector."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from hideseek.errors import InvalidInputError
from hideseek.network import Floats
from hideseek.plots.style import (
    BLUE,
    FAINT,
    GREY,
    INK,
    ORANGE,
    RED,
    SMALL,
    counted,
    legend,
    plain,
    short,
    size_in_points,
    title,
)

_ROW_POINTS, _LEAST_LETTERS = 7.5, 4.5
_MARGIN_INCHES, _TALLEST_INCHES = 1.7, 32
_UNDER_THE_AXIS = 40
_NONE = -1


def timeline_size(case_count: int) -> tuple[float, float]:
    """The inches in which so many cases can all be named, up to about 300."""
    return 9, min(max(5, _MARGIN_INCHES + case_count * _ROW_POINTS / 72), _TALLEST_INCHES)


def draw_timeline(
    cases: Sequence[Mapping[str, Any]],
    infectors: Sequence[Any],
    labels: Mapping[Any, str],
    ax: Axes | None = None,
) -> Axes:
    """`cases` are the rows of an answer's `timeline`, with dates as `datetime`."""
    cases = [c for c in cases if c["reported_at"] is not None or c["infected_at"] is not None]
    if not cases:
        raise InvalidInputError("No case has a time, so there is no timeline. Give `infected_at`.")
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=timeline_size(len(cases)), layout="constrained")[1]
    reported, inferred = (_numbers(cases, field) for field in ("reported_at", "infected_at"))
    x = np.where(np.isnan(reported), inferred, reported)
    places = {case["id"]: place for place, case in enumerate(cases)}
    likeliest = {row["id"]: row for row in reversed(infectors)}
    best = [likeliest.get(case["id"], {"infector": case["id"], "probability": 0}) for case in cases]
    parents = np.array([places.get(row["infector"], _NONE) for row in best])
    is_outside = np.array([row["infector"] is None for row in best])
    is_sure = np.array([row["probability"] > 0.5 for row in best])
    y = _rows(parents, x)

    row = min(size_in_points(ax)[1] / (len(cases) + 1), 14)
    dot = float(np.clip(0.7 * row, 1.5, 7))
    keys: list[Artist] = []
    has_parent = parents != _NONE
    # One line drops from each infector, and a branch leaves it for each of its cases.
    ends = np.stack([np.c_[x[parents], y[parents]], np.c_[x[parents], y], np.c_[x, y]], axis=1)
    ax.add_collection(LineCollection(list(ends[has_parent, :2]), colors=GREY, linewidths=0.6))
    for label, drawn, color, width, dashes in (
        ("Infector likelier than not", is_sure, BLUE, dot / 4, "-"),
        ("Likeliest infector, in doubt", ~is_sure, GREY, 0.7, ":"),
    ):
        if branches := list(ends[has_parent & drawn, 1:]):
            lines = LineCollection(branches, label=label, colors=color, lw=width, ls=dashes)
            keys.append(ax.add_collection(lines))

    def marks(label: str, drawn: Any, at: Floats, marker: str, size: float, **look: Any) -> None:
        if drawn.any():
            keys.extend(ax.plot(at[drawn], y[drawn], marker, ms=size, label=label, **look))

    is_timed = ~np.isnan(reported)
    is_unlisted = ~has_parent & ~is_outside
    is_delayed = np.abs(reported - inferred) > 0.02 * np.ptp(x)
    marks("Inferred infection", is_delayed, inferred, "|", dot, color=GREY, mew=0.7)
    marks("Case", has_parent & is_timed, x, "o", dot, color=INK, mew=0)
    marks("Case, time inferred", ~is_timed, x, "o", dot, color=INK, mfc="white", mew=0.8)
    marks("From an unlisted case", is_unlisted, x, "s", dot, color=ORANGE, mew=0)
    marks("Source, or from outside", is_outside, x, "*", 2 * dot + 3, color=RED, mew=0)

    names = [short(labels.get(case["id"], case["id"])) for case in cases]
    for place in np.flatnonzero(is_unlisted).tolist():
        if (infector := best[place]["infector"]) != cases[place]["id"]:
            names[place] += f", from {short(labels.get(infector, infector))}"
    _name(ax, names, x, y, parents, row, dot)
    is_dated = any(isinstance(value, datetime) for value in list(cases[0].values())[1:])
    _frame(ax, np.concatenate([x, inferred[is_delayed]]), len(cases), is_dated)
    title(
        ax,
        f"{counted(len(cases), 'case')} by time, each under its likeliest infector",
        "An inferred infector is a lead, not proof about a person",
    )
    legend(ax, keys, _UNDER_THE_AXIS)
    return ax


def _numbers(cases: Sequence[Mapping[str, Any]], field: str) -> Floats:
    """On Matplotlib's scale, with NaN for None."""
    times = (case[field] for case in cases)
    numbers = [dates.date2num(t) if isinstance(t, datetime) else t for t in times]  # type: ignore[no-untyped-call]
    return np.array(numbers, np.float64)


def _rows(parents: Any, x: Floats) -> Floats:
    """Each case's row, in depth-first order.

    The cases' likeliest infectors may form a cycle, which then begins at its earliest case.
    """
    by_time = np.argsort(x, kind="stable").tolist()
    children: list[list[int]] = [[] for _ in by_time]
    for case in by_time:
        if parents[case] != _NONE:
            children[parents[case]].append(case)
    rows, count = np.full(len(x), np.nan), 0
    for root in sorted(by_time, key=lambda case: parents[case] != _NONE):
        waiting = [root]
        while waiting:
            if np.isnan(rows[case := waiting.pop()]):
                rows[case], count = count, count + 1
                waiting += reversed(children[case])
    return rows


def _name(
    ax: Axes, names: Sequence[str], x: Floats, y: Floats, parents: Any, row: float, dot: float
) -> None:
    """Where rows are too low for every name, the roots and the busiest infectors get theirs."""
    size = float(np.clip(row - 0.5, _LEAST_LETTERS, SMALL))
    offspring = np.bincount(parents[parents != _NONE], minlength=len(names))
    is_taken, reach = np.zeros(len(names), bool), int(np.ceil(size / row)) - 1
    style = plain("".join(names))
    style |= {"textcoords": "offset points", "va": "center", "color": INK}
    for case in np.lexsort((-offspring, parents != _NONE)).tolist():
        is_root, place = parents[case] == _NONE, int(y[case])
        if not is_taken[place] and (not reach or is_root or offspring[case]):
            is_taken[max(0, place - reach) : place + reach + 1] = True
            ax.annotate(
                names[case],
                (x[case], y[case]),
                (dot * (1.2 if is_root else 0.5) + 2, -0.5),
                size=size,
                weight="bold" if is_root or offspring[case] else "normal",
                in_layout=False,
                **style,
            )


def _frame(ax: Axes, times: Floats, rows: int, is_dated: bool) -> None:
    span = float(np.ptp(times)) or 1
    ax.set(xlim=(times.min() - 0.03 * span, times.max() + 0.12 * span), yticks=[], axisbelow=True)
    ax.set_ylim(rows + 0.01 * rows, -1 - 0.01 * rows)
    ax.set_xlabel("Time")
    if is_dated:
        locator = dates.AutoDateLocator(minticks=4, maxticks=12)  # type: ignore[no-untyped-call]
        formatter = dates.ConciseDateFormatter(locator, show_offset=False)  # type: ignore[no-untyped-call]
        ax.xaxis.set(major_locator=locator, major_formatter=formatter)
        first, last = dates.num2date([times.min(), times.max()])  # type: ignore[no-untyped-call]
        ax.set_xlabel(f"Date, from {first.date()} to {last.date()}")
    ax.tick_params(labelsize=SMALL, top=True, labeltop=True)
    ax.grid(axis="x", color=FAINT, linewidth=0.5)
    ax.spines[["left", "right"]].set_visible(False)
