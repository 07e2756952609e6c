"""`simulate` and the posterior with contacts' times, against all outbreaks of a small network."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import hideseek
from hideseek.errors import InvalidInputError
from hideseek.outbreaks import simulate
from tests.hideseek.estimators.posterior.networks import contacts_of, with_contacts

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

KITE = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 4)])
CONTACTS, RATE = contacts_of(KITE, each=2), 0.6
MOMENTS = sorted(moment for *_, start, end in CONTACTS for moment in (start, end))


def exact_chances():
    """From each set of infected nodes at the first moment, those of each set at the last."""
    chances = np.eye(32)
    for start, end in itertools.pairwise(MOMENTS):
        generator = np.zeros((32, 32))
        for (u, v, since, until), state in itertools.product(CONTACTS, range(32)):
            if since <= start < until and (state >> u ^ state >> v) & 1:
                generator[state, state | 1 << u | 1 << v] += RATE
                generator[state, state] -= RATE
        chances = chances @ expm(generator * (end - start))
    return chances


def shares(found):
    return np.bincount(*zip(*[(row.id, row.probability) for row in found.ranking], strict=True), 5)


def test_outbreaks_have_the_exact_probabilities():
    network, runs = with_contacts(KITE, CONTACTS)._named, 3000
    given = {"contacts": network.contacts(False), "start": MOMENTS[0], "infection_rate": RATE}
    spreads = (simulate(network.graph, 1, seed=seed, **given) for seed in range(runs))
    seen = Counter(int((1 << spread.nodes).sum()) for spread in spreads)
    for state, chance in enumerate(exact_chances()[1 << 1]):
        error = np.sqrt(abs(chance * (1 - chance)) / runs)
        assert seen[state] / runs == pytest.approx(chance, abs=4 * error + 1e-9)


@pytest.mark.parametrize(("cases", "listed"), [([0, 1, 2, 3], 1), ([0, 3], 0.5)])
def test_the_posterior_is_that_of_enumeration(cases, listed):
    mask = sum(1 << case for case in cases)
    fit = [(s & mask == mask) * (1 - listed) ** (s & ~mask).bit_count() for s in range(32)]
    expected = (exact_chances() @ fit)[1 << np.arange(5)]
    given = {"model": "si", "infection_rate": RATE, "observation_time": MOMENTS[-1] - MOMENTS[0]}
    network = with_contacts(KITE, CONTACTS)
    found = hideseek.locate(
        network, cases, estimator="posterior", temporal=True, reporting_rate=listed, **given
    )
    assert shares(found) == pytest.approx(expected / expected.sum(), abs=0.02)


def test_contacts_that_last_the_whole_time_give_the_static_answer():
    network = with_contacts(KITE, [(u, v, 0.0, 2.5) for u, v in KITE.edges])
    given = {"infection_rate": 0.8, "recovery_rate": 0.5, "observation_time": 2.5, "healthy": [4]}
    static, timed = (
        hideseek.locate(network, [0, 3], estimator="posterior", temporal=temporal, **given)
        for temporal in (False, True)
    )
    assert static.assumed["method"] == "Exact."
    assert shares(timed) == pytest.approx(shares(static), abs=0.02)


def test_the_order_of_contacts_rules_sources_out_and_names_the_contact():
    rows = [
        (0, 1, 0.0, 1.0),
        (0, 1, 7.0, 8.0),
        (1, 2, 2.0, 3.0),
        (2, 3, 4.0, 5.0),
        (3, 4, 0.0, 1.0),
    ]
    given = {"estimator": "posterior", "temporal": True, "reporting_rate": 1}
    found = hideseek.locate(with_contacts(KITE, rows), [0, 1, 2, 3], **given)
    assert {row.id for row in found.ranking} == {0, 1, 2}
    (row,) = [row for row in found.infectors if row.id == 3]
    assert (row.infector, row.contact_start, row.contact_end) == (2, 4, 5)


def test_cases_that_no_order_explains_are_named_and_mixing_explains_them():
    network = with_contacts(KITE, [(0, 1, 0.0, 1.0), (1, 2, 4.0, 5.0), (2, 3, 0.0, 1.0)])
    given = {"estimator": "posterior", "temporal": True, "time_budget": 2}
    with pytest.raises(InvalidInputError, match=r"No order of contacts.*'[03]'.*`mixing_rate`"):
        hideseek.locate(network, [0, 1, 2, 3], **given)
    assert hideseek.locate(network, [0, 1, 2, 3], mixing_rate="auto", **given).credible_set


def test_a_node_that_tested_negative_after_a_known_start_is_no_source():
    network = with_contacts(KITE, [(0, 1, 0.0, 8.0), (1, 2, 0.0, 8.0)])
    given = {"temporal": True, "observation_time": 8, "healthy_at": {0: 2.5}, "time_budget": 1}
    found = hideseek.locate(network, [0, 1, 2], estimator="posterior", **given)
    assert {row.id for row in found.ranking} == {1, 2}
