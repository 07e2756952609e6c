"""The posterior with the contacts' times, beside the static one on the same outbreaks.

    python benchmarks/seeking_contacts.py [--scale 1] [--effort 1] [--seed 1] [PART ...]

HIDESEEK_DATA_DIR holds timed/. The static posterior has the seconds in contact as weights.
"""

import functools
import math
import os
import resource
import time
from pathlib import Path

import numpy as np
import pandas as pd
from _seeking import has_converged, in_top, number, percent, run, search, some
from _timing import print_table, timed, verdict

import hideseek as hs
from loaders import read_network

DAY = 86_400
FIRST_TARGET = 0.32
"""How often the source is to be first where all is known, within two standard errors."""
FILES = {
    "hospital": ("hospital_lyon_contacts.dat.gz", 1),
    "workplace": ("workplace_InVS_tij.dat.zip", 1),
    "Malawi": ("tnet_malawi_pilot.csv.gz", "contact_time"),
    "high school": ("HighSchool2013_proximity_net.csv.gz", 1),
}
INCUBATION = {"mean": DAY / 2, "sd": DAY / 4}
KNOWN = {"model": "si", "incubation": INCUBATION, "reporting_rate": 0.5}


@functools.cache
def contacts_of(name):
    file, column = FILES[name]
    table = read_network(Path(os.environ["HIDESEEK_DATA_DIR"], "timed", file), time=column)
    pair, times = table.contacts.pair, table.contacts.times
    ends = {"source": table.sources[pair], "target": table.targets[pair]}
    return pd.DataFrame(ends | {"from": times.starts, "until": times.ends})


def both_networks(contacts):
    seconds = contacts.assign(weight=contacts["until"] - contacts["from"])
    static = seconds.groupby(["source", "target"], as_index=False)["weight"].sum()
    timed_network = hs.Network(contacts, columns=("source", "target"), time="from", end="until")
    return timed_network, hs.Network(static), contacts["until"].max() - contacts["from"].min()


def outbreaks(network, random, latest_start=0, **options):
    """Without end. Each has five listed cases or more."""
    while True:
        source, seed = int(random.choice(network.nodes)), int(random.integers(2**31))
        start = random.uniform(0, latest_start)
        outbreak = hs.simulate(
            network, source, seed=seed, temporal=True, start_after=start, **options
        )
        if len(outbreak.evidence["infected"]) >= 5:
            yield outbreak


def scores(found, source):
    return (
        in_top(found, source, 1),
        in_top(found, source, 5),
        source in found.credible_set,
        len(found.credible_set),
        has_converged(found),
    )


def rows_of(name, sizes, results):
    for label, table in results.items():
        first, top, held, size, converged = np.transpose(table)
        cells = percent(first), percent(top), percent(held), number(size), f"{converged.mean():.0%}"
        yield [f"{name}, {label}", len(sizes), f"{np.mean(sizes):.0f}", *cells]


HEADER = [
    "",
    "outbreaks",
    "cases",
    "first, %",
    "top 5, %",
    "in the 90% set, %",
    "its size",
    "converged",
    "target",
]


def known(random):
    """SI from the first moment to the last, with the rate known and every state seen."""
    rows = []
    for name, rate in ("hospital", 1e-4), ("workplace", 8e-4):
        network, static, span = both_networks(contacts_of(name))
        results, sizes = {"static": [], "`temporal`": []}, []
        for outbreak in some(outbreaks(network, random, infection_rate=rate), 500):
            given = {"infected": outbreak.infected, "model": "si", "reporting_rate": 1}
            found = search(
                static,
                0.25,
                weighted=True,
                infection_rate=rate / span,
                observation_time=span,
                **given,
            )
            results["static"].append(scores(found, outbreak.source))
            found = search(
                network, 3, temporal=True, infection_rate=rate, observation_time=span, **given
            )
            results["`temporal`"].append(scores(found, outbreak.source))
            sizes.append(outbreak.infected_count)
        before, (first, _, held, size, _) = (np.mean(table, axis=0) for table in results.values())
        error = math.sqrt(first * (1 - first) / len(sizes))
        rows += rows_of(name, sizes, results)
        rows[-2].append("")
        rows[-1].append(
            verdict(held >= 0.88 and size <= 0.75 * before[3] and first >= FIRST_TARGET - 2 * error)
        )
    print_table(HEADER, rows)


def unknown(random):
    """Half the cases are listed, with their onsets. The start is in the first half of the time.

    The search knows all but the start. The static one infers its own rate.
    """
    rows = []
    for name, rate in ("Malawi", 5e-5), ("high school", 8e-5):
        network, static, span = both_networks(contacts_of(name))
        spreading = {"infection_rate": rate, "incubation": INCUBATION}
        listing = {"reporting_rate": 0.5, "timing_rate": 1, "testing_rate": 0}
        results, sizes = {"static": [], "`temporal`": []}, []
        for outbreak in some(outbreaks(network, random, span / 2, **spreading, **listing), 500):
            given = outbreak.evidence | KNOWN
            found = search(static, 0.5, weighted=True, **given)
            results["static"].append(scores(found, outbreak.source))
            found = search(network, 2.5, temporal=True, infection_rate=rate, **given)
            results["`temporal`"].append(scores(found, outbreak.source))
            sizes.append(outbreak.infected_count)
        rows += rows_of(name, sizes, results)
        rows[-2].append("")
        rows[-1].append(verdict(np.mean(results["`temporal`"], axis=0)[2] >= 0.88))
    print_table(HEADER, rows)


def speed(random):
    """The default budget on the high school, and on ten copies of its week one after another."""
    week, rows = contacts_of("high school"), []
    span = week["until"].max() - week["from"].min()
    for copies in 1, 10:
        later = [
            week.assign(**{c: week[c] + k * span for c in ("from", "until")}) for k in range(copies)
        ]
        network = both_networks(pd.concat(later))[0]
        options = {"infection_rate": 8e-5 / copies, "incubation": INCUBATION, "timing_rate": 1}
        results = []
        for outbreak in some(
            outbreaks(network, random, reporting_rate=0.5, testing_rate=0, **options), 5
        ):
            given = outbreak.evidence | KNOWN | {"infection_rate": 8e-5 / copies, "temporal": True}
            cpu = time.process_time()
            seconds, found = timed(
                lambda n=network, g=given: hs.locate(n, estimator="posterior", **g)
            )
            results.append(
                [outbreak.infected_count, seconds, time.process_time() - cpu, has_converged(found)]
            )
        cases, seconds, cpu, converged = np.transpose(results)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        cells = (
            f"{np.median(seconds):.1f}",
            f"{seconds.max():.1f}",
            f"{np.median(cpu):.1f}",
            f"{peak:.2f}",
        )
        rows.append(
            [f"{copies * len(week):,}", f"{cases.mean():.0f}", *cells, f"{converged.mean():.0%}"]
        )
    print_table(
        ["contacts", "cases", "median s", "most s", "median CPU s", "peak GB so far", "converged"],
        rows,
    )


if __name__ == "__main__":
    run(__doc__, [known, unknown, speed])
