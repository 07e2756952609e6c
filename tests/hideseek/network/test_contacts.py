"""Kinds and contact times, from edges as they are given to the entries of a graph."""

import random

import numpy as np
import pytest

from hideseek.errors import InvalidInputError
from hideseek.network import (
    ContactTimes,
    EdgeKinds,
    NamedGraph,
    fold_edges,
    from_unix_milliseconds,
    to_datetime,
    to_unix_milliseconds,
)
from loaders import EdgeTable

NODES = 6


def network_of(u, v, ordered, **annotations):
    pairs = fold_edges(u, v, None, ordered).annotated(u, v, ordered, **annotations)
    ids = list(map(str, range(NODES)))
    table = EdgeTable(
        ids,
        pairs.sources,
        pairs.targets,
        directions=pairs.directions,
        kinds=pairs.kinds,
        contacts=pairs.contacts,
    )
    return NamedGraph(ids, table)


def entries(graph):
    tails = np.repeat(np.arange(graph.node_count), np.diff(graph.indptr))
    return enumerate(zip(tails.tolist(), graph.indices.tolist(), strict=True))


@pytest.mark.parametrize("seed", range(60))
def test_an_entry_has_the_union_of_the_contacts_that_pass_its_way(seed):
    rng = random.Random(seed)
    share = rng.choice([0, 0.5, 1])
    nodes = rng.choice([2, NODES])
    rows = [(0, 1, 0, 1, share == 1)]
    for _ in range(rng.randrange(60)):
        start = rng.randrange(-10, 20)
        ends = rng.randrange(nodes), rng.randrange(nodes)
        rows.append((*ends, start, start + rng.randint(1, 5), rng.random() < share))
    u, v, starts, ends, ordered = map(np.array, zip(*rows, strict=True))
    network = network_of(u, v, ordered, times=ContactTimes.checked(starts, ends))
    for directed in (False, True):
        contacts = network.contacts(directed)
        for entry, arc in entries(network.graph):
            expected = {
                moment
                for a, b, start, end, one_way in rows
                if (a, b) == arc or ((b, a) == arc and not (directed and one_way))
                for moment in range(start, end)
            }
            part = slice(contacts.first[entry], contacts.last[entry])
            begins, stops = contacts.starts[part].astype(int), contacts.ends[part].astype(int)
            found = [m for span in zip(begins, stops, strict=True) for m in range(*span)]
            assert found == sorted(expected)
            assert (begins[1:] > stops[:-1]).all()


def test_contacts_that_are_listed_from_both_ends_have_no_direction():
    network = network_of([0, 1], [1, 0], True, times=ContactTimes.checked([3, 3]))
    assert network.edges.directions is None
    assert len(network.edges.contacts) == 1


def test_an_entry_has_the_kinds_of_all_edges_of_its_pair():
    kinds = EdgeKinds.from_codes(["ward", "home", "loop", "unused"], [0, 1, 1, -1, 2])
    network = network_of([0, 1, 2, 0, 4], [1, 0, 1, 3, 4], False, kinds=kinds)
    assert network.kinds.names == ("home", "other", "ward")
    assert network.edges.kinds.counts() == {"home": 2, "other": 1, "ward": 1}
    expected = {(0, 1): ("home", "ward"), (1, 2): ("home",), (0, 3): ("other",)}
    listed = network.kinds.listed()
    for entry, arc in entries(network.graph):
        assert listed[entry] == expected[min(arc), max(arc)]
    assert network.contacts(False) is None


def test_sixteen_kinds_are_kept_and_seventeen_refused():
    names = list("abcdefghijklmnopq")
    kinds = EdgeKinds.from_codes(names, range(16))
    assert network_of([0] * 16, [1] * 16, False, kinds=kinds).kinds.masks.tolist() == [65535] * 2
    with pytest.raises(InvalidInputError, match=r"17 kinds.*can have 16"):
        EdgeKinds.from_codes(names, range(17))


@pytest.mark.parametrize(
    ("starts", "ends", "dated", "expected"),
    [
        ([5], None, False, [6]),
        ([5], None, True, [6]),
        ([0, 10, 30], [4, np.nan, 30], False, [4, 14, 34]),
        ([0.3, 0.1 + 0.2, 0.8], None, False, [0.8, 0.8, 1.3]),
        ([0, 1e-9, 0.5], None, True, [0.5, 0.5, 1]),
    ],
)
def test_an_instant_lasts_the_smallest_step(starts, ends, dated, expected):
    assert ContactTimes.checked(starts, ends, dated).ends == pytest.approx(expected)


@pytest.mark.parametrize(
    ("start", "end", "dated", "fault"),
    [
        (np.nan, 1, False, "has no time"),
        (2, 1, False, "ends before it begins"),
        (0, np.inf, False, "has a time that is out of range"),
        (-1e6, 0, True, "has a time that is out of range"),
    ],
)
def test_an_impossible_contact_is_refused_by_name(start, end, dated, fault):
    with pytest.raises(InvalidInputError, match=f"^Line 1 {fault}"):
        ContactTimes.checked([0, start], [1, end], dated, "Line {}".format)


def test_dates_survive_being_written_and_read():
    days = np.random.default_rng(0).uniform(-700_000, 2_900_000, 1000)
    starts = ContactTimes.checked(days, days + 1, dated=True).starts
    assert (from_unix_milliseconds(to_unix_milliseconds(starts)) == starts).all()
    assert to_datetime(from_unix_milliseconds(1).item()).isoformat() == (
        "1970-01-01T00:00:00.001000+00:00"
    )
