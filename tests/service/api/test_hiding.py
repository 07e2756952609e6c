import io

import networkx as nx
import pytest

import hideseek
from tests.serving import detail, ok, upload


@pytest.fixture
def post(api, name):
    ok(upload(api, name, list(nx.balanced_tree(2, 7).edges)))
    return lambda route, **body: api.post(f"/networks/{name}/{route}", json=body)


@pytest.mark.parametrize("goal", [{"observation_time": 7}, {"observation_threshold": 40}])
def test_a_crowd_plan_is_stored_listed_and_exported(api, name, post, goal):
    made = ok(post("plans", source="40", strategy="crowd", crowd_size=8, **goal))
    assert (made["crowd_size"], made["safety_margin"], len(made["crowd"])) == (8, 0, 8)
    assert ok(api.get(f"/plans/{made['id']}")) == made
    assert ok(api.get(f"/networks/{name}/plans"))["items"][0]["crowd"] == made["crowd"]
    export = api.get(f"/plans/{made['id']}/export", params={"format": "graphml"})
    tree = nx.read_graphml(io.BytesIO(export.content))
    assert {node for node, member in tree.nodes("in_crowd") if member} == {*made["crowd"]}

    other = ok(post("plans", source=made["crowd"][-1], strategy="crowd", crowd_size=8, **goal))
    assert {other["source"], *(edge["to"] for edge in other["edges"])} == {*tree}


def test_a_relay_plan_is_the_librarys_and_is_stored_with_its_hub_and_stem(api, post):
    asked = {"strategy": "relay", "crowd_size": 8, "observation_time": 9, "max_rates": [1, 2, 1]}
    made = ok(post("plans", source="200", **asked))
    own = hideseek.plan(nx.relabel_nodes(nx.balanced_tree(2, 7), str), "200", **asked)
    assert (made["hub"], made["stem"], made["edges"]) == (own.hub, own.stem, own.edges)
    assert ok(api.get(f"/plans/{made['id']}")) == made
    export = api.get(f"/plans/{made['id']}/export", params={"format": "graphml"})
    tree = nx.read_graphml(io.BytesIO(export.content))
    assert [node for node, marked in tree.nodes("is_hub") if marked] == [made["hub"]]
    assert [node for node, marked in tree.nodes("on_stem") if marked] == made["stem"]


def test_crowds_are_traded_off_or_refused(post):
    asked = {"source": "40", "observation_time": 7}
    (curve,) = ok(post("tradeoff", strategies=["crowd"], crowd_sizes=[2, 8], **asked))["curves"]
    assert [point["crowd_size"] for point in curve["points"]] == [2, 8]
    assert "has one" in detail(post("plans", strategy="crowd", crowd_size=200, **asked), 422)


def test_a_stored_plan_gives_its_source_away(post):
    made = ok(post("plans", source="40", safety_margin=2, observation_time=7))
    found = ok(post("locate", plan=made["id"], estimator="informed", observation_time=7))
    assert sorted(found["credible_set"]) == ["39", "40", "41", "42"]
