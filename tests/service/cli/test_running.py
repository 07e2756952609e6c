"""The demo and the local server, as processes with nothing configured but a temporary home."""

import json
import signal
import socket
import subprocess

import httpx
import psutil
import pytest

from tests.serving import COMMAND, local_environment, ok, servers_in, serving, wait_for
from tests.timing import A_SECOND, cpu_seconds_until

pytestmark = pytest.mark.server


@pytest.fixture
def env(tmp_path):
    env = local_environment(tmp_path) | {"HIDESEEK_IDLE_SECONDS": "0"}
    yield env
    try:
        wait_for(lambda: not servers_in(tmp_path))
    finally:
        run(env, "db", "stop")


def run(env, *arguments):
    done = subprocess.run([*COMMAND, *arguments], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
@pytest.mark.usefixtures("data_dir")
def test_the_demo_plans_locates_serves_and_ends_at_ctrl_c(env, tmp_path):
    with serving(env, ("demo", "--serve")) as server:
        (plan,) = ok(server.client.get("/networks/power-grid/plans"))["items"]
        printed = server.log.read_text()
        server.process.send_signal(signal.SIGINT)
        assert cpu_seconds_until(lambda: False, server.process) < 2 * A_SECOND
        assert server.process.wait() == 0
    for words in ("== power-grid", "== facebook", "Suspects", "/docs", plan["browser_url"]):
        assert words in printed
    assert (tmp_path / "password").read_text().strip() not in printed
    wait_for(lambda: not servers_in(tmp_path))
    assert plan["id"] in run(env, "plans", "power-grid").stdout


@pytest.mark.slow
def test_without_the_datasets_the_demo_says_so_and_generates_a_network(env):
    done = run(env | {"HIDESEEK_DATA_DIR": ""}, "demo", "--json")
    assert sum("5,000-node scale-free" in line for line in done.stderr.splitlines()) == 1
    (result,) = json.loads(done.stdout)
    assert result["network"]["nodes"] == 5000
    assert result["location"]["centers"] == result["plan"]["jordan_centers"]


@pytest.mark.slow
def test_db_start_status_and_stop(env):
    started = json.loads(run(env, "db", "start", "--json").stdout)
    assert (started["ready"], started["pinned"]) == (True, True)
    assert "No network" in run(env, "networks").stdout
    assert started["uri"] in run(env, "db", "status").stdout
    assert psutil.pid_exists(started["pid"])
    assert "has stopped" in run(env, "db", "stop").stdout
    assert json.loads(run(env, "db", "status", "--json").stdout) == {"running": False}


@pytest.mark.slow
def test_by_default_the_server_and_its_links_outlast_a_command(env):
    env = env | {"HIDESEEK_IDLE_SECONDS": ""}
    assert "idle for 15 minutes" in run(env, "generate", "grid").stderr
    made = run(env, "plan", "grid", "--source", "0", "--margin", "1", "--time", "4", "--json")
    assert "Neo4j" not in made.stderr
    assert httpx.get(json.loads(made.stdout)["browser_url"], trust_env=False).is_success
    status = json.loads(run(env, "db", "status", "--json").stdout)
    assert (status["pinned"], status["idle_seconds"]) == (False, 900)
    assert "has stopped" in run(env, "db", "stop").stdout
    assert not psutil.pid_exists(status["pid"])


def test_a_taken_port_is_named(hideseek):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = hideseek("serve", "--port", taken.getsockname()[1])
    assert (done.code, "is taken" in done.err) == (5, True)
