import signal
import threading
import time

import pytest

from hideseek.errors import TimeLimitError
from hideseek.runtime import Cancelled, cancelled_by, check_deadline, in_threads, time_limit


def until_stopped(stopped):
    """Work that would take ten minutes, and notes what ended it."""
    try:
        for _ in range(60_000):
            check_deadline()
            time.sleep(0.01)
    except BaseException as error:
        stopped.append(type(error))
        raise


def test_results_keep_the_order_of_their_items():
    assert in_threads(lambda x: x * x, range(20), 3) == [x * x for x in range(20)]
    assert in_threads(abs, [], 3) == []


@pytest.mark.parametrize("error", [KeyboardInterrupt, ZeroDivisionError, Cancelled])
def test_whatever_ends_the_wait_stops_every_thread(error):
    stopped, all_began, hung_up = [], threading.Barrier(3), threading.Event()

    def job(number):
        if number < 3:
            all_began.wait()
        if number == 0:
            if error is KeyboardInterrupt:
                signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
            elif error is Cancelled:
                hung_up.set()
            else:
                raise error
        until_stopped(stopped)

    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(error), cancelled_by(hung_up):
            in_threads(job, range(3), 3)
    finally:
        signal.signal(signal.SIGINT, usual)
    assert stopped == [Cancelled] * (2 if error is ZeroDivisionError else 3)
    check_deadline()  # The caller's later work is not cancelled.


def test_the_threads_have_the_callers_time_limit():
    with pytest.raises(TimeLimitError), time_limit(0.01):
        in_threads(until_stopped, [[], []], 2)
