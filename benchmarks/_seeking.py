"""What the benchmarks of the posterior share: networks, outbreaks and scores with their errors."""

import argparse
import functools
import heapq
import itertools
import math
import time
import warnings
from unittest import mock

import networkx as nx
import numpy as np
from _fixed_work import UNHURRIED, work_of
from _planning import edge_list, public

import hideseek as hs
from hideseek.errors import HideseekWarning
from hideseek.estimators.posterior.sampler import sampling

FLAGS = argparse.Namespace()

CONTACTS = {
    # The infection rate, the time, and the published percentage in the top 5.
    "karate": (1.3, 0.85, 73.3),
    "iceland": (5.1, 0.34, 57.8),
    "dolphin": (0.9, 2.2, 60.3),
    "fraternity": (0.073, 3.5, 57.1),
    "workplace": (0.165, 3.5, 54.9),
    "highschool2013": (0.065, 7.5, 48.7),
}


@functools.cache
def graph_of(name):
    graph = public("power.edges" if name == "power grid" else f"contacts/{name}.edges")
    result = nx.empty_graph(graph.node_count)
    result.add_edges_from(edge_list(graph))
    return result


@functools.cache
def network_of(name):
    return hs.Network(graph_of(name))


def sir_of(name):
    return {"model": "sir", "infection_rate": CONTACTS[name][0], "recovery_rate": 1}


def outbreaks(name, random, least=1, **options):
    """Outbreaks without end, from sources drawn evenly, that have `least` listed cases."""
    network = network_of(name)
    while True:
        source, seed = int(random.integers(len(network.nodes))), int(random.integers(2**31))
        outbreak = hs.simulate(network, source, seed=seed, **options)
        evidence = outbreak.evidence
        if len(evidence["infected"]) + len(evidence["recovered"] or []) >= least:
            yield outbreak


def first_cases(graph, sources, count, delay):
    """The times of the first `count` cases of an SI outbreak in which an edge takes `delay()`."""
    times, attempts = {}, [(0.0, source) for source in sorted(sources)]
    while attempts and len(times) < count:
        now, node = heapq.heappop(attempts)
        if node not in times:
            times[node] = now
            for other in graph[node]:
                heapq.heappush(attempts, (now + delay(), other))
    return times


def some(items, count):
    return itertools.islice(items, max(2, round(count * FLAGS.scale)))


def search(network, seconds, **given):
    """The posterior after the work that a `time_budget` of `seconds` allows, with no overtime."""
    with work_of(seconds * FLAGS.effort), mock.patch.object(sampling, "_OVERTIME", 1):
        given = {"top": 100, "time_budget": UNHURRIED} | given
        return hs.locate(network, estimator="posterior", **given)


def has_converged(found):
    return not any("not converged" in warning for warning in found.warnings)


def in_top(found, source, places):
    """The chance that the source is in the first `places`, with ties broken at random."""
    scores = np.array([row.score for row in found.ranking])
    own = [row.score for row in found.ranking if row.id == source]
    if not own:
        return 0.0
    tied = np.flatnonzero(scores == own[0])
    return float(np.clip((places - tied[0]) / len(tied), 0, 1))


def mean_and_error(values):
    return np.mean(values), np.std(values, ddof=1) / math.sqrt(len(values))


def percent(values):
    mean, error = mean_and_error(values)
    return f"{100 * mean:.1f} ± {100 * error:.1f}"


def number(values):
    mean, error = mean_and_error(values)
    return f"{mean:.2f} ± {error:.2f}" if abs(mean) < 10 else f"{mean:.1f} ± {error:.1f}"


def run(description, parts):
    """The command line of a benchmark, whose `parts` each take a random generator."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("parts", nargs="*", help=", ".join(part.__name__ for part in parts))
    parser.add_argument("--scale", type=float, default=1, help="multiplies the outbreaks")
    parser.add_argument("--effort", type=float, default=1, help="multiplies the budgets")
    parser.add_argument("--seed", type=int, default=1, help="0 is for tuning")
    parser.parse_args(namespace=FLAGS)
    warnings.simplefilter("ignore", HideseekWarning)
    hs.locate(nx.path_graph(30), [1, 3], estimator="posterior", time_budget=0.1)  # It compiles.
    for place, part in enumerate(parts):
        if part.__name__ in FLAGS.parts or not FLAGS.parts:
            start = time.process_time()
            part(np.random.default_rng([FLAGS.seed, place]))
            print(f"{part.__name__}: {time.process_time() - start:.0f} s of CPU\n", flush=True)
