"""The speed of `posterior`: its error for a given CPU time, and common calls.

    python benchmarks/seeking_speed.py [--seed 1] [PART ...]

HIDESEEK_DATA_DIR holds power.edges, facebook_combined.txt and contacts/.
"""

import itertools
import re
import resource
import time
from unittest import mock

import networkx as nx
import numpy as np
from _planning import public, scale_free, small_world
from _seeking import CONTACTS, FLAGS, has_converged, network_of, outbreaks, run, search, sir_of
from _timing import print_table, timed
from scipy import sparse

import hideseek as hs
from hideseek.estimators.posterior.sampler import sampling


def searches(random, count=3):
    """Large outbreaks in the school with everything known, and bare lists on the power grid."""
    name = "highschool2013"
    known = sir_of(name) | {"observation_time": CONTACTS[name][1], "reporting_rate": 1}
    drawn = outbreaks(name, random, 150, max_time=CONTACTS[name][1], **sir_of(name))
    yield name, [each.evidence | known for each in itertools.islice(drawn, count)]
    drawn = outbreaks("power grid", random, 200, max_infected=200)
    yield "power grid", [{"infected": each.infected} for each in itertools.islice(drawn, count)]


def shares_of(found):
    return {row.id: row.probability for row in found.ranking}


def total_variation(shares, others):
    return sum(abs(shares.get(node, 0) - others.get(node, 0)) for node in shares | others) / 2


@mock.patch.object(sampling, "_GOOD_ENOUGH", 0)
def errors(random):
    """Each answer's total variation from that of a long run with another seed. None stops early."""
    rows = []
    for name, lists in searches(random):
        network, given = network_of(name), [each | {"top": 5000} for each in lists]
        references = [shares_of(search(network, 50, **each, seed=99)) for each in given]
        for budget in 1, 4:
            start, distances = time.process_time(), []
            for each, reference in zip(given, references, strict=True):
                distances.append(
                    total_variation(shares_of(search(network, budget, **each)), reference)
                )
            cpu = (time.process_time() - start) / len(given)
            rows.append([name, budget, f"{cpu:.1f}", f"{np.mean(distances):.1%}"])
    print_table(["", "`time_budget`", "CPU s", "error"], rows)


def as_network(graph):
    links = np.ones(len(graph.indices), bool), graph.indices, graph.indptr
    return hs.Network(sparse.csr_array(links), directed=False)


def call(name, network, cases, **given):
    seconds, found = timed(
        lambda: hs.locate(network, cases, estimator="posterior", seed=FLAGS.seed, **given)
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    error = re.search(r"([\d.]+) percentage|$", found.assumed["method"])[1] or "exact"
    return [name, f"{len(cases):,}", f"{seconds:.1f}", f"{peak:.2f}", error, has_converged(found)]


def calls(random):
    """Bare lists, at the default budget."""
    rows = []
    for name, make, counts in [
        ("power grid", lambda: public("power.edges"), [3, 200]),
        ("Facebook", lambda: public("facebook_combined.txt"), [3, 200]),
        ("small world, a million edges", lambda: small_world(200_000, 10), [2000]),
        ("scale-free, a million edges", lambda: scale_free(200_000, 5), [2000]),
    ]:
        network = as_network(make())
        for count in counts:
            source, seed = network.nodes[random.integers(network.node_count)], FLAGS.seed
            rows.append(
                call(
                    name,
                    network,
                    hs.simulate(network, source, seed=seed, max_infected=count).infected,
                )
            )
    star = hs.Network(nx.star_graph(15_000))
    rows.append(call("a star, `time_budget` 1", star, star.nodes, time_budget=1))
    print_table(["bare list", "cases", "s", "peak GB so far", "error, points", "converged"], rows)


if __name__ == "__main__":
    run(__doc__, [errors, calls])
