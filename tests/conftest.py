import os
import secrets
import signal
import time
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from hideseek.runtime import clock
from tests.neo4j_server import throwaway_neo4j
from tests.serving import ENDED_LOGS, SERVICE_LOGS, admin_driver, environment, serving

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

_SERVER_FIXTURES = {"neo4j_address", "chromium"}
_FIRST = ("tests/hideseek/runtime/test_compiling.py", "tests/loaders/")
_LOG_STARTS = pytest.StashKey()


def pytest_configure():
    """Workers, and the commands that tests start, inherit these."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Idle threads spin on the others' cores.
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores Ctrl-C.


def pytest_make_parametrize_id(val, argname):
    """Packed files hold the time of their making, and parallel workers must agree on the ids."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark what `make test-fast` leaves out, and order the files for parallel workers.

    One worker fills the kernels' cache while the others test the loaders, or else each worker and
    each service would compile them. The short files come last, so that all workers end together.
    """
    for item in items:
        if _SERVER_FIXTURES.intersection(item.fixturenames) or item.get_closest_marker("slow"):
            item.add_marker("server")
    long = {item.path for item in items if item.get_closest_marker("server")}
    items.sort(key=lambda i: [*(not i.nodeid.startswith(f) for f in _FIRST), i.path not in long])


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    ENDED_LOGS.clear()
    item.stash[_LOG_STARTS] = {log: log.stat().st_size for log in SERVICE_LOGS}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    """A test that fails shows what the services logged while it ran."""
    report = yield
    if report.failed:
        starts = item.stash.get(_LOG_STARTS, {})
        running = [log.read_bytes()[starts.get(log, 0) :] for log in SERVICE_LOGS]
        for text in [*(log.decode(errors="replace") for log in running), *ENDED_LOGS]:
            errors = [line for line in text.splitlines() if '" 20' not in line]
            report.sections.append(("The service's log", "\n".join(errors[-150:])))
    return report


@pytest.fixture(scope="session", autouse=True)
def _keep_off_the_users_data():
    """No test sees the user's own server, home or key."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith(("NEO4J_", "HIDESEEK_")) and name != "HIDESEEK_DATA_DIR":
                patch.delenv(name)
        yield


@pytest.fixture(scope="session", autouse=True)
def _budgets_count_cpu_time():
    """In this process a `time_budget` buys as much as on one quiet core, whatever else runs."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(clock, "time", SimpleNamespace(monotonic=time.process_time))
        yield


@pytest.fixture(scope="session")
def data_dir():
    """The folder of public networks, which are not part of this repository."""
    folder = os.environ.get("HIDESEEK_DATA_DIR")
    if not folder:
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("needs the public networks: set HIDESEEK_DATA_DIR")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def neo4j_address():
    with throwaway_neo4j() as address:
        yield address


@pytest.fixture(scope="session")
def cypher(neo4j_address):
    """Runs a query on the throwaway server, past hideseek, and gives its rows as dictionaries."""
    with admin_driver(neo4j_address) as driver:
        yield lambda text, **values: [
            dict(record) for record in driver.execute_query(text, values).records
        ]


@pytest.fixture(scope="session")
def env(neo4j_address):
    """The environment of a hideseek process on the throwaway server."""
    return environment(neo4j_address)


@pytest.fixture(scope="session")
def api(env):
    """An HTTP client of a real `hideseek serve` process."""
    with serving(env) as server:
        yield server.client


@pytest.fixture
def name():
    """A network name that no other test uses."""
    return f"test-{secrets.token_hex(4)}"


@pytest.fixture(scope="session")
def datasets(api, data_dir):
    """Stores the networks `power-grid` and `facebook`."""
    for dataset in ("power-grid", "facebook"):
        assert api.post(f"/datasets/{dataset}").status_code in (201, 409)
