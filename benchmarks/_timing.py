"""Timing and table printing for the benchmarks."""

import statistics
import time


def timed(work):
    """The seconds that `work()` takes, and its result."""
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def median_seconds(work, repeats=5):
    return statistics.median(timed(work)[0] for _ in range(repeats))


def verdict(met):
    return "met" if met else "MISSED"


def print_table(header, rows):
    """Print a Markdown table."""
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()
