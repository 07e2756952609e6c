"""The trade-off, the payoff table, the history, and the stored results."""

import pytest
from playwright.sync_api import expect

from tests.service.web.driving import click, facts, marked, planned, rows, settle, visit
from tests.serving import ok

SCENARIO = {"source": "0", "time": 6, "margin": 2}
SPREAD = {"source": "0", "observation_time": 6}


def test_the_tradeoff_is_charted_and_sets_the_margin(page, api, town):
    visit(page, api, network=town, view="tradeoff", **SCENARIO)
    table = rows(page.get_by_role("region", name="by margin"))
    curves = ok(api.post(f"/networks/{town}/tradeoff", json=SPREAD))["curves"]
    heights = {}
    for column, curve in enumerate(curves, 1):
        dots = page.locator(f"[data-line={curve['strategy']}] circle").all()
        for dot, point in zip(dots, curve["points"], strict=True):
            size, margin = point["infected_count"], point["safety_margin"]
            assert table[margin][column].split()[0] == str(size)
            assert (dot.get_attribute("class") == "hollow") == (point["achieved_margin"] < margin)
            heights[size] = -float(dot.get_attribute("cy"))
    assert len(heights) > 3
    assert sorted(heights) == sorted(heights, key=heights.get)
    page.get_by_role("button", name="Use margin 1").click()
    expect(page.get_by_role("spinbutton", name="Safety margin")).to_have_value("1")
    request = SPREAD | {"strategies": ["crowd", "relay"]}
    curves = ok(api.post(f"/networks/{town}/tradeoff", json=request))["curves"]
    table = rows(page.get_by_role("region", name="by crowd"))
    for column, curve in enumerate(curves, 1):
        listed = {int(row[0]): int(row[column]) for row in table if row[column] != "no plan"}
        assert listed == {point["crowd_size"]: point["infected_count"] for point in curve["points"]}


@pytest.mark.parametrize(("gain", "kind"), [(200, "pure"), (20, "mixed")])
def test_the_payoff_table_marks_its_equilibria(page, api, town, gain, kind):
    visit(page, api, network=town, view="game", **SCENARIO)
    page.get_by_label("Administrator's gain").fill(str(gain))
    settle(page)
    stakes = {"source_gain": 1, "source_cost": 1600, "admin_gain": gain, "admin_cost": 1}
    game = ok(api.post(f"/networks/{town}/game", json=SPREAD | stakes))
    found = game["equilibria"]
    assert found[0]["kind"] == kind
    expect(page.locator(".equilibria h3")).to_contain_text("mixed" if kind == "mixed" else "pure")
    cells = page.locator("td.payoff").evaluate_all(
        """(cells) => cells.map(({ classList, children: [source, admin] }) => [
          ...[source, admin].map((part) => Number(part.textContent.replaceAll(",", ""))),
          source.tagName === "STRONG", admin.tagName === "STRONG", classList.contains("played")])"""
    )
    assert cells == [
        [
            pytest.approx(game["source_utility"][row][column], rel=0.005),
            pytest.approx(game["admin_utility"][row][column], rel=0.005),
            margin in game["best_responses"]["source"][column],
            radius in game["best_responses"]["admin"][row],
            any(one["source"][row] and one["admin"][column] for one in found),
        ]
        for row, margin in enumerate(game["margins"])
        for column, radius in enumerate(game["radii"])
    ]
    chances = [float(text[:-1]) / 100 for text in page.locator(".chance").all_text_contents()]
    mixed = found[0]["admin"] + found[0]["source"] if kind == "mixed" else []
    assert chances == pytest.approx(mixed, rel=0.005)


def test_a_reload_and_back_keep_the_state(page, api, town):
    visit(page, api, network=town, view="game", **SCENARIO)
    gain, caught = page.get_by_label("Administrator's gain"), page.locator("[name=payoffs]")
    first = rows(page.locator("#game"))
    gain.clear()
    gain.press_sequentially("25")
    caught.focus()
    caught.select_option("paper")
    settle(page)
    changed = rows(page.locator("#game"))
    assert changed != first
    page.get_by_role("tab", name="Plans").click()
    page.reload()
    expect(page.locator("#left .figures")).to_be_visible()

    page.go_back()
    expect(page.locator("#game table")).to_be_visible()
    assert (gain.input_value(), caught.input_value()) == ("25", "paper")
    assert rows(page.locator("#game")) == changed
    page.go_back()
    expect(caught).to_have_value("measured")
    page.go_back()
    expect(gain).to_have_value("200")
    settle(page)
    assert rows(page.locator("#game")) == first


def test_stored_plans_and_searches_are_opened_and_deleted(page, api, town):
    plan = planned(api, town, "adaptive", "17", 3, 1, max_rates=[1, 2], seed=5, save=True)
    request = {"infected": [20, 21, 22, 23], "healthy": [19], "estimator": "rumor", "radius": 2}
    search = ok(api.post(f"/networks/{town}/locate", json=request | {"save": True}))
    visit(page, api, network=town, view="stored")
    plans, searches = page.locator("#stored-plans"), page.locator("#stored-searches")
    assert rows(plans)[0][1:6] == [
        "Adaptive diffusion",
        "17",
        "3",
        "Margin 1; rates 1, 2; seed 5",
        str(plan["infected_count"]),
    ]

    click(plans, "Open")
    page.reload()
    panel = page.locator("#left")
    expect(panel.locator(".keep code")).to_have_text(plan["id"])
    expect(page.get_by_label("Seed")).to_have_value("5")
    assert facts(panel)["Infected"] == str(plan["infected_count"])
    page.get_by_label("Safety margin").fill("0")
    expect(panel.get_by_role("button", name="Store this plan")).to_be_visible()

    page.get_by_role("tab", name="Stored").click()
    searches.get_by_role("button", name="Open").click()
    view = page.locator("#locate")
    expect(view.locator(".keep code")).to_have_text(search["id"])
    settle(page)
    assert marked(view, "center") == set(search["centers"])
    with page.expect_request("**/locate") as again:
        page.locator("#search").get_by_label("Search radius").fill("0")
    sent = again.value.post_data_json
    assert (sent["healthy"], sent["estimator"], sent["radius"]) == (["19"], "rumor", 0)
    expect(view.get_by_role("button", name="Store this search")).to_be_visible()
    assert facts(view)["Cases"] == "4"

    page.get_by_role("tab", name="Stored").click()
    for listing, kind in ((plans, "plans"), (searches, "searches")):
        listing.get_by_role("button", name="Delete").click()
        page.get_by_role("dialog").get_by_role("button", name="Delete").click()
        expect(listing).to_contain_text("None yet")
        assert ok(api.get(f"/networks/{town}/{kind}"))["total"] == 0
