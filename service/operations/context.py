"""What the use cases work with: the settings, the database and the networks in memory."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from hideseek.errors import HideseekError, InvalidInputError, OverloadedError, TooLargeError
from hideseek.runtime import Progress, silent, stage, time_limit
from service.operations.browser_links import Browser, usual_page
from service.operations.snapshot_cache import SnapshotCache
from service.settings import Settings
from service.store import Database, ReplacedError, Row, find_network, sweep

if TYPE_CHECKING:
    from service.operations.snapshots import Snapshot

_ATTEMPTS = 8
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Service:
    """Thread-safe. Neo4j is the only state: any number of these may share a database."""

    settings: Settings
    database: Database
    browser: Browser
    cache: SnapshotCache
    progress: Progress = silent
    password_file: Path | None = None
    """Where the local server's password is, if that server is in use."""

    def on_network(
        self, name: str, work: Callable[["Snapshot"], _Result], *, checks_version: bool = False
    ) -> _Result:
        """Run `work` on a network's current version, and again if that is replaced meanwhile.

        Work that `checks_version` cannot succeed on an old one, as when it reads a tree. It is
        first tried on the version in memory, which saves asking Neo4j for the current one.
        """
        if checks_version and (kept := self.cache.named(name)) is not None:
            try:
                with suppress(ReplacedError), time_limit(self.settings.compute_seconds):
                    return work(kept)
            except (InvalidInputError, TooLargeError):
                if find_network(self.database, name)["version"] == kept.record["version"]:
                    raise
        for _ in range(_ATTEMPTS):
            try:
                with stage("network"):
                    record = find_network(self.database, name)
                    snapshot = self.cache.get(record["version"], partial(self._read, record))
                with time_limit(self.settings.compute_seconds):
                    return work(snapshot)
            except ReplacedError:
                continue
        raise OverloadedError(f"The network {name!r} is being replaced over and over. Try again.")

    def sweep(self) -> None:
        """Remove what killed processes left behind, unless the database is out of reach."""
        with suppress(HideseekError):
            sweep(self.database, self.progress)

    def check_health(self) -> None:
        self.database.check()

    def _read(self, record: Row) -> "Snapshot":
        from service.operations.snapshots import Snapshot  # These need NumPy; listing does not.
        from service.store import read_network

        return Snapshot(record, read_network(self.database, record, self.progress))


@contextmanager
def open_service(settings: Settings, progress: Progress = silent) -> Iterator[Service]:
    """The service on the server that NEO4J_URI names, or else on the local one."""
    with ExitStack() as stack:
        name: str | None
        if settings.neo4j_uri is None:
            server = settings.local_server(progress)
            address = stack.enter_context(server.use())
            uri, username, name = address.uri, address.username, "neo4j"
            password, password_file, page = (
                address.password,
                server.password_file,
                address.browser_url,
            )
        else:
            uri, username, name = (
                settings.neo4j_uri,
                settings.neo4j_username,
                settings.neo4j_database,
            )
            secret = settings.neo4j_password
            password, password_file, page = secret.get_secret_value() if secret else "", None, None
        database = Database(
            uri,
            (username, password) if password else None,
            name,
            query_seconds=settings.query_seconds,
            lease_seconds=settings.lease_seconds,
        )
        stack.enter_context(closing(database))
        bolt_url = settings.browser_bolt_url or uri
        page = settings.browser_url or page or usual_page(bolt_url)
        yield Service(
            settings,
            database,
            Browser(page, bolt_url, username, name),
            SnapshotCache(int(settings.cache_bytes)),
            progress,
            password_file,
        )
