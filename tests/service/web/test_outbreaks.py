"""Real outbreaks: from a line list or timed contacts to who infected whom."""

import csv
from itertools import combinations

from playwright.sync_api import expect

from tests.service.web.driving import choose, click, drop, give, paste, rows, settle, visit
from tests.serving import ok

LINE_LIST = """name,household,class,result,onset
ann,A,1,positive,2024-03-01
bo,A,2,positive,2024-03-11
cy,B,1,positive,2024-03-13
di,B,2,positive,2024-03-23
ed,C,2,negative,
flo,C,1,,
gus,D,3,positive,2024-03-20
"""
CONTACTS = "100 a b\n120 a b\n300 b c\n320 b c\n500 c d\n20 d e\n"
_BOXES = """(cases) => cases.map((one) => one.querySelector("text").getBoundingClientRect())
  .map(({ left, right, top, bottom }) => [left, right, top + 1, bottom - 1])"""


def choose_network(page, api, other, filename, content):
    visit(page, api, network=other, view="locate")
    click(page, "Add a network")
    dialog = page.locator("#add-network")
    choose(dialog.get_by_label("File", exact=True), filename, content)
    return dialog


def set_delay(page, delay, mean, sd):
    page.get_by_label(f"{delay}, mean").fill(str(mean))
    page.get_by_label(f"{delay}, standard deviation").fill(str(sd))


def test_from_a_line_list_to_who_infected_whom(page, api, chain, name):
    dialog = choose_network(page, api, chain, f"{name}.csv", LINE_LIST)
    give(dialog, name="Person", household="Group", **{"class": "Group"})
    click(dialog, "Add")
    expect(page.locator("#network-size")).to_contain_text("3 by household")
    expect(page.locator("#reading")).to_contain_text("5 infected")

    # Nobody in the network can have infected gus.
    view = page.locator("#locate")
    expect(view.get_by_role("alert")).to_contain_text("“Infection from outside”")
    page.get_by_text("The outbreak", exact=True).click()
    page.get_by_label("Infection from outside").fill("auto")
    page.get_by_label("Prior suspicion").fill("ann=2")
    page.get_by_text("The disease").click()
    page.get_by_label("Incubation, mean").fill("5")
    expect(view.get_by_role("alert")).to_contain_text("Incubation: Give both")
    set_delay(page, "Incubation", 5, 1)
    set_delay(page, "Generation time", 11, 2)
    click(view, "Store this search")
    assert "prior" not in page.url
    [stored] = ok(api.get(f"/networks/{name}/searches"))["items"]
    found = ok(api.get(f"/searches/{stored['id']}"))
    given = {"incubation": {"mean": 5, "sd": 1}, "outside_rate": "auto", "prior": {"ann": 2}}
    assert found["request"].items() >= given.items()

    page.get_by_role("tab", name="Stored").click()
    click(page, "Open")
    expect(page.get_by_label("Generation time, mean")).to_have_value("11")
    expect(page.get_by_label("Prior suspicion")).to_have_value("ann=2")
    click(view, "Who infected whom")
    likeliest = {row["id"]: row["infector"] for row in reversed(found["infectors"])}
    listed = rows(view.get_by_role("region", name="Likely infectors"))
    assert {row[0]: row[2] for row in listed} == {
        case: infector or "Nobody in the network" for case, infector in likeliest.items()
    }
    assert view.locator(".chart .case").all_text_contents() == ["ann", "bo", "cy", "gus", "di"]
    assert view.locator(".chart .imported").all_text_contents() == ["ann", "gus"]
    view.locator("[data-id=bo] circle").hover()
    expect(view.locator(".timeline .tip")).to_contain_text("by ann")
    for what, table in (("infectors", "infectors"), ("unlisted cases", "likely_infected")):
        with page.expect_download() as download:
            view.get_by_role("button", name=f"Download the {what}").click()
        lines = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        assert [line["id"] for line in lines] == [row["id"] for row in found[table]]


def test_a_random_outbreak_spreads_as_the_search_assumes(page, api, town):
    model = {"find.incubation.mean": 0.2, "find.incubation.sd": 0.1, "find.time_budget": 1}
    visit(page, api, network=town, view="locate", **model)
    with page.expect_request("**/simulate") as sent:
        click(page, "Try a random outbreak")
    assert sent.value.post_data_json["incubation"] == {"mean": 0.2, "sd": 0.1}
    expect(page.locator("#truth")).to_contain_text("The true source")


def test_dated_negative_tests_are_used_on_request(page, view):
    drop(page, "lab.csv", "id,result,date\np2,positive,2024-03-05\np3,negative,2024-03-01\n")
    click(page, "Change how it is read")
    page.get_by_label("Use the dates of negative tests").check()
    with page.expect_request("**/locate") as sent:
        click(page.get_by_role("dialog"), "Read")
    assert sent.value.post_data_json["healthy_at"] == {"p3": "2024-03-01"}
    expect(view.locator("#findings")).to_be_visible()


def test_timed_contacts_say_when_a_case_was_infected(page, api, chain, name):
    dialog = choose_network(page, api, chain, f"{name}.txt", CONTACTS)
    give(dialog, **{"column 1": "Contact time"})
    click(dialog, "Add")
    expect(page.locator("#network-size")).to_contain_text("5 nodes, 4 edges, 6 contacts from")
    paste(page, "a\nb\nc\nd")
    view = page.locator("#locate")
    with page.expect_response("**/locate") as answer:
        click(view.locator("#findings"), "Tick “Use the contacts' times”")
    last = next(row for row in answer.value.json()["infectors"] if row["id"] == "d")
    click(view, "Who infected whom")
    listed = rows(view.get_by_role("region", name="Likely infectors"))
    [row] = [row for row in listed if row[0] == "d"]
    assert row[1] == "c"
    assert f"{last['contact_start']:g} to {last['contact_end']:g}" in row

    # A random outbreak is on the contacts' clock.
    page.get_by_label("Use the contacts' times").uncheck()
    with page.expect_request("**/simulate") as sent:
        click(page, "Try a random outbreak")
    assert sent.value.post_data_json["temporal"]
    expect(page.get_by_label("Use the contacts' times")).to_be_checked()


def test_every_case_of_hagelloch_can_be_read_on_the_timeline(page, api, data_dir, name):
    sheet = (data_dir / "outbreaks" / "measles_hagelloch_1861.csv").read_text()
    how = {"name": name, "groups": "family_ID,class", "missing": "0"}
    ok(api.post("/networks", data=how, files={"file": ("measles.csv", sheet)}))
    model = {"generation_time.mean": 11.7, "generation_time.sd": 2, "time_budget": 1}
    model |= {"incubation.mean": 12.8, "incubation.sd": 2.7, "show": "timeline"}
    model |= {"outside_rate": "auto", "mixing_rate": "auto"}
    visit(page, api, network=name, view="locate", **{f"find.{k}": v for k, v in model.items()})
    with page.expect_response("**/locate") as answer:
        drop(page, "measles.csv", sheet)
    cases = page.locator(".timeline .chart .case")
    expect(cases).to_have_count(188)
    settle(page)
    for a, b in combinations(cases.evaluate_all(_BOXES), 2):
        assert a[1] <= b[0] or b[1] <= a[0] or a[3] <= b[2] or b[3] <= a[2]
    likeliest = {row["id"]: row["infector"] for row in reversed(answer.value.json()["infectors"])}
    imported = {case for case, infector in likeliest.items() if infector is None}
    assert set(page.locator(".chart .imported").all_text_contents()) == imported
    assert page.locator(".chart .links path").count() == 188 - len(imported)
