"""What the informed administrator finds, what a crowd costs, and how long both take."""

from statistics import mean, median
from time import process_time

import networkx as nx
import numpy as np
from _planning import edge_list, public, scale_free, seeded_sources, small_world
from _timing import print_table

import hideseek as hs
from hideseek.errors import ImpossiblePlanError
from hideseek.strategies import make_plan, plans_by_crowd

SOURCES = 40
CROWD_SOURCES = 200


def cost(work, *arguments, **options):
    """The CPU seconds that a call takes, and its result: None if there is no such plan."""
    start = process_time()
    try:
        result = work(*arguments, **options)
    except ImpossiblePlanError:
        result = None
    return process_time() - start, result


def informed_row(name, graph, time, strategy, margin):
    network, runs, cut_short = hs.Network(edge_list(graph)), [], 0
    told = [
        {"strategy": strategy, "observation_time": time},
        {"strategy": strategy},
        {"observation_time": time},
        {},
    ]
    for source in seeded_sources(graph, SOURCES):
        planning, plan = cost(
            hs.plan, network, source, margin, time, strategy=strategy, edge_limit=0
        )
        if plan is None:
            continue
        searches = [
            cost(hs.locate, network, plan.infected, estimator="informed", **t) for t in told
        ]
        assert all(source in found.suspects for _, found in searches)
        named = [(source in found.centers) / len(found.centers) for _, found in searches]
        ratios = [seconds / planning for seconds, _ in searches]
        cut_short += sum("`time_budget`" in "".join(found.warnings) for _, found in searches)
        runs.append((named, ratios, len(searches[0][1].suspects), searches[0][0]))
    named, ratios, suspects, seconds = zip(*runs, strict=True)
    return [
        f"{name}, time {time}",
        f"`{strategy}`, {margin}",
        len(runs),
        *(f"{share:.0%}" for share in np.mean(named, axis=0)),
        f"{median(suspects):g}",
        f"{median(seconds) * 1e3:.0f}",
        " / ".join(f"{ratio:.0f}" for ratio in np.median(ratios, axis=0)),
        cut_short,
    ]


def crowd_row(name, graph, time):
    sources, cells = seeded_sources(graph, CROWD_SOURCES), []
    flood = mean(len(make_plan(graph, source, time=time).infected) for source in sources)
    for size in (2, 10, 50):
        plans = [next(plans_by_crowd(graph, source, [size], time=time)) for source in sources]
        reach = sum(len(plan.infected) for plan in plans if plan) / len(plans)
        cells.append(f"{reach / flood:.0%} ({plans.count(None)})")
    return [f"{name}, time {time}", f"{flood:,.0f}", *cells]


def large_rows():
    for name, graph, time in [
        ("scale-free, a million edges", scale_free(200_000, 5), 6),
        ("small-world, a million edges", small_world(200_000, 10), 14),
    ]:
        for size in (10, 50):
            options = {"time": time, "strategy": "crowd", "crowd_size": size}
            first, again = (cost(make_plan, graph, source, **options)[0] for source in (7, 70_007))
            yield [f"{name}: a crowd of {size}, and then another", f"{first:.1f}, {again:.2f}"]
    ring = hs.Network(nx.cycle_graph(20_000))
    hs.plan(nx.cycle_graph(2000), 0, 0, 1000)
    seconds = cost(hs.plan, ring, 0, 0, 10_000, edge_limit=0)[0]
    yield ["ring of 20,000 nodes: the flood, with all 20,000 centers", f"{seconds:.2f}"]


def main():
    power, facebook = public("power.gml"), public("facebook_combined.txt")
    cases = [("power grid", power, 14, s, margin) for s in ("dis", "optimal") for margin in (4, 7)]
    cases += [("Facebook", facebook, 6, strategy, 3) for strategy in ("dis", "optimal")]
    header = ["Network", "Strategy, margin", "Runs", "Named, knowing both", "the strategy"]
    header += ["the time", "neither", "Median suspects", "Median ms", "Median cost in plans"]
    header.append("Searches cut short")
    print_table(header, (informed_row(*case) for case in cases))

    print("Percent of the flood, with 0 for a source without a plan (and how many have none).\n")
    crowds = [("power grid", power, 14), ("Facebook", facebook, 6)]
    crowds.append(("scale-free, 5,000 nodes", scale_free(5000, 2), 6))
    print_table(["Network", "Flood", "k = 2", "k = 10", "k = 50"], (crowd_row(*c) for c in crowds))
    print_table(["Work", "CPU seconds"], large_rows())


if __name__ == "__main__":
    main()
