"""What the link of a plan or a search to Browser shows."""

from itertools import pairwise

import networkx as nx
import pytest

from service.operations.browser_links import Browser
from service.store import search_drawings
from service.store.plan_drawings import PLAN_NODES
from tests.service.store.samples import linked_rows, write, write_search
from tests.serving import ok, upload

TOWN = nx.connected_watts_strogatz_graph(60, 4, 0.08, seed=1).edges


def planned(api, name, **fields):
    body = {"source": "0", "safety_margin": 2, "observation_time": 7} | fields
    return ok(api.post(f"/networks/{name}/plans", json={k: v for k, v in body.items() if v != ""}))


def drawn(cypher, plan):
    """The nodes by role, and the edges by their ends."""
    roles, edges = {}, {}
    for row in linked_rows(cypher, plan["browser_url"]):
        for node in filter(None, (row["a"], row["b"])):
            (label,) = node.labels
            roles.setdefault(label.removeprefix("Hideseek"), set()).add(node["id"] or node["name"])
        if row["r"] is not None:
            edges[row["a"]["id"], row["b"]["id"]] = (row["r"].type, *row["r"].values())
    return roles, edges


def expected_edges(plan):
    def kind(edge):
        return "DOMINANT" if edge["dominant"] else "SLOWED" if edge["rate"] < 1 else "FULL_RATE"

    return {(e["from"], e["to"]): (kind(e), round(e["rate"], 3)) for e in plan["edges"]}


def test_a_small_plan_is_drawn_whole_and_leaves_no_trace(api, cypher, census, name):
    ok(upload(api, name, TOWN))
    plan = planned(api, name)
    before, picture = census(), drawn(cypher, plan)
    roles, edges = picture
    assert edges == expected_edges(plan)
    assert (roles["Source"], roles["Center"]) == ({"0"}, set(plan["jordan_centers"]))
    assert roles["Dominant"] == set(plan["dominant_path"][1:]) - roles["Center"]
    assert roles["Slowed"] == {edge["to"] for edge in plan["edges"] if edge["rate"] < 1}

    other = planned(api, name, source="48", safety_margin=0)
    assert drawn(cypher, plan) == picture
    api.delete(f"/plans/{other['id']}").raise_for_status()
    assert (census(), drawn(cypher, plan)) == (before, picture)


@pytest.mark.parametrize(
    ("graph", "time"),
    [
        (nx.connected_watts_strogatz_graph(900, 4, 0.05, seed=2), 14),
        (nx.barabasi_albert_graph(900, 1, seed=3), 9),
        (nx.path_graph(900), 900),
    ],
    ids=["small world", "hubs", "chain"],
)
def test_a_large_plan_keeps_its_telling_parts(api, cypher, name, graph, time):
    ok(upload(api, name, graph.edges))
    plan = planned(api, name, observation_time=time)
    roles, edges = drawn(cypher, plan)
    assert len(edges) == PLAN_NODES - 1
    assert edges.items() <= expected_edges(plan).items()
    assert nx.is_arborescence(nx.DiGraph(list(edges)))
    assert (roles["Source"], roles["Center"]) == ({"0"}, set(plan["jordan_centers"]))
    assert set(plan["dominant_path"][1:PLAN_NODES]) <= {child for _, child in edges}
    assert ("Slowed" in roles) == any(edge["rate"] < 1 for edge in plan["edges"])
    assert roles["Note"] == {f"and {plan['infected_count'] - PLAN_NODES} more"}


def test_the_source_alone_is_drawn(api, cypher, name):
    ok(upload(api, name, TOWN))
    plan = planned(api, name, safety_margin=0, observation_time=0)
    assert drawn(cypher, plan) == ({"Source": {"0"}}, {})


def test_a_crowd_is_drawn(api, cypher, name):
    ok(upload(api, name, TOWN))
    plan = planned(api, name, strategy="crowd", crowd_size=4, safety_margin="", observation_time=5)
    roles, _ = drawn(cypher, plan)
    assert roles["Center"] == set(plan["jordan_centers"]) - {"0"}
    nodes = (row[end] for row in linked_rows(cypher, plan["browser_url"]) for end in "ab")
    assert {n["id"] for n in nodes if n and "crowd" in n["name"]} == set(plan["crowd"])


def drawn_search(database, cypher, name, infectors):
    search = write_search(database, write(database, name), infectors=infectors)
    link = Browser("/", "bolt://db.example", "neo4j", None).search_url(search)
    return drawn(cypher, {"browser_url": link})


def test_a_search_shows_each_cases_likeliest_infector(database, cypher, name):
    infectors = [(12, -1, 0.75), (12, 7, 0.25), (7, 12, 0.754), (2, 7, 1.0)]
    infectors += [(20, -1, 0.9), (21, 20, 1.0)]  # An importation.
    infectors += [(4, 9, 0.6), (0, 1, 0.5), (1, 0, 0.5)]  # From an unlisted case, and a cycle.
    roles, edges = drawn_search(database, cypher, name, infectors)
    likeliest = {("12", "7"): 0.75, ("7", "2"): 1, ("20", "21"): 1, ("9", "4"): 0.6}
    likeliest |= {("0", "1"): 0.5, ("1", "0"): 0.5}
    assert edges == {ends: ("TRANSMISSION", chance) for ends, chance in likeliest.items()}
    assert roles == {
        "Center": {"12"},
        "Suspect": {"7", "13"},
        "Ranked": {"11"},
        "Imported": {"20"},
        "Infected": {"2", "21", "4", "9", "0", "1"},
    }


def test_a_large_outbreak_is_drawn_from_its_start(database, cypher, name, monkeypatch):
    monkeypatch.setattr(search_drawings, "OUTBREAK_NODES", 6)
    chain = [(case, case - 1, 1.0) for case in range(24, 12, -1)]
    roles, edges = drawn_search(database, cypher, name, chain)
    assert set(edges) == {("12", "13"), ("13", "14"), ("14", "15")}
    assert roles["Note"] == {"and 9 more"}


def test_a_relay_shows_its_stem_and_hub(api, cypher, name):
    ok(upload(api, name, TOWN))
    plan = planned(api, name, strategy="relay", crowd_size=4, safety_margin="")
    roles, edges = drawn(cypher, plan)
    assert len(plan["stem"]) > 1
    assert roles["Hub"] == {plan["hub"]}
    stem = {ends for ends, (kind, _) in edges.items() if kind == "STEM"}
    assert stem == set(pairwise(plan["stem"]))
