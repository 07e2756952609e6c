"""The posterior on real outbreaks, and on simulated ones with incubation and missing edges.

    python benchmarks/seeking_outbreaks.py [--scale 1] [--effort 1] [--seed 1] [PART ...]

HIDESEEK_DATA_DIR holds outbreaks/ and power.edges. docs/seeking.md gives the delays' sources.
"""

import os
import resource
import time
from collections import defaultdict
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from _seeking import (
    FLAGS,
    first_cases,
    graph_of,
    has_converged,
    in_top,
    number,
    percent,
    run,
    search,
    some,
)
from _timing import print_table, timed, verdict

import hideseek as hs

MEASLES = {"incubation": {"mean": 12.8, "sd": 2.7}, "generation_time": {"mean": 11.7, "sd": 2.0}}
MEASLES_ONSETS = {"generation_time": {"mean": 11.7, "sd": 4.3}}
"""The serial interval that those two imply, with the onsets taken for infections."""
MERS = {"incubation": {"mean": 6.7, "sd": 2.9}, "generation_time": {"mean": 12.6, "sd": 2.8}}
INVENTED = {"incubation": {"mean": 5, "sd": 2}, "generation_time": {"mean": 6, "sd": 2.5}}
AUTO = {"outside_rate": "auto", "mixing_rate": "auto"}


def read(name):
    return pd.read_csv(Path(os.environ["HIDESEEK_DATA_DIR"], "outbreaks", name))


def by_default(network, **given):
    return timed(lambda: hs.locate(network, estimator="posterior", seed=FLAGS.seed, **given))


def hagelloch(_):
    children, rows = read("measles_hagelloch_1861.csv"), []
    judged = children.dropna(subset="infector").set_index("case_ID")["infector"]
    network = hs.Network(
        children.drop(columns="infector"), groups=["family_ID", "class"], missing="class=0"
    )
    onsets = children.set_index("case_ID")["date_of_prodrome"].to_dict()
    for name, delays in (
        ("incubation and generation time", MEASLES),
        ("serial interval", MEASLES_ONSETS),
    ):
        seconds, found = by_default(network, infected_at=onsets, **delays, **AUTO)
        infectors = defaultdict(dict)
        for row in found.infectors:
            infectors[row.id][row.infector] = row.probability
        first, three = (
            np.mean([by in list(infectors[case])[:places] for case, by in judged.items()])
            for places in (1, 3)
        )
        outside = ", ".join(f"{infectors[case].get(None, 0):.0%}" for case in (184, 173, 141))
        suspects = ", ".join(
            f"{row.id} {row.probability:.0%}" for row in found.ranking[: len(found.credible_set)]
        )
        rows.append(
            [
                name,
                f"{first:.0%}",
                f"{three:.0%}",
                suspects,
                outside,
                f"{seconds:.1f}",
                has_converged(found),
            ]
        )
    header = [
        "Hagelloch",
        "first (62%)",
        "in three (80%)",
        "90% set",
        "184, 173, 141 from outside",
        "s (10)",
        "converged",
    ]
    print_table(header, rows)


def mers(_):
    """The largest piece of the traced links, and all of them with importations allowed."""
    cases, links = read("mers_korea_2015_linelist.csv"), read("mers_korea_2015_contacts.csv")
    whole, rows = nx.from_pandas_edgelist(links, "from", "to"), []
    largest = whole.subgraph(max(nx.connected_components(whole), key=len))
    onsets = cases.dropna(subset="dt_onset").set_index("id")["dt_onset"].to_dict()
    for graph, rates in (largest, {}), (whole, AUTO):
        dates = {case: onsets[case] for case in graph if case in onsets}
        best = by_default(graph, infected=list(graph), infected_at=dates, **MERS, **rates)[
            1
        ].ranking[0]
        rows.append([len(graph), f"{best.id} {best.probability:.0%}", verdict(best.id == "SK_1")])
    print_table(["MERS, cases", "first", "target"], rows)


def town(size, random):
    """Households of 1 to 6, and workplaces of about 8 for half the people."""
    households = np.repeat(np.arange(size), random.integers(1, 7, size))[:size]
    work = pd.array(random.integers(size // 16, size=size), dtype="Int64")
    work[random.random(size) < 0.5] = pd.NA
    people = pd.DataFrame({"id": np.arange(size), "household": households, "work": work})
    return hs.Network(people, groups=["household", "work"])


def epidemics(network, size, random, **options):
    """Without end. Each reached its size."""
    rates = {"household": 0.6, "work": 0.25}
    while True:
        source, seed = int(random.integers(network.node_count)), int(random.integers(2**31))
        outbreak = hs.simulate(
            network,
            source,
            seed=seed,
            kind_rates=rates,
            max_infected=size,
            timing_rate=1,
            testing_rate=0,
            **INVENTED,
            **options,
        )
        if outbreak.infected_count == size:
            yield outbreak


def reliability(name, pairs):
    chances, truths = np.transpose(pairs)
    groups = np.digitize(chances, [0.1, 0.3, 0.5, 0.7, 0.9])
    cells = [
        f"{100 * truths[groups == k].mean():.0f} of {100 * chances[groups == k].mean():.0f}"
        for k in range(6)
    ]
    return [name, len(pairs), *cells]


def simulated(random):
    """50 cases in a town of 2,000, a third of them unlisted. Only the delays are known."""
    network, results, infectors, unlisted = town(2000, random), [], [], []
    for outbreak in some(epidemics(network, 50, random, reporting_rate=2 / 3), 200):
        found = search(network, 1, **outbreak.evidence, **INVENTED)
        earliest = hs.locate(network, **outbreak.evidence, estimator="earliest", top=100)
        source, parents = (
            outbreak.source,
            {case["id"]: case["infected_by"] for case in outbreak.infections},
        )
        firsts = in_top(found, source, 1), in_top(earliest, source, 1)
        results.append(
            [source in found.credible_set, len(found.credible_set), *firsts, has_converged(found)]
        )
        infectors += [(row.probability, parents[row.id] == row.infector) for row in found.infectors]
        unlisted += [(row.probability, row.id in parents) for row in found.likely_infected]
    held, size, ours, theirs, converged = np.transpose(results)
    is_met = held.mean() >= 0.88 and ours.mean() > theirs.mean()
    row = [
        percent(held),
        number(size),
        percent(ours),
        percent(theirs),
        percent(ours - theirs),
        f"{converged.mean():.0%}",
        verdict(is_met),
    ]
    print_table(
        ["in the 90% set, %", "its size", "first, %", "`earliest`", "gain", "converged", "target"],
        [row],
    )
    header = [
        "% right, of % expected",
        "rows",
        "to 10%",
        "to 30%",
        "to 50%",
        "to 70%",
        "to 90%",
        "above",
    ]
    print_table(
        header, [reliability("`infectors`", infectors), reliability("`likely_infected`", unlisted)]
    )


def missing_edges(random):
    """The first 50 cases on the power grid, searched with a tenth of its edges left out."""
    graph, rows = graph_of("power grid"), []
    thinned = nx.empty_graph(len(graph))
    thinned.add_edges_from(edge for edge in graph.edges if random.random() >= 0.1)
    network = hs.Network(thinned)
    for name, share in ("a bare list", 0), ("a third with times", 1 / 3):
        results = []
        for source in some(random.permutation(len(graph)).tolist(), 100):
            times = first_cases(graph, [source], 50, random.exponential)
            known = {node: time for node, time in times.items() if random.random() < share}
            found = search(
                network, 0.7, infected=list(times), infected_at=known, mixing_rate="auto"
            )
            results.append(
                [source in found.credible_set, len(found.credible_set), has_converged(found)]
            )
        held, size, converged = np.transpose(results)
        rows.append(
            [
                name,
                percent(held),
                number(size),
                f"{converged.mean():.0%}",
                verdict(held.mean() >= 0.88),
            ]
        )
    print_table(
        ["with `mixing_rate`", "in the 90% set, %", "its size", "converged", "target"], rows
    )


def large(random):
    """Nine in ten are listed, in towns of twenty times as many people as cases."""
    rows = []
    for count in 1250, 2500, 5000:
        network = town(20 * count, random)
        options = {"mixing_rate": 0.3 / network.node_count, "reporting_rate": 0.9}
        outbreak = next(epidemics(network, int(count * 2.3), random, **options))
        cpu = time.process_time()
        seconds, found = by_default(network, **outbreak.evidence, **INVENTED, **AUTO)
        cpu, peak = (
            time.process_time() - cpu,
            resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6,
        )
        cells = (
            f"{seconds:.1f}",
            f"{cpu:.1f}",
            f"{peak:.2f}",
            has_converged(found),
            outbreak.source in found.credible_set,
        )
        rows.append([f"{network.node_count:,}", f"{len(outbreak.evidence['infected']):,}", *cells])
    print_table(
        [
            "people",
            "listed cases",
            "s",
            "CPU s",
            "peak GB so far",
            "converged",
            "source in the set",
        ],
        rows,
    )


if __name__ == "__main__":
    run(__doc__, [hagelloch, mers, simulated, missing_edges, large])
