"""hideseek's database: transactions that check its format, and the schema that writes need."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from cypher import query
from hideseek.errors import FormatVersionError
from service.store.connections import Connections, Row, Transaction
from service.store.failures import Knobs

FORMAT_VERSION = 3
SCHEMA = (
    "schema_store_name",
    "schema_network_name",
    "schema_plan_id",
    "schema_plan_network",
    "schema_search_id",
    "schema_search_network",
    "schema_node_id",
    "schema_node_rank",
    "schema_infects_plan",
    "schema_transmission_search",
    "await_indexes",
)

_Result = TypeVar("_Result")


class _UnpreparedError(Exception):
    """The database has no hideseek schema yet, or that of an older format."""


class _Write(Transaction):
    """Checks the format before the first query, or by it if that returns `format_version`."""

    _checked = False

    def run(self, name: str, /, **parameters: Any) -> Row | None:
        if self._checked or "AS format_version" not in query(name):
            return super().run(name, **parameters)
        self._checked = True
        row = super().run(name, **parameters)
        if not _is_current(row or self.row("format_version")):
            raise _UnpreparedError
        return row

    def run_text(self, text: str, parameters: Row) -> Row | None:
        self.require_format()
        return super().run_text(text, parameters)

    def require_format(self) -> None:
        if not self._checked:
            self.run("format_version")


class Database:
    """One database. Thread-safe; connects at first use.

    A read changes nothing, and takes every format up to this release's as it finds it.
    """

    def __init__(
        self,
        uri: str,
        auth: tuple[str, str] | None,
        name: str | None,
        *,
        query_seconds: float,
        lease_seconds: float,
    ) -> None:
        self.connections = Connections(uri, auth, name, query_seconds, Knobs())
        self.lease_seconds = lease_seconds
        self.writing: set[str] = set()
        """The tokens of this process's writes, which its own sweeps spare however slow they are."""

    def close(self) -> None:
        self.connections.close()

    def check(self) -> None:
        """Raise unless the database answers, and in a format that this release reads."""
        self.ask("format_version")

    def ask(self, name: str, /, **parameters: Any) -> Row:
        """Read in one round trip, by a query file whose one row includes `format_version`."""
        row = self.connections.run("ask", lambda tx: tx.row(name, **parameters))
        _is_current(row)
        return row

    def read(self, work: Callable[[Transaction], _Result]) -> _Result:
        """Run `work` in a transaction that a cluster may route to any member."""

        def checked(transaction: Transaction) -> _Result:
            _is_current(transaction.row("format_version"))
            return work(transaction)

        return self.connections.run("read", checked)

    def write(self, work: Callable[[Transaction], _Result]) -> _Result:
        """Run `work` all or nothing. It is run again after a conflict, so it must be repeatable."""

        def checked(transaction: Transaction) -> _Result:
            writing = _Write(transaction.stream)
            result = work(writing)
            writing.require_format()
            return result

        try:
            return self.connections.run("write", checked)
        except _UnpreparedError:
            for name in (*SCHEMA, "mark_format_version"):
                self.connections.run("write", partial(_prepare, name))
            return self.connections.run("write", checked)


def _prepare(name: str, transaction: Transaction) -> None:
    transaction.run(name, format_version=FORMAT_VERSION)


def _is_current(row: Row) -> bool:
    """Whether the database has this release's format. A newer one is refused."""
    version: int = row["format_version"] or 0
    if version > FORMAT_VERSION:
        raise FormatVersionError(
            f"This database holds hideseek data of format version {version}, and this release "
            f"reads up to {FORMAT_VERSION}. Nothing was changed. Upgrade hideseek."
        )
    return version == FORMAT_VERSION
