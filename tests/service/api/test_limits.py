"""Sizes, time limits and overload."""

import gzip
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

from tests.serving import (
    LOCK_NETWORK,
    blocked_queries,
    detail,
    holding,
    ok,
    serving_in_thread,
    upload,
    wait_for,
)

LIMITS = {
    "HIDESEEK_MAX_UPLOAD_BYTES": "10KB",
    "HIDESEEK_MAX_UNPACKED_BYTES": "50KB",
    "HIDESEEK_MAX_JSON_BYTES": "1KB",
    "HIDESEEK_MAX_NODES": "20",
    "HIDESEEK_MAX_EDGES": "30",
    "HIDESEEK_MAX_ID_LENGTH": "5",
    "HIDESEEK_MAX_COMPUTATIONS": "2",
    "HIDESEEK_MAX_TRANSFERS": "1",
}
PLAN = {"source": "0", "safety_margin": 0, "observation_time": 1}


@pytest.fixture(scope="module")
def small(env):
    with serving_in_thread(env | LIMITS) as client:
        yield client


@pytest.mark.parametrize(
    ("content", "setting"),
    [
        ("a b" + "\n" * 9_998, "UPLOAD_BYTES"),
        ("a b\n" * 50_000, "UPLOAD_BYTES"),
        (gzip.compress(b"a b\n" * 100_000), "UNPACKED_BYTES"),
        (nx.path_graph(21).edges, "NODES"),
        ("*Vertices 1000000000\n*Edges\n1 2\n", "NODES"),
        (list(nx.complete_graph(9).edges)[:31], "EDGES"),
        ("a bbbbbb\n", "ID_LENGTH"),
    ],
    ids=["upload", "long upload", "unpacked", "nodes", "claimed nodes", "edges", "id"],
)
def test_past_a_limit_the_setting_is_named(small, name, content, setting):
    assert f"HIDESEEK_MAX_{setting}" in detail(upload(small, name, content), 413)
    assert small.get(f"/networks/{name}").status_code == 404


@pytest.mark.parametrize(
    "content",
    [
        "a b" + "\n" * 9_997,
        nx.path_graph(20).edges,
        list(nx.complete_graph(9).edges)[:30],
        "a bbbbb\n",
    ],
    ids=["upload", "nodes", "edges", "id"],
)
def test_at_a_limit_a_network_loads(small, name, content):
    assert upload(small, name, content).status_code == 201


def test_generators_and_bodies_keep_to_the_limits(small):
    assert "HIDESEEK_MAX_NODES" in detail(small.post("/generators/grid"), 413)
    body = b'{"infected": [' + b"1," * 1000 + b"1]}"
    for content in (body, iter([body[:900], body[900:]])):  # The second states no length.
        answer = small.post(
            "/networks/any/locate", content=content, headers={"Content-Type": "application/json"}
        )
        assert "HIDESEEK_MAX_JSON_BYTES" in detail(answer, 413)


def test_long_work_blocks_no_small_request_and_overload_is_refused(
    small, neo4j_address, cypher, name
):
    ok(upload(small, name, "0 1\n"))
    with ThreadPoolExecutor() as pool:
        with holding(neo4j_address, LOCK_NETWORK, name=name):
            waiting = [pool.submit(small.post, f"/networks/{name}/plans", json=PLAN) for _ in "ab"]
            waiting.append(pool.submit(upload, small, name, "0 2\n", replace="true"))
            wait_for(lambda: blocked_queries(cypher) == 3)
            refused = small.post(f"/networks/{name}/plans", json=PLAN)
            assert "HIDESEEK_MAX_COMPUTATIONS" in detail(refused, 429)
            assert refused.headers["retry-after"]
            assert "HIDESEEK_MAX_TRANSFERS" in detail(upload(small, f"{name}-2", "a b\n"), 429)
            for path in ("/health", "/", "/networks", f"/networks/{name}/plans"):
                assert small.get(path).status_code == 200
        assert [answer.result().status_code for answer in waiting] == [201] * 3
    assert small.post(f"/networks/{name}/plans", json=PLAN).status_code == 201


def test_a_computation_has_a_time_limit(api, env, name):
    ok(upload(api, name, nx.cycle_graph(3000).edges))
    with serving_in_thread(env | {"HIDESEEK_COMPUTE_SECONDS": "0.000001"}) as client:
        for route, body in [
            ("locate", {"infected": list(range(3000))}),
            ("locate", {"infected": list(range(3000)), "estimator": "rumor"}),
            ("locate", {"infected": list(range(3000)), "estimator": "distance"}),
            ("tradeoff", {"source": 0, "observation_time": 1000}),
        ]:
            answer = client.post(f"/networks/{name}/{route}", json=body)
            assert "HIDESEEK_COMPUTE_SECONDS" in detail(answer, 503)
        assert client.get("/health").status_code == 200
