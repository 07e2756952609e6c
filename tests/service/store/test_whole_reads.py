"""Every read of a network, a plan or a search is whole or 404, whatever a commit is doing.

A commit is halfway for microseconds, so most of these tests hold still what a reader then sees.
"""

import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

from hideseek.errors import NotFoundError
from service import store
from service.store import records
from tests.service.store.samples import FLOOD, write, write_search
from tests.serving import detail, ok


@pytest.mark.parametrize("left", ["{id: p.id, network: p.network}", "p {.*, infected_count: null}"])
def test_a_plan_that_is_being_deleted_is_gone(api, database, cypher, name, left):
    write(database, name)
    going, staying = (ok(api.post(f"/networks/{name}/plans", json=FLOOD))["id"] for _ in "ab")
    cypher(f"MATCH (p:Plan {{id: $id}}) SET p = {left}", id=going)
    assert "no plan" in detail(api.get(f"/plans/{going}"), 404)
    page = ok(api.get(f"/networks/{name}/plans"))
    assert ([plan["id"] for plan in page["items"]], page["total"]) == ([staying], 1)
    api.delete(f"/networks/{name}").raise_for_status()


def test_a_search_that_is_being_deleted_is_gone(database, cypher, name):
    search = write_search(database, write(database, name))
    cypher("MATCH (s:Search {id: $id}) SET s = {id: s.id, network: s.network}", id=search)
    with pytest.raises(NotFoundError):
        store.read_search(database, search)
    assert store.list_searches(database, name, 0, 5) == ([], 0)


def test_a_network_that_is_being_deleted_is_gone(api, database, cypher, name):
    write(database, name)
    cypher("MATCH (n:Network {name: $name}) REMOVE n.edges, n.created_at", name=name)
    try:
        assert "no network" in detail(api.get(f"/networks/{name}"), 404)
        detail(api.post(f"/networks/{name}/plans", json=FLOOD), 404)
        assert name not in [row["name"] for row in store.list_networks(database, 0, 10**6)[0]]
    finally:
        api.delete(f"/networks/{name}").raise_for_status()


def test_a_record_that_is_being_replaced_is_read_again(database, cypher, name, monkeypatch):
    def set_nodes(count):
        cypher("MATCH (n:Network {name: $name}) SET n.nodes = $count", name=name, count=count)

    whole = write(database, name)
    set_nodes(7)
    # The commit ends while the reader waits.
    monkeypatch.setattr(records, "time", SimpleNamespace(sleep=lambda _: set_nodes(25)))
    found = store.find_network(database, name)
    assert {field: found.get(field) for field in whole} == whole  # Neo4j stores no nulls.


def test_reads_during_replacements(api, database, name):
    write(database, name)
    plan = ok(api.post(f"/networks/{name}/plans", json=FLOOD))["id"]
    summary, edges = store.read_plan(database, plan)
    ids, done = [plan], threading.Event()

    def read():
        whole = 0
        while not done.is_set():
            assert store.find_network(database, name)["nodes"] == 25
            for row in store.list_plans(database, name, 0, 50)[0]:
                assert row.keys() == summary.keys()
            try:
                found, read_edges = store.read_plan(database, ids[-1])
            except NotFoundError:
                continue
            assert (found.keys(), len(read_edges.rates)) == (summary.keys(), 24)
            whole += 1
        return whole

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read) for _ in range(3)]
        try:
            for _ in range(8):
                network = write(database, name)
                for _ in range(4):
                    ids.append(store.new_token())
                    store.write_plan(database, network, summary | {"id": ids[-1]}, edges, int)
        finally:
            done.set()
        assert sum(reader.result() for reader in readers) > 0
