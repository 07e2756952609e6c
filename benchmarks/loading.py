"""Loading into Neo4j: weights, bare CREATE statements, ten million edges, and contacts."""

import argparse
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import median

import numpy as np
import polars as pl
from _service import COMMAND, admin_driver, environment, ok, scale_free_file, service, upload
from _timing import print_table, timed, verdict

from loaders.edges import DEFAULT_LIMITS

BATCH = 50_000
# A process of its own, so that the peak is that of the command alone.
WITH_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


def bare_load(driver, label, edges):
    """Already parsed edges, one index, flat lists: the least that a script could do."""
    driver.execute_query(f"CREATE INDEX FOR (n:{label}) ON (n.id)")
    driver.execute_query("CALL db.awaitIndexes()")
    ids = np.unique(edges)

    def create():
        for first in range(0, len(ids), BATCH):
            driver.execute_query(
                f"UNWIND $ids AS id CREATE (:{label} {{id: id}})",
                ids=ids[first : first + BATCH].tolist(),
            )
        for first in range(0, len(edges), BATCH):
            sources, targets = edges[first : first + BATCH].T.tolist()
            driver.execute_query(
                "UNWIND range(0, size($sources) - 1) AS i "
                f"MATCH (a:{label} {{id: $sources[i]}}) USING INDEX a:{label}(id) "
                f"MATCH (b:{label} {{id: $targets[i]}}) USING INDEX b:{label}(id) "
                "CREATE (a)-[:LINK]->(b)",
                sources=sources,
                targets=targets,
            )

    return timed(create)[0]


def weighted_file(path):
    """The same edges, with a third column."""
    edges = np.loadtxt(path, int)
    weights = np.random.default_rng(0).uniform(0.1, 10, len(edges))
    weighted = path.with_suffix(".csv")
    table = np.column_stack([edges, weights])
    np.savetxt(weighted, table, "%d,%d,%.3f", header="source,target,weight", comments="")
    return weighted


def upload_seconds(api, name, path, weighted=False):
    content = path.read_bytes()
    seconds, network = timed(lambda: ok(upload(api, name, content, path.name)))
    assert network["weighted"] == weighted
    return seconds


def print_ratios(cases):
    print_table(
        ["Upload over HTTP", "hideseek (s)", "Other (s)", "Times as long"],
        [[title, f"{a:.2f}", f"{b:.2f}", f"{a / b:.2f}"] for title, a, b in cases],
    )


def weights(api, folder, size):
    """Two loads of each, in an order that cancels the growth of the database."""
    seconds = {False: [], True: []}
    for edges, order in ((size // 10, (False, True)), (size, (False, True, True, False))):
        plain = scale_free_file(folder, edges)
        paths = {False: plain, True: weighted_file(plain)}
        for turn, kind in enumerate(order):
            seconds[kind].append(upload_seconds(api, f"{edges}-{turn}", paths[kind], kind))
    plain, weighted = (median(runs[1:]) for runs in seconds.values())  # The first warms Java up.
    print_ratios([(f"{size:,} weighted edges, against unweighted", weighted, plain)])


def ratios(address, api, folder):
    ours, bare = {}, {}
    with admin_driver(address) as driver:
        for size, warm_up, repeats in ((100_000, 2, 5), (1_000_000, 0, 3)):
            path = scale_free_file(folder, size)
            edges = np.loadtxt(path, int)
            runs = [
                (
                    upload_seconds(api, f"{size}-{run}", path),
                    bare_load(driver, f"Bare{size}x{run}", edges),
                )
                for run in range(warm_up + repeats)
            ]
            ours[size], bare[size] = map(median, zip(*runs[warm_up:], strict=True))
    cases = [(f"{size:,} edges, against bare CREATE", ours[size], bare[size]) for size in ours]
    print_ratios([*cases, ("1,000,000 edges, against 100,000", ours[1_000_000], ours[100_000])])


def load_command(address, path, *options):
    """The seconds of a whole `hideseek load`, its peak in GB, and the network."""
    command = [sys.executable, "-c", WITH_PEAK, *COMMAND, "load", str(path), "--json", *options]
    seconds, done = timed(
        lambda: subprocess.run(command, env=environment(address), capture_output=True, text=True)
    )
    assert done.returncode == 0, done.stderr
    peak = int(done.stderr.split()[-1]) * (1 if sys.platform == "darwin" else 1024) / 1e9
    return seconds, peak, json.loads(done.stdout)


def ten_million(address, folder):
    seconds, peak, network = load_command(address, scale_free_file(folder, 10_000_000))
    sizes = [f"{network['nodes']:,}", f"{network['edges']:,}"]
    print_table(
        ["`hideseek load`", "Nodes", "Edges", "Seconds", "Peak (GB)"],
        [["Scale-free", *sizes, f"{seconds:.0f}", f"{peak:.2f}"]],
    )


def school_weeks(folder, copies, dated=False):
    """The high school's week again and again: in turn a week later, and in another school."""
    source = Path(os.environ["HIDESEEK_DATA_DIR"], "timed", "HighSchool2013_proximity_net.csv.gz")
    week = pl.DataFrame(np.loadtxt(source, int, usecols=(0, 1, 2)), ["t", "i", "j"])
    time, ends = pl.col("t"), pl.col("i", "j")
    rows = pl.concat(
        week.select(time + n // 2 * 7 * 86_400, ends + n % 2 * 10_000) for n in range(copies)
    )
    path = folder / f"school-{copies}{'-dated' * dated}.csv"
    rows.with_columns(pl.from_epoch(time) if dated else time).write_csv(path)
    return path


def contacts(address, folder, most):
    """Whole commands. The first is also the first write of a Neo4j that has just started."""
    rows, runs = [], []
    cases = [(1, False), (1, False), (10, False), (1, True), (10, True), (most, False)]
    for turn, (copies, dated) in enumerate(cases):
        path = school_weeks(folder, copies, dated)
        seconds, peak, network = load_command(address, path, "--time", "t", "--name", f"s{turn}")
        title = "Dates" if dated else "Numbers" if turn else "Numbers, on a new server"
        counts = (f"{count:,}" for count in (network["contacts"]["count"], network["edges"]))
        rows.append([title, *counts, f"{seconds:.1f}", f"{peak:.2f}"])
        runs.append(np.array([seconds, peak]))
    print_table(["`hideseek load`", "Contacts", "Edges", "Seconds", "Peak (GB)"], rows)
    print(f"The high school in 15 s: {verdict(max(runs[n][0] for n in (0, 1, 3)) <= 15)}")
    growth = np.maximum(runs[2] / runs[1], runs[4] / runs[3])
    print(
        f"Ten times the contacts: {growth[0]:.1f} times the time and {growth[1]:.1f} times the "
        f"memory, against 12: {verdict(growth.max() <= 12)}"
    )
    past = school_weeks(folder, DEFAULT_LIMITS.contacts // 188_508 + 1)
    command = [*COMMAND, "load", str(past), "--time", "t"]
    seconds, done = timed(
        lambda: subprocess.run(command, env=environment(address), capture_output=True, text=True)
    )
    is_refused = done.returncode != 0 and "contacts" in done.stderr
    print(f"Past the limit, after {seconds:.0f} s: {done.stderr.strip()} {verdict(is_refused)}")


if __name__ == "__main__":
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument(
        "part",
        nargs="?",
        default="weights",
        choices=["weights", "ratios", "ten-million", "contacts"],
    )
    arguments.add_argument(
        "--weeks", type=int, default=53, help="For `contacts`: the largest list. 53 is the limit."
    )
    arguments.add_argument("--edges", type=int, default=1_000_000, help="For `weights`.")
    options = arguments.parse_args()
    with service() as (address, server, folder):
        if options.part == "weights":
            weights(server.client, folder, options.edges)
        elif options.part == "ratios":
            ratios(address, server.client, folder)
        elif options.part == "contacts":
            contacts(address, folder, options.weeks)
        else:
            ten_million(address, folder)
