"""An edge table as Node and LINK.

A LINK points the way of its edge, and from the lower rank if that goes both ways or has no
direction. So direction alone takes no property, which would double the cost of a load.
"""

from datetime import UTC, datetime
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hideseek.runtime import Progress
from loaders import EdgeTable
from service.store import batches
from service.store.batches import in_batches
from service.store.connections import Row
from service.store.database import Database
from service.store.leases import Lease, new_token
from service.store.link_annotations import (
    CONTACTS_PER_EDGE,
    annotation_arrays,
    describe_annotations,
    link_parameters,
    require_storable,
)
from service.store.networks import publish_network
from service.store.records import checksum, edited

_Elements = NDArray[np.bytes_]  # Neo4j's element id of each node, by rank.


def write_network(
    database: Database, name: str, table: EdgeTable, *, replace: bool, progress: Progress
) -> Row:
    """Write a new version in batches, then point `name` at it in one transaction."""
    require_storable(table)
    lease = Lease(database, "network", new_token(), table.node_count)
    with lease.staging(progress):
        _write_contents(lease, name, table, progress)
        record = {"name": name, "version": lease.token, "created_at": datetime.now(UTC)}
        record |= describe_contents(table)
        retired = publish_network(lease, record, replace=replace)
    if retired is not None:
        retired.remove(progress)
    return record


def describe_contents(table: EdgeTable) -> Row:
    """What a network's record says of its nodes and edges."""
    directions = table.directions
    return {
        "nodes": table.node_count,
        "edges": table.edge_count,
        "format": table.format,
        "warnings": list(table.warnings),
        "directed": bool(table.directed),
        "weighted": table.weights is not None,
        "oriented": directions is not None,
        "mutual_edges": 0 if directions is None else int(np.count_nonzero(directions == 0)),
        "checksum": table_checksum(table),
        **describe_annotations(table),
    }


def table_checksum(table: EdgeTable) -> int:
    """Of all that an answer depends on: everything but the display names."""
    numbers = [table.sources, table.targets, table.directions, table.weights, table.reverse_weights]
    numbers += annotation_arrays(table)
    columns = (column.astype("<f8").tobytes() for column in numbers if column is not None)
    return checksum(chain(["\0".join(table.ids).encode()], columns))


def _write_contents(lease: Lease, name: str, table: EdgeTable, progress: Progress) -> None:
    def write_nodes(part: slice) -> _Elements:
        row = lease.run(
            "create_nodes",
            network=name,
            version=lease.token,
            first=part.start,
            ids=table.ids[part],
            names=table.labels[part] if table.labels else [],
        )
        return np.array(row["elements"], np.bytes_)

    def write_links(share: slice) -> int:
        part = (
            share
            if loads is None
            else slice(*loads.searchsorted([share.start, share.stop]).tolist())
        )
        if part.start == part.stop:
            return int(part.stop)
        ends, properties = _links(table, part)
        ranks, places = np.unique(ends.ravel(), return_inverse=True)
        sources, targets = places.reshape(2, -1).tolist()
        row = lease.run(
            "create_links",
            version=lease.token,
            elements=list(map(bytes.decode, elements[ranks].tolist())),
            ranks=ranks.tolist(),
            sources=sources,
            targets=targets,
            **properties,
            **link_parameters(table, part),
        )
        if row["created"] != len(targets):
            raise edited(name)
        return int(part.stop)

    parts = [np.empty(0, np.bytes_)]
    for done, written in in_batches(table.node_count, batches.NODE_BATCH, write_nodes):
        parts.append(written)
        progress("Writing nodes", done, table.node_count)
    elements = np.concatenate(parts)
    # Every batch rewrites the nodes that it touches, so a large network takes larger batches.
    size = min(max(batches.BATCH, table.edge_count // 5), 3 * batches.BATCH)
    total, loads = table.edge_count, None
    if table.contacts is not None:  # Batches are then cut by the load that comes before each pair.
        before = np.arange(total + 1) + table.contacts.offsets // CONTACTS_PER_EDGE
        total, loads = int(before[-1]), before[:-1]
    for _, done in in_batches(total, size, write_links):
        progress("Writing edges", done, table.edge_count)


def _links(table: EdgeTable, part: slice) -> tuple[NDArray[Any], dict[str, list[Any]]]:
    """The starts and ends of some LINKs, and their properties. None or [] stores nothing."""
    ends = np.stack([table.sources[part], table.targets[part]])
    weights = None if table.weights is None else table.weights[part]
    properties: dict[str, list[Any]] = {"mutual": [], "weights": [], "reverse_weights": []}
    if table.directions is not None:
        back, mutual = table.directions[part] < 0, table.directions[part] == 0
        ends = np.where(back, ends[::-1], ends)
        if mutual.any():
            properties["mutual"] = _only(mutual, mutual)
        if weights is not None and table.reverse_weights is not None:
            weights = np.where(back, table.reverse_weights[part], weights)
            if mutual.any():
                properties["reverse_weights"] = _only(mutual, table.reverse_weights[part])
    if weights is not None:
        properties["weights"] = weights.tolist()
    return ends, properties


def _only(kept: NDArray[np.bool_], values: NDArray[Any]) -> list[Any]:
    return [v if keep else None for keep, v in zip(kept.tolist(), values.tolist(), strict=True)]
