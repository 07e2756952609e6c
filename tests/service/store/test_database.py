"""Reaching a server: routing, credentials, time limits and format versions."""

import logging
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import neo4j
import pytest

from hideseek.errors import DatabaseUnavailableError, SetupError, TimeLimitError
from service.operations.browser_links import Browser, usual_page
from service.store import prepare_queries
from service.store.database import FORMAT_VERSION, Database
from service.store.failures import Knobs, explain
from tests.serving import PATIENCE, detail, ok, serving, upload


def connect(address, uri=None, password=None, name=None, seconds=60):
    auth = (address.username, password or address.password)
    return closing(
        Database(uri or address.uri, auth, name, query_seconds=seconds, lease_seconds=60)
    )


def test_a_routing_address_works_and_reads_are_marked_as_reads(neo4j_address):
    with connect(neo4j_address, neo4j_address.uri.replace("bolt:", "neo4j:")) as database:
        database.write(lambda _: None)
        assert (
            database.read(lambda tx: tx.row("format_version"))["format_version"] == FORMAT_VERSION
        )
        with pytest.raises(neo4j.exceptions.ClientError, match="read access mode"):
            database.read(lambda tx: tx.run_text("CREATE (:Never)", {}))


def test_a_wrong_password_is_named_but_not_shown(neo4j_address):
    with (
        connect(neo4j_address, password="not-this-one") as database,
        pytest.raises(DatabaseUnavailableError, match="NEO4J_PASSWORD") as refusal,
    ):
        database.read(lambda _: None)
    assert "not-this-one" not in str(refusal.value)


def test_a_server_that_is_too_old_is_not_called_down():
    """This is what the driver raises at Neo4j 5.6."""
    error = neo4j.exceptions.ConfigurationError(
        "Notification filtering is not supported for the Bolt Protocol 5.1. Server Agent 'None'"
    )
    explained = explain(error, "bolt://db.example", None, None, Knobs())
    assert isinstance(explained, SetupError)
    assert "too old: hideseek needs Neo4j 5.7 or later" in str(explained)


def test_preparing_the_queries_stores_nothing(database, census, caplog):
    before = census()
    with caplog.at_level(logging.DEBUG, "hideseek"):
        prepare_queries(database)
    assert "not prepared" not in caplog.text
    assert census() == before


def test_a_failure_to_prepare_the_queries_is_only_logged(neo4j_address, caplog):
    with (
        connect(neo4j_address, name="elsewhere") as database,
        caplog.at_level(logging.DEBUG, "hideseek"),
    ):
        prepare_queries(database)
    assert "not prepared" in caplog.text


def test_an_unknown_database_is_named(neo4j_address):
    with (
        connect(neo4j_address, name="elsewhere") as database,
        pytest.raises(DatabaseUnavailableError, match=r"'elsewhere'.*NEO4J_DATABASE"),
    ):
        database.read(lambda _: None)


@pytest.mark.parametrize("uri", ["bolt://me:hunter2@127.0.0.1", "http://127.0.0.1", "hunter2"])
def test_a_bad_address_is_refused_without_being_repeated(neo4j_address, uri):
    with pytest.raises(SetupError, match="NEO4J_URI") as refusal:
        connect(neo4j_address, uri)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.usefixtures("api")
def test_a_query_has_a_time_limit(neo4j_address):
    long = "UNWIND range(1, 100000000) AS i MATCH (n:HideseekStore) RETURN sum(n.format_version)"
    with (
        connect(neo4j_address, seconds=0.2) as database,
        pytest.raises(TimeLimitError, match="HIDESEEK_QUERY_SECONDS"),
    ):
        database.read(lambda tx: tx.run_text(long, {}))


def test_someone_elses_constraint_is_named_as_the_cause(api, cypher, name):
    ok(upload(api, name, "a b\n"))
    cypher("CREATE CONSTRAINT theirs FOR (n:Node) REQUIRE (n.network, n.name, n.id) IS UNIQUE")
    try:
        assert "SHOW CONSTRAINTS" in detail(upload(api, name, "a c\n", replace="true"), 503)
        assert len(cypher("MATCH (n:Node {network: $name}) RETURN n", name=name)) == 2
    finally:
        cypher("DROP CONSTRAINT theirs")


def test_a_newer_format_is_refused_untouched(api, env, cypher, name):
    def everything():
        return [
            cypher("SHOW INDEXES YIELD name RETURN name ORDER BY name"),
            cypher("MATCH (n) RETURN count(n) AS nodes, COUNT { ()-->() } AS edges"),
            cypher("MATCH (n:HideseekNetwork|HideseekLease|HideseekStore) RETURN properties(n)"),
        ]

    ok(upload(api, name, "a b\n"))
    cypher("MATCH (s:HideseekStore) SET s.format_version = $v", v=FORMAT_VERSION + 1)
    cypher("CREATE (:HideseekLease {token: $name, kind: 'new', expires_at: datetime()})", name=name)
    try:
        before = everything()
        plan = {"source": "a", "safety_margin": 0, "observation_time": 1}
        for answer in (
            api.get("/health"),
            api.get("/networks"),
            api.post(f"/networks/{name}/plans", json=plan),
            upload(api, name, "x y\n", replace="true"),
            api.delete(f"/networks/{name}"),
        ):
            assert answer.status_code == 503
            assert "Upgrade hideseek" in answer.json()["detail"]
        with pytest.raises(AssertionError, match="Upgrade hideseek"), serving(env):
            pass
        assert everything() == before
    finally:
        cypher("MATCH (l:HideseekLease {token: $name}) DELETE l", name=name)
        cypher("MATCH (s:HideseekStore) SET s.format_version = $v", v=FORMAT_VERSION)


@pytest.mark.parametrize(
    ("uri", "page"),
    [
        ("neo4j://db.example:7687", "http://db.example:7474/browser/"),
        ("bolt+s://[::1]:7687", "https://[::1]:7473/browser/"),
        ("neo4j+s://abc.databases.neo4j.io", "https://browser.neo4j.io/"),
    ],
)
def test_browser_is_looked_for_where_servers_put_it(uri, page):
    assert usual_page(uri) == page


def test_a_browser_address_drops_a_password_in_the_bolt_address():
    assert "hunter2" not in Browser("/", "bolt://me:hunter2@db.example", "me", None).url()


def test_closing_lets_work_that_is_under_way_end(neo4j_address, monkeypatch):
    monkeypatch.setattr("service.store.connections._CLOSING_SECONDS", PATIENCE)
    auth = (neo4j_address.username, neo4j_address.password)
    database = Database(neo4j_address.uri, auth, "neo4j", query_seconds=60, lease_seconds=60)
    begun = threading.Event()

    def work(transaction):
        transaction.row("format_version")
        begun.set()
        time.sleep(0.02)
        return "ended"

    with ThreadPoolExecutor() as pool:
        reading = pool.submit(database.read, work)
        assert begun.wait(PATIENCE)
        database.close()
        assert reading.result() == "ended"
