"""The life of a real server. A start takes seconds, so each test follows one story to its end."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import neo4j
import psutil
import pytest

from hideseek.errors import SetupError
from service.store.launcher import LocalServer
from service.store.launcher.home import Home, State
from service.store.launcher.settings import common_settings
from tests.serving import servers_in, wait_for

pytestmark = pytest.mark.slow
posix_only = pytest.mark.skipif(os.name != "posix", reason="uses POSIX signals and file modes")

COMMAND = """
import sys
from pathlib import Path
from service.store.launcher import LocalServer

ports = tuple(map(int, sys.argv[2:]))
with LocalServer(Path(sys.argv[1]), heap="512m", page_cache="64m", ports=ports).use() as address:
    print(address.uri, flush=True)
    sys.stdin.read()
"""


def local(home, **options):
    return LocalServer(home, **{"heap": "512m", "page_cache": "64m", "ports": (0, 0), **options})


def query(address, text):
    with neo4j.GraphDatabase.driver(address.uri, auth=(address.username, address.password)) as db:
        return [record.values() for record in db.execute_query(text).records]


def ports_of(address):
    return urlsplit(address.uri).port, urlsplit(address.browser_url).port


@contextmanager
def command(home, ports=(0, 0)):
    """Another process that uses the server until its input is closed."""
    with subprocess.Popen(
        [sys.executable, "-c", COMMAND, str(home), *map(str, ports)],
        cwd=Path(__file__).parents[4],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def home(tmp_path):
    home = tmp_path / "Zoë's home #1"
    yield home
    local(home).stop()


class TestRunningServer:
    @pytest.fixture(scope="class")
    @staticmethod
    def server(tmp_path_factory):
        server = local(tmp_path_factory.mktemp("pinned"))
        server.start()
        yield server
        pid = server.status().pid
        assert server.stop() is True
        assert not psutil.pid_exists(pid)
        assert server.status() is None
        assert server.stop() is False

    def test_a_pinned_server_outlives_its_users(self, server):
        before = server.status()
        with local(server.password_file.parent).use() as address:
            assert query(address, "RETURN 1") == [[1]]
        assert server.status() == before
        assert (before.address, before.pinned, before.ready) == (address, True, True)

    def test_it_listens_on_two_loopback_ports_and_nothing_else(self, server):
        status = server.status()
        sockets = psutil.Process(status.pid).net_connections()
        listening = {tuple(each.laddr) for each in sockets if not each.raddr}
        assert listening == {("127.0.0.1", port) for port in ports_of(status.address)}

    def test_the_settings_are_in_force(self, server):
        settings = dict(query(server.status().address, "SHOW SETTINGS YIELD name, value"))
        assert settings["dbms.usage_report.enabled"] == "false"
        assert settings["db.relationship_grouping_threshold"] == "8"
        assert settings["server.memory.pagecache.size"] == "64.00MiB"
        assert settings.keys() >= common_settings(0).keys()

    def test_browser_is_served(self, server):
        address = server.status().address
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(address.browser_url) as page:
            assert b"<title>Neo4j Browser</title>" in page.read()
            assert address.uri.replace("bolt", "ws") in page.headers["Content-Security-Policy"]

    @posix_only
    def test_the_password_is_needed_and_lies_only_in_its_private_file(self, server):
        address, home = server.status().address, server.password_file.parent
        driver = neo4j.GraphDatabase.driver(address.uri, auth=("neo4j", "neo4j"))
        with driver, pytest.raises(neo4j.exceptions.AuthError):
            driver.verify_connectivity()
        secret = address.password
        files = (file for file in home.rglob("*") if file.is_file())
        assert [f for f in files if secret.encode() in f.read_bytes()] == [server.password_file]
        assert server.password_file.stat().st_mode & 0o777 == 0o600
        shown = [(process.cmdline(), process.environ()) for process in servers_in(home)]
        assert len(shown) == 2
        assert secret not in repr((shown, server.status()))

    def test_after_a_crash_it_returns_on_its_ports_however_long_recovery_takes(self, server):
        before, home = server.status(), server.password_file.parent
        query(before.address, "UNWIND range(1, 100000) AS i CREATE (:Kept {i: i})")
        keeper = psutil.Process(before.pid).parent()
        keeper.suspend()  # So that it cannot restart before the port is taken.
        try:
            query(before.address, "CREATE (:Kept)")
            psutil.Process(before.pid).kill()
            squatter = wait_for(lambda: listener(ports_of(before.address)[0]))
        finally:
            keeper.resume()
        with squatter, pytest.raises(SetupError, match="another program has taken its port"):
            local(home).start()

        wait_for(server.status)
        reports = []

        def hold_up_recovery(stage, done, total):
            if "recovering" in stage:
                reports.append(stage)
                jvm = psutil.Process(server.status().pid)
                jvm.suspend() if len(reports) < 20 else jvm.resume()

        with local(home, progress=hold_up_recovery).use() as address:
            assert address == before.address
            assert query(address, "MATCH (n:Kept) RETURN count(n)") == [[100_001]]
        assert len(reports) >= 20
        assert server.status().pinned


def listener(port=0):
    try:
        return socket.create_server(("127.0.0.1", port))
    except OSError:
        return None


def test_commands_at_once_share_a_server_on_free_ports_that_ends_when_they_are_killed(home):
    with ExitStack() as stack:
        holders = [stack.enter_context(listener()) for _ in range(2)]
        taken = [holder.getsockname()[1] for holder in holders]
        first, second, third = (stack.enter_context(command(home, taken)) for _ in range(3))
        uris = {process.stdout.readline().strip() for process in (first, second, third)}
        status = local(home).status()
        assert uris == {status.address.uri}
        assert not set(ports_of(status.address)) & set(taken)
        for holder in holders:
            holder.setblocking(False)
            with pytest.raises(BlockingIOError):
                holder.accept()

        first.stdin.close()
        assert first.wait() == 0
        second.kill()
        assert query(status.address, "RETURN 1") == [[1]]
        assert local(home).status() == status
        third.kill()
        wait_for(lambda: not servers_in(home))


def test_data_and_ports_outlast_a_killed_keeper_and_a_lost_password(home):
    server = local(home)
    first = server.start()
    query(first, "CREATE (:Kept)")
    psutil.Process(server.status().pid).parent().kill()
    wait_for(lambda: server.status() is None)
    server.password_file.unlink()

    with server.use() as second:
        pid = server.status().pid
        assert second.uri == first.uri
        assert second.password != first.password
        assert query(second, "MATCH (n:Kept) RETURN count(n)") == [[1]]
    assert not psutil.pid_exists(pid)
    wait_for(lambda: not servers_in(home))

    # A store that cannot be opened is reported, and kept.
    store = home / "data" / "databases" / "neo4j" / "neostore"
    damaged = b"?" * store.stat().st_size
    store.write_bytes(damaged)
    with pytest.raises(SetupError, match="cannot be opened"):
        server.start()
    assert store.read_bytes() == damaged
    assert server.status() is None


@posix_only
def test_a_first_start_survives_ctrl_c_stale_files_and_losing_its_port(home):
    files = Home(home)
    moments = [
        lambda: list(files.run.glob("users/*")),
        files.keeper_log.exists,
        lambda: local(home).status(),
        (files.data / "databases" / "system" / "neostore").exists,
    ]
    for moment in moments:
        with command(home) as process:
            wait_for(moment)
            os.killpg(process.pid, signal.SIGINT)
            assert process.wait() != 0
        wait_for(lambda: not servers_in(home))

    files.write_state(State("ready", pid=os.getpid()))
    for stale in (files.pin, files.stop_request, files.run / "users" / "dead.lock"):
        stale.touch()
    with command(home) as process:
        status = wait_for(lambda: (s := local(home).status()) and s.pid != os.getpid() and s)
        with listener(ports_of(status.address)[0]):
            uri = process.stdout.readline().strip()
        now = local(home).status()
        assert now.address.uri == uri != status.address.uri
        assert not now.pinned
        assert query(now.address, "RETURN 1") == [[1]]

        shutil.rmtree(files.run)  # Nobody could ever stop it now, so it stops by itself.
        wait_for(lambda: not psutil.pid_exists(now.pid))


def test_a_failed_start_gives_javas_reason(home):
    server = local(home, heap="1k")
    with pytest.raises(SetupError, match=r"Too small maximum heap.*logs"):
        server.start()
    assert server.status() is None


def test_a_server_with_an_idle_time_stays_up_while_in_use_and_then_stops_itself(home):
    server = local(home, idle_seconds=2)
    with server.use() as address:
        pid = server.status().pid
        time.sleep(2.5)
    status = server.status()
    assert (status.pid, status.ready, status.pinned, status.idle_seconds) == (pid, True, False, 2)

    with neo4j.GraphDatabase.driver(address.uri, auth=("neo4j", address.password)) as browser:
        browser.verify_connectivity()
        with local(home).use():  # A user without an idle time leaves it running.
            pass
        time.sleep(3)
        assert server.status() == status

        server.start()
        with server.use():
            assert server.status().pinned
        Home(home).pin.write_text("2")
    wait_for(lambda: not servers_in(home))
    assert server.status() is None
