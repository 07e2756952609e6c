"""Ways to time a process that give one verdict on a quiet and on a busy machine."""

import os
import re
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests.serving import wait_for

A_SECOND = os.cpu_count()
"""The most CPU time that a process can use in one second."""


def cpu_seconds(process):
    """What a process has used so far. Unlike the time that passes, no other work adds to it."""
    return sum(psutil.Process(process.pid).cpu_times()[:2])


def wait_until_it_has_worked(process, seconds):
    start = cpu_seconds(process)
    wait_for(lambda: process.poll() is not None or cpu_seconds(process) > start + seconds)


def cpu_seconds_until(condition, process):
    """What a process uses from now until `condition()` is true, or until the process ends."""
    readings = [cpu_seconds(process)]

    def is_over():
        with suppress(psutil.NoSuchProcess):
            readings.append(cpu_seconds(process))
        return process.poll() is not None or condition()

    wait_for(is_over)
    return readings[-1] - readings[0]


def is_idle(process):
    """Whether all its threads sleep for a while. One that only waits for a core does not."""
    before = cpu_seconds(process)
    for _ in range(10):
        time.sleep(0.03)
        if any(map(_is_runnable, psutil.Process(process.pid).threads())):
            return False
    return cpu_seconds(process) - before < 0.03


def _is_runnable(thread):
    """Only Linux tells. Elsewhere the CPU time alone decides."""
    with suppress(psutil.Error):
        return sys.platform == "linux" and psutil.Process(thread.id).status() == "running"
    return False


@contextmanager
def within(seconds):
    """For a wait, which costs no CPU time. Time in which any task lacked a core does not count."""
    start, stalled = time.monotonic(), _stalled_seconds()
    yield
    # Linux gives the mean over the cores, and any one of them may have held up the work.
    excused = (_stalled_seconds() - stalled) * os.cpu_count()
    assert time.monotonic() - start - excused < seconds


def _stalled_seconds():
    """Where the system does not tell, all the time may have been."""
    with suppress(OSError):
        return int(re.search(r"total=(\d+)", Path("/proc/pressure/cpu").read_text())[1]) / 1e6
    return time.monotonic()
