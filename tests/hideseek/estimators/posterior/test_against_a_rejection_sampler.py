"""The sampler against outbreaks drawn from the priors and weighed by the evidence.

Nothing here shares code with the library. Only the priors' scales are taken from it.
"""

from collections import defaultdict

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import hideseek
from tests.hideseek.estimators.posterior.networks import (
    contacts_of,
    kinds_of,
    problem_of,
    with_contacts,
    with_kinds,
)

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

KITE = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])
SIZE, RUNS, ATTEMPTS = len(KITE), 120_000, 20
EVERY = np.arange(RUNS)
INCUBATION, GENERATION = {"mean": 2, "sd": 1.2}, {"mean": 1.5, "sd": 0.9}
DATES = {0: 5, 3: 6}
"""Whole numbers, so each stands for a span of 1."""
KNOWN = {"infection_rate": 0.4, "observation_time": 4, "observed_at": 8.1, "reporting_rate": 0.6}

CASES = {
    "dates": (
        [0, 3],
        {"infected_at": DATES, "observed_at": 7.1, "infection_rate": 0.9, "model": "si"},
    ),
    "dates, recoveries": ([0, 3], {"infected_at": DATES, "recovery_rate": 0.5, **KNOWN}),
    "onsets": ([0, 3, 4], {"infected_at": DATES, "incubation": INCUBATION, "model": "si", **KNOWN}),
    "tests and a prior": (
        [0, 3],
        {
            "healthy_at": {0: 5.5, 1: 6.5},
            "healthy": [4],
            "sensitivity": 0.7,
            "prior": {2: 0.2, 4: 3},
        }
        | {"model": "si", **KNOWN},
    ),
    "generations": (
        [0, 3],
        {"generation_time": GENERATION, "infection_rate": 0.9, "observed_at": 8.1}
        | {"healthy_at": {4: 7.5}},
    ),
    "outside": ([0, 4], {"healthy": [3], "outside_rate": 0.1, "recovery_rate": 0.3, **KNOWN}),
    "mixing": ([0, 4], {"healthy": [3], "mixing_rate": 0.1, "recovery_rate": 0.3, **KNOWN}),
    "kinds, all inferred": (
        [0, 3, 4],
        {"generation_time": GENERATION, "outside_rate": "auto", "mixing_rate": "auto"}
        | {
            "observation_time": 4,
            "reporting_rate": 0.8,
            "observed_at": 8.1,
            "healthy_at": {1: 7.1},
        },
    ),
    "contacts": (
        [0, 3],
        {"temporal": True, "infection_rate": 0.4, "recovery_rate": 0.2, "observed_at": 8.1},
    ),
    "contacts, onsets, any start": (
        [0, 3],
        {"temporal": True, "incubation": INCUBATION, "infected_at": DATES, "model": "si"}
        | {"infection_rate": 0.5, "reporting_rate": 0.3, "observed_at": 8.1},
    ),
    "contacts, a known start": (
        [3],
        {"temporal": True, "model": "si", **KNOWN, "observation_time": 7, "reporting_rate": 0.2},
    ),
    "contacts, outside, mixing": (
        [0, 3],
        {"temporal": True, "infection_rate": 0.4, "outside_rate": 0.01, "mixing_rate": 0.02}
        | {"recovery_rate": 0.1, "reporting_rate": 0.3, "observed_at": 8.1},
    ),
    "contacts, generations, any start": (
        [3],
        {"temporal": True, "generation_time": GENERATION, "infection_rate": 1.5}
        | {"reporting_rate": 0.2, "observed_at": 8.1},
    ),
    "contacts, onsets, generations": (
        [0, 3],
        {"temporal": True, "generation_time": GENERATION, "incubation": INCUBATION}
        | {"infected_at": DATES, "outside_rate": 0.02, **KNOWN, "infection_rate": 1.5},
    ),
}


def gamma_of(delay):
    return stats.gamma((delay["mean"] / delay["sd"]) ** 2, scale=delay["sd"] ** 2 / delay["mean"])


def draw_rates(given, priors, durations, random):
    """Those of each pair of nodes along its edge, of mixing, and from outside."""
    edges = np.zeros((RUNS, SIZE, SIZE))
    if "infection_rate" in given:
        edges += given["infection_rate"] * nx.to_numpy_array(KITE, range(SIZE))
    else:
        apart = random.normal(0, 2, (2, RUNS))
        logs = random.normal(priors.log_rate_center, 3, RUNS) + apart - apart.mean(axis=0)
        for u, v, kind in kinds_of(KITE):
            edges[:, [u, v], [v, u]] += np.exp(logs[int(kind == "work")])[:, None]
    medians = {"mixing_rate": 0.3 / SIZE, "outside_rate": 1 / (SIZE * durations)}
    others = [
        median * random.lognormal(0, 2, RUNS) if given.get(name) == "auto" else given.get(name, 0)
        for name, median in medians.items()
    ]
    return edges, *(np.broadcast_to(rate, RUNS)[:, None] for rate in others)


def attempts(rates, count, given, random):
    """The delays of the first attempts to infect, in a Poisson process."""
    amounts = random.exponential(size=(count, RUNS, SIZE)).cumsum(axis=0) / rates
    if "generation_time" not in given:
        return amounts
    grid = np.linspace(0, 15, 600)
    return np.interp(amounts, gamma_of(given["generation_time"]).cdf(grid), grid, right=np.inf)


def is_in_contact(infector, times):
    is_open = np.zeros(times.shape, bool)
    for u, v, start, end in contacts_of(KITE):
        for one, other in (u, v), (v, u):
            at = times[:, :, other]
            is_open[:, :, other] |= (infector == one) & (start < at) & (at < end)
    return is_open


@np.errstate(divide="ignore")
def draw_outbreaks(given, priors, random):
    """Each node's time of infection and its infector, and the source."""
    mean = priors.duration_in_delays / given.get("infection_rate", 1) + priors.duration_in_time
    durations = np.full(RUNS, given.get("observation_time") or random.exponential(mean, RUNS))
    starts, sources = given["observed_at"] - durations, random.integers(SIZE, size=RUNS)
    edges, mixing, outside = draw_rates(given, priors, durations, random)
    times = starts[:, None] + random.exponential(size=(RUNS, SIZE)) / outside
    times[EVERY, sources] = starts
    infectors, is_done = np.full((RUNS, SIZE), -1), np.zeros((RUNS, SIZE), bool)
    for _ in range(SIZE - 1):
        node = np.where(is_done, np.inf, times).argmin(axis=1)
        now = np.where(is_done[EVERY, node], np.inf, times[EVERY, node])[:, None]
        is_done[EVERY, node] = True
        along = now + attempts(
            edges[EVERY, node], ATTEMPTS if "temporal" in given else 1, given, random
        )
        if "temporal" in given:
            along[~is_in_contact(node, along)] = np.inf
        first = np.minimum(along.min(axis=0), now + attempts(mixing, 1, given, random)[0])
        recovery = now + random.exponential(size=(RUNS, 1)) / given.get("recovery_rate", 0.0)
        infects = first < np.minimum(times, recovery)
        times, infectors = (
            np.where(infects, first, times),
            np.where(infects, node[:, None], infectors),
        )
    return np.where(times < given["observed_at"], times, np.inf), infectors, sources


def weights_of(times, sources, cases, given, observation, random):
    is_infected, missed = np.isfinite(times), 1 - given.get("sensitivity", 1)
    weights = np.array([given.get("prior", {}).get(node, 1.0) for node in range(SIZE)])[sources]
    weights *= is_infected[:, cases].all(axis=1)
    healthy, dates = given.get("healthy", []), given.get("infected_at", {})
    for node, time in (given.get("healthy_at", {}) | dict.fromkeys(healthy, np.inf)).items():
        weights *= np.where(times[:, node] < time, missed, 1)

    incubation = gamma_of(given["incubation"]) if "incubation" in given else None
    has_onset = incubation.cdf(given["observed_at"] - times) if incubation else is_infected
    listed = given.get("reporting_rate") or np.where(
        random.random(RUNS) < 1 / 6, 1, random.random(RUNS)
    )
    outliers = 0 if incubation else random.beta(1, 9, RUNS)
    error = incubation.std() if incubation else observation.least_date_error / random.random(RUNS)
    for node in range(SIZE):
        if node in dates:
            delay = dates[node] + 0.5 - times[:, node].clip(max=1e6)
            usual = stats.norm.pdf(delay, 0, error)
            if incubation:
                usual = incubation.cdf(delay + 0.5) - incubation.cdf(delay - 0.5)
            middle = incubation.mean() if incubation else 0
            far = stats.cauchy.pdf(delay, middle, observation.outlier_scale + error)
            weights *= listed * ((1 - outliers) * usual + outliers * far)
        elif node in cases:
            weights *= listed * has_onset[:, node]
        elif node not in healthy:
            weights *= 1 - listed * has_onset[:, node]
    return weights / weights.sum()


@pytest.mark.parametrize("name", CASES)
def test_sources_infectors_and_unlisted_cases_agree_with_it(name):
    (cases, given), random = CASES[name], np.random.default_rng(0)
    network = with_contacts(KITE) if "temporal" in given else with_kinds(KITE)
    model = problem_of(network, cases, **given).model
    times, infectors, sources = draw_outbreaks(given, model.priors, random)
    weights = weights_of(times, sources, cases, given, model.observation, random)
    within = 0.015 + 2 * np.sqrt((weights**2).sum())
    assert within < 0.09

    found = hideseek.locate(network, cases, estimator="posterior", **given)
    ranked = defaultdict(float, {row.id: row.probability for row in found.ranking})
    expected = np.bincount(sources, weights, SIZE)
    assert [ranked[node] for node in range(SIZE)] == pytest.approx(expected, abs=within)
    unlisted = defaultdict(float, {row.id: row.probability for row in found.likely_infected})
    for node in set(KITE) - set(cases):
        assert unlisted[node] == pytest.approx(
            weights @ np.isfinite(times[:, node]), abs=within + 0.04
        )
    rows = defaultdict(float, {(row.id, row.infector): row.probability for row in found.infectors})
    for case in cases:
        chances = [rows[case, infector] for infector in (None, *range(SIZE))]
        expected = np.bincount(infectors[:, case] + 1, weights, SIZE + 1)
        assert chances == pytest.approx(expected, abs=within + 0.04)
