"""Kinds and contact times in Neo4j."""

from datetime import UTC, datetime

import numpy as np
import pytest

from hideseek.errors import InvalidInputError, TooLargeError
from hideseek.network import ContactTimes, EdgeKinds
from hideseek.runtime import silent
from service import store
from service.store import link_annotations
from tests.loaders.annotated import annotated_table, assert_same, random_table
from tests.service.store.samples import FLOOD, write
from tests.serving import ok

LINKS = """MATCH (a:Node {network: $name})-[r:LINK]->(b)
           RETURN a.id + b.id AS ends, properties(r) AS r ORDER BY ends"""


@pytest.mark.parametrize("times", [None, "numbers", "dates"])
@pytest.mark.parametrize(
    ("ordered", "weighted", "kinds"),
    [(False, False, True), (True, False, False), (True, True, True), (False, True, False)],
)
@pytest.mark.usefixtures("small_batches")
def test_they_read_back_equal(database, census, name, ordered, weighted, kinds, times):
    table, before = random_table(1, ordered, weighted, kinds, times), census()
    write(database, name, table)
    assert_same(store.read_network(database, store.find_network(database, name), silent), table)
    store.delete_network(database, name, silent)
    assert census() == before


def test_links_mean_what_the_manual_says(database, cypher, name):
    kinds = EdgeKinds.from_codes(["home", "'}) w`ard"], [0, 1, 0, 1])
    times = ContactTimes.checked([7, 5, 1, 3], [9, 6, 2, 4])
    write(database, name, annotated_table([1, 1, 2, 1], [0, 2, 1, 0], True, None, kinds, times))
    both = ["'}) w`ard", "home"]
    assert [(row["ends"], row["r"]) for row in cypher(LINKS, name=name)] == [
        ("10", {"kinds": both, "contact_starts": [3, 7], "contact_ends": [4, 9]}),
        (
            "12",
            {"kinds": both, "contact_starts": [5, 1], "contact_ends": [6, 2]}
            | {"mutual": True, "contact_reversed": [False, True]},
        ),
    ]
    keys = cypher("CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey AS key")
    assert not {row["key"] for row in keys} & set(both)


def test_dates_are_dates_in_cypher_and_in_the_description(api, database, cypher, name):
    kinds = EdgeKinds.from_codes(["home", "ward"], [0, 1, 1])
    times = ContactTimes.checked([0, 0.5, 31], dated=True)
    write(database, name, annotated_table([0, 0, 1], [1, 1, 2], False, None, kinds, times))
    (first, _) = cypher(LINKS, name=name)
    assert first["r"]["contact_ends"][1].to_native() == datetime(2000, 1, 2, tzinfo=UTC)
    described = ok(api.get(f"/networks/{name}"))
    assert described["kinds"] == {"home": 1, "ward": 2}
    span = {"first": "2000-01-01T00:00:00Z", "last": "2000-02-01T12:00:00Z"}
    assert described["contacts"] == {"count": 3, **span}

    write(database, name)  # What replaces it has neither.
    described = ok(api.get(f"/networks/{name}"))
    assert (described["kinds"], described["contacts"]) == ({}, None)
    assert ok(api.post(f"/networks/{name}/plans", json=FLOOD))["infected_count"] == 25


def test_a_plan_takes_no_notice_of_them(api, database, name):
    plans = []
    for kinds, times in ((False, None), (True, "dates")):
        write(database, name, random_table(2, False, False, kinds, times))
        body = {"source": "0", "safety_margin": 1, "observation_time": 3, "save": False}
        plans.append(ok(api.post(f"/networks/{name}/plans", json=body)) | {"created_at": None})
    assert plans[0] == plans[1]


@pytest.mark.parametrize(
    "change",
    [
        "SET r.kinds = ['new']",
        "SET r.kinds = 7",
        "REMOVE r.kinds",
        "SET r.contact_starts = r.contact_ends",
        "SET r.contact_starts = r.contact_starts[1..]",
        "SET r.contact_starts = [t IN r.contact_starts | 'soon']",
        "REMOVE r.contact_ends",
        "SET r.contact_reversed = [t IN r.contact_starts | NOT coalesce(r.mutual, true)]",
    ],
)
@pytest.mark.parametrize("times", ["numbers", "dates"])
def test_an_edit_is_refused(database, cypher, name, change, times):
    record = write(database, name, random_table(1, True, False, True, times))
    one = "MATCH (:Node {network: $n})-[r:LINK {mutual: true}]->() WITH r LIMIT 1"
    cypher(f"{one} {change}", n=name)
    with pytest.raises(InvalidInputError, match="edited in Neo4j"):
        store.read_network(database, record, silent)


def test_a_pair_with_too_many_contacts_is_refused(database, census, name, monkeypatch):
    def table(count):
        times = ContactTimes.checked(np.arange(count))
        return annotated_table([0] * count, [1] * count, False, None, None, times)

    monkeypatch.setattr(link_annotations, "MAX_PAIR_CONTACTS", 5)
    write(database, name, table(5))
    before = census()
    with pytest.raises(TooLargeError, match="6 contacts, and a stored pair can have 5"):
        write(database, name, table(6))
    assert census() == before
