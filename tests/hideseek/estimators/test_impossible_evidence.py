"""Evidence and options that cannot be true are refused in words that name them."""

import re
from datetime import date

import networkx as nx
import pandas as pd
import pytest

import hideseek as hs
from hideseek.errors import HideseekWarning, InvalidInputError

pytestmark = pytest.mark.filterwarnings("ignore:Each contact lasts")

PATH = nx.path_graph(5)
DELAY = {"mean": 5, "sd": 1}
CONTACTS = pd.DataFrame({"source": [0, 1, 2], "target": [1, 2, 3], "t": [1e6, 2e6, 3e6]})


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"incubation": {"mean": -5, "sd": 1}}, "incubation.mean: .*above 0, not -5"),
        ({"generation_time": {"mean": 5, "sd": 0}}, "generation_time.sd: .*above 0"),
        ({"incubation": {"mean": 5}}, "incubation.sd: Field required"),
        ({"incubation": {"mean": float("nan"), "sd": 1}}, "incubation.mean"),
        ({"incubation": 5}, 'incubation: .*such as {"mean"'),
        ({"incubation": "5"}, "incubation: .*such as 12.8,2.7"),
        ({"generation_time": DELAY, "recovery_rate": 1}, "Give one of them"),
        ({"outside_rate": -1}, "outside_rate: .*equal to 0, or 'auto'"),
        ({"mixing_rate": "often"}, "mixing_rate: .*number, or 'auto'"),
        ({"sensitivity": 0}, "sensitivity: "),
        ({"sensitivity": 1.1}, "sensitivity: "),
        ({"prior": {1: -1}}, "`prior` of '1'"),
        ({"prior": {1: float("nan")}}, "`prior` of '1'"),
        ({"prior": [1, 2]}, "`prior` must map nodes"),
        ({"prior": dict.fromkeys(PATH, 0)}, "0 for every node"),
        ({"prior": {9: 2}}, "'9'"),
        ({"healthy_at": {9: 2}}, "'9'"),
        ({"observed_at": 2}, "`infected_at`, the time of '2' is after `observed_at`"),
        ({"observed_at": 3, "healthy_at": {4: 5}}, "`healthy_at`, the time of '4' is after"),
        ({"observed_at": "soon"}, "`observed_at` is 'soon'"),
        ({"observed_at": date(2024, 3, 1)}, "is a number, and `observed_at` is a date"),
        ({"healthy_at": {1: 2}}, "'1' tested negative after .*`sensitivity`"),
        ({"temporal": True}, "the network has none"),
    ],
)
def test_impossible_values_are_refused(given, words):
    with pytest.raises(InvalidInputError, match=words):
        hs.locate(PATH, infected_at={1: 1, 2: 3}, estimator="posterior", **given)


def test_evidence_on_the_last_day_and_a_missed_test_are_possible():
    times = {"infected_at": {1: "2024-03-01", 2: "2024-03-03"}, "observed_at": "2024-03-03"}
    tests = {"healthy_at": {1: "2024-03-02", 3: "2024-03-03"}, "sensitivity": 0.8}
    with pytest.warns(HideseekWarning, match="not use `healthy_at`, `observed_at` and `sensit"):
        assert hs.locate(PATH, **times, **tests, estimator="earliest").centers == [1]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"infected_at": {0: "2024-03-01"}}, "its times are dates, and theirs are numbers"),
        ({"infected_at": {0: 1, 1: 2}}, "another clock.*'0', '1' run from 1 to 2.*`mixing_rate`"),
        ({"infected": [0], "observed_at": 5}, "before the first contact"),
    ],
)
def test_times_on_another_clock_than_the_contacts_are_refused(given, words):
    with pytest.raises(InvalidInputError, match=words):
        hs.locate(hs.Network(CONTACTS, time="t"), temporal=True, estimator="posterior", **given)


def test_an_answer_that_leaves_the_contacts_times_unused_says_so():
    network = hs.Network(CONTACTS, time="t")
    advice = (
        "not use the times of the network's contacts.*`temporal` with the estimator `posterior`"
    )
    for given in ({}, {"estimator": "posterior"}):
        with pytest.warns(HideseekWarning) as said:
            hs.locate(network, [0, 1], **given)
        assert any(re.search(advice, str(warning.message)) for warning in said)
    with pytest.warns(HideseekWarning, match="`jordan` does not use `temporal`"):
        hs.locate(network, [0, 1], temporal=True)


@pytest.mark.parametrize("estimator", ["jordan", "posterior"])
def test_cases_in_separate_pieces_are_pointed_to_the_rates_that_explain_them(estimator):
    with pytest.raises(InvalidInputError, match="`outside_rate`") as refusal:
        hs.locate([("a", "b"), ("c", "d")], ["a", "d"], estimator=estimator)
    assert "`mixing_rate`" in str(refusal.value)
