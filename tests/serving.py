"""Real hideseek processes, for tests and benchmarks."""

import os
import re
import socket
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from unittest.mock import patch

import httpx
import neo4j
import psutil

COMMAND = [sys.executable, "-m", "hideseek"]
PATIENCE = 600
"""Seconds after which a test takes something to be stuck. No machine is that busy."""
LOCK_NETWORK = "MERGE (n:HideseekNetwork {name: $name}) SET n.held = true"


def environment(address):
    """Points hideseek at a throwaway Neo4j."""
    return _without_the_users_settings() | {
        "NEO4J_URI": address.uri,
        "NEO4J_USERNAME": address.username,
        "NEO4J_PASSWORD": address.password,
        "NEO4J_DATABASE": "neo4j",
        "HIDESEEK_BROWSER_URL": address.browser_url,
        "HIDESEEK_QUERY_SECONDS": str(PATIENCE),  # Tests keep queries waiting for locks.
    }


def local_environment(home):
    """Lets hideseek run a Neo4j of its own in a temporary home."""
    return _without_the_users_settings() | {
        "HIDESEEK_HOME": str(home),
        "HIDESEEK_IDLE_SECONDS": "0",
    }


def _without_the_users_settings():
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("NEO4J_", "HIDESEEK_"))}
    data_dir = os.environ.get("HIDESEEK_DATA_DIR")
    return kept | {
        "HIDESEEK_DATA_DIR": str(Path(data_dir).resolve()) if data_dir else "",
        "HIDESEEK_DOWNLOAD_DATASETS": "false",
    }


def servers_in(home):
    """The processes that name this home on their command line."""
    processes = psutil.process_iter(["cmdline"])
    return [p for p in processes if str(home) in " ".join(p.info["cmdline"] or ())]


def admin_driver(address):
    return neo4j.GraphDatabase.driver(
        address.uri, auth=(address.username, address.password), notifications_min_severity="OFF"
    )


@contextmanager
def holding(address, query, **values):
    """Hold the locks that a write takes, so that other writers wait. The write is undone."""
    with admin_driver(address) as driver, driver.session() as session:
        transaction = session.begin_transaction()
        transaction.run(query, values).consume()
        try:
            yield
        finally:
            with suppress(neo4j.exceptions.DriverError):  # The server may have been killed.
                transaction.rollback()


def blocked_queries(cypher):
    return len(cypher("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN 1"))


def wait_for(condition, seconds=PATIENCE):
    """The first true result of `condition()`."""
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, f"gave up waiting after {seconds} s"
        time.sleep(0.02)
    return result


SERVICE_LOGS = []
"""The logs of the services that are running, for the report of a test that fails."""
ENDED_LOGS = []
"""What the services that have ended during this test wrote."""


@dataclass
class Server:
    process: subprocess.Popen
    client: httpx.Client
    url: str
    log: Path


@contextmanager
def serving(env, command=("serve",), program=COMMAND):
    """Run `hideseek serve` on a free loopback port."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        with log.open("wb") as output:
            process = subprocess.Popen(
                [*program, *command, "--port", "0"], env=env, stdout=output, stderr=output
            )

        def address():
            text = log.read_text(errors="replace")
            assert process.poll() is None, text
            return "startup complete" in text and re.search(r"Page +(http\S+)/", text)[1]

        SERVICE_LOGS.append(log)
        try:
            url = wait_for(address)
            with httpx.Client(base_url=url, timeout=1800, trust_env=False) as client:
                yield Server(process, client, url, log)
        finally:
            process.terminate()
            process.wait(PATIENCE)
            ENDED_LOGS.append(log.read_text(errors="replace"))
            SERVICE_LOGS.remove(log)


@contextmanager
def serving_in_thread(env):
    """A client of a service with settings of its own. It saves the seconds of a new process."""
    import uvicorn

    from service.api import create_app

    with patch.dict(os.environ, env):
        server = uvicorn.Server(uvicorn.Config(create_app(), ws="none", log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor(1) as pool:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        running = pool.submit(server.run, [listener])
        try:
            wait_for(lambda: server.started or running.done())
            assert server.started, "The service did not start."
            with httpx.Client(base_url=url, timeout=1800, trust_env=False) as client:
                yield client
        finally:
            server.should_exit = True


def upload(api, name, content, filename="edges.txt", **fields):
    """Post a network: a file's content, or pairs of nodes."""
    if not isinstance(content, str | bytes):
        content = "".join(f"{a} {b}\n" for a, b in content)
    return api.post("/networks", data={"name": name, **fields}, files={"file": (filename, content)})


def ok(response):
    """The JSON of an answer that must be a success."""
    assert response.is_success, response.text
    return response.json()


def detail(response, status):
    """The words of an answer that must be a problem document with this status."""
    assert response.status_code == status, response.text
    assert response.headers["content-type"] == "application/problem+json"
    assert response.json()["status"] == status
    return response.json()["detail"]
