"""Outbreaks with generation times, incubation, importations, mixing, kinds and several sources."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import hideseek as hs
from hideseek.errors import InvalidInputError

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

LEAVES = 3000
STAR = hs.Network(nx.star_graph(LEAVES))
DELAY, GAMMA = {"mean": 4, "sd": 2}, stats.gamma(4)


def near(chance, count=LEAVES):
    return pytest.approx(chance, abs=4 * math.sqrt(chance * (1 - chance) / count))


def test_a_generation_time_spreads_a_fixed_hazard_over_time():
    outbreak = hs.simulate(STAR, 0, generation_time=DELAY, infection_rate=1.5)
    times = np.array([case["infected_at"] for case in outbreak.infections[1:]])
    for time in 2, 4, 50:
        assert (times < time).sum() / LEAVES == near(1 - math.exp(-1.5 * GAMMA.cdf(time)))


def test_only_onsets_that_have_come_are_listed():
    outbreak = hs.simulate(STAR, 0, infection_rate=9, incubation=DELAY, max_time=5, timing_rate=1)
    onsets = {case["id"]: case["onset_at"] for case in outbreak.infections}
    delays = [case["onset_at"] - case["infected_at"] for case in outbreak.infections]
    assert stats.kstest(delays, GAMMA.cdf).pvalue > 0.001
    assert outbreak.evidence["infected_at"] == {node: at for node, at in onsets.items() if at <= 5}
    assert outbreak.evidence["observed_at"] == 5


def test_infections_from_outside_have_no_infector():
    outbreak = hs.simulate(nx.empty_graph(LEAVES + 1), 0, outside_rate=0.2, max_time=3)
    assert (outbreak.infected_count - 1) / LEAVES == near(1 - math.exp(-0.6))
    assert outbreak.to_networkx().number_of_edges() == 0


@pytest.mark.parametrize("ending", [{"model": "sir"}, {"generation_time": DELAY}])
def test_mixing_is_a_complete_graph_without_its_edges(ending):
    def sizes(graph, **rate):
        network = hs.Network(graph)
        runs = (hs.simulate(network, 0, seed=s, max_time=7, **rate, **ending) for s in range(500))
        return [outbreak.infected_count for outbreak in runs]

    mixed = sizes(nx.empty_graph(6), mixing_rate=0.3)
    assert stats.mannwhitneyu(mixed, sizes(nx.complete_graph(6), infection_rate=0.3)).pvalue > 0.001
    assert stats.mannwhitneyu(mixed, sizes(nx.complete_graph(6), infection_rate=0.6)).pvalue < 0.001


def test_an_edge_has_the_sum_of_its_kinds_rates():
    rows = [(0, leaf, "home") for leaf in range(1, 2001)] + [
        (0, n, "work") for n in range(1001, 3001)
    ]
    network = hs.Network(pd.DataFrame(rows, columns=["source", "target", "edge_kind"]))
    outbreak = hs.simulate(network, 0, infection_rate=0.2, kind_rates={"home": 1}, max_time=1)
    counts = np.bincount((np.array(outbreak.infected[1:]) - 1) // 1000)
    for count, rate in zip(counts, [1, 1.2, 0.2], strict=True):
        assert count / 1000 == near(1 - math.exp(-rate), 1000)


def test_several_sources_begin_together():
    outbreak = hs.simulate(nx.path_graph(40), [30, 5], max_infected=12)
    assert (outbreak.source, outbreak.sources) == (30, [30, 5])
    assert [case["infected_at"] for case in outbreak.infections[:2]] == [0, 0]
    assert nx.number_weakly_connected_components(outbreak.to_networkx()) == 2
    assert "from" in outbreak.plot().get_title(loc="left") + outbreak.plot().get_title()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"model": "sir", "generation_time": DELAY}, "Leave one of them out"),
        ({"model": "ic", "mixing_rate": 1}, "runs in rounds"),
        ({"temporal": True}, "the network has none"),
        ({"start_after": 1}, "needs `temporal`"),
        ({"kind_rates": {"home": 1}}, "no kinds"),
        ({"incubation": {"mean": -1, "sd": 1}}, "incubation"),
    ],
)
def test_options_that_do_not_fit_are_refused(given, words):
    with pytest.raises(InvalidInputError, match=words):
        hs.simulate(nx.path_graph(3), 0, **given)
