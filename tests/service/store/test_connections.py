"""Connections that break, go silent or are cancelled, on a real server behind a relay."""

import socket
import ssl
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from urllib.parse import urlsplit

import pytest
from neo4j.exceptions import ClientError

from hideseek.errors import DatabaseUnavailableError, SetupError, TimeLimitError
from hideseek.runtime import Cancelled, cancelled_by, time_limit
from service import store
from service.store.failures import Knobs, explain
from tests.service.store.samples import at_batch, write
from tests.serving import LOCK_NETWORK, PATIENCE, blocked_queries, holding, wait_for
from tests.timing import within

ENDLESS = "UNWIND range(1, 10000000000) AS i MATCH (n:HideseekStore) RETURN sum(n.format_version)"
RUNNING = "SHOW TRANSACTIONS YIELD transactionId AS id, currentQuery AS q WHERE q = $q RETURN id"


class Relay:
    """Passes connections on to the throwaway server, until they are cut or silenced."""

    def __init__(self, address, tls=None):
        self._server = (urlsplit(address.uri).hostname, urlsplit(address.uri).port)
        self._listener, self._tls = socket.create_server(("127.0.0.1", 0)), tls
        self.port = self._listener.getsockname()[1]
        self._sockets, self._silent = [], set()
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        while self._listener.fileno() >= 0:
            with suppress(OSError):
                near = self._listener.accept()[0]
                near = self._tls.wrap_socket(near, server_side=True) if self._tls else near
                far = socket.create_connection(self._server)
                self._sockets += near, far
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._pump, args=ends, daemon=True).start()

    def _pump(self, start, end):
        with suppress(OSError):
            while data := start.recv(2**16):
                if start not in self._silent:
                    end.sendall(data)

    def silence(self):
        self._silent.update(self._sockets)

    def cut(self):
        while self._sockets:
            with suppress(OSError), self._sockets.pop() as one:
                one.shutdown(socket.SHUT_RDWR)

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        self.cut()


@contextmanager
def relayed(address, scheme="bolt", tls=None):
    with closing(Relay(address, tls)) as relay:
        uri, auth = f"{scheme}://127.0.0.1:{relay.port}", (address.username, address.password)
        with closing(store.Database(uri, auth, None, query_seconds=60, lease_seconds=60)) as opened:
            yield relay, opened


def test_a_transaction_that_ran_long_is_run_again(neo4j_address):
    runs = []

    def work(transaction):
        runs.append(len(runs))
        if len(runs) == 1:
            time.sleep(1.2)
            relay.cut()
        return transaction.run_text("RETURN 7 AS seven", {})

    with relayed(neo4j_address) as (relay, database):
        assert database.read(work) == {"seven": 7}
    assert runs == [0, 1]


@pytest.mark.parametrize("death", [Relay.silence, Relay.cut])
def test_dead_idle_connections_fail_no_request(neo4j_address, death):
    together = threading.Barrier(4)
    with relayed(neo4j_address) as (relay, database), ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda _: database.read(lambda _: together.wait(PATIENCE)), range(4)))
        death(relay)
        time.sleep(0.2)  # Now they count as idle.
        for _ in range(4):
            assert database.read(lambda tx: tx.run_text("RETURN 7 AS seven", {})) == {"seven": 7}


@pytest.fixture(scope="module")
def self_signed(tmp_path_factory):
    pem = tmp_path_factory.mktemp("tls") / "relay.pem"
    request = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=relay"]
    key = pem.with_suffix(".key")
    subprocess.run([*request, "-keyout", key, "-out", pem], check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(pem, key)
    return context


@pytest.mark.parametrize("scheme", ["bolt+s", "neo4j+s"])
def test_a_certificate_is_named_as_the_cause(neo4j_address, self_signed, scheme):
    with (
        relayed(neo4j_address, scheme, self_signed) as (_, database),
        pytest.raises(SetupError, match=r"certificate .* not trusted: self.signed.*\+ssc"),
    ):
        database.check()


def test_a_server_without_tls_is_named_as_the_cause(neo4j_address):
    uri = neo4j_address.uri.replace("bolt:", "bolt+s:")
    with (
        closing(store.Database(uri, None, None, query_seconds=60, lease_seconds=60)) as database,
        pytest.raises(DatabaseUnavailableError, match="no TLS"),
    ):
        database.check()


def test_a_query_that_an_administrator_ends_says_so(database, cypher):
    with ThreadPoolExecutor() as pool:
        answer = pool.submit(database.read, lambda tx: tx.run_text(ENDLESS, {}))
        (running,) = wait_for(lambda: cypher(RUNNING, q=ENDLESS))
        cypher("TERMINATE TRANSACTIONS $id", **running)
        with pytest.raises(DatabaseUnavailableError, match=r"stopped the query \(Terminated\)"):
            answer.result()


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("Transaction.TransactionHookFailed", "The server's words. The usual causes"),
        ("General.WriteOnReadOnlyAccessDatabase", "takes no writes"),
        ("Security.Forbidden", "may only read"),
        ("Security.Unauthorized", "the user can be the instance's id"),
        ("Database.DatabaseNotFound", "the database can be the instance's id"),
    ],
)
def test_what_only_aura_and_enterprise_say_is_put_in_words(code, words):
    fields = {"code": f"Neo.ClientError.{code}", "message": "The server's words"}
    error = type("Said", (ClientError,), fields)()
    assert words in str(explain(error, "neo4j+s://abc.databases.neo4j.io", "neo4j", 60, Knobs()))


@contextmanager
def cancelling(work):
    """Run `work` in a thread, and cancel it at the end of the block."""
    signal = threading.Event()

    def cancellable():
        with cancelled_by(signal):
            work()

    with ThreadPoolExecutor() as pool:
        answer = pool.submit(cancellable)
        try:
            yield
        finally:
            signal.set()
        with within(2):
            assert isinstance(answer.exception(PATIENCE), Cancelled)


def test_a_cancelled_query_ends_in_neo4j_too(database, cypher):
    with cancelling(lambda: database.read(lambda tx: tx.run_text(ENDLESS, {}))):
        wait_for(lambda: cypher(RUNNING, q=ENDLESS))
    with within(20):
        wait_for(lambda: not cypher(RUNNING, q=ENDLESS))


def test_the_time_limit_of_the_work_ends_its_query(database, cypher):
    with time_limit(0.3), pytest.raises(TimeLimitError, match="HIDESEEK_COMPUTE_SECONDS"):
        database.connections.run("ask", lambda tx: tx.run_text(ENDLESS, {}))
    with within(20):
        wait_for(lambda: not cypher(RUNNING, q=ENDLESS))


def sweep_now(database, cypher):
    cypher("MATCH (l:HideseekLease) SET l.expires_at = datetime() - duration('PT1S')")
    store.sweep(database)


def test_a_cancelled_write_that_waits_for_a_lock_loses_nothing(
    database, neo4j_address, cypher, census, name
):
    old, before = write(database, name), census()
    with holding(neo4j_address, LOCK_NETWORK, name=name):
        with cancelling(lambda: write(database, name)):
            wait_for(lambda: blocked_queries(cypher))
        with within(20):
            wait_for(lambda: not blocked_queries(cypher))
    sweep_now(database, cypher)
    assert (store.find_network(database, name)["version"], census()) == (old["version"], before)


@pytest.mark.parametrize("batch", [0, 4, 6])
@pytest.mark.usefixtures("small_batches")
def test_a_cancelled_load_stops_at_its_next_batch(database, cypher, census, name, batch):
    old, before, signal = write(database, name), census(), threading.Event()
    with cancelled_by(signal), pytest.raises(Cancelled):
        write(database, name, progress=at_batch(batch, signal.set))
    sweep_now(database, cypher)
    assert (store.find_network(database, name)["version"], census()) == (old["version"], before)
