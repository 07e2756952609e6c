"""How often the source of a relay or of Dandelion is named, at what reach, and what a relay costs.

The parts are `named`, `posterior` and `large`. Name some to run only those.
"""

import sys
import warnings
from time import process_time

import numpy as np
from _errors import mean_and_error, ratio_and_error
from _fixed_work import UNHURRIED, work_of
from _planning import edge_list, public, scale_free, small_world
from _timing import print_table

import hideseek as hs

SHARE = 0.1
CASES = [
    ("power grid", "power.gml", 14, 3000, [("relay", 10), ("dandelion", 2), ("dandelion", 3)]),
    (
        "Facebook",
        "facebook_combined.txt",
        6,
        1000,
        [("relay", 10), ("relay", 50), ("dandelion", 1)],
    ),
]


def play(network, time, runs, strategy, size=0):
    """By run, the nodes infected and the chance that `informed` names the source, or NaN."""
    asked = {"crowd_size": size} if strategy == "relay" else {"safety_margin": size}
    played = hs.arena(
        network, strategy, "informed", time, runs, monitors=SHARE, progress=False, **asked
    )
    assert all("has no plan" in warning for warning in played.warnings), played.warnings
    infected, named = np.zeros(runs), np.full(runs, np.nan)
    for match in played.matches:
        infected[match.run], named[match.run] = match.infected, match.first
    return infected, 100 * named


def named_rows():
    """Every strategy has the same sources and monitors. A source without a plan is named as a
    flood is, and reaches 0."""
    for name, file, time, runs, strategies in CASES:
        network = hs.Network(edge_list(public(file)))
        flood, flood_named = play(network, time, runs, "flood")
        yield [f"{name}, {time}", runs, "flood", 0, 100, mean_and_error(flood_named), ""]
        first = None
        for strategy, size in strategies:
            infected, named = play(network, time, runs, strategy, size)
            named = np.where(np.isnan(named), flood_named, named)
            first = named if first is None else first
            yield [
                f"{name}, {time}",
                runs,
                f"{strategy}, {size}",
                (infected == 0).sum(),
                ratio_and_error(100 * infected, flood),
                mean_and_error(named),
                "" if named is first else mean_and_error(named - first),
            ]


def posterior_rows():
    """The estimators for ordinary outbreaks. A random one stops at about the size of DIS."""
    network = hs.Network(edge_list(public("power.gml")))
    asked = {"monitors": SHARE, "max_infected": 950, "time_budget": UNHURRIED, "progress": False}
    for strategy in ("si", "flood", "relay"):
        with work_of(4):
            played = hs.arena(network, strategy, ["posterior", "arrival"], 14, 15, **asked)
        for score in played.scores:
            yield [
                strategy,
                score.estimator,
                f"{100 * score.first:.0f} ± {100 * score.first_se:.0f}",
                f"{score.hop_error:.1f} ± {score.hop_error_se:.1f}",
                "" if score.coverage is None else f"{100 * score.coverage:.0f}",
                " ".join(w for w in played.warnings if f"`{score.estimator}`" in w),
            ]


def large_rows():
    for name, graph, time in [
        ("scale-free", scale_free(200_000, 5), 10),
        ("small-world", small_world(200_000, 10), 18),
    ]:
        edges = edge_list(graph)
        for size in (10, 50):
            network, seconds = hs.Network(edges), []
            for source in (7, 70_007):
                started = process_time()
                asked = {"strategy": "relay", "crowd_size": size, "time_budget": 3600}
                hs.plan(network, source, None, time, **asked)
                seconds.append(f"{process_time() - started:.1f}")
            yield [name, size, *seconds]


def main(parts):
    warnings.simplefilter("ignore")
    if "named" in parts:
        print(f"Percentages with standard errors. {SHARE:.0%} of the nodes are monitors.\n")
        header = ["Network, time", "Runs", "Strategy, crowd or steps", "No plan", "Reach", "Named"]
        print_table([*header, "More than the first relay"], named_rows())
    if "posterior" in parts:
        print("15 runs on the power grid, with the same monitors.\n")
        header = ["Strategy", "Estimator", "Named", "Hop error", "Coverage", "Warnings"]
        print_table(header, posterior_rows())
    if "large" in parts:
        hs.plan(edge_list(scale_free(999, 2)), 0, None, 20, strategy="relay", crowd_size=9)
        print("Whole relay plans on a million edges, with their centers and their edges.\n")
        print_table(["Network", "Crowd", "CPU s, first", "CPU s, next"], large_rows())


if __name__ == "__main__":
    main(sys.argv[1:] or ["named", "posterior", "large"])
