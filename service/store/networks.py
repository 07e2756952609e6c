"""Networks' records. A name points to a version, and a version's nodes and edges never change."""

import json

from hideseek.errors import NameTakenError
from hideseek.runtime import Progress
from service.store.connections import Row, Transaction
from service.store.database import Database
from service.store.leases import Lease
from service.store.link_annotations import RECORD_FIELDS
from service.store.records import checksum, no_network, read_records

_FIELDS = frozenset(("name", "version", "nodes", "edges", "format", "warnings", "created_at"))
_FORMAT_1 = {"directed": False, "weighted": False, "oriented": False, "mutual_edges": 0}
_SEALED = sorted({*_FIELDS, *_FORMAT_1, "checksum"})


def find_network(database: Database, name: str) -> Row:
    items, _ = read_records(database, "find_network", _FIELDS, _is_sealed, name=name)
    if not items:
        raise no_network(name)
    return _FORMAT_1 | items[0]


def list_networks(database: Database, offset: int, limit: int) -> tuple[list[Row], int]:
    items, total = read_records(
        database, "list_networks", _FIELDS, _is_sealed, offset=offset, limit=limit
    )
    return [_FORMAT_1 | item for item in items], total or 0


def require_free_name(database: Database, name: str) -> None:
    if database.ask("find_network", name=name)["items"]:
        raise _taken(name)


def publish_network(lease: Lease, record: Row, *, replace: bool) -> Lease | None:
    """Point a name at the version written under `lease`. Gives the lease of the one replaced."""
    name = record["name"]

    def publish(transaction: Transaction) -> Lease | None:
        old = transaction.row("claim_network_name", name=name)
        if old["version"] is not None and not replace:
            raise _taken(name)
        write_record(transaction, record)
        return None if old["version"] is None else _retire(lease.database, transaction, name, old)

    return lease.end(publish)


def write_record(transaction: Transaction, record: Row) -> None:
    """A record is rewritten in place. Its seal lets a reader tell a mix of the old and the new."""
    properties = record | {"seal": _seal(record)}
    transaction.run("publish_network", name=record["name"], properties=properties)


def delete_network(database: Database, name: str, progress: Progress) -> None:
    """Remove the name, plans and searches in one transaction, then the rest in batches."""

    def unpublish(transaction: Transaction) -> Lease:
        old = transaction.run("lock_network", name=name)
        if old is None:
            raise no_network(name)
        transaction.run("unpublish_network", name=name)
        return _retire(database, transaction, name, old)

    database.write(unpublish).remove(progress)


def _seal(record: Row) -> int:
    values = [record.get(field) for field in _SEALED]
    # Format 2 had none of these, and its seals still hold.
    values += [record[field] for field in RECORD_FIELDS if record.get(field) is not None]
    return checksum([json.dumps(values, default=lambda date: date.timestamp()).encode()])


def _is_sealed(record: Row) -> bool:
    return record.keys().isdisjoint(("seal", "checksum")) or record.get("seal") == _seal(record)


def _retire(database: Database, transaction: Transaction, name: str, old: Row) -> Lease:
    """Drop the results of a version that has lost its name, and lease the rest for removal."""
    transaction.run("unpublish_network_plans", name=name)
    transaction.run("unpublish_network_searches", name=name)
    lease = Lease(database, "network", old["version"], old["nodes"])
    lease.begin(transaction)
    return lease


def _taken(name: str) -> NameTakenError:
    return NameTakenError(
        f"A network named {name!r} is stored already. Choose another name, or ask to replace it "
        "(`replace`, --replace), which also deletes its plans and searches."
    )
