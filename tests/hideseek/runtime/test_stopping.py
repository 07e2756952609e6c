"""Ctrl-C ends a long search within two seconds, and leaves nothing running."""

import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import hideseek as hs
from tests.serving import wait_for

RING = 60_000
LONG_SEARCHES = {
    "distance": {"infected": range(RING)},
    "rumor": {"infected": range(RING)},
    "posterior": {"infected": range(0, 4000, 2), "time_budget": 3600},
}


@pytest.fixture(scope="module")
def ring():
    return hs.Network(nx.cycle_graph(RING))


@pytest.fixture
def _ctrl_c_raises():
    """A shell's background job is started with Ctrl-C ignored."""
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, usual)


@pytest.mark.usefixtures("_ctrl_c_raises")
@pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")
@pytest.mark.parametrize("estimator", LONG_SEARCHES)
def test_ctrl_c_ends_a_search(ring, estimator):
    hs.locate(nx.cycle_graph(40), range(0, 20, 2), estimator=estimator)  # It compiles.
    start, ended = time.process_time(), threading.Event()

    def press_ctrl_c():
        wait_for(lambda: ended.is_set() or time.process_time() > start + 3)
        if not ended.is_set():
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return time.process_time()

    with ThreadPoolExecutor(1) as pool:
        pressed = pool.submit(press_ctrl_c)
        try:
            with pytest.raises(KeyboardInterrupt):
                hs.locate(ring, estimator=estimator, **LONG_SEARCHES[estimator])
        finally:
            ended.set()
    assert time.process_time() - pressed.result() < 2
    assert [each for each in threading.enumerate() if each.name.startswith("hideseek")] == []
