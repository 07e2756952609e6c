"""Choosing the nodes to watch."""

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.service.web.driving import click, marked, rows, settle, visit
from tests.serving import ok, upload


@pytest.mark.parametrize("against", ["flood", "si"])
def test_monitors_are_listed_with_their_gains_and_drawn(page, api, town, against):
    visit(page, api, network=town, view="monitors")
    view = page.locator("#monitors")
    assert len(rows(view)) == 10
    page.get_by_label("Against").select_option(against)
    page.get_by_label("Monitors to add").fill("81")
    click(view.get_by_role("alert"), "Set “Monitors to add”")
    page.get_by_label("Monitors to add").fill("3")
    page.get_by_label("Nodes that cannot be chosen").fill("40, 41")
    page.get_by_label("Monitors already there").fill(" 7 ")
    page.keyboard.press("Enter")
    settle(page)

    request = {"count": 3, "against": against, "existing": ["7"], "excluded": ["40", "41"]}
    chosen = ok(api.post(f"/networks/{town}/monitors", json=request))
    assert [row[1] for row in rows(view)] == chosen["nodes"]
    unit = 100 if against == "flood" else 1
    gains = [float(row[3].strip("\N{MINUS SIGN}%")) / unit for row in rows(view)]
    assert gains == pytest.approx([step["gain"] for step in chosen["steps"]], rel=0.01, abs=1e-3)
    assert marked(view, "monitor") == set(chosen["nodes"])
    assert marked(view, "existing") == {"7"}
    page.reload()
    expect(view.get_by_role("heading", level=2)).to_contain_text("3 further monitors")


def test_monitors_are_drawn_on_the_whole_network(page, api, name):
    ok(upload(api, name, nx.path_graph(1200).edges))
    with page.expect_response("**/map") as drawn:
        visit(page, api, network=name, view="monitors", **{"watch.count": 2, "watch.against": "si"})
    assert len(drawn.value.json()["ids"]) == 1200
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the picture").click()
    assert download.value.path().read_bytes().startswith(b"\x89PNG")
