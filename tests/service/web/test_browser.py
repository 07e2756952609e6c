"""The queries in docs/browser.md, and Neo4j Browser itself."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.service.web.driving import infected_in, planned
from tests.serving import ok

MANUAL = Path(__file__).parents[3].joinpath("docs", "browser.md").read_text(encoding="utf-8")
QUERIES = dict(re.findall(r"(?s)### ([^\n]+)\n[^#]*?```cypher\n(.*?)```", MANUAL))
RATES = [1, 2, 1.5]


@pytest.fixture(scope="module")
def plans(api, town):
    """A DIS plan and the optimal one, beside a third that no query may show."""
    planned(api, town, source="40", save=True)
    return [planned(api, town, s, time=4, max_rates=RATES, save=True) for s in ("dis", "optimal")]


@pytest.fixture(scope="module")
def search(api, town, plans):
    body = {"plan": plans[0]["id"], "radius": 1, "save": True}
    return ok(api.post(f"/networks/{town}/locate", json=body))


@pytest.fixture
def run(cypher, plans, search):
    ids = {"plan": plans[0]["id"], "other": plans[1]["id"], "search": search["id"]}
    return lambda title: cypher(QUERIES[title], **ids)


def edges_in(rows):
    fields = ("rate", "infected_at", "dominant")
    return [
        {"from": row["a"]["id"], "to": row["b"]["id"]} | {key: row["r"][key] for key in fields}
        for row in rows
    ]


def by_node(edges):
    return sorted(edges, key=lambda edge: edge["to"])


def test_no_query_of_the_manual_goes_untested():
    assert len(QUERIES) == MANUAL.count("```cypher")
    tested = re.findall(r'run\("(.+?)"\)', Path(__file__).read_text(encoding="utf-8"))
    assert set(tested) == set(QUERIES)


def test_the_stored_plans(run, plans):
    listed = [(r["id"], r["strategy"], r["margin"], r["infected"]) for r in run("The stored plans")]
    fields = ("id", "strategy", "achieved_margin", "infected_count")
    assert listed[:2] == [tuple(plan[field] for field in fields) for plan in reversed(plans)]


def test_a_plan_and_its_dominant_path(run, plans):
    edges, path = edges_in(run("A plan")), edges_in(run("Its dominant path"))
    assert by_node(edges) == by_node(plans[0]["edges"])
    assert ["0", *(edge["to"] for edge in path)] == plans[0]["dominant_path"]
    assert edges[: len(path)] == path


def slowed_in(plan):
    hops, slowed = {"0": 0}, []
    for edge in plan["edges"]:
        hops[edge["to"]] = hops[edge["from"]] + 1
        if edge["rate"] < RATES[min(hops[edge["from"]], 2)] - 1e-9:
            slowed.append(edge)
    return slowed


def test_the_slowed_edges(run, plans):
    slowed = slowed_in(plans[0])
    assert 0 < len(slowed) < len(plans[0]["edges"])
    assert by_node(edges_in(run("The slowed edges"))) == by_node(slowed)


def test_the_suspects(run, plans, api, town):
    found = ok(api.post(f"/networks/{town}/locate", json={"plan": plans[0]["id"], "radius": 2}))
    rows = run("The suspects")
    assert [row["suspect"]["id"] for row in rows] == found["suspects"]
    assert [row["hops"] for row in rows] == found["suspect_hops"]
    assert [row["suspect"]["id"] for row in rows if row["is_source"]] == ["0"]


def test_two_plans_compared(run, plans):
    one, other = map(infected_in, plans)
    counts = {"both": one & other, "only_plan": one - other, "only_other": other - one}
    assert run("Two plans compared") == [{key: len(nodes) for key, nodes in counts.items()}]
    gained = [edge for edge in plans[1]["edges"] if edge["to"] not in one]
    assert gained
    assert by_node(edges_in(run("What the other plan gains"))) == by_node(gained)


def test_a_search(run, search):
    ranking = [(row["id"], row["score"]) for row in run("The ranking of a search")]
    assert ranking == [(entry["id"], entry["score"]) for entry in search["ranking"]]
    rows = run("Its suspects in the network")
    assert {row["a"]["id"] for row in rows} == set(search["suspects"])
    assert {row["b"]["id"] for row in rows if row["b"]} <= set(search["suspects"])


def test_likely_transmissions(api, cypher, town):
    body = {"infected": ["0", "1", "2", "3"], "estimator": "posterior", "save": True}
    search = ok(api.post(f"/networks/{town}/locate", json=body))

    def run(title):
        return cypher(QUERIES[title], search=search["id"])

    rows = run("Who may have infected whom")
    likely = [row for row in search["infectors"] if row["infector"] and row["probability"] >= 0.1]
    assert len(rows) == len(likely) > 0
    assert {(row["a"]["id"], row["b"]["id"], row["r"]["probability"]) for row in rows} == {
        (row["infector"], row["id"], row["probability"]) for row in likely
    }


def log_in(tab, url, env):
    tab.goto(url)
    tab.get_by_test_id("password").fill(env["NEO4J_PASSWORD"])
    tab.get_by_test_id("connect").click()
    tab.get_by_test_id("frameContents").filter(has_text="You are connected as").first.wait_for()
    tab.get_by_test_id("editor-Run").click()


def captions_by_colour(tab):
    groups = {}
    for node in tab.locator("g.node").all():
        colour = node.locator("circle.b-outline").get_attribute("fill")
        groups.setdefault(colour, set()).add(" ".join(node.text_content().split()))
    return groups


def test_a_plans_link_shows_its_parts_with_and_without_the_style_sheet(tab, api, plans, env):
    def enter(text):
        tab.get_by_test_id("activeEditor").locator("textarea").first.focus()
        tab.keyboard.insert_text(text)
        tab.get_by_test_id("editor-Run").click()

    plan, other = plans
    log_in(tab, plan["browser_url"], env)
    nodes, edges = tab.locator("g.node"), tab.locator("g.relationship")
    expect(nodes).to_have_count(plan["infected_count"])
    colours = captions_by_colour(tab)
    assert len(colours) == 5
    assert {"source 0"} in colours.values()
    assert {f"center {node}" for node in plan["jordan_centers"]} in colours.values()

    sheet = api.get("/static/hideseek.grass").text
    dropped = tab.evaluate_handle(
        """(text) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([text], "hideseek.grass"));
          return transfer;
        }""",
        sheet,
    )
    tab.get_by_test_id("stream").dispatch_event("drop", {"dataTransfer": dropped})
    expect(edges.locator("path[fill='#172033']")).to_have_count(len(plan["dominant_path"]) - 1)
    expect(edges.locator("path[fill='#F97316']")).to_have_count(len(slowed_in(plan)))
    assert captions_by_colour(tab)["#16A34A"] == {"source 0"}
    rates = {float(text) for text in edges.all_text_contents() if text[-1].isdigit()}
    assert rates == {float(f"{edge['rate']:.3g}") for edge in plan["edges"]}

    # No frame of settings has come to push the picture down.
    assert tab.get_by_test_id("frameCommand").filter(has_text=":config").count() == 0

    # The manual's ways to change the setting and to set the parameters work in Browser.
    enter(re.search(r":config {.*?}", MANUAL)[0])
    expect(tab.get_by_test_id("frameCommand").first).to_contain_text(":config")
    ids = iter([plan["id"], other["id"], other["id"]])
    enter(re.sub(r"\w{16}", lambda _: next(ids), re.search(r":param .*", MANUAL)[0]))
    expect(tab.get_by_test_id("frameContents").first).to_contain_text(other["id"])
    enter(QUERIES["Its dominant path"])
    # By now Browser would have added the other plans' edges, were it going to.
    expect(nodes).to_have_count(plan["infected_count"] + len(plan["dominant_path"]))
    assert edges.count() == len(plan["edges"]) + len(plan["dominant_path"]) - 1


def test_a_searchs_link_shows_its_centers(tab, search, env):
    log_in(tab, search["browser_url"], env)
    tab.locator("g.node").first.wait_for()
    centers = {f"no. {at + 1}: {node}" for at, node in enumerate(search["centers"])}
    assert centers in captions_by_colour(tab).values()
