"""From the rows of a file to pairs of nodes, by what the file and the user say of direction."""

from dataclasses import dataclass, field, replace
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from hideseek.network import ContactTimes, EdgeKinds, Pairs, fold_edges
from hideseek.runtime import check_deadline
from loaders.edges.edge_table import Ranks
from loaders.edges.messages import counted
from loaders.edges.scratch import claim, give_back

_CODES = {True: 1, False: -1, None: 0}
_FEW_ROWS = 2**20
_BLOCK = 2**17


@dataclass
class Directions:
    """Gathers what some of the edges say of their own direction, by their rows."""

    _batches: list[tuple[int, pl.Series]] = field(default_factory=list)

    def add(self, first_row: int, directed: pl.Series) -> None:
        if directed.count():
            self._batches.append((first_row, directed))

    def said(self, rows: int, usual: bool | None, asked: bool | None) -> NDArray[np.int8]:
        """For each row: 1 if it is said to be directed, -1 if undirected, and 0 if neither."""
        code = _CODES[usual if asked is None else asked]
        said = np.full(rows, code, np.int8)
        for start, stated in self._batches if asked is None else ():
            values = (2 * stated.cast(pl.Int8) - 1).fill_null(code)
            said[start : start + len(stated)] = values.to_numpy()
        return said


def fold_rows(
    ends: tuple[Ranks, Ranks],
    weights: NDArray[np.floating] | None,
    said: NDArray[np.int8],
    is_mirrored: bool,
    warnings: list[str],
    *,
    kinds: EdgeKinds | None = None,
    times: ContactTimes | None = None,
) -> tuple[Pairs, bool]:
    """The pairs, and whether the input says that they are directed.

    `kinds` and `times` have an entry for each row.
    """
    two_way = int(np.count_nonzero(said < 0))
    is_mixed = 0 < two_way < len(said)
    claim((len(said) + two_way * is_mixed) * (24 if weights is None else 56))
    ordered = said >= 0 if is_mixed else np.broadcast_to(True, len(said))
    pairs = _fold(*ends, weights, ordered)
    if pairs.directions is None and two_way == len(said):
        ordered = ~ordered
    pairs = pairs.annotated(*ends, ordered, kinds=kinds, times=times)
    if pairs.directions is None:
        if times is None and len(pairs.sources) and not is_mirrored and not is_mixed:
            warnings.append("Every edge is given both ways, and was kept as one edge.")
    elif is_mixed:
        warnings.append(
            f"Some edges have a direction, so {counted(two_way, 'undirected edge')} "
            "became an arc each way."
        )
    elif two_way:
        pairs = pairs.undirected()
    arcs = len(pairs.sources) + pairs.mutual_count
    ways = [way for way in (pairs.weights, pairs.reverse_weights) if way is not None]
    if ways and (idle := arcs - sum(int(np.count_nonzero(way)) for way in ways)):
        warnings.append(
            f"Kept {counted(idle, 'edge')} with a weight of 0, "
            "along which nothing spreads where weights are used."
        )
    if ways and sum(np.count_nonzero(way == 1) for way in ways) == arcs:
        pairs = replace(pairs, weights=None, reverse_weights=None)
    fate = "Dropped" if pairs.weights is None else "Added up the weights of"
    is_annotated = kinds is not None or times is not None  # Then a pair usually has many rows.
    for count, warning in (
        (pairs.loops, f"Dropped {counted(pairs.loops, 'self-loop')}; the nodes stay."),
        (pairs.repeats and not is_annotated, f"{fate} {counted(pairs.repeats, 'repeated edge')}."),
        (not len(pairs.sources), "The network has no edges."),
    ):
        if count:
            warnings.append(warning)
    is_said = bool((said > 0).any())
    # A list of contacts names the two who met in either order.
    looks_directed = pairs.mutual_count > 0 and times is None
    if looks_directed and not is_said:
        warnings.append(
            f"{counted(pairs.mutual_count, 'pair')} of nodes given both ways made the network "
            "count as directed. If those are repeats, load it as undirected."
        )
    return pairs, pairs.directions is not None and (is_said or looks_directed)


def _fold(
    u: Ranks, v: Ranks, weights: NDArray[np.floating] | None, ordered: NDArray[np.bool_]
) -> Pairs:
    """Sorting takes many times the rows' memory, so many rows go a range of nodes at a time."""
    if len(u) <= _FEW_ROWS:
        return fold_edges(u, v, weights, ordered)
    give_back()
    count = 4 if weights is None else 32  # each part costs a pass over the rows
    step = len(u) // (64 * count) or 1
    sample = np.sort(np.minimum(u[::step], v[::step]))
    bounds = np.unique(sample[:: -(-len(sample) // count)])[1:].tolist()
    parts = []
    for start, end in pairwise([0, *bounds, np.iinfo(u.dtype).max]):
        rows = _rows_between(u, v, start, end) if bounds else slice(None)
        part_weights = None if weights is None else weights[rows]
        parts.append(vars(fold_edges(u[rows], v[rows], part_weights, ordered[rows])))
    if any(part["directions"] is not None for part in parts):
        for part in parts:
            if part["directions"] is None:  # each of its pairs goes both ways
                part["directions"] = np.zeros(len(part["sources"]), np.int8)
                part["reverse_weights"] = part["weights"]
    whole: dict[str, Any] = {name: sum(p.pop(name) for p in parts) for name in ("loops", "repeats")}
    starts = [0, *accumulate(len(part["sources"]) for part in parts)]
    for name in [name for name, array in parts[0].items() if array is not None]:
        whole[name] = np.empty(starts[-1], parts[0][name].dtype)
        for part, (start, end) in zip(parts, pairwise(starts), strict=True):
            give_back()
            whole[name][start:end] = part.pop(name)
    return Pairs(**whole)


def _rows_between(u: Ranks, v: Ranks, start: int, end: int) -> NDArray[np.intp]:
    """The rows whose lower end is from `start` on, and below `end`."""
    check_deadline()
    found = []
    for first in range(0, len(u), _BLOCK):
        lower = np.minimum(u[first : first + _BLOCK], v[first : first + _BLOCK])
        found.append(first + np.flatnonzero((lower >= start) & (lower < end)))
    return np.concatenate(found)
