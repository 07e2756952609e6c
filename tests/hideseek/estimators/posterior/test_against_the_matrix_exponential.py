"""Both methods of `posterior`, against the outbreak's Markov chain written out in full."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from scipy import sparse, special
from scipy.sparse import linalg

import hideseek
from hideseek.estimators.posterior import answer
from hideseek.estimators.posterior.sampler import sampling
from tests.hideseek.estimators.posterior.networks import problem_of

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

KITE = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])
RING = nx.Graph([*nx.cycle_graph(7).edges, (1, 4), (6, 7)])
ARROWS = nx.DiGraph()
ARROWS.add_weighted_edges_from(
    [(0, 1, 2), (1, 0, 0.3), (1, 2, 1), (2, 0, 0.5), (2, 3, 3), (3, 1, 0.7), (4, 2, 1), (3, 4, 0.2)]
)
FORKS = nx.DiGraph([(0, 1), (0, 2), (0, 3), (2, 3), (1, 4), (1, 5), (3, 6), (6, 5), (5, 7)])
SI = {"model": "si", "infection_rate": 0.8, "observation_time": 1.5}
SIR = {"model": "sir", "infection_rate": 1.2, "recovery_rate": 0.7, "observation_time": 1.5}
STRONG = {"directed": True, "weighted": True}

CASES = {
    "si": (RING, [0, 1, 2, 4, 5], {"reporting_rate": 1, **SI}),
    "si, no time": (RING, [0, 1, 2, 4, 5], {"reporting_rate": 1, "model": "si"}),
    "unlisted": (RING, [0, 3], {"reporting_rate": 0.4, "healthy": [7], **SI}),
    "unlisted say nothing": (RING, [2], {"reporting_rate": 0, "healthy": [4, 6], **SI}),
    "sir": (KITE, [1, 3], {"recovered": [0, 2], "reporting_rate": 1, **SIR}),
    "sir, recoveries unseen": (KITE, [0, 3], {"reporting_rate": 0.5, **SIR}),
    "strengths": (ARROWS, [1], {"recovered": [3], "reporting_rate": 0.3, **SIR, **STRONG}),
    "side branches": (FORKS, [7], {"reporting_rate": 0.1, "model": "si", "directed": True}),
    "side branches, sir": (
        ARROWS,
        [4],
        {"reporting_rate": 0.1, "infection_rate": 1, "recovery_rate": 1, **STRONG},
    ),
    "side branches, two sources": (
        FORKS,
        [4, 7],
        {"reporting_rate": 0.1, "sources": 2, "directed": True, **SI},
    ),
    "two sources": (RING, [0, 2, 3, 6], {"reporting_rate": 0.7, "sources": 2, **SI}),
    "auto": (RING, [0, 1, 2, 3, 6], {"reporting_rate": 0.8, "sources": "auto", "model": "si"}),
    "auto, sir": (KITE, [0, 4], {"recovered": [3], "sources": "auto", **SIR}),
    "nothing known": (KITE, [0, 3], {}),
    "nothing known, tested": (KITE, [3], {"recovered": [1], "healthy": [4]}),
    "no infection rate": (KITE, [3], {"recovered": [1, 2], **SIR, "infection_rate": None}),
    "no recovery rate": (KITE, [0, 1, 3], {"infection_rate": 2, "observation_time": 1}),
}


def generators(graph, kinds):
    """All states, and the generators of infection and of recovery at rate 1."""
    weights = nx.to_numpy_array(graph, sorted(graph))
    states = list(itertools.product(kinds, repeat=len(graph)))
    place = {state: at for at, state in enumerate(states)}
    infection, recovery = np.zeros((2, len(states), len(states)))
    for state, node in itertools.product(states, graph):
        matrix, to, rate = recovery, "R", float(state[node] == "I" and "R" in kinds)
        if state[node] == "S":
            matrix, to, rate = infection, "I", weights[np.array(state) == "I", node].sum()
        if rate:
            matrix[place[state], place[(*state[:node], to, *state[node + 1 :])]] += rate
            matrix[place[state], place[state]] -= rate
    return states, infection, recovery


def chance_of_lists(graph, state, infected, given):
    recovered, healthy = given.get("recovered"), given.get("healthy", [])
    cases = {*infected, *(recovered or [])}
    allowed = dict.fromkeys(infected, "IR" if recovered is None else "I")
    allowed |= dict.fromkeys(recovered or [], "R") | dict.fromkeys(healthy, "S")
    if any(state[node] not in kinds for node, kinds in allowed.items()):
        return 0
    hidden = sum(kind != "S" for kind in state) - len(cases)
    if "reporting_rate" in given:
        return (1 - given["reporting_rate"]) ** hidden
    chance = 0.2 * (hidden == 0) + special.beta(len(cases) + 1, hidden + 1)
    contacts = nx.node_boundary(graph, cases)
    for group in contacts, set(graph) - contacts - cases:
        if tested := len(group & set(healthy)):
            chance *= special.beta(tested + 1, sum(state[v] == "S" for v in group) - tested + 1)
    return chance


def reference(graph, infected, given):
    states, infection, recovery = generators(graph, "SI" if given.get("model") == "si" else "SIR")
    fit = np.array([chance_of_lists(graph, state, infected, given) for state in states])
    beta, gamma, time = map(given.get, ["infection_rate", "recovery_rate", "observation_time"])
    problem = problem_of(graph, infected, **given)
    priors, typical = problem.model.priors, problem.region.typical_strength
    mean, delays = priors.recovery_ratio * typical, priors.duration_in_delays / typical

    def likelihoods(beta, gamma):
        generator = sparse.csc_array(beta * infection + gamma * recovery)
        if time is None:
            return linalg.spsolve(
                sparse.eye_array(len(fit), format="csc") - delays * generator, fit
            )
        return linalg.expm_multiply(generator * time, fit)

    if given.get("model") == "si":
        total = likelihoods(beta or 1, 0)
    elif gamma and beta:
        total = likelihoods(beta, gamma)
    elif gamma:
        total = sum(
            math.exp(-rate * time / delays - gamma / (mean * rate)) * likelihoods(rate, gamma)
            for rate in np.geomspace(0.05, 120, 14)
        )
    else:
        points = zip(*special.roots_laguerre(14), strict=True)
        beta = beta or 1
        total = sum(weight * likelihoods(beta, beta * mean * x) for x, weight in points)
        total += likelihoods(beta, 0)
    shares = np.zeros(len(graph))
    for state, likelihood in zip(states, total, strict=True):
        count, asked = state.count("I"), given.get("sources", 1)
        if "R" not in state and count and asked in (count, "auto"):
            prior = 0.25**count / math.comb(len(graph), count)
            shares = shares + prior * likelihood * (np.array(state) == "I")
    return shares / shares.sum()


def distance(found, expected):
    shares = np.zeros(len(expected))
    for row in found.ranking:
        shares[row.id] = row.probability
    return abs(shares / shares.sum() - expected).sum() / 2


@pytest.mark.parametrize("name", CASES)
def test_both_methods_agree_with_it(name, monkeypatch):
    graph, infected, given = CASES[name]
    expected = reference(graph, infected, given)
    solved = hideseek.locate(graph, infected, estimator="posterior", **given)
    assert solved.assumed["method"] == "Exact."
    assert distance(solved, expected) < 0.002

    monkeypatch.setattr(answer, "solve", lambda problem: None)
    monkeypatch.setattr(sampling, "_GOOD_ENOUGH", 0.04)
    sampled = hideseek.locate(graph, infected, estimator="posterior", **given)
    assert sampled.assumed["method"].startswith("Sampled")
    assert distance(sampled, expected) < 0.02
