"""The clock for time budgets, which stands still while kernels are compiled."""

import threading
import time


class PausableClock:
    """Seconds since some fixed moment, less those in which any thread had it paused."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._paused_at = 0.0
        self._left_out = 0.0

    def __call__(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.monotonic()) - self._left_out

    def pause(self) -> None:
        """Pauses may nest and overlap. Each needs its own `resume`."""
        with self._lock:
            if not self._pauses:
                self._paused_at = time.monotonic()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            if not self._pauses:
                self._left_out += time.monotonic() - self._paused_at


budget_clock = PausableClock()
"""Use it like `time.monotonic`. It leaves out loading Numba, and compiling or loading kernels.

It is one clock for all threads: work waits for the workers that compile for it, and the compiler
holds the interpreter lock against everything else.
"""
