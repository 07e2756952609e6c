"""Connections to a Neo4j server: routing, retries, time limits and cancelling."""

import contextvars
import logging
import random
import secrets
import threading
import time
import weakref
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Literal, TypeVar

import neo4j
from neo4j import exceptions

from cypher import query
from hideseek.errors import DatabaseUnavailableError, SetupError, TimeLimitError
from hideseek.runtime import cancelled_by, check_deadline
from service.store.failures import FAILURES, Knobs, explain, is_conflict, may_pass

# A connection attempt may begin until _PATIENCE is over, so an absent server is reported
# within the sum of the two.
_PATIENCE_SECONDS = 1.0
_CONNECT_SECONDS = 3.5
_LIFETIME_SECONDS = 180  # Less than the time after which gateways forget an idle connection.
_IDLE_SECONDS = 0.1  # A connection that has just answered is spared the round trip that checks it.
_RENEWAL_SECONDS = 60
_CLOSING_SECONDS = 0.3
_CONFLICT_RETRIES = 10
_RESTARTS = 3
_POLL_SECONDS = 0.1
_STOP_SECONDS = 0.5

Row = dict[str, Any]
Mode = Literal["read", "write", "ask"]
"""`ask` is a read of one query, which needs no round trips to begin and commit."""

_Result = TypeVar("_Result")
_log = logging.getLogger("hideseek")


@dataclass
class Transaction:
    """Runs the queries of cypher/."""

    send: Callable[[str, Row], neo4j.Result]
    answered: bool = False

    def run(self, name: str, /, **parameters: Any) -> Row | None:
        """Run a query file, and return its one row, if any."""
        return self.run_text(as_sent(name), {"given": parameters})

    def prepare(self, name: str) -> None:
        """Have a query file compiled, but not run."""
        self.stream(f"EXPLAIN {as_sent(name)}", {"given": {}}).consume()

    def row(self, name: str, /, **parameters: Any) -> Row:
        """Run a query file that always returns one row."""
        row = self.run(name, **parameters)
        assert row is not None, f"{name} returned no row"
        return row

    def run_text(self, text: str, parameters: Row) -> Row | None:
        records = list(self.stream(text, parameters))
        return dict(records[0]) if records else None

    def stream(self, text: str, parameters: Row) -> neo4j.Result:
        check_deadline()
        result = self.send(text, parameters)
        self.answered = True
        return result


class _Pool:
    """A driver, which is closed once no transaction holds it any more."""

    def __init__(self, driver: neo4j.Driver) -> None:
        self.driver = driver
        self.close = weakref.finalize(self, driver.close)
        self.used = False


@dataclass
class _Job:
    mode: Mode
    tag: str = field(default_factory=partial(secrets.token_hex, 8))
    transaction: Transaction | None = None


class Connections:
    """A pool of connections to one database. Thread-safe; connects at first use."""

    def __init__(
        self,
        uri: str,
        auth: tuple[str, str] | None,
        name: str | None,
        seconds: float | None,
        knobs: Knobs,
    ) -> None:
        self._open = partial(
            neo4j.GraphDatabase.driver,
            uri,
            auth=auth,
            connection_timeout=_CONNECT_SECONDS,
            connection_acquisition_timeout=_CONNECT_SECONDS,
            liveness_check_timeout=_IDLE_SECONDS,
            max_connection_lifetime=_LIFETIME_SECONDS,
            max_connection_pool_size=-1,
            notifications_min_severity="OFF",
            telemetry_disabled=True,
        )
        try:
            if not uri.startswith(("bolt", "neo4j")):  # Most often Browser's address.
                raise ValueError
            self._pool = _Pool(self._open())
        except (exceptions.ConfigurationError, ValueError):
            raise SetupError(
                f"{knobs.uri} is not a Neo4j address. Write it like neo4j://host:7687 or "
                f"neo4j+s://host, with the credentials in {knobs.username} and {knobs.password}."
            ) from None
        self.address = (uri, auth, name)
        self._name = name
        self._seconds = seconds
        self._explain = partial(explain, uri=uri, database=name, seconds=seconds, knobs=knobs)
        self._bookmarks = neo4j.GraphDatabase.bookmark_manager()
        self._workers = ThreadPoolExecutor(1024, "neo4j")
        self._running: set[Future[Any]] = set()
        self._renewed_at = float("-inf")

    def close(self) -> None:
        """The driver cannot safely be closed while in use, so work under way gets a moment."""
        self._workers.shutdown(wait=False)
        wait(self._running.copy(), _CLOSING_SECONDS)
        try:
            self._pool.close()
        except Exception as error:  # It met work that is stuck, and was given up.
            _log.debug("Closing the driver failed: %s", error)

    def run(self, mode: Mode, work: Callable[[Transaction], _Result]) -> _Result:
        """Run `work` in a transaction. It is run again after a conflict, so it must be repeatable.

        Nothing interrupts the driver while it waits for Neo4j. So it waits in another thread,
        and this one stays free to notice a deadline, a cancellation or Ctrl-C.
        """
        check_deadline()
        job, abandoned = _Job(mode), threading.Event()
        with cancelled_by(abandoned):
            context = contextvars.copy_context()
        try:
            future = self._workers.submit(lambda: context.run(self._retried, job, work))
        except RuntimeError as error:  # Closed under a thread that still works, such as a sweep.
            raise DatabaseUnavailableError("hideseek is stopping. Try again.") from error
        self._running.add(future)
        future.add_done_callback(self._running.discard)
        try:
            while not wait([future], _POLL_SECONDS).done:
                check_deadline()
        except BaseException as error:
            abandoned.set()
            threading.Thread(target=self._terminate, args=(job,), daemon=True).start()
            ended = wait([future], _STOP_SECONDS).done
            if not (isinstance(error, TimeLimitError) and ended and not future.exception()):
                raise
        return future.result()

    def _retried(self, job: _Job, work: Callable[[Transaction], _Result]) -> _Result:
        since = time.monotonic()
        conflicts = restarts = 0
        while True:
            check_deadline()
            pool, job.transaction = self._pool, None
            # The driver spends its whole time limit on one idle connection that died in silence.
            # So a used pool gets little time, and is then replaced. But on a slow link a new
            # connection looks the same, so that is done only now and then.
            wary = pool.used and time.monotonic() > self._renewed_at + _RENEWAL_SECONDS
            try:
                return self._once(pool, job, work, _PATIENCE_SECONDS if wary else _CONNECT_SECONDS)
            except FAILURES as error:
                timed_out = isinstance(error, exceptions.ConnectionAcquisitionTimeoutError)
                if timed_out and pool.used and pool is self._pool:
                    self._pool, self._renewed_at = _Pool(self._open()), time.monotonic()
                if job.transaction and job.transaction.answered and restarts < _RESTARTS:
                    since, restarts = time.monotonic(), restarts + 1
                if timed_out and wary:
                    continue
                if is_conflict(error) and conflicts < _CONFLICT_RETRIES:
                    conflicts += 1
                    time.sleep(random.uniform(0, 0.05 * conflicts))
                elif may_pass(error) and time.monotonic() - since < _PATIENCE_SECONDS:
                    time.sleep(0.2)
                elif (explained := self._explain(error)) is not None:
                    _log.debug("Neo4j failed: %s", error)
                    raise explained from error
                else:
                    raise

    def _once(
        self, pool: _Pool, job: _Job, work: Callable[[Transaction], _Result], connect: float
    ) -> _Result:
        metadata = {"hideseek": job.tag}
        with pool.driver.session(
            database=self._name,
            default_access_mode=_access(job),
            bookmark_manager=self._bookmarks,
            connection_acquisition_timeout=connect,
        ) as session:
            if job.mode == "ask":
                job.transaction = Transaction(
                    lambda text, values: session.run(
                        neo4j.Query(text, metadata, self._seconds), values
                    )
                )
                result = work(job.transaction)
            else:
                with session.begin_transaction(metadata, self._seconds) as transaction:
                    job.transaction = Transaction(transaction.run)
                    result = work(job.transaction)
                    check_deadline()
        pool.used = True
        return result

    def _terminate(self, job: _Job) -> None:
        """Free Neo4j of a query. If that fails, the query ends at its time limit, uncommitted.

        A service that is stopping may close the driver meanwhile, which can raise any error here.
        """
        pool = self._pool
        with (
            suppress(Exception),
            pool.driver.session(database=self._name, default_access_mode=_access(job)) as session,
        ):
            session.run(query("terminate_transaction"), tag=job.tag).consume()


def as_sent(name: str) -> str:
    """A query file in the form that Neo4j compiles only once. Its parameters go in `given`.

    Neo4j would compile it again whenever a count has changed much, which each first and last plan
    or load brings about. It would also do so for each order of magnitude in the length of each
    list or text among the parameters, but it does not look inside a map.
    """
    return f"CYPHER replan=skip\n{query(name).replace('$', '$given.')}"


def _access(job: _Job) -> str:
    return neo4j.WRITE_ACCESS if job.mode == "write" else neo4j.READ_ACCESS
