"""Stored searches."""

import numpy as np
import pytest

from hideseek.errors import NotFoundError
from hideseek.runtime import silent
from service import store
from service.store.connections import Transaction
from tests.service.store.samples import at_batch, interrupt, write, write_search

ALL = {"ranking": np.arange(25)[::-1], "scores": np.arange(25.0), "probabilities": None}
CHAIN = {"infectors": [(case, case - 1, 1 / (case + 1)) for case in range(25)]}
NONE = dict.fromkeys(("ranking", "scores", "centers", "suspects", "credible"), np.array([]))
EDGES = """MATCH (:Search {id: $id})-[r:RANKS]->(n:Node)
           RETURN n.id AS id, properties(r) AS r ORDER BY r.place"""


def test_a_search_reads_back_and_can_be_queried(database, cypher, name):
    search = write_search(database, write(database, name), answer='{"a": "\'}) é"}')
    summary, answer = store.read_search(database, search)
    assert answer == '{"a": "\'}) é"}'
    assert summary == store.find_search(database, search)
    assert (summary["network"], summary["estimator"]) == (name, "posterior")
    fields = ("place", "score", "probability", "center", "suspect", "credible")
    assert [(row["id"], *map(row["r"].get, fields)) for row in cypher(EDGES, id=search)] == [
        ("12", 1, -1.0, 0.75, True, True, True),
        ("7", 2, -2.0, 0.25, False, True, True),
        ("11", 3, -np.inf, 0.0, False, False, False),
        ("13", None, None, None, False, True, False),
    ]


@pytest.mark.usefixtures("small_batches")
def test_likely_transmissions_are_edges_of_their_own_search(database, cypher, name):
    network = write(database, name)
    search, other = (write_search(database, network, **CHAIN) for _ in range(2))
    store.delete_search(database, other)
    rows = cypher(
        "MATCH (a:Node {network: $name})-[r:MAY_HAVE_INFECTED]->(b) "
        "RETURN b.rank, a.rank, r.probability, r.search ORDER BY b.rank",
        name=name,
    )
    assert [tuple(row.values()) for row in rows] == [(*r, search) for r in CHAIN["infectors"][1:]]


def test_searches_are_listed_newest_first(database, name):
    network = write(database, name)
    ids = [write_search(database, network) for _ in range(3)]
    rows, total = store.list_searches(database, name, 1, 5)
    assert ([row["id"] for row in rows], total) == ([ids[1], ids[0]], 3)
    with pytest.raises(NotFoundError, match="no network"):
        store.list_searches(database, f"{name}-not", 0, 5)


@pytest.mark.parametrize("nodes", [{}, ALL, NONE, CHAIN], ids=["few", "batches", "none", "chain"])
@pytest.mark.usefixtures("small_batches")
def test_a_deleted_search_leaves_no_trace(database, census, cypher, name, nodes):
    network = write(database, name)
    other, before = write_search(database, network), census()
    search = write_search(database, network, **nodes)
    places = [row["r"].get("place") for row in cypher(EDGES, id=search)]
    assert nodes is not ALL or places == list(range(1, 26))
    store.delete_search(database, search)
    assert census() == before
    for gone in (store.read_search, store.delete_search):
        with pytest.raises(NotFoundError, match="no search"):
            gone(database, search)
    assert store.read_search(database, other)


@pytest.mark.usefixtures("small_batches")
def test_searches_go_with_their_network(database, census, name):
    before = census()
    old = write(database, name)
    search, _ = write_search(database, old, **ALL, **CHAIN), write_search(database, old)
    write_search(database, write(database, name))
    with pytest.raises(NotFoundError):
        store.find_search(database, search)
    with pytest.raises(store.ReplacedError):
        write_search(database, old, **ALL)
    store.delete_network(database, name, silent)
    assert census() == before


@pytest.mark.parametrize("batch", range(6))
@pytest.mark.usefixtures("small_batches")
def test_a_search_cut_at_any_batch_leaves_nothing(database, census, name, monkeypatch, batch):
    network = write(database, name)
    before, cut, row = census(), at_batch(batch, interrupt), Transaction.row

    def cut_before_writing(transaction, query, /, **values):
        if query in ("create_search_edges", "create_transmissions"):
            assert store.list_searches(database, name, 0, 5) == ([], 0)
            cut()
        return row(transaction, query, **values)

    monkeypatch.setattr(Transaction, "row", cut_before_writing)
    with pytest.raises(KeyboardInterrupt):
        write_search(database, network, **ALL, **CHAIN)
    assert census() == before
