"""Every file in cypher/ runs as it stands, with the example in its head."""

import re
from importlib.resources import files
from pathlib import Path

import pytest

from cypher.queries import query
from service.store.connections import as_sent
from service.store.database import SCHEMA
from tests.neo4j_server import throwaway_neo4j
from tests.serving import admin_driver

NAMES = sorted(file.stem for file in files("cypher").rglob("*.cypher"))
MANUAL = Path(__file__).parents[3].joinpath("docs", "storage.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def driver(neo4j_address, service):
    with admin_driver(neo4j_address) as opened:
        yield opened


def example(driver, name):
    written = re.search(r"^// :param (.*)$", query(name), re.MULTILINE)[1]
    return driver.execute_query(f"RETURN {written}").records[0][0]


def operators(driver, text, values):
    def walk(step):
        yield step["operatorType"].partition("@")[0]
        for child in step.get("children", ()):
            yield from walk(child)

    return list(walk(driver.execute_query(f"EXPLAIN {text}", values).summary.plan))


@pytest.mark.parametrize("name", NAMES)
def test_a_query_runs_with_its_example(driver, name):
    text, values = query(name), example(driver, name)
    code = re.sub(r"//.*", "", text)
    assert text.startswith("// ")
    assert set(re.findall(r"\$(\w+)", code)) == set(values)
    assert set(re.findall(r"[:|]([A-Z]\w+)", code)) <= set(re.findall(r"\w+", MANUAL))
    assert not re.search(r"apoc|gds|CALL \{", code, re.IGNORECASE)
    with (
        driver.session(notifications_min_severity="INFORMATION") as session,
        session.begin_transaction() as transaction,
    ):
        statuses = transaction.run(text, values).consume().gql_status_objects
        assert not [s for s in statuses if s.raw_classification == "DEPRECATION"]
        transaction.rollback()
    if not name.startswith(("import", "terminate")):  # These are sent as they stand.
        with driver.session() as session, session.begin_transaction() as transaction:
            transaction.run(as_sent(name), given=values).consume()
            transaction.rollback()


def test_a_load_scans_nothing(driver):
    steps = operators(driver, as_sent("create_links"), {"given": {}})
    assert [step for step in steps if "Seek" in step or "Scan" in step] == ["NodeByElementIdSeek"]


def test_every_schema_file_is_applied():
    assert {name for name in NAMES if name.startswith("schema_")} <= set(SCHEMA)


@pytest.fixture(scope="module")
def empty_driver():
    """A query keeps the plan that it got at first, often when nothing was stored."""
    with throwaway_neo4j() as address, admin_driver(address) as opened:
        for name in SCHEMA:
            opened.execute_query(query(name))
        yield opened


@pytest.mark.parametrize(
    "name", [name for name in NAMES if not name.startswith(("schema", "import"))]
)
def test_no_query_scans_the_nodes_of_networks(driver, empty_driver, name):
    scans = r"AllNodesScan|RelationshipTypeScan|Scan[^|]*\|[^|]*\|[^|]*:Node\b"
    for server in (driver, empty_driver):
        plan = server.execute_query(f"EXPLAIN {as_sent(name)}", {"given": {}}).summary.plan
        assert not re.search(scans, plan["args"]["string-representation"])
