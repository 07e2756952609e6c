"""The view with two plans side by side."""

import csv
import re

import pytest
from playwright.sync_api import expect

from tests.service.web.driving import (
    click,
    facts,
    infected_in,
    marked,
    marks,
    pixels,
    planned,
    settle,
    suspects_in,
    visit,
)
from tests.serving import ok

SIDES = {"dis": "#left", "optimal": "#right"}


@pytest.fixture
def dis(page, api, town):
    """The DIS panel of the open page."""
    visit(page, api, network=town, source="0", time=6, margin=2)
    return page.locator("#left")


def test_both_plans_are_listed_and_marked(page, dis, api, town):
    for strategy, side in SIDES.items():
        panel, plan = page.locator(side), planned(api, town, strategy)
        suspects, centers = suspects_in(api, plan, 1), plan["jordan_centers"]
        assert facts(panel) == {
            "Infected": str(plan["infected_count"]),
            "Margin": str(plan["achieved_margin"]),
            "Suspects": str(len(suspects)),
            "Source": "Hidden",
            "Jordan centers": ", ".join(centers),
            "Dominant path": " → ".join(plan["dominant_path"]),
        }
        assert marked(panel, "source") == {"0"}
        assert marked(panel, "center") == set(centers)
        assert marked(panel, "suspect") == set(suspects) - set(centers)
        assert pixels(panel, "path")
        assert pixels(panel, "fast")
        assert bool(pixels(panel, "slow")) == (strategy == "dis")
    assert page.locator("#rates").text_content().split() == ["Rate", "0.333", "1"]
    assert dis.bounding_box()["y"] == page.locator("#right").bounding_box()["y"]


def test_the_views_follow_the_fields_and_survive_a_reload(page, dis, api, town):
    page.get_by_label("Source", exact=True).fill("17")
    page.get_by_label("Observation time").fill("2.5")
    page.locator("#scenario").get_by_label("Greatest rates").fill("1, 4")
    page.get_by_label("Safety margin").fill("1")
    page.locator("#scenario").get_by_label("Search radius").fill("5")
    settle(page)
    plan = planned(api, town, source="17", time=2.5, margin=1, max_rates=[1, 4])
    shown = facts(dis)
    assert shown["Infected"] == str(plan["infected_count"])
    assert (shown["Suspects"], shown["Source"]) == (
        str(len(suspects_in(api, plan, 5))),
        "Suspected",
    )
    page.reload()
    expect(dis.locator(".figures")).to_be_visible()
    assert facts(dis) == shown

    page.get_by_label("The administrator looks").select_option("threshold")
    page.get_by_label("Observation threshold").fill("20")
    settle(page)
    plan = planned(api, town, "dis", "17", None, 1, max_rates=[1, 4], observation_threshold=20)
    assert float(facts(dis)["Observed at time"]) == plan["observation_time"]


def test_a_crowd_is_planned_and_marked(page, dis, api, town):
    panel, size = page.locator("#right"), page.get_by_label("Crowd size")
    expect(size).to_be_hidden()
    page.get_by_label("Strategy of the right plan").select_option("crowd")
    size.fill("79")
    panel.get_by_role("button", name="Use a crowd of").click()
    settle(page)
    assert int(size.input_value()) < 79
    expect(panel.locator(".drawing")).to_be_visible()

    size.fill("4")
    page.locator("#scenario").get_by_label("Search radius").fill("0")
    settle(page)
    plan = planned(api, town, "crowd", margin=0, crowd_size=4)
    assert facts(panel)["Infected"] == str(plan["infected_count"])
    assert facts(panel)[f"Crowd of {len(plan['crowd'])}"] == ", ".join(plan["crowd"])
    assert set(plan["crowd"]) - {"0", *plan["jordan_centers"]} <= marked(panel, "crowd")
    assert marked(panel, "crowd") <= set(plan["crowd"])


@pytest.mark.parametrize("strategy", ["crowd", "relay"])
def test_the_informed_administrator_is_told_of_a_crowd(page, api, town, strategy):
    visit(page, api, network=town, source="0", time=6, margin=2, left=strategy, crowd=4)
    click(page.locator("#left"), "Seek its source")
    expect(page.locator("#truth strong")).to_have_text("in the credible set")
    assert float(facts(page.locator("#findings"))["Probability"].rstrip("%")) <= 25


@pytest.mark.parametrize("times", ["a tenth's times", "all times"])
def test_the_informed_administrator_sees_the_times_that_are_chosen(page, api, town, times):
    visit(page, api, network=town, source="0", time=9, margin=2, left="relay", crowd=4)
    plan = planned(api, town, "relay", "0", 9, 0, crowd_size=4)
    page.locator("#left").get_by_label("Times to seek with").select_option(times)
    with page.expect_request(lambda sent: "infected_at" in (sent.post_data or "")) as sent:
        click(page.locator("#left"), "Seek its source")
    seen = sent.value.post_data_json["infected_at"]
    true = {"0": 0} | {edge["to"]: edge["infected_at"] for edge in plan["edges"]}
    if times == "all times":
        assert seen == true
        expect(page.locator("#truth")).to_contain_text("It comes first, with 100%")
    else:
        assert seen.items() < true.items()
        assert 0 < len(seen) < len(true) / 4
    expect(page.locator("#reading")).to_contain_text(f"The times of {len(seen)} are known")


def test_a_relay_has_its_stem_and_hub_marked(page, api, town):
    plans = (planned(api, town, "relay", str(v), 9, 0, crowd_size=8) for v in range(80))
    plan = next(one for one in plans if len(one["stem"]) > 2)
    scenario = {"source": plan["source"], "time": 9, "margin": 0, "crowd": 8, "radius": 0}
    visit(page, api, network=town, left="relay", **scenario)
    panel = page.locator("#left")
    assert facts(panel)["Stem to the hub"] == " → ".join(plan["stem"])
    assert marked(panel, "hub") == {plan["hub"]}
    assert pixels(panel, "stem")
    assert not pixels(page.locator("#right"), "stem")
    expect(page.locator("#plans > .legend")).to_contain_text("HubStem")


def test_a_plan_is_put_to_any_estimator(page, dis, api, town):
    offered = [method["title"] for method in ok(api.get("/estimators"))]
    choice = dis.get_by_label("Estimator to seek with")
    assert choice.locator("option").all_text_contents() == offered
    choice.select_option("rumor")
    page.locator("#scenario").get_by_label("Search radius").fill("3")
    suspects = facts(dis)["Suspects"]
    dis.get_by_role("button", name="Seek its source").click()
    view = page.locator("#locate")
    expect(view.locator("#truth")).to_contain_text("The true source, 0, is")
    settle(page)
    request = {"infected": sorted(infected_in(planned(api, town))), "estimator": "rumor"}
    found = ok(api.post(f"/networks/{town}/locate", json=request))
    assert marked(view, "center") == set(found["centers"])
    assert marked(view, "source") == {"0"}
    expect(view).to_be_focused()
    page.locator("#search").get_by_label("Estimator").select_option("jordan")
    settle(page)
    assert facts(view)["Suspects"] == suspects
    page.locator("#search").get_by_label("Estimator").select_option("informed")
    expect(view.locator("#truth strong")).to_have_text("in the credible set")

    # What was known of the plan is not taken to hold for the next cases.
    expect(page.locator("#search")).to_contain_text("set)")
    page.get_by_role("textbox", name="Cases", exact=True).fill("20, 21")
    with page.expect_request("**/locate") as sent:
        page.get_by_role("button", name="Find suspects").click()
    assert not {"observation_time", "reporting_rate", "source"} & set(sent.value.post_data_json)
    expect(page.locator("#search")).not_to_contain_text("set)")


def test_a_double_click_picks_the_source(page, dis):
    canvas, place = dis.locator(".drawing canvas"), marks(dis, "center")[0]
    canvas.hover(position=place)
    node = dis.locator(".tip strong").text_content()
    canvas.dblclick(position=place)
    settle(page)
    assert node != "0"
    assert marked(page.locator("#right"), "source") == {node}


def test_the_slider_and_play_show_the_spread(page, dis, api, town):
    times = [edge["infected_at"] for edge in planned(api, town)["edges"]]
    slider, drawn = page.get_by_role("slider"), []
    for time in (0, 3, 5, 6):
        slider.fill(str(10 * time))
        settle(page)
        assert facts(dis)["Infected"] == str(1 + sum(at <= time + 1e-9 for at in times))
        assert bool(pixels(dis, "center")) == (time == 6)
        drawn.append(len(pixels(dis, "slow")))
    assert 0 == drawn[0] < drawn[1] < drawn[2] < drawn[3]

    slider.fill("50")
    page.get_by_role("button", name="Play").click()
    expect(page.locator("#clock-time")).to_have_text("6 of 6")
    page.get_by_role("button", name="Play").click()
    page.get_by_role("button", name="Pause").click()
    assert int(facts(dis)["Infected"]) < len(times)


def test_a_plan_is_stored_only_on_request(page, dis, api, town):
    assert ok(api.get(f"/networks/{town}/plans"))["total"] == 0
    dis.get_by_role("button", name="Store this plan").dblclick()
    with page.expect_download() as download:
        dis.get_by_role("link", name="CSV").click()
    [plan] = ok(api.get(f"/networks/{town}/plans"))["items"]
    assert (
        dis.get_by_role("link", name="Neo4j Browser").get_attribute("href") == plan["browser_url"]
    )
    assert download.value.suggested_filename == f"plan-{plan['id']}.csv"
    edges = list(csv.DictReader(download.value.path().read_text().splitlines()))
    assert len(edges) == plan["infected_count"] - 1
    api.delete(f"/plans/{plan['id']}")


def test_a_slow_answer_never_overwrites_a_newer_one(page, dis, api, town):
    held = []
    page.route("**/tree?source=5", lambda route: held.append(route))
    source = page.get_by_label("Source", exact=True)
    with page.expect_request("**/tree?source=5"):
        source.fill("5")
        source.press("Enter")
    source.fill("40")
    source.press("Enter")
    settle(page)
    with page.expect_request_finished():
        held[0].continue_()
    page.wait_for_timeout(300)
    assert facts(dis)["Dominant path"] == " → ".join(
        planned(api, town, source="40")["dominant_path"]
    )
    assert marked(dis, "source") == {"40"}


def test_errors_come_in_words_with_a_way_out(page, dis):
    page.get_by_label("Safety margin").fill("4")
    expect(dis.get_by_role("alert")).to_contain_text("largest possible margin is 3")
    expect(dis.locator(".drawing")).to_be_hidden()
    dis.get_by_role("button", name="Use margin 3").click()
    settle(page)
    assert facts(dis)["Margin"] == "3"

    page.locator("#scenario").get_by_label("Greatest rates").fill("fast")
    expect(page.get_by_role("alert")).to_contain_text("Greatest rates: Give numbers")
    page.route("**/plans", lambda route: route.abort())
    page.locator("#scenario").get_by_label("Greatest rates").fill("2")
    expect(dis.get_by_role("alert")).to_contain_text("The service does not answer")
    page.unroute("**/plans")
    page.route(
        "**/plans", lambda route: route.fulfill(status=502, body="<h1>Gateway</h1>"), times=1
    )
    settle(page)
    dis.get_by_role("button", name="Try again").click()
    expect(dis.get_by_role("alert")).to_contain_text("answered 502")
    dis.get_by_role("button", name="Try again").click()
    expect(dis.locator(".drawing")).to_be_visible()

    page.get_by_label("Source", exact=True).fill("nobody")
    page.keyboard.press("Enter")
    expect(dis.get_by_role("alert")).to_contain_text("has no node 'nobody'")


@pytest.mark.usefixtures("datasets")
@pytest.mark.parametrize(("network", "time"), [("power-grid", 27), ("facebook", 6)])
def test_the_public_networks_are_drawn_whole(page, api, network, time):
    visit(page, api, network=network, source="0", time=time, margin=2)
    for strategy, side in SIDES.items():
        panel, plan = page.locator(side), planned(api, network, strategy, time=time)
        assert facts(panel)["Infected"] == f"{plan['infected_count']:,}"
        assert marks(panel, "center")
        expect(panel.locator(".note")).to_have_count(0)


def test_larger_plans_are_drawn_in_part_and_say_so(page, api, name):
    parameters = {"degree": 3, "depth": 11}
    ok(api.post("/generators/regular-tree", json={"name": name, "parameters": parameters}))
    panel = page.locator("#left")
    visit(page, api, network=name, source="0", time=11, margin=0)
    assert facts(panel)["Infected"] == "6,142"
    expect(panel.locator(".note")).to_have_text("Drawn in part: 5,000 of 6,142 infected nodes.")


def test_a_plan_whose_edges_do_not_all_come_keeps_its_path(page, api, town):
    """The page's limit is lowered on the way, in place of a plan of over 50,000 edges."""

    def lower_the_limit(route):
        request = route.request
        if request.method == "GET":
            return route.continue_(url=request.url.replace("edge_limit=50000", "edge_limit=10"))
        asked = request.post_data_json
        return route.continue_(post_data=asked | {"edge_limit": min(10, asked["edge_limit"])})

    page.route(re.compile(r"/plans($|/\w+\?edge_limit=50000)"), lower_the_limit)
    visit(page, api, network=town, source="0", time=6, margin=2)
    panel, plan = page.locator("#left"), planned(api, town)
    drawn = {edge["to"] for edge in plan["edges"][:10]} | set(plan["dominant_path"])
    expect(panel.locator(".notes")).to_contain_text(f"Drawn in part: {len(drawn)} of 36 infected")
    expect(panel.locator(".notes")).to_contain_text("shown once it is stored")
    assert (facts(panel)["Infected"], facts(panel)["Suspects"]) == ("36", "?")
    click(panel, "Store this plan")
    assert facts(panel)["Suspects"] == str(len(suspects_in(api, plan, 1)))
    page.get_by_role("slider").fill("55")
    assert facts(panel)["Infected"] == "≥ 11"
    panel.get_by_label("Estimator to seek with").select_option("jordan")
    panel.get_by_role("button", name="Seek its source").click()
    expect(page.locator("#reading")).to_contain_text("36 nodes infected")
    api.delete(f"/plans/{panel.locator('code').text_content()}")
