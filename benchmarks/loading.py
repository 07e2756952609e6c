"""Loading into Neo4j: against bare CREATE statements, by size, and at ten million edges."""

import json
import subprocess
import sys
from statistics import median

import numpy as np
from _service import COMMAND, admin_driver, environment, ok, scale_free_file, service, upload
from _timing import print_table, timed, verdict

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


def ratios(address, api, folder):
    ours, bare = {}, {}
    with admin_driver(address) as driver:
        for size, warm_up, repeats in ((100_000, 2, 5), (1_000_000, 0, 3)):
            path = scale_free_file(folder, size)
            content, edges = path.read_bytes(), np.loadtxt(path, int)
            runs = [
                (
                    timed(lambda n=f"{size}-{run}", c=content: ok(upload(api, n, c)))[0],
                    bare_load(driver, f"Bare{size}x{run}", edges),
                )
                for run in range(warm_up + repeats)
            ]
            ours[size], bare[size] = map(median, zip(*runs[warm_up:], strict=True))
    cases = [(f"{size:,} edges, against bare CREATE", ours[size], bare[size], 1.3) for size in ours]
    cases.append(("1,000,000 edges, against 100,000", ours[1_000_000], ours[100_000], 12))
    print_table(
        ["Upload over HTTP", "hideseek (s)", "Other (s)", "Ratio", "Target", ""],
        [
            [
                title,
                f"{a:.2f}",
                f"{b:.2f}",
                f"{a / b:.2f}",
                f"at most {most}",
                verdict(a / b <= most),
            ]
            for title, a, b, most in cases
        ],
    )


def ten_million(address, folder):
    path = scale_free_file(folder, 10_000_000)
    command = [sys.executable, "-c", WITH_PEAK, *COMMAND, "load", str(path), "--json"]
    seconds, done = timed(
        lambda: subprocess.run(command, env=environment(address), capture_output=True, text=True)
    )
    assert done.returncode == 0, done.stderr
    network = json.loads(done.stdout)
    peak = int(done.stderr.split()[-1]) * (1 if sys.platform == "darwin" else 1024) / 1e9
    sizes = [f"{network['nodes']:,}", f"{network['edges']:,}"]
    print_table(
        ["`hideseek load`", "Nodes", "Edges", "Seconds", "Peak (GB)", "Target", ""],
        [["Scale-free", *sizes, f"{seconds:.0f}", f"{peak:.2f}", "under 4 GB", verdict(peak < 4)]],
    )


if __name__ == "__main__":
    parts = sys.argv[1:] or ["ratios", "ten-million"]
    if "ratios" in parts:
        with service() as (address, server, folder):
            ratios(address, server.client, folder)
    if "ten-million" in parts:
        with service() as (address, _, folder):
            ten_million(address, folder)
