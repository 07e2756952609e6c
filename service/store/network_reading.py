"""Node and LINK back to an edge table, unless they were edited."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from neo4j.exceptions import CypherTypeError
from numpy.typing import NDArray

from hideseek.runtime import Progress, claim_memory
from loaders import EdgeTable
from service.store import batches
from service.store.batches import in_batches
from service.store.connections import Row
from service.store.database import Database
from service.store.link_annotations import CONTACTS_PER_EDGE, AnnotationReader
from service.store.network_writing import table_checksum
from service.store.records import edited, require_version

_BYTES_PER_NODE, _BYTES_PER_EDGE, _BYTES_PER_WEIGHT, _BYTES_PER_CONTACT = 150, 50, 50, 80
_PROPERTIES = {"mutual": np.bool_, "weights": np.float64, "reverse_weights": np.float64}


def read_network(database: Database, network: Row, progress: Progress) -> EdgeTable:
    """Read the whole of the version that `network` describes, or refuse it as edited."""
    per_edge = _BYTES_PER_EDGE + _BYTES_PER_WEIGHT * network["weighted"]
    size = _BYTES_PER_NODE * network["nodes"] + per_edge * network["edges"]
    size += _BYTES_PER_CONTACT * (network.get("contacts") or 0)
    claim_memory(size, "reading this network")
    # Once more before refusing: a plan's commit rewires the chain that holds a node's edges.
    table = _read(database, network, progress) or _read(database, network, progress)
    if table is None:
        raise edited(network["name"])
    return table


def _read(database: Database, network: Row, progress: Progress) -> EdgeTable | None:
    annotations = AnnotationReader(network)
    plain = not (network["weighted"] or network["mutual_edges"] or annotations)

    def read_part(part: slice) -> Row:
        row = database.ask(
            "read_network_part",
            name=network["name"],
            version=network["version"],
            first=part.start,
            stop=part.stop,
            plain=plain,
            annotated=bool(annotations),
            dated=annotations.dated,
        )
        require_version(row, network)
        return row

    ids: list[str] = []
    names: list[str] = []
    degrees: list[int] = []
    types = {"targets": np.int32} | ({} if plain else _PROPERTIES)
    parts = {name: [np.empty(0, kind)] for name, kind in types.items()}
    try:
        for done, row in in_batches(network["nodes"], _batch_size(network), read_part):
            if row["ranks"] != list(range(len(ids), done)):
                return None
            ids += row["ids"]
            names += row["names"]
            degrees += map(len, row["links"])
            links = list(chain.from_iterable(row["links"]))
            for place, (name, kind) in enumerate(types.items()):
                parts[name].append(np.array(links if plain else [x[place] for x in links], kind))
            if annotations:
                annotations.add([link[-1] for link in links])
            progress("Reading the network", done, network["nodes"])
        labels = [None if name == i else str(name) for i, name in zip(ids, names, strict=True)]
        starts = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
        columns = {name: np.concatenate(arrays) for name, arrays in parts.items()}
        table = _table(network, ids, starts, columns, annotations)
        if not _is_intact(table, network):
            return None
    except (TypeError, ValueError, OverflowError, CypherTypeError):
        return None  # A property is gone, or of another type.
    return replace(table, labels=labels if any(labels) else None)


def _batch_size(network: Row) -> int:
    """The nodes to read at once: fewer where they have many contacts."""
    room = batches.BATCH * CONTACTS_PER_EDGE
    fitting = network["nodes"] * room // (network.get("contacts") or 1)
    return int(min(max(fitting, 1), batches.NODE_BATCH))


def _table(
    network: Row,
    ids: list[str],
    starts: NDArray[np.int32],
    links: dict[str, NDArray[Any]],
    annotations: AnnotationReader,
) -> EdgeTable:
    sources, targets = np.minimum(starts, links["targets"]), np.maximum(starts, links["targets"])
    order = np.argsort(sources.astype(np.int64) << 32 | targets, kind="stable")
    back = (starts != sources)[order]
    weights = links["weights"][order] if network["weighted"] else None
    directions = reverse_weights = None
    if network["oriented"]:
        directions = np.where(back, np.int8(-1), np.int8(1))
        if "mutual" in links:
            directions[links["mutual"][order]] = 0
        if weights is not None:
            other = links["reverse_weights"][order]
            weights, reverse_weights = np.where(back, (other, weights), (weights, other))
    return EdgeTable(
        ids=ids,
        sources=sources[order],
        targets=targets[order],
        warnings=tuple(network["warnings"]),
        format=network["format"],
        directions=directions,
        directed=network["directed"],
        weights=weights,
        reverse_weights=reverse_weights,
        kinds=annotations.kinds(order),
        contacts=annotations.contacts(order, back if network["oriented"] else None),
    )


def _is_intact(table: EdgeTable, network: Row) -> bool:
    found = table_checksum(table)
    if "checksum" in network:
        return bool(found == network["checksum"])
    sources, targets = table.sources, table.targets  # Format 1 can only be checked for its shape.
    return bool(
        table.edge_count == network["edges"]
        and len(set(table.ids)) == table.node_count
        and np.all((sources >= 0) & (sources < targets) & (targets < table.node_count))
        and np.all((np.diff(sources) != 0) | (np.diff(targets) != 0))
    )
