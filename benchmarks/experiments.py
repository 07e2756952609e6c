"""The paper's four studies at 1,000 runs on two cores, from an empty database to the figures.

Memory is the greatest sum of the resident sizes of all processes, Neo4j among them.
With --all, the default experiment is timed too: it adds the optimal plan and the estimators.
"""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
from _timing import print_table, verdict

CORES = 2
TARGET_SECONDS = 600
TARGET_BYTES = 2e9
PAPER = [
    "--studies=infection-size,source-response,admin-response,partial-observation",
    "--strategies=dis,adaptive,adaptive-network",
]


def watch(process):
    """The processor seconds and the peak bytes of a process and all below it, until it ends."""
    seconds, peak = {}, 0
    while process.poll() is None:
        resident = 0
        with suppress(psutil.NoSuchProcess):
            for member in [process, *process.children(recursive=True)]:
                with suppress(psutil.NoSuchProcess):
                    seconds[member] = sum(member.cpu_times()[:2])
                    resident += member.memory_info().rss
        peak = max(peak, resident)
        time.sleep(0.25)
    if process.returncode:
        sys.exit("The experiment failed.")
    return sum(seconds.values()), peak


def experiment(*options):
    with tempfile.TemporaryDirectory() as folder:
        env = {name: value for name, value in os.environ.items() if not name.startswith("NEO4J_")}
        env["HIDESEEK_HOME"] = str(Path(folder, "home"))
        command = [sys.executable, "-m", "hideseek", "experiment", f"--workers={CORES}", *options]
        start = time.perf_counter()
        process = psutil.Popen(
            [*command, "--output", str(Path(folder, "results"))], env=env, stdout=subprocess.DEVNULL
        )
        processor_seconds, peak = watch(process)
        return time.perf_counter() - start, processor_seconds, peak


def row(title, seconds, processor_seconds, peak):
    return [title, f"{seconds:.0f} s", f"{processor_seconds:.0f} s", f"{peak / 1e9:.2f} GB"]


def main():
    with suppress(AttributeError):  # macOS cannot pin a process to cores.
        psutil.Process().cpu_affinity(psutil.Process().cpu_affinity()[:CORES])
    seconds, processor_seconds, peak = experiment(*PAPER)
    target = (
        f"under 10 minutes: {verdict(seconds < TARGET_SECONDS)}; "
        f"under 2 GB: {verdict(peak < TARGET_BYTES)}"
    )
    title = "The paper's four studies, without the optimal plan"
    rows = [[*row(title, seconds, processor_seconds, peak), target]]
    if "--all" in sys.argv[1:]:
        rows.append([*row("All five studies, with every strategy", *experiment()), "none"])
    print_table(["Experiment", "Time", "Processor time", "Peak memory", "Target"], rows)


if __name__ == "__main__":
    main()
