"""No request can sink the service: memory is shared, and work ends when nobody waits for it."""

import gzip
import json
import re
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from itertools import pairwise

import httpx
import psutil
import pytest

from tests.serving import (
    LOCK_NETWORK,
    PATIENCE,
    blocked_queries,
    detail,
    holding,
    ok,
    serving,
    upload,
    wait_for,
)
from tests.timing import A_SECOND, cpu_seconds, cpu_seconds_until, is_idle, wait_until_it_has_worked

RING = 60_000
LONG_SEARCH = {"infected": list(range(RING)), "estimator": "distance"}
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def server(env):
    settings = {"HIDESEEK_MEMORY_BYTES": "400MiB", "HIDESEEK_MAX_COMPUTATIONS": "4"}
    with serving(env | settings) as server:
        edges = [(node, (node + 1) % RING) for node in range(RING)]
        ok(upload(server.client, "long-ring", edges, replace="true"))
        yield server
        server.client.delete("/networks/long-ring")


@contextmanager
def posting(server, path, body, missing=0):
    """A client that sends a request, reads nothing, and hangs up at the block's end."""
    url = httpx.URL(server.url)
    head = f"POST {path} HTTP/1.1\r\nHost: {url.host}\r\nContent-Type: application/json\r\n"
    with socket.create_connection((url.host, url.port)) as client:
        client.sendall(f"{head}Content-Length: {len(body) + missing}\r\n\r\n".encode() + body)
        yield


def wait_until_compiled(server):
    wait_for(lambda: is_idle(server.process))


def test_abandoned_requests_stop_and_free_their_places(server):
    def status():
        return server.client.get("/networks/long-ring/nodes?limit=1").status_code

    ok(server.client.post("/networks/long-ring/locate", json=LONG_SEARCH | {"infected": [1, 2]}))
    wait_until_compiled(server)
    with ExitStack() as clients:
        for _ in range(4):
            body = json.dumps(LONG_SEARCH).encode()
            clients.enter_context(posting(server, "/networks/long-ring/locate", body))
        wait_until_it_has_worked(server.process, 2)
        assert status() == 429
    assert cpu_seconds_until(lambda: is_idle(server.process), server.process) < A_SECOND
    assert status() == 200
    assert "Traceback" not in server.log.read_text()


def test_a_hang_up_stops_the_posteriors_chains(server):
    search = {"infected": list(range(0, 4000, 2)), "estimator": "posterior", "time_budget": 300}
    wait_until_compiled(server)
    with posting(server, "/networks/long-ring/locate", json.dumps(search).encode()):
        wait_until_it_has_worked(server.process, 4)
        assert not is_idle(server.process)
    assert cpu_seconds_until(lambda: is_idle(server.process), server.process) < 2 * A_SECOND
    assert "Traceback" not in server.log.read_text()


def test_ctrl_c_ends_a_computation_and_a_waiting_write_and_loses_nothing(
    server, env, neo4j_address, cypher, name
):
    ok(upload(server.client, name, "a b\n"))
    with serving(env) as other, ThreadPoolExecutor() as pool:
        with holding(neo4j_address, LOCK_NETWORK, name=name):
            replacing = pool.submit(upload, other.client, name, "a b\nb c\n", replace="true")
            wait_for(lambda: blocked_queries(cypher))
            wait_until_compiled(other)
            search = pool.submit(other.client.post, "/networks/long-ring/locate", json=LONG_SEARCH)
            wait_until_it_has_worked(other.process, 2)
            other.process.send_signal(signal.SIGINT)
            assert cpu_seconds_until(lambda: False, other.process) < 2 * A_SECOND
            assert other.process.wait(PATIENCE) == 0
        for request in (replacing, search):
            assert "is stopping" in detail(request.result(), 503)
        assert "Traceback" not in other.log.read_text()
    assert ok(server.client.get(f"/networks/{name}"))["edges"] == 1


def post_ids(server, ids):
    body = b'{"infected": [' + ids + b"1]}"
    return server.client.post("/networks/none/locate", content=body, headers=JSON)


def test_a_body_that_cannot_fit_is_refused_before_it_is_parsed(server):
    assert "HIDESEEK_MEMORY_BYTES" in detail(post_ids(server, b"1," * 5_000_000), 413)
    assert "lists and objects" in detail(post_ids(server, b"[1,2]," * 100_000), 422)
    assert "values" in detail(post_ids(server, b"1," * 6_000_000), 413)
    assert post_ids(server, b'"[1, \\"2\\\\",' * 100_000).status_code == 404


def test_bodies_share_the_budget_and_give_it_back(server):
    ids = b"1," * 1_700_000  # Takes about two thirds.
    with ExitStack() as clients:
        for _ in range(6):
            clients.enter_context(posting(server, "/networks/none/locate", b" " * 30_000_000, 1))
        refused = post_ids(server, ids)
        assert "HIDESEEK_MEMORY_BYTES" in detail(refused, 429)
        assert refused.headers["retry-after"]
        ok(server.client.get("/networks"))
    wait_for(lambda: post_ids(server, ids).status_code == 404)


def test_a_large_answer_arrives_whole(server):
    tree = ok(server.client.get("/networks/long-ring/tree", params={"source": 0, "depth": 3000}))
    assert len(tree["nodes"]) == 6001


BOMBS = {
    "pairs.json.gz": lambda: b"[" + b"[1,2]," * 5_000_000 + b"[1,2]]",
    "edges.gml.gz": lambda: (
        b"graph [ node [id 1] node [id 2] " + b"edge [source 1 target 2]" * 10**6 + b"]"
    ),
    "lines.txt.gz": lambda: b"1 2\n" * 25_000_000,
}


@pytest.fixture(scope="module")
def capped(env):
    """A service with little memory and time, and its size before it meets any bomb."""
    caps = {"HIDESEEK_MEMORY_BYTES": "600MiB", "HIDESEEK_COMPUTE_SECONDS": "3"}
    with serving(env | caps) as server:
        # The readers' own code is not in the budget.
        wait_for(lambda: upload(server.client, "before-bombs", "a b\n", replace="true").is_success)
        wait_until_compiled(server)
        yield server, psutil.Process(server.process.pid).memory_info().rss


@pytest.mark.parametrize("filename", BOMBS)
def test_four_bombs_at_once_keep_to_the_memory_and_the_time(capped, name, filename):
    packed, (server, first_size) = gzip.compress(BOMBS[filename](), 1), capped
    with ThreadPoolExecutor() as pool:
        process, sizes, used = psutil.Process(server.process.pid), [], [cpu_seconds(server.process)]
        loads = [pool.submit(upload, server.client, f"{name}{i}", packed, filename) for i in "abcd"]
        while not all(load.done() for load in loads):
            assert server.client.get("/health").status_code == 200
            sizes.append(process.memory_info().rss)
            used.append(cpu_seconds(server.process))
            time.sleep(0.02)
        assert max(later - earlier for earlier, later in pairwise(used)) < 3 * A_SECOND
        assert used[-1] - used[0] < 15 * A_SECOND
        # The allocator keeps up to 64 MiB of freed memory for each thread.
        assert max(sizes) - first_size < (600 + 4 * 64) * 2**20
        for answer in (load.result() for load in loads):
            assert answer.status_code == 201 or re.search("MEMORY_BYTES|COMPUTE_SEC", answer.text)
        wait_for(lambda: upload(server.client, name, "a b\n", replace="true").is_success)
