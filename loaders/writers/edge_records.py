"""A network's edges as the rows of an export.

There is a row for each arc, or for each edge where there is no direction. An arc with contacts or
kinds has a row for each of its contacts in each of its kinds. Loading adds up the weights of
repeated rows, so the first has the arc's whole weight and the others have 0.
"""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hideseek.network import Floats, to_unix_milliseconds
from loaders.edges import CONTACT_END, CONTACT_START, EDGE_KIND, EdgeTable

_BATCH = 2**16


def edge_columns(table: EdgeTable) -> dict[str, type]:
    """What follows the two ids in each of the `edge_records`."""
    columns: dict[str, type] = {} if table.weights is None else {"weight": float}
    if table.kinds is not None:
        columns[EDGE_KIND] = str
    if table.contacts is not None:
        kind = str if table.contacts.times.dated else float
        columns |= {CONTACT_START: kind, CONTACT_END: kind}
    return columns


def edge_records(table: EdgeTable) -> Iterator[Sequence[Any]]:
    last_arc = -1
    for arcs, contacts in _batches(table):
        rows = np.arange(len(arcs))
        columns: list[list[Any]] = []
        if table.kinds is not None:
            bits = np.arange(len(table.kinds.names))
            rows, kinds = np.nonzero(table.kinds.masks[arcs >> 1, None] >> bits & 1)
            columns.append(list(map(table.kinds.names.__getitem__, kinds.tolist())))
        if table.contacts is not None:
            times = table.contacts.times[contacts][rows]
            columns += (_written(ends, times.dated) for ends in (times.starts, times.ends))
        arcs = arcs[rows]
        pairs, is_back = arcs >> 1, (arcs & 1).astype(bool)
        if (weights := table.weights) is not None:
            back = weights if table.reverse_weights is None else table.reverse_weights
            is_first = np.diff(arcs, prepend=last_arc) != 0
            columns.insert(0, (np.where(is_back, back[pairs], weights[pairs]) * is_first).tolist())
        last_arc = arcs[-1]
        low, high = table.sources[pairs], table.targets[pairs]
        ends = np.where(is_back, high, low), np.where(is_back, low, high)
        ids = (map(table.ids.__getitem__, ranks.tolist()) for ranks in ends)
        yield from zip(*ids, *columns, strict=True)


def _batches(table: EdgeTable) -> Iterator[tuple[NDArray[Any], slice]]:
    """Arcs, as twice their pair and 1 more if they lead back, with the contacts that they are."""
    contacts = table.contacts
    total = table.edge_count if contacts is None else len(contacts)
    for start in range(0, total, _BATCH):
        part = slice(start, min(start + _BATCH, total))
        places = np.arange(part.start, part.stop)
        if contacts is not None:
            arcs = 2 * (contacts.offsets.searchsorted(places, "right") - 1)
            yield arcs if contacts.backward is None else arcs + contacts.backward[part], part
        elif table.directions is None:
            yield 2 * places, part
        else:
            ways = table.directions[part]
            yield 2 * start + np.flatnonzero(np.column_stack([ways >= 0, ways <= 0])), part


def _written(times: Floats, dated: bool) -> list[Any]:
    values: NDArray[Any] = times
    if dated:
        moments = to_unix_milliseconds(times).astype("datetime64[ms]")
        values = np.datetime_as_string(moments, timezone="UTC")
    listed: list[Any] = values.tolist()
    return listed
