"""What placed monitors gain over random and highest-degree ones, and what placing them costs.

The parts are `flood`, `outbreaks` and `large`. Name some to run only those.
"""

import resource
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from time import process_time

import networkx as nx
import numpy as np
from _errors import mean_and_error
from _fixed_work import UNHURRIED, work_of
from _planning import edge_list, public, scale_free, small_world
from _timing import print_table

import hideseek as hs
from hideseek.monitoring import place_monitors
from hideseek.network import Graph

SEEDS = range(3)
DRAWS = 30
CASES = [("power grid", "power.gml", 50), ("dolphins", "contacts/dolphin.edges", 6)]
OUTBREAKS = {"power grid": (80, 1), "dolphins": (80, 0.1)}
"""The runs, and the time budget whose work each search does."""
SEEN_AT = 500


def told_apart(graph, monitors):
    """Counted here without the library's hashes."""
    hops = np.array([graph.distances(monitor) for monitor in monitors])
    return np.unique(hops - hops[0], axis=1).shape[1] / graph.node_count


def best_linked(graph, count):
    return np.argsort(-np.diff(graph.indptr), kind="stable")[:count]


def flood_rows():
    for name, file, count in [*CASES, ("Facebook", "facebook_combined.txt", 50)]:
        graph, random = public(file), np.random.default_rng(0)
        network, started = hs.Network(edge_list(graph)), process_time()
        placed = [hs.monitors(network, count, seed=seed).nodes for seed in SEEDS]
        seconds = (process_time() - started) / len(SEEDS)
        drawn = [random.choice(graph.node_count, count, replace=False) for _ in range(DRAWS)]
        yield [
            f"{name}, {count}",
            mean_and_error([100 * told_apart(graph, nodes) for nodes in placed], 2),
            mean_and_error([100 * told_apart(graph, nodes) for nodes in drawn]),
            f"{100 * told_apart(graph, best_linked(graph, count)):.1f}",
            f"{seconds:.1f}",
        ]


def hop_error(network, graph, times, source, monitors, seed):
    """The posterior sees the monitors alone: the times of the infected, and who is healthy.

    It looks once `SEEN_AT` nodes are infected, or at the first report if that is later.
    """
    end = max(sorted(times.values())[:SEEN_AT][-1], min(times[node] for node in monitors))
    found = hs.locate(
        network,
        infected_at={node: times[node] for node in monitors if times[node] <= end},
        healthy=[node for node in monitors if times[node] > end],
        estimator="posterior",
        model="si",
        infection_rate=1,
        reporting_rate=0,
        seed=seed,
        time_budget=UNHURRIED,
    )
    return graph.distances(source)[found.centers].mean()


def outbreak_row(name, file, count):
    """Every placement sees the same outbreaks, so the differences are paired."""
    graph, random, (runs, seconds) = public(file), np.random.default_rng(1), OUTBREAKS[name]
    network, errors = hs.Network(edge_list(graph)), []
    placed = hs.monitors(network, count, "si").nodes
    for run in range(runs):
        source = int(random.integers(graph.node_count))
        infections = hs.simulate(network, source, seed=run).infections
        times = {case["id"]: case["infected_at"] for case in infections}
        drawn = random.choice(graph.node_count, count, replace=False).tolist()
        placements = placed, drawn, best_linked(graph, count).tolist()
        with work_of(seconds):
            errors.append([hop_error(network, graph, times, source, m, run) for m in placements])
    ours, *others = np.transpose(errors)
    return [
        f"{name}, {count}",
        runs,
        *(mean_and_error(hops, 2) for hops in (ours, *others)),
        *(mean_and_error(hops - ours, 2) for hops in others),
    ]


def lattice(side):
    cells = np.arange(side * side).reshape(side, side)
    tails = np.concatenate([cells[:, :-1].ravel(), cells[:-1].ravel()])
    heads = np.concatenate([cells[:, 1:].ravel(), cells[1:].ravel()])
    return Graph.from_edges(side * side, tails, heads)


def random_tree(nodes):
    children = np.arange(1, nodes)
    return Graph.from_edges(nodes, np.random.default_rng(0).integers(children), children)


LARGE = {
    "scale-free": (scale_free, 200_000, 5),
    "small-world": (small_world, 200_000, 10),
    "lattice": (lattice, 708),
    "tree": (random_tree, 1_000_001),
}


def large_row(name):
    make, *size = LARGE[name]
    graph, cells = make(*size), []
    for against in ("flood", "si"):
        started, allowed = process_time(), np.ones(graph.node_count, bool)
        place_monitors(graph, 100, against, np.empty(0, np.int32), allowed, 0)
        cells.append(f"{process_time() - started:.0f}")
    return [name, *cells, f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6:.2f}"]


def main(parts):
    warnings.simplefilter("ignore")
    for against in ("flood", "si"):
        hs.monitors(nx.path_graph(9), 2, against)  # Compiling is left out of the times.
    if "flood" in parts:
        print("Percent of sources told apart, with standard errors over seeds and draws.\n")
        print_table(["Network, monitors", "Placed", "Random", "Degree", "CPU s"], flood_rows())
    if "outbreaks" in parts:
        print("Hops from the posterior's likeliest node to the source of an SI outbreak.\n")
        header = ["Network, monitors", "Runs", "Placed", "Random", "Degree"]
        rows = (outbreak_row(*case) for case in CASES)
        print_table([*header, "Gain on random", "Gain on degree"], rows)
    if "large" in parts:
        print("100 monitors on a million edges. Memory is the peak of a process of its own.\n")
        with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
            header = ["Network", "CPU s, flood", "CPU s, si", "GB"]
            print_table(header, pool.map(large_row, LARGE))


if __name__ == "__main__":
    main(sys.argv[1:] or ["flood", "outbreaks", "large"])
