"""Finding a source: from cases to suspects, tests, files and back."""

import csv

import pytest
from matplotlib.image import imread
from playwright.sync_api import expect

from tests.service.web.driving import (
    COLORS,
    choose,
    click,
    drop,
    facts,
    marked,
    marks,
    paste,
    rows,
    settle,
    visit,
)
from tests.serving import ok

SHEET = """id,result,onset
p3,positive,03/04/2024
p4,positive,
Eve,positive,05/04/2024
p1,negative,
"""
EVIDENCE = {
    "infected": ["p3", "p4", "p5"],
    "healthy": ["p1"],
    "infected_at": {"p3": "2024-04-03", "p5": "2024-04-05"},
}


def ranking(view):
    """Each listed node's state and probability."""
    listed = rows(view.get_by_role("region", name="Ranking"))
    return {node: (state, float(p.strip("<> %")) / 100) for _, node, state, p in listed}


def assert_shows(view, api, network, evidence):
    request = evidence | {"estimator": "posterior"}
    found = ok(api.post(f"/networks/{network}/locate", json=request))
    named = {"p5": "Eve (p5)"}
    chances = {named.get(r["id"], r["id"]): r["probability"] for r in found["ranking"]}
    shown = {node: chance for node, (_, chance) in ranking(view).items()}
    assert shown == pytest.approx(chances, abs=0.001)
    credible = {named.get(node, node) for node in found["credible_set"]}
    assert set(view.locator(".held .name").all_text_contents()) == credible
    assert marked(view, "suspect") == credible
    return found


def test_a_dropped_sheet_gives_probabilities_and_files(page, view, api, chain):
    expect(view.get_by_role("heading", name="Who started it?")).to_be_visible()
    drop(page, "lab.csv", SHEET)
    dialog = page.get_by_role("dialog")
    expect(dialog.get_by_role("alert")).to_contain_text("03/04/2024")
    click(dialog, "Date format: day, month, year")
    expect(page.locator("#reading")).to_contain_text("lab.csv: 3 infected and 1 healthy")
    found = assert_shows(view, api, chain, EVIDENCE)
    assert marked(view, "healthy") == {"p1"}
    assert marked(view, "test") == {test["id"] for test in found["test_next"][:3]}
    view.get_by_text("What was assumed").click()
    assert found["assumed"]["model"] in facts(view).values()
    assert "p3" not in page.url

    with page.expect_download() as download:
        view.get_by_role("button", name="Download the ranking").click()
    lines = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
    assert [(line["id"], float(line["probability"])) for line in lines] == [
        (entry["id"], pytest.approx(entry["probability"])) for entry in found["ranking"]
    ]
    with page.expect_download() as download:
        view.get_by_role("button", name="Download the picture").click()
    picture = imread(download.value.path(), "png")
    assert ((picture[..., :3] * 255).round() == COLORS["suspect"]).all(axis=2).any()

    assert ok(api.get(f"/networks/{chain}/searches"))["total"] == 0
    view.get_by_role("button", name="Store this search").click()
    expect(view.get_by_role("link", name="Neo4j Browser")).to_be_focused()
    [stored] = ok(api.get(f"/networks/{chain}/searches"))["items"]
    assert stored["centers"] == found["centers"]


def test_added_results_change_the_answer_and_are_kept(page, view, api, chain):
    choose(page.get_by_label("File of cases"), "lab.csv", SHEET.replace("03/04", "13/03"))
    settle(page)
    evidence = EVIDENCE | {"infected_at": {"p3": "2024-03-13", "p5": "2024-04-05"}}
    first, [healthy] = ranking(view), marks(view, "healthy")
    test = view.get_by_role("region", name="Test next")
    node = rows(test)[0][0]
    test.get_by_role("button", name=f"Mark {node} infected").press("Enter")
    settle(page)
    assert page.evaluate("document.activeElement.closest('#locate') !== null")
    assert ranking(view)[node][0] == "Infected"
    assert marks(view, "healthy") == [pytest.approx(healthy, abs=1)]
    page.get_by_role("button", name=f"Undo the result of {node}").click()
    settle(page)
    assert ranking(view) == first

    # The sheet has her by name, with a time.
    page.get_by_label("Add a result").fill("Eve")
    view.locator("#marking").get_by_role("button", name="Healthy").click()
    expect(page.locator("#reading")).to_contain_text("Eve (p5): healthy")
    page.reload()
    expect(view.locator("#findings")).to_be_visible()
    settle(page)
    times = {"p3": evidence["infected_at"]["p3"]}
    assert_shows(
        view, api, chain, {"infected": ["p3", "p4"], "healthy": ["p1", "p5"], "infected_at": times}
    )
    page.go_back()
    expect(page.locator("#reading")).not_to_contain_text("Eve")
    settle(page)
    assert ranking(view) == first

    view.locator(".drawing canvas").click(position=marks(view, "healthy")[0])
    expect(page.get_by_label("Add a result")).to_have_value("p1")


def test_an_estimator_without_probabilities_gives_suspects(page, api, town):
    visit(page, api, network=town, view="locate")
    view, form = page.locator("#locate"), page.locator("#search")
    form.get_by_text("The disease").click()
    expect(form.get_by_label("Recovery rate")).to_be_visible()
    form.get_by_label("Estimator").select_option("jordan")
    expect(form.get_by_label("Recovery rate")).to_be_hidden()
    paste(page, "20, 21, 22, 23\n24, 25, 26, 27, 28")
    for radius in (1, 2):
        form.get_by_label("Search radius").fill(str(radius))
        settle(page)
        request = {"infected": list(range(20, 29)), "radius": radius}
        found = ok(api.post(f"/networks/{town}/locate", json=request))
        listed = zip(found["suspects"], found["suspect_hops"], strict=True)
        assert rows(view.locator("[aria-label=Suspects]")) == [[n, str(hops)] for n, hops in listed]
        assert marked(view, "center") == set(found["centers"])
        assert marked(view, "suspect") == set(found["suspects"]) - set(found["centers"])

    with page.expect_response("**/simulate") as response:
        page.get_by_role("button", name="Try a random outbreak").click()
    outbreak = response.value.json()
    expect(view.locator("#truth")).to_contain_text(f"The true source, {outbreak['source']}, is")
    settle(page)
    assert facts(view)["Cases"] == str(len(outbreak["evidence"]["infected"]))
    assert marked(view, "source") == {outbreak["source"]}
    view.get_by_role("button", name="Use Posterior").first.click()
    expect(form.get_by_label("Estimator")).to_have_value("posterior")


@pytest.mark.parametrize("estimator", ["informed", "arrival"])
def test_a_random_outbreak_suits_the_estimator(page, api, town, estimator):
    visit(page, api, network=town, view="locate", **{"find.estimator": estimator})
    with page.expect_request("**/locate") as sent:
        click(page, "Try a random outbreak")
    request = sent.value.post_data_json
    if estimator == "informed":
        assert request["estimator"] == "posterior"
    else:
        assert set(request["infected_at"]) == set(request["infected"])
    expect(page.locator("#truth")).to_be_visible()
