"""How well `posterior` and `arrival` find the source, with standard errors.

    python benchmarks/seeking.py [--scale 1] [--effort 1] [--seed 1] [PART ...]

To afford many outbreaks, each search gets a small share of the default `time_budget`.
HIDESEEK_DATA_DIR holds power.edges, contacts/ and flights/.
"""

import itertools
import math
import os
from pathlib import Path

import networkx as nx
import numpy as np
from _seeking import (
    CONTACTS,
    first_cases,
    graph_of,
    in_top,
    mean_and_error,
    network_of,
    number,
    outbreaks,
    percent,
    run,
    search,
    sir_of,
    some,
)
from _timing import print_table, verdict

import hideseek as hs
from loaders import read_cases, read_network

GRID = "power grid"
SI = {"model": "si", "infection_rate": 1}


def published(random):
    """Sterchi, Brack and Hilfiker's Table 5. Five cases or fewer are all in the top 5.

    So their share comes from many outbreaks, and only larger ones are searched.
    """
    rows, means, variances = [], [], []
    plans = [(1500, 0.1), (900, 0.4), (800, 0.4), (400, 0.6), (400, 0.6), (150, 2)]
    for (name, (_, end, figure)), (count, seconds) in zip(CONTACTS.items(), plans, strict=True):
        model = sir_of(name)
        known = {"observation_time": end, "reporting_rate": 1, **model}
        everything = some(outbreaks(name, random, max_time=end, max_infected=6, **model), 10_000)
        small, small_error = mean_and_error([o.infected_count <= 5 for o in everything])
        large, large_error = mean_and_error(
            [
                in_top(search(network_of(name), seconds, **o.evidence, **known), o.source, 5)
                for o in some(outbreaks(name, random, 6, max_time=end, **model), count)
            ]
        )
        mean = 100 * (small + (1 - small) * large)
        error = 100 * math.hypot((1 - large) * small_error, (1 - small) * large_error)
        means.append(mean)
        variances.append(error**2)
        rows.append([name, figure, f"{mean:.1f} ± {error:.1f}", verdict(mean >= figure - 1.5)])
    mean, error = np.mean(means), math.sqrt(sum(variances)) / len(means)
    rows.append(["mean", 58.7, f"{mean:.1f} ± {error:.1f}", verdict(mean >= 58.8)])
    print_table(["top 5, %", "published", "`posterior`", "target"], rows)


def set_scores(pairs):
    held = [source in found.credible_set for found, source in pairs]
    sizes = [len(found.credible_set) for found, _ in pairs]
    return held, [len(held), percent(held), number(sizes)]


def dated(random):
    """40 of the first 200 cases on the power grid, with their times. Nothing else is given."""
    graph, network, places, pairs = graph_of(GRID), network_of(GRID), {}, []
    for source in some(random.permutation(len(graph)).tolist(), 100):
        times = first_cases(graph, [source], 200, random.exponential)
        times = {node: times[node] for node in random.choice(list(times), 40, False).tolist()}
        answers = {"posterior": search(network, 2.4, infected_at=times)}
        for estimator in "arrival", "jordan":
            answers[estimator] = hs.locate(network, infected_at=times, estimator=estimator, top=100)
        pairs.append((answers["posterior"], source))
        for estimator, found in answers.items():
            places.setdefault(estimator, []).append([in_top(found, source, k) for k in (1, 5)])
    rows = [
        [f"`{name}`", *map(percent, np.transpose(hits)), "", ""] for name, hits in places.items()
    ]
    met = (np.mean(places["posterior"], axis=0) >= [0.3, 0.65]).all()
    rows[0][3:] = set_scores(pairs)[1][1], verdict(met)
    print_table(["40 dated cases", "first, %", "top 5, %", "in the 90% set, %", "target"], rows)


def testing(random):
    """Ten tests in two rounds of five, with 30% of a small outbreak on the power grid listed."""
    graph, network, sizes = graph_of(GRID), network_of(GRID), {}
    known = {"reporting_rate": 0.3, "observation_time": 1.5, **SI}
    for outbreak in some(outbreaks(GRID, random, 2, max_time=1.5, reporting_rate=0.3, **SI), 60):
        listed, ill = outbreak.evidence["infected"], set(outbreak.infected)

        def after(tested, listed=listed, ill=ill):
            cases, healthy = [*listed, *(set(tested) & ill)], list(set(tested) - ill)
            return search(network, 0.2, infected=cases, healthy=healthy, **known)

        def any_of(nodes, count, listed=listed):
            return random.permutation(sorted(set(nodes) - set(listed)))[:count].tolist()

        before = after([])
        chosen = [test.id for test in before.test_next[:5]]
        chosen += [test.id for test in after(chosen).test_next[: 10 - len(chosen)]]
        for name, found in {
            "none": before,
            "anywhere, at random": after(any_of(graph, 10)),
            "contacts of cases, at random": after(any_of(nx.node_boundary(graph, listed), 10)),
            "`test_next`": after(chosen),
        }.items():
            sizes.setdefault(name, []).append(len(found.credible_set))
    best = np.array(sizes["`test_next`"])
    rows = [[name, number(size), number(size - best)] for name, size in sizes.items()]
    print_table(["ten tests", "size of the 90% set", "more than after `test_next`"], rows)


def netsleuth_for_several(graph, cases, count):
    """Each next source is NetSleuth's best once those before are taken as healthy."""
    left, found = sorted(cases), []
    for _ in range(count):
        block = np.diag([graph.degree[node] for node in left]) - nx.to_numpy_array(graph, left)
        found.append(left.pop(int(abs(np.linalg.eigh(block).eigenvectors[:, 0]).argmax())))
    return found


def several(random):
    """60 cases for each source, all listed. The sources are within 10 hops of the first."""
    graph, network, rows = graph_of(GRID), network_of(GRID), []

    def hops(found, sources):
        apart = [[nx.shortest_path_length(graph, a, b) for a in found] for b in sources]
        return min(np.trace(order) for order in itertools.permutations(apart)) / len(sources)

    for count in 1, 2, 3:
        ours, theirs, held, counted = [], [], [], []
        for first in some(random.permutation(len(graph)).tolist(), 50):
            near = list(nx.single_source_shortest_path_length(graph, first, 10))[1:]
            sources = [first, *random.choice(near, count - 1, False).tolist()]
            cases = list(first_cases(graph, sources, 60 * count, random.exponential))
            given = {"infected": cases, "reporting_rate": 1, "model": "si"}
            found = search(network, 0.15 * count, sources=count, **given)
            ours.append(hops(found.centers, sources))
            theirs.append(hops(netsleuth_for_several(graph, cases, count), sources))
            held.append(np.isin(sources, found.credible_set).mean())
            counted.append(search(network, 0.15 * count, sources="auto", **given).sources == count)
        cells = number(ours), number(theirs), percent(held), percent(counted)
        rows.append([count, *cells, verdict(np.mean(ours) < np.mean(theirs))])
    header = [
        "sources",
        "hops off",
        "NetSleuth's",
        "in the 90% set, %",
        "`auto` right, %",
        "target",
    ]
    print_table(header, rows)


def wrong_model(random):
    """The first 50 cases on the power grid, as a bare list, and with a third of their times."""
    graph, network, rows = graph_of(GRID), network_of(GRID), []
    for name, delay in [
        ("regular delays (gamma, shape 4)", lambda: random.gamma(4, 0.25)),
        ("bursty delays (gamma, shape 0.5)", lambda: random.gamma(0.5, 2)),
    ]:
        for share in 0, 1 / 3:
            pairs = []
            for source in some(random.permutation(len(graph)).tolist(), 50):
                times = first_cases(graph, [source], 50, delay)
                known = {node: time for node, time in times.items() if random.random() < share}
                given = {"infected": list(times), "infected_at": known}
                pairs.append((search(network, 0.3, **given), source))
            top = percent([in_top(found, source, 5) for found, source in pairs])
            rows.append([name, "yes" if share else "no", *set_scores(pairs)[1], top])
    header = ["model", "times", "outbreaks", "in the 90% set, %", "size", "top 5, %"]
    print_table(header, rows)


def covid(_):
    """Countries' first reported cases, on the airline routes between countries."""
    folder = Path(os.environ["HIDESEEK_DATA_DIR"], "flights")
    network = hs.Network(read_network(folder / "routes.csv"))
    dates = read_cases(folder / "covid-first-cases.csv").infected_at
    rows = []
    for estimator, weighted in itertools.product(["posterior", "arrival"], [True, False]):
        given = {"infected_at": dates, "directed": True, "weighted": weighted, "top": 300}
        found = hs.locate(network, estimator=estimator, unknown_nodes="skip", **given)
        ids = [row.id for row in found.ranking]
        best = ", ".join(f"{row.id} {row.score:.2f}" for row in found.ranking[:4])
        held = found.credible_set and f"{'China' in found.credible_set} ({len(found.credible_set)})"
        place = ids.index("China") + 1 if "China" in ids else "none"
        rows.append([f"`{estimator}`", weighted, best, place, held or ""])
    print_table(["COVID-19", "weighted", "best", "China's place", "in the 90% set (size)"], rows)


if __name__ == "__main__":
    run(__doc__, [published, dated, testing, several, wrong_model, covid])
