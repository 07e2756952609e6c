"""The arena's figure: reach against detection, and tables by monitors and by estimator."""

from collections.abc import Sequence

import polars as pl
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, PercentFormatter

from hideseek.estimators import ESTIMATORS
from service.experiments.canvas import COLORS, heading, panels, rows_of, spreading_title
from service.experiments.networks import Network

_COLORS = ("#000000", *COLORS[:5], "#56B4E9", "#888888", "#882255", "#999933", "#332288")
_MARKERS = "XosD^vP*h<>"


def arena(networks: Sequence[Network], summary: pl.DataFrame, about: str) -> Figure:
    spreadings = summary["spreading"].unique(maintain_order=True)
    watches = summary["monitors"].unique(maintain_order=True).to_list()
    titles = [ESTIMATORS[name].title for name in summary["estimator"].unique(maintain_order=True)]
    figure, axes = panels(
        "The arena: reach against detection",
        f"{about} The means are over the runs that have a plan. The points and the first table "
        "take the estimator that does best against each way of spreading. The points and the "
        f"second table have these monitors: {watches[-1]}.",
        heights=[2.6, 2.3, *(room + 0.22 * len(spreadings) for room in (0.9, 1.3))],
        widths=[3.7] * len(networks),
    )
    looks = [
        {"color": _COLORS[place % len(_COLORS)], "marker": _MARKERS[place % len(_MARKERS)], "ms": 6}
        for place in range(len(spreadings))
    ]
    for network, (detection, suspects, by_watch, table) in zip(networks, axes.T, strict=True):
        rows = rows_of(summary, network)
        watched = rows.filter(monitors=watches[-1])
        for spreading, look in zip(spreadings, looks, strict=True):
            if len(own := watched.filter(pl.col("infected") > 0, spreading=spreading)):
                _point(detection, own.sort("detected").row(-1, named=True), "detected", look)
                _point(suspects, own.sort("suspects").row(0, named=True), "suspects", look)
        detection.set_title(heading(network, f", margin {network.venue.estimator_margin}"))
        detection.set_ylim(-0.03, 1.03)
        detection.yaxis.set_major_formatter(PercentFormatter(1))
        most = max(rows["infected"].drop_nulls())
        suspects.set_ylim(0.8, 1.5 * most)
        suspects.set_yscale("log")
        suspects.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
        suspects.yaxis.set_minor_formatter("")
        suspects.set_xlabel("Nodes infected")
        for panel in (detection, suspects):
            panel.set_xlim(0, 1.2 * most)
            panel.grid(visible=True)
        best = rows.group_by("spreading", "monitors", maintain_order=True).max()
        _table(by_watch, best["detected"], watches, "Source named (%), by monitors")
        _table(table, watched["detected"], titles, "Source named (%), by estimator")
    labels = [spreading_title(name) for name in spreadings]
    for table in axes[2:, 0]:
        table.set_yticks(range(len(labels)), labels, size=9)
    axes[0, 0].set_ylabel("Source named")
    axes[1, 0].set_ylabel("Suspects needed")
    handles = [Line2D([], [], ls="", **look) for look in looks]  # type: ignore[arg-type]
    columns = min(len(labels), int(figure.get_figwidth() / 1.8))
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    return figure


def _point(panel: Axes, row: dict[str, float], column: str, look: dict[str, object]) -> None:
    def bar(name: str) -> list[list[float]] | None:
        if row[f"{name}_low"] is None:
            return None
        return [[abs(row[name] - row[f"{name}_low"])], [abs(row[f"{name}_high"] - row[name])]]

    drawn = panel.errorbar(row["infected"], row[column], bar(column), bar("infected"), **look)  # type: ignore[arg-type]
    for bars in drawn.lines[2]:
        bars.set(alpha=0.45, linewidth=1)


def _table(panel: Axes, shares: pl.Series, columns: Sequence[str], title: str) -> None:
    table = shares.cast(pl.Float64).to_numpy().reshape(-1, len(columns))
    panel.imshow(table, cmap="Oranges", norm=PowerNorm(0.6, 0, 1), aspect="auto")
    for place, share in enumerate(shares):
        row, column = divmod(place, len(columns))
        words = "-" if share is None else f"{100 * share:.0f}"
        color = "white" if (share or 0) > 0.5 else "black"
        panel.text(column, row, words, ha="center", va="center", size=9, color=color)
    panel.set_xticks(range(len(columns)), columns, rotation=35, ha="right", rotation_mode="anchor")
    panel.set_yticks([])
    panel.tick_params(length=0, labelsize=9)
    panel.spines[:].set_visible(False)
    panel.set_title(title, size=10)
