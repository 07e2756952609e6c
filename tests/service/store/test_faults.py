"""The service and Neo4j, killed in the middle of writes. These tests have a server of their own."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import httpx
import psutil
import pytest

from service.store import batches
from tests.neo4j_server import ANY_PORTS, ShortLivedServer
from tests.serving import (
    LOCK_NETWORK,
    PATIENCE,
    admin_driver,
    blocked_queries,
    detail,
    environment,
    holding,
    ok,
    serving,
    serving_in_thread,
    upload,
    wait_for,
)
from tests.timing import within

pytestmark = pytest.mark.server

BATCHES = {"BATCH": 1000, "NODE_BATCH": 200}
WITH_SMALL_BATCHES = f"""
from hideseek.__main__ import main
from service.store import batches
vars(batches).update({BATCHES})
main()
"""
NODES = 1040  # More than one batch, for nodes, links and a plan's edges alike.
LARGE = "".join(f"{(node - 1) // 6} {node}\n" for node in range(1, NODES))
SMALL = "0 1\n1 2\n"
FLOOD = {"source": 0, "safety_margin": 0, "observation_time": 20, "edge_limit": 0}
LOCK_NODE = "MATCH (n:Node {network: $name, id: $id}) SET n.held = true"
FOREIGN = "(:Network {name: 'theirs'})<-[:LINK]-(:Node {network: 'theirs'})-[:INFECTS]->(:Plan)"


@pytest.fixture(scope="module")
def local(tmp_path_factory):
    server = ShortLivedServer(tmp_path_factory.mktemp("home"), ports=ANY_PORTS)
    try:
        server.start()
        yield server
    finally:
        server.stop()


@pytest.fixture(scope="module")
def address(local):
    return local.status().address


@pytest.fixture(scope="module")
def cypher(address):
    with admin_driver(address) as driver:
        driver.execute_query(f"CREATE {FOREIGN}")
        yield lambda text, **values: driver.execute_query(text, values).records


@pytest.fixture(scope="module")
def env(address):
    """Its leases are short. Only one such service writes at a time, or it might be swept."""
    return environment(address) | {"HIDESEEK_LEASE_SECONDS": "4"}


@pytest.fixture(scope="module")
def api(env):
    """A service that is never killed or restarted, and sweeps only at its start."""
    with serving_in_thread(env | {"HIDESEEK_LEASE_SECONDS": "86400"}) as client:
        yield client


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    for constant, size in BATCHES.items():
        monkeypatch.setattr(batches, constant, size)


def count(cypher, pattern, name=None):
    return cypher(f"MATCH {pattern} RETURN count(*)", name=name)[0][0]


def stored(cypher, name):
    """The nodes, links and plan edges under a name, published or not."""
    ends = ("", "-[:LINK]->()", "-[:INFECTS]->()")
    return tuple(count(cypher, f"(:Node {{network: $name}}){end}", name) for end in ends)


def shown(api, name):
    """The same three counts, by what the API says."""
    network = api.get(f"/networks/{name}")
    if network.status_code == 404:
        assert name not in [item["name"] for item in ok(api.get("/networks"))["items"]]
        return 0, 0, 0
    network = ok(network)
    reached = ok(api.post(f"/networks/{name}/plans", json=FLOOD | {"save": False}))
    assert reached["infected_count"] == network["nodes"]
    plans = ok(api.get(f"/networks/{name}/plans"))["items"]
    edges = sum(len(ok(api.get(f"/plans/{plan['id']}"))["edges"]) for plan in plans)
    return network["nodes"], network["edges"], edges


def with_a_plan(api, name, edges):
    ok(upload(api, name, edges))
    ok(api.post(f"/networks/{name}/plans", json=FLOOD | {"observation_time": 1}))


# Each write gives: its request; a lock that keeps it from ending; how to tell that a part of it is
# committed; and the counts that may stand afterwards.


def load(api, name):
    return (
        lambda client: upload(client, name, LARGE),
        (LOCK_NETWORK, {}),
        lambda nodes, links, _: links > 0,
        [(0, 0, 0)],
    )


def replace(api, name):
    with_a_plan(api, name, SMALL)
    return (
        lambda client: upload(client, name, LARGE, replace="true"),
        (LOCK_NETWORK, {}),
        lambda nodes, links, _: nodes > 3,
        [(3, 2, 1)],
    )


def delete(api, name):
    with_a_plan(api, name, LARGE)
    return (
        lambda client: client.delete(f"/networks/{name}"),
        (LOCK_NODE, {"id": str(NODES - 1)}),
        lambda nodes, links, _: links < NODES - 1,
        [(0, 0, 0)],
    )


def plan(api, name):
    with_a_plan(api, name, LARGE)
    return (
        lambda client: client.post(f"/networks/{name}/plans", json=FLOOD),
        (LOCK_NODE, {"id": str(NODES - 1)}),
        lambda nodes, links, edges: edges > 6,
        [(NODES, NODES - 1, 6), (NODES, NODES - 1, 6 + NODES - 1)],
    )


def interrupt(client, kill, api, address, cypher, name):
    """Kill during all four writes. Gives their answers, and the counts that each may leave."""
    writes = {f"{name}-{write.__name__}": write for write in (load, replace, delete, plan)}
    steps = {network: write(api, network) for network, write in writes.items()}
    with_a_plan(api, f"{name}-acknowledged", SMALL)
    answers, outcomes = {}, {f"{name}-acknowledged": [(3, 2, 1)]}

    def begin(network, request, lock, has_begun, counts):
        locks.enter_context(holding(address, lock[0], name=network, **lock[1]))
        answer = answers[writes[network]] = pool.submit(request, client)
        wait_for(lambda: answer.done() or has_begun(*stored(cypher, network)))
        assert not answer.done(), answer.result().text
        outcomes[network] = counts

    with ThreadPoolExecutor(len(writes)) as pool, ExitStack() as locks:
        for network, step in steps.items():
            begin(network, *step)
        kill()
    return answers, outcomes


def check_what_is_shown(api, outcomes):
    wait_for(lambda: api.get("/health").is_success)
    for network, counts in outcomes.items():
        assert shown(api, network) in counts, network


def check_that_leftovers_go(api, cypher, outcomes):
    wait_for(lambda: not count(cypher, "(:HideseekLease)"))
    for network, counts in outcomes.items():
        assert shown(api, network) == stored(cypher, network), network
        assert stored(cypher, network) in counts, network
    assert count(cypher, FOREIGN) == 1


def test_the_service_is_killed(api, env, address, cypher, name):
    with serving(env, program=[sys.executable, "-c", WITH_SMALL_BATCHES]) as victim:
        answers, outcomes = interrupt(
            victim.client, victim.process.kill, api, address, cypher, name
        )
    for answer in answers.values():
        assert isinstance(answer.exception(), httpx.TransportError)
    check_what_is_shown(api, outcomes)
    with serving_in_thread(env) as sweeper:
        check_that_leftovers_go(sweeper, cypher, outcomes)


def test_neo4j_is_killed(api, env, local, address, cypher, name):
    def kill():
        java = psutil.Process(local.status().pid)
        java.kill()
        with suppress(psutil.NoSuchProcess):
            java.wait(PATIENCE)

    with serving_in_thread(env) as survivor:
        answers, outcomes = interrupt(survivor, kill, api, address, cypher, name)
        for write, answer in answers.items():
            # A deletion is done once the name is gone.
            assert answer.result().status_code == (204 if write is delete else 503)
        check_what_is_shown(survivor, outcomes)
        check_that_leftovers_go(survivor, cypher, outcomes)


def test_a_sweep_spares_a_slow_load_of_another_service(api, env, address, cypher, name):
    with serving_in_thread(env) as slow, ThreadPoolExecutor() as pool, ExitStack() as sweeper:
        with holding(address, LOCK_NETWORK, name=name):
            answer = pool.submit(upload, slow, name, SMALL)
            # The load waits to publish, and then a sweeper waits for its lease, which looks old.
            wait_for(lambda: blocked_queries(cypher))
            sweeper.enter_context(serving_in_thread(env))
            wait_for(lambda: blocked_queries(cypher) >= 2)
        assert answer.result().status_code == 201
    assert shown(api, name) == stored(cypher, name) == (3, 2, 0)


@pytest.mark.parametrize("how", ["stopped", "frozen"])
def test_with_neo4j_away_requests_get_503_and_then_recover(api, local, name, how):
    with_a_plan(api, name, SMALL)
    java = psutil.Process(local.status().pid)
    leave, come_back = (
        (local.stop, local.start) if how == "stopped" else (java.suspend, java.resume)
    )
    form = {"data": {"name": "new"}, "files": {"file": SMALL}}
    leave()
    try:
        time.sleep(0.2)  # Now the connections count as idle.
        for method, path, body in [
            ("GET", "/health", {}),
            ("GET", "/networks", {}),
            ("POST", f"/networks/{name}/plans", {"json": FLOOD}),
            ("POST", "/networks", form),
        ]:
            with within(5):
                assert "not available" in detail(api.request(method, path, **body), 503)
    finally:
        come_back()
    assert shown(api, name) == (3, 2, 1)
