"""What the figures share: a style, a grid of panels, titles with users' text, and saving."""

import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import polars as pl
from matplotlib import style
from matplotlib.figure import Figure

from hideseek.plots import fonts_for
from hideseek.strategies import STRATEGIES
from service.experiments.folder import replacing
from service.experiments.networks import Network
from service.experiments.settings import DANDELION, FLOOD, ON_NETWORK, RANDOM

COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#555555")  # Okabe and Ito.
_DPI = 110
_SPREADINGS = {name: entry.title for name, entry in STRATEGIES.items()} | {
    "adaptive": "Adaptive, tree",
    f"adaptive{ON_NETWORK}": "Adaptive, network",
    FLOOD: "Flood",
    DANDELION: "Dandelion",
    RANDOM: "Random (SI)",
}
_STYLE: dict[str, Any] = {
    "font.size": 10,
    "axes.titlesize": 11,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "text.parse_math": False,  # A name with dollar signs is not a formula.
    "svg.fonttype": "none",
    "svg.hashsalt": "hideseek",
}


@contextmanager
def styled(names: Sequence[str]) -> Iterator[None]:
    """Our style, whatever the user's own is, with fonts that can write `names`."""
    rules = {**_STYLE, "font.family": [*fonts_for("".join(names)), "sans-serif"]}
    with style.context(rules, after_reset=True), warnings.catch_warnings():
        # A letter that no installed font has is a box in the PNG, and still itself in the SVG.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def panels(
    title: str, note: str, heights: Sequence[float], widths: Sequence[float], **options: Any
) -> tuple[Figure, Any]:
    """A titled figure and its two-dimensional array of axes. Sizes are in inches."""
    width = max(8.0, sum(widths) + 0.6)
    note = textwrap.fill(note, int(width * 13))
    top = 0.5 + 0.17 * (note.count("\n") + 1)
    height = sum(heights) + top + 0.6
    figure = Figure((width, height))
    figure.set_layout_engine("constrained", rect=(0, 0, 1, 1 - top / height))
    figure.text(0.1 / width, 1 - 0.1 / height, title, va="top", size=14, weight="bold")
    figure.text(0.1 / width, 1 - 0.4 / height, note, va="top", size=9.5, color="#444444")
    options |= {"height_ratios": heights, "width_ratios": widths}
    return figure, figure.subplots(len(heights), len(widths), squeeze=False, **options)


def heading(network: Network, detail: str = "") -> str:
    name = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in network.name)
    return f"{textwrap.fill(name, 30)}\ntime {network.venue.time}{detail}"


def spreading_title(name: str) -> str:
    strategy, _, size = name.partition("-")
    return _SPREADINGS.get(name) or f"{_SPREADINGS[strategy]} of {size}"


def rows_of(summary: pl.DataFrame, network: Network) -> pl.DataFrame:
    return summary.filter(network=network.name)


def save(figure: Figure, stem: Path) -> list[Path]:
    """Write a PNG and an SVG, without a date, so that the same numbers give the same files."""
    paths = []
    for format, metadata in (("png", {"Software": None}), ("svg", {"Date": None, "Creator": None})):
        paths.append(stem.with_suffix(f".{format}"))
        with replacing(paths[-1]) as partial:
            figure.savefig(partial, format=format, dpi=_DPI, metadata=metadata)
        figure.set_layout_engine("none")  # Laying out takes as long as drawing.
    return paths
