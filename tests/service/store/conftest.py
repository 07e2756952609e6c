import pytest

from service.operations.context import open_service
from service.settings import Settings
from service.store import batches, sweep
from tests.serving import wait_for


@pytest.fixture(scope="module")
def service(neo4j_address):
    settings = Settings(
        neo4j_uri=neo4j_address.uri,
        neo4j_password=neo4j_address.password,
        neo4j_database="neo4j",
    )
    with open_service(settings) as opened:
        sweep(opened.database)  # A write, which sets the schema up.
        yield opened


@pytest.fixture
def database(service):
    return service.database


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 10)
    monkeypatch.setattr(batches, "NODE_BATCH", 10)


@pytest.fixture
def census(cypher, database):
    """How many nodes and relationships the whole database holds.

    What other tests have left is cleared first, or a service would sweep it between two counts.
    """
    cypher("MATCH (l:HideseekLease) SET l.expires_at = datetime() - duration('PT1S')")
    wait_for(lambda: sweep(database) or not cypher("MATCH (l:HideseekLease) RETURN l"))
    return lambda: cypher("RETURN COUNT { () } AS nodes, COUNT { ()-->() } AS edges")[0]
