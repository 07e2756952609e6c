"""Work on several threads that ends when its caller stops waiting for it."""

import contextvars
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from typing import TypeVar

from hideseek.runtime.deadline import Cancelled, cancelled_by

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_WAKE_SECONDS = 0.1  # On Windows, Ctrl-C does not interrupt a wait.


def in_threads(
    job: Callable[[_Item], _Result], items: Iterable[_Item], threads: int
) -> list[_Result]:
    """`job(item)` for each item, in their order, under the caller's limits on time and memory.

    Python raises `KeyboardInterrupt` in the main thread alone. So when the caller is interrupted,
    or one job fails, `check_deadline` raises in all the others. No job outlives this call.
    """
    abandoned, may_begin = threading.Event(), threading.Event()

    def begin(item: _Item) -> _Result:
        may_begin.wait()  # The pool loses track of a thread whose start was interrupted.
        if abandoned.is_set():
            raise Cancelled
        return job(item)

    with cancelled_by(abandoned):
        context = contextvars.copy_context()
    pool = ThreadPoolExecutor(threads, "hideseek")
    try:
        futures = [pool.submit(context.copy().run, begin, item) for item in items]
        may_begin.set()
        pending = set(futures)
        while pending:
            done, pending = wait(pending, _WAKE_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
        return [future.result() for future in futures]
    finally:
        abandoned.set()
        may_begin.set()
        pool.shutdown(cancel_futures=True)
