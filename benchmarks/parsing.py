"""Parsing without Neo4j: against NetworkX, and the memory for ten million edges."""

import subprocess
import sys
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
import polars as pl
from _timing import median_seconds, print_table, verdict

from loaders import generate, read_network

# A process of its own, so that the peak is that of parsing alone.
WITH_PEAK = """
import pathlib, re, resource, sys, time
from loaders import read_network
start = time.perf_counter()
table = read_network(pathlib.Path(sys.argv[1]))
seconds = time.perf_counter() - start
if sys.platform == "linux":  # where ru_maxrss starts from the parent's size
    peak = 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
else:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(table.node_count, table.edge_count, seconds, peak)
"""
# The prefix of an id, then the options of polars' writer and of NetworkX's reader.
KINDS = {
    "Numbers, spaces": ("", {"separator": " ", "include_header": False}, {}),
    "Names, CSV": ("someone@example-", {}, {"delimiter": ","}),
    "Names, CSV in quotes": ("someone@example-", {"quote_style": "always"}, {"delimiter": ","}),
}


def write(folder, size, kind):
    """A scale-free network of `size` edges, whose rows are in random order."""
    prefix, options, _ = KINDS[kind]
    table = generate("scale-free", nodes=size // 5 + 5, attach=5)
    order = np.random.default_rng(0).permutation(size)
    frame = pl.DataFrame({"source": table.sources[order], "target": table.targets[order]})
    path = folder / f"{size}.txt"
    frame.select((prefix + pl.all().cast(pl.String)).name.keep()).write_csv(path, **options)
    return path


def ratios(folder):
    rows = []
    for kind, (*_, options) in KINDS.items():
        path = write(folder, 1_000_000, kind)
        assert read_network(path).edge_count == 1_000_000
        ours = median_seconds(partial(read_network, path))
        theirs = median_seconds(partial(nx.read_edgelist, path, **options), repeats=3)
        figures = [f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}"]
        rows.append([kind, *figures, "at least 3", verdict(theirs / ours >= 3)])
    print_table(
        ["1,000,000 edges", "hideseek (s)", "`read_edgelist` (s)", "Times as fast", "Target", ""],
        rows,
    )


def ten_million(folder):
    rows = []
    for kind in KINDS:
        command = [sys.executable, "-c", WITH_PEAK, write(folder, 10_000_000, kind)]
        nodes, edges, seconds, peak = map(float, subprocess.check_output(command).split())
        sizes = [f"{nodes:,.0f}", f"{edges:,.0f}"]
        figures = [f"{seconds:.1f}", f"{peak / 1e9:.2f}"]
        rows.append([kind, *sizes, *figures, "under 4 GB", verdict(peak < 4e9)])
    print_table(["Parsing", "Nodes", "Edges", "Seconds", "Peak (GB)", "Target", ""], rows)


if __name__ == "__main__":
    parts = sys.argv[1:] or ["ratios", "ten-million"]
    with TemporaryDirectory() as folder:
        if "ratios" in parts:
            ratios(Path(folder))
        if "ten-million" in parts:
            ten_million(Path(folder))
