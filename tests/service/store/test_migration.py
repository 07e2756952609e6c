"""From databases that the earlier releases really wrote to this format, with a kill on the way."""

import networkx as nx
import pytest

from hideseek.errors import NotFoundError
from service import operations
from service.schemas import PlanRequest
from service.settings import Settings
from service.store.database import FORMAT_VERSION
from tests.neo4j_server import throwaway_neo4j
from tests.release import running_release
from tests.service.store.samples import everything, linked_rows
from tests.serving import (
    admin_driver,
    blocked_queries,
    detail,
    environment,
    holding,
    ok,
    serving,
    upload,
    wait_for,
)

pytestmark = pytest.mark.server

TOWN = nx.connected_watts_strogatz_graph(60, 4, 0.08, seed=1).edges
FLIGHTS = """graph [ directed 1
  node [ id 0 label "Ann" ] node [ id 1 label "Bo" ] node [ id 2 label "Cy" ] node [ id 3 ]
  edge [ source 1 target 0 weight 2 ] edge [ source 1 target 2 weight 3 ] ]"""
SPREAD = {"source": "0", "safety_margin": 1, "observation_time": 4}
THE_GRAPH = """MATCH (a:Node) OPTIONAL MATCH (a)-[r]->(b)
    RETURN elementId(a) AS a, elementId(r) AS r, properties(a), properties(r) ORDER BY a, r"""
STORE = "MATCH (s:HideseekStore) RETURN s.format_version AS version, s.migrating AS migrating"
DRAWN = "MATCH (d:HideseekDrawing) RETURN d.of AS plan ORDER BY plan"


@pytest.fixture(scope="module")
def neo4j_address():
    with throwaway_neo4j(heap="512m", page_cache="64m") as address:
        yield address


@pytest.fixture(scope="module")
def cypher(neo4j_address):
    with admin_driver(neo4j_address) as driver:
        yield lambda text: [dict(record) for record in driver.execute_query(text).records]


@pytest.fixture(autouse=True)
def _empty_database(cypher):
    cypher("MATCH (n) DETACH DELETE n")
    for kind, plural in (("CONSTRAINT", "CONSTRAINTS"), ("INDEX", "INDEXES")):
        for row in cypher(f"SHOW {plural} YIELD name WHERE name STARTS WITH 'hideseek'"):
            cypher(f"DROP {kind} {row['name']}")


def includes(new, old):
    """Whether an answer says all that the release's did."""
    if isinstance(old, dict):
        return all(includes(new[key], value) for key, value in old.items() if key != "browser_url")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(includes, new, old))
    return new == old


def test_the_way_from_format_1(neo4j_address, cypher):
    reads_leave_it_empty(neo4j_address, cypher)
    env = environment(neo4j_address)
    with running_release(1, env) as old_env, serving(old_env) as old_service:
        old = old_service.client
        ok(upload(old, "town", TOWN))
        ok(upload(old, "flights", FLIGHTS, "flights.gml"))
        ok(upload(old, "edited", "0 1\n1 2\n"))
        cypher("MATCH (:Node {network: 'edited', id: '0'})-[r]->() DELETE r")
        made = [("town", strategy) for strategy in ("dis", "optimal", "adaptive")]
        plans = [
            ok(old.post(f"/networks/{name}/plans", json=SPREAD | {"strategy": strategy}))
            for name, strategy in [*made, ("flights", "dis")]
        ]
        paths = ["/networks", *(f"/plans/{plan['id']}" for plan in plans)]
        for name in ("town", "flights"):
            paths += [f"/networks/{name}/{part}" for part in ("plans", "nodes", "tree?source=0")]
        answers, graph = {path: ok(old.get(path)) for path in paths}, cypher(THE_GRAPH)

        reads_change_nothing(neo4j_address, cypher, plans)
        assert old.get("/health").is_success

        # The newest plans are migrated first, so the lock stops the migration after two of them.
        env |= {"HIDESEEK_LEASE_SECONDS": "4"}
        lock = "MATCH (p:Plan {id: $id}) SET p.held = true"
        with holding(neo4j_address, lock, id=plans[1]["id"]), serving(env) as victim:
            wait_for(lambda: blocked_queries(cypher))
            for path, answer in answers.items():
                assert includes(ok(victim.client.get(path)), answer), path
            victim.process.kill()
            victim.process.wait()
        assert cypher(STORE) == [{"version": FORMAT_VERSION, "migrating": True}]
        assert [row["plan"] for row in cypher(DRAWN)] == sorted(plan["id"] for plan in plans[2:])

        halfway = everything(cypher)
        assert "Upgrade hideseek" in detail(old.get("/networks"), 503)
        assert "Upgrade hideseek" in detail(old.delete("/networks/town"), 503)
        assert everything(cypher) == halfway

    with serving(env) as service:
        api = service.client
        wait_for(lambda: cypher(STORE) == [{"version": FORMAT_VERSION, "migrating": None}])
        assert cypher(THE_GRAPH) == graph
        assert [row["plan"] for row in cypher(DRAWN)] == sorted(plan["id"] for plan in plans)
        for path, answer in answers.items():
            assert includes(ok(api.get(path)), answer), path
        flights = ok(api.get("/networks/flights"))
        assert (flights["directed"], flights["weighted"]) == (False, False)
        assert "edited in Neo4j" in detail(api.get("/networks/edited/nodes"), 422)
        for plan in plans:
            assert len(linked_rows(cypher, plan["browser_url"])) == len(plan["edges"])
            rows = linked_rows(cypher, ok(api.get(f"/plans/{plan['id']}"))["browser_url"])
            assert rows[0]["a"].labels == {"HideseekSource"}
        for name in ("town", "flights", "edited"):
            api.delete(f"/networks/{name}").raise_for_status()
    assert cypher("MATCH (n) RETURN labels(n) AS labels") == [{"labels": ["HideseekStore"]}]


def test_the_way_from_format_2(neo4j_address, cypher):
    env = environment(neo4j_address)
    with running_release(2, env) as old_env, serving(old_env) as old_service:
        old = old_service.client
        answers = stored_in_format_2(old)
        stored = contents(cypher)

        # The kill comes after the new index is made, and before the format is marked.
        lock = "MATCH (store:HideseekStore) SET store.held = true"
        with holding(neo4j_address, lock), serving(env) as victim:
            wait_for(lambda: blocked_queries(cypher))
            for path, answer in answers.items():
                assert includes(ok(victim.client.get(path)), answer), path
            victim.process.kill()
            victim.process.wait()
            wait_for(lambda: not blocked_queries(cypher))
        assert cypher("SHOW INDEXES YIELD name WHERE name = 'hideseek_transmission_search'")
        assert cypher(STORE) == [{"version": 2, "migrating": None}]
        assert contents(cypher) == stored
        assert {path: ok(old.get(path)) for path in answers} == answers
        exports = {name: old.get(f"/networks/{name}/export").text for name in ("town", "flights")}

        with serving(env) as service:
            api = service.client
            wait_for(lambda: cypher(STORE) == [{"version": FORMAT_VERSION, "migrating": None}])
            assert "Upgrade hideseek" in detail(old.delete("/networks/town"), 503)
            assert contents(cypher) == stored
            for path, answer in answers.items():
                now = ok(api.get(path))
                assert includes(now, answer), path
                if "browser_url" in answer:
                    assert linked_rows(cypher, now["browser_url"]), path
            for name, text in exports.items():
                assert api.get(f"/networks/{name}/export").raise_for_status().text == text
                api.delete(f"/networks/{name}").raise_for_status()
    assert cypher("MATCH (n) RETURN labels(n) AS labels") == [{"labels": ["HideseekStore"]}]


def contents(cypher):
    """All nodes and edges, but for the node that holds the format version."""
    _, nodes, edges = everything(cypher)
    return [node for node in nodes if node["labels(n)"] != ["HideseekStore"]], edges


def stored_in_format_2(old):
    """Stores networks, plans and searches, and gives what the release says of them, by path."""
    ok(upload(old, "town", TOWN))
    ok(upload(old, "flights", FLIGHTS, "flights.gml"))
    paths = ["/networks"]
    for strategy in ("dis", "optimal"):
        plan = ok(old.post("/networks/town/plans", json=SPREAD | {"strategy": strategy}))
        paths.append(f"/plans/{plan['id']}")
    timed = {"infected": ["0", "1", "2"], "infected_at": {"0": "2024-03-01", "2": "2024-03-04"}}
    for name, body in (
        ("town", {"plan": plan["id"]}),
        ("town", timed | {"estimator": "posterior", "time_budget": 1}),
        ("flights", {"infected": ["0", "1", "2"], "directed": True, "weighted": True}),
    ):
        search = ok(old.post(f"/networks/{name}/locate", json=body | {"save": True}))
        paths.append(f"/searches/{search['id']}")
    for name in ("town", "flights"):
        paths += [f"/networks/{name}/{part}" for part in ("plans", "searches", "nodes")]
    return {path: ok(old.get(path)) for path in paths}


def opened(address):
    settings = Settings(neo4j_uri=address.uri, neo4j_password=address.password)
    return operations.open_service(settings)


def reads_leave_it_empty(address, cypher):
    before = everything(cypher)
    with opened(address) as service:
        service.check_health()
        assert operations.list_networks(service, 0, 10).total == 0
        for read in (operations.describe_network, operations.get_plan, operations.get_search):
            with pytest.raises(NotFoundError):
                read(service, "nothing")
    assert everything(cypher) == before


def reads_change_nothing(address, cypher, plans):
    """So a user who may only read can use the old format, and its links work."""
    before = everything(cypher)
    with opened(address) as service:
        unsaved = operations.create_plan(service, "town", PlanRequest(**SPREAD, save=False))
        assert unsaved.edges == plans[0]["edges"]
        assert operations.list_searches(service, "town", 0, 10).total == 0
        for plan in plans:
            read = operations.get_plan(service, plan["id"])
            assert read.edges == plan["edges"]
            shown = [row["b"]["id"] for row in linked_rows(cypher, read.browser_url)]
            assert sorted(shown) == sorted(edge["to"] for edge in plan["edges"])
    assert everything(cypher) == before
