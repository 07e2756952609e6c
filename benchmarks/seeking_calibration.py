"""Whether the posterior's credible sets hold the source, on networks of very different shapes.

    python benchmarks/seeking_calibration.py [--scale 1] [--effort 1] [--seed 1] [PART ...]

Each outbreak is SI from a source drawn evenly, stopped at 30 to 80 cases. The search is given the
listed cases, with or without their days, and nothing else. HIDESEEK_DATA_DIR holds power.edges.
"""

import itertools
import math

import networkx as nx
import numpy as np
from _seeking import graph_of, has_converged, run, search, some
from _timing import print_table, verdict

import hideseek as hs

DAYS = 30
"""Each outbreak's times are scaled to so many days, and cut to whole ones."""


def stars_of_stars(_):
    graph = nx.star_graph(12)
    graph.add_edges_from((1 + leaf // 25, 13 + leaf) for leaf in range(12 * 25))
    return graph


def cascades(random):
    """Accounts with 5 to 40 followers, of whom a few are followed in turn."""
    graph, waiting = nx.DiGraph(), [0]
    while len(graph) < 1500:
        first = max(len(graph), 1)
        followers = range(first, first + random.integers(5, 41))
        graph.add_edges_from(zip(itertools.repeat(waiting.pop(0)), followers))
        waiting += followers[: random.integers(1, 4)]
    return graph


def directed_scale_free(random):
    graph = nx.DiGraph(nx.scale_free_graph(1500, seed=random))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph.reverse()


def heavy_tailed(random):
    """Pareto weights of index 1, which have no mean."""
    graph = nx.connected_watts_strogatz_graph(1000, 4, 0.1, seed=random)
    nx.set_edge_attributes(graph, {edge: 1 + random.pareto(1) for edge in graph.edges}, "weight")
    return graph


FAMILIES = {
    "chains": (lambda _: nx.path_graph(300), {}),
    "grids": (lambda _: nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 25)), {}),
    "stars of stars": (stars_of_stars, {}),
    "dense groups": (lambda _: nx.connected_caveman_graph(30, 12), {}),
    "directed cascades": (cascades, {"directed": True}),
    "directed scale-free": (directed_scale_free, {"directed": True}),
    "heavy-tailed weights": (heavy_tailed, {"weighted": True}),
    "power grid": (lambda _: graph_of("power grid"), {}),
}
CELLS = {
    "all": (1, False),
    "all, dated": (1, True),
    "a tenth": (0.1, False),
    "a tenth, dated": (0.1, True),
}


def outbreaks(network, share, flags, random):
    """Without end. Each reached its size, and has two listed cases or more."""
    while True:
        size, seed = int(random.integers(30, 81)), int(random.integers(2**31))
        source = network.nodes[random.integers(network.node_count)]
        listing = {"reporting_rate": share, "timing_rate": 1}
        outbreak = hs.simulate(network, source, seed=seed, max_infected=size, **listing, **flags)
        if outbreak.infected_count == size and len(outbreak.evidence["infected"]) > 1:
            yield outbreak


def outcome(network, outbreak, is_dated, flags, budget):
    times, given = outbreak.evidence["infected_at"], {"infected": outbreak.evidence["infected"]}
    if is_dated:
        given["infected_at"] = {
            n: int(DAYS * t / outbreak.observation_time) for n, t in times.items()
        }
    found = search(network, budget, level=0.99, top=10_000, **given, **flags)
    chances = np.array([row.probability for row in found.ranking])
    last = chances[min(np.searchsorted(chances.cumsum(), 0.9), len(chances) - 1)]
    members = [row.id for row in found.ranking if row.probability >= last * (1 - 1e-9)]
    is_missed = outbreak.source not in found.credible_set
    return {
        "held": outbreak.source in members,
        "size": len(members),
        "outside the 99% set": is_missed,
        "outside it with no warning": is_missed and not found.warnings,
        "not converged": not has_converged(found),
        "said to fit badly": any("fit the model badly" in each for each in found.warnings),
        "said to rest on the prior": any("prior" in each for each in found.warnings),
    }


def calibrate(names, random):
    rows, everything = [], []
    for name in names:
        make, flags = FAMILIES[name]
        network, cells, is_met = hs.Network(make(random)), [], True
        for share, is_dated in CELLS.values():
            budget = 0.15 if share == 1 else 0.7
            drawn = some(outbreaks(network, share, flags, random), 100)
            results = [outcome(network, outbreak, is_dated, flags, budget) for outbreak in drawn]
            held, size = (np.mean([each[key] for each in results]) for key in ("held", "size"))
            is_met &= held >= 0.9 - 2 * math.sqrt(0.09 / len(results))
            cells.append(f"{100 * held:.0f} ({size:.0f})")
            everything += results
        rows.append([name, *cells, verdict(is_met)])
    print_table(["% in the 90% set (its size)", *CELLS, "target"], rows)
    shares = [[key, sum(each[key] for each in everything)] for key in list(everything[0])[2:]]
    print_table([f"of {len(everything)} outbreaks", "number"], shares)


def regular(random):
    calibrate(list(FAMILIES)[:4], random)


def irregular(random):
    calibrate(list(FAMILIES)[4:], random)


if __name__ == "__main__":
    run(__doc__, [regular, irregular])
