"""Messages are in the page's own words, in view, and have a way out that works."""

import pytest
from playwright.sync_api import expect

from tests.service.web.driving import click, facts, paste, settle, visit

SCENARIO = {"source": "0", "time": 6, "margin": 2}
_REWORD = """async (messages) => {
  const { reworded } = await import("./static/js/shared/wording.js");
  const forms = [document.querySelector("#search")];
  return messages.map((message) => reworded(message, forms)).map(({ words, ways }) =>
    [words, ways.map((way) => way.textContent)]);
}"""
REWORDED = {
    "It stopped early. Raise `time_budget`.": [
        "It stopped early. Raise “Seconds to search, at most”.",
        ["Set “Seconds to search, at most”"],
    ],
    "It met its `time_budget` of 30 s, and `infected_at` says nothing.": [
        "It met its time budget of 30 s, and the cases' times say nothing.",
        ["Set “Seconds to search, at most”"],
    ],
    "Nobody recovers. Leave `model` out, or set it to `sir`.": [
        "Nobody recovers. Leave “Nodes recover” out, or set it to “yes (SIR)”.",
        ["Nodes recover: yes (SIR)"],
    ],
    "The estimator `rumor` does not use `infected_at`.": [
        "The estimator Rumor centrality does not use the cases' times.",
        ["Use Rumor centrality"],
    ],
    "Too slow. Ask for less, or lower `fraction`. List them with GET /networks.": [
        "Too slow. Ask for less.",
        [],
    ],
    "It has no times. Load it with `time` set.": [
        "It has no times. Load it with “Contact time” set.",
        [],
    ],
    "The times in `infected_at` fit badly. Some may be `healthy`.": [
        "The cases' times fit badly. Some may be healthy.",
        [],
    ],
    "Load it again (`replace`, --replace). Or run `hideseek load`.": ["Load it again.", []],
    "The cases' ids '`level` --x. GET /' and \"it's `model`\" differ.": [
        "The cases' ids '`level` --x. GET /' and \"it's `model`\" differ.",
        [],
    ],
}


def test_options_become_labels_and_users_text_stays(page, view):
    assert dict(zip(REWORDED, page.evaluate(_REWORD, list(REWORDED)), strict=True)) == REWORDED


def test_an_invalid_value_is_named_by_its_label(page, api, town):
    visit(page, api, network=town, rates="1, 0", **SCENARIO)
    alert = page.locator("#left").get_by_role("alert")
    expect(alert).to_contain_text("“Greatest rates”: It should be greater than")
    click(alert, "Set “Greatest rates”")
    expect(page.locator("#scenario").get_by_label("Greatest rates")).to_be_focused()

    page.locator("#scenario").get_by_label("Greatest rates").fill("1")
    page.get_by_label("Source", exact=True).fill(" 17 ")
    page.keyboard.press("Enter")
    settle(page)
    assert facts(page.locator("#left"))["Dominant path"].startswith("17 → ")


def test_a_refusal_leads_to_the_field_that_settles_it(page, view):
    paste(page, "id,result\np1,positive\np3,negative\np6,positive")
    alert = view.get_by_role("alert")
    expect(alert).to_contain_text("“Sources”")
    assert "`" not in alert.text_content()
    click(alert, "Sources: auto")
    expect(page.get_by_label("Sources")).to_have_value("auto")
    expect(view.get_by_role("heading", name="Likeliest sources")).to_be_visible()


@pytest.mark.parametrize("size", [(1280, 500), (360, 600)])
def test_an_error_is_in_view_of_the_field_that_caused_it(page, view, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    paste(page, "p2\np3")
    page.get_by_text("The search", exact=True).click()
    field = page.get_by_label("Seconds to search")
    field.fill("0")
    expect(view.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
    expect(field).to_be_in_viewport()
