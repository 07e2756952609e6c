"""Having Neo4j compile queries before their first use, which takes a young server seconds."""

import logging
from contextlib import suppress

from neo4j.exceptions import Neo4jError

from hideseek.errors import HideseekError
from service.store.connections import Transaction
from service.store.database import Database

# What the first stored plan runs. Neo4j compiles a query apart for a transaction that has
# changed something, so these are in two groups.
_BEFORE_A_CHANGE = ("find_network", "read_network_part", "bfs_tree", "lock_network")
_AFTER_A_CHANGE = ("create_plan_edges", "create_drawing", "publish_plan")

_log = logging.getLogger("hideseek")


class _Undo(Exception):
    """Rolls the transaction back."""


def prepare_queries(database: Database) -> None:
    """Compile the queries of a stored plan. Nothing is stored, and a failure is only logged."""

    def prepare_reads(transaction: Transaction) -> None:
        for name in _BEFORE_A_CHANGE:
            transaction.prepare(name)

    def prepare_writes(transaction: Transaction) -> None:
        transaction.run("make_a_change")
        for name in _AFTER_A_CHANGE:
            transaction.prepare(name)
        raise _Undo

    try:
        database.read(prepare_reads)
        with suppress(_Undo):
            # Not by `database.write`, which would mark an older format as this one.
            database.connections.run("write", prepare_writes)
    except (HideseekError, Neo4jError) as error:
        _log.debug("The queries were not prepared: %s", error)
