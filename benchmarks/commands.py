"""Whole commands, from start to exit, with a local Neo4j up."""

import argparse
import os
import subprocess
import tempfile
from functools import partial

from _service import COMMAND, local_environment
from _timing import median_seconds, print_table

COMMANDS = [
    "--help",
    "networks",
    "plan power-grid --source 0 --margin 3 --time 14",
    "plan facebook --source 0 --margin 2 --time 6",
    "locate power-grid 0 386 395 451",
]
WARM_UPS = 2


def hideseek(env, line):
    done = subprocess.run([*COMMAND, *line.split()], env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def cpu_seconds():
    times = os.times()
    return times.children_user + times.children_system


def main():
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("--repeats", type=int, default=5)
    repeats = arguments.parse_args().repeats
    rows = []
    with tempfile.TemporaryDirectory() as home:
        # Python caches its bytecode, as it does in an install.
        env = local_environment(home) | {"PYTHONDONTWRITEBYTECODE": ""}
        try:
            for line in ("db start", "dataset power-grid", "dataset facebook"):
                hideseek(env, line)
            for line in COMMANDS:
                command = partial(hideseek, env, line)
                median_seconds(command, WARM_UPS)
                before = cpu_seconds()
                seconds = median_seconds(command, repeats)
                used = (cpu_seconds() - before) / repeats
                rows.append([f"`{line}`", f"{seconds:.2f}", f"{used:.2f}"])
        finally:
            hideseek(env, "db stop")
    print_table(["Command", "Seconds", "Its own CPU time (s)"], rows)


if __name__ == "__main__":
    main()
