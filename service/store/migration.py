"""From older format versions to this one. No request waits for this: it is part of a sweep.

What version 2 stored is valid in version 3 as it is, so only what version 1 stored needs work.
"""

from contextlib import suppress
from functools import partial

from hideseek.errors import InvalidInputError, NotFoundError
from hideseek.runtime import Progress, silent, temporary_claims
from service.store.connections import Transaction
from service.store.database import FORMAT_VERSION, Database
from service.store.network_reading import read_network
from service.store.network_writing import describe_contents
from service.store.networks import find_network, write_record
from service.store.plan_drawings import draw_plan, marked_ids
from service.store.plans import edge_checksum, read_plan
from service.store.records import ReplacedError, lock_version


def migrate(database: Database, progress: Progress = silent) -> None:
    """Give each network of format 1 its checksum, and each plan its checksum and drawing.

    Each takes one transaction and is read alike before and after, so this can be cut off
    anywhere, and can run in several processes at once.
    """
    old = database.write(lambda transaction: transaction.row("list_format_1"))
    steps = [partial(_migrate_network, database, name) for name in old["networks"]]
    steps += [partial(_migrate_plan, database, plan_id) for plan_id in old["plans"]]
    for done, step in enumerate(steps):
        progress(f"Migrating to format version {FORMAT_VERSION}", done, len(steps))
        # What is gone needs nothing, and what was edited stays as it is.
        with suppress(NotFoundError, ReplacedError, InvalidInputError), temporary_claims():
            step()
    database.write(lambda transaction: transaction.run("end_migration"))


def _migrate_network(database: Database, name: str) -> None:
    old = find_network(database, name)
    record = old | describe_contents(read_network(database, old, silent))

    def seal(transaction: Transaction) -> None:
        lock_version(transaction, old)
        write_record(transaction, record)

    database.write(seal)


def _migrate_plan(database: Database, plan_id: str) -> None:
    summary, edges = read_plan(database, plan_id)

    def draw(transaction: Transaction) -> None:
        if transaction.run("migrate_plan", id=plan_id, checksum=edge_checksum(edges)):
            where = {"network": summary["network"], "version": summary["network_version"]}
            found = transaction.row("find_ranks", groups=marked_ids(summary), **where)
            draw_plan(transaction, summary, edges, found["ranks"])

    database.write(draw)
