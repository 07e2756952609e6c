"""The page follows a network's version, and shows only what still exists."""

import pytest
from playwright.sync_api import expect

from tests.service.web.driving import choose, click, paste, planned, rows, settle, visit
from tests.serving import ok, upload

SCENARIO = {"source": "0", "time": 6, "margin": 2}
PATH = "a b\nb c\nc d\n"


def stored(api, network, plural):
    return [item["id"] for item in ok(api.get(f"/networks/{network}/{plural}"))["items"]]


@pytest.mark.parametrize(("noun", "plural"), [("plan", "plans"), ("search", "searches")])
def test_a_result_is_stored_once_and_again_after_its_deletion(page, api, town, noun, plural):
    visit(page, api, network=town, view="plans" if noun == "plan" else "locate", **SCENARIO)
    part = page.locator("#right" if noun == "plan" else "#locate")
    if noun == "search":
        paste(page, "20, 21, 22")
    click(part, f"Store this {noun}")
    [first] = stored(api, town, plural)
    assert first in page.url
    page.reload()
    expect(part.locator(".keep code")).to_have_text(first)
    expect(part).to_contain_text("Its password is in")

    page.get_by_role("tab", name="Stored").click()
    click(page.locator(f"#stored-{plural}"), "Delete")
    click(page.get_by_role("dialog"), "Delete")
    page.go_back()
    click(part, f"Store this {noun}")
    [second] = stored(api, town, plural)

    api.delete(f"/{plural}/{second}")
    page.reload()
    expect(part.get_by_role("button", name=f"Store this {noun}")).to_be_visible()
    expect(page.get_by_role("alert")).to_have_count(0)
    assert second not in page.url


def test_a_deleted_or_replaced_network_does_not_come_back(page, api, town, name):
    ok(upload(api, name, PATH))
    visit(page, api, network=name, view="locate")
    paste(page, "b\nc")
    click(page, "Delete this network")
    click(page.get_by_role("dialog"), "Delete")
    expect(page.locator("#network")).not_to_contain_text(name)
    page.go_back()
    expect(page.get_by_role("alert")).to_contain_text(f"There is no network '{name}'")
    expect(page.locator("#findings")).to_be_hidden()
    expect(page.locator("#reading")).to_be_hidden()

    ok(upload(api, name, "b x\nx c\n"))
    page.reload()
    expect(page.locator("#notice")).to_contain_text("has been replaced")
    expect(page.get_by_role("heading", name="Who started it?")).to_be_visible()
    expect(page.get_by_role("textbox", name="Cases", exact=True)).to_be_empty()

    # Another client replaces it while the page is open.
    ok(upload(api, name, "u v\nv w\n", replace=True))
    page.get_by_role("tab", name="Plans").click()
    expect(page.locator("#left .facts")).to_contain_text("u → v → w")


def test_a_deletion_cannot_be_called_off_and_what_is_gone_leaves_the_list(page, api, town):
    plans = [planned(api, town, max_rates=[rate], save=True) for rate in (1, 2, 3)]
    visit(page, api, network=town, view="stored")
    listing, dialog = page.locator("#stored-plans"), page.get_by_role("dialog")
    assert len({tuple(row[1:5]) for row in rows(listing)}) == 3
    api.delete(f"/plans/{plans[2]['id']}")
    listing.get_by_role("button", name="Open").first.click()
    expect(page.locator("#stored")).to_contain_text("That plan has been deleted.")
    api.delete(f"/plans/{plans[1]['id']}")
    listing.get_by_role("button", name="Delete").first.click()
    click(dialog, "Delete")
    expect(listing.locator("tbody tr")).to_have_count(1)

    held = []
    page.route("**/plans/*", lambda route: held.append(route))
    listing.get_by_role("button", name="Delete").click()
    with page.expect_request("**/plans/*"):
        dialog.get_by_role("button", name="Delete").click()
    expect(dialog.get_by_role("button", name="Keep it")).to_be_disabled()
    page.keyboard.press("Escape")
    expect(dialog).to_contain_text("Deleting…")
    held[0].continue_()
    expect(listing).to_contain_text("None yet")


def test_a_typed_name_stays_replacing_asks_and_the_form_starts_afresh(page, api, town, name):
    visit(page, api, network=town, view="stored")
    dialog, version = page.locator("#add-network"), ok(api.get(f"/networks/{town}"))["version"]
    click(page, "Add a network")
    dialog.get_by_text("More options").click()
    dialog.get_by_label("Format", exact=True).fill("adjacency-list")
    expect(dialog.locator("summary")).to_contain_text("(1 set)")
    click(dialog, "Close")

    click(page, "Add a network")
    choose(dialog.get_by_label("File", exact=True), f"{town}.csv", "from,to,note\na,b,x\nb,c,y\n")
    dialog.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#question")).to_contain_text(f"Replace the network “{town}”?")
    click(page, "Keep it")
    dialog.get_by_label("Name", exact=True).fill(f" {name} ")
    choose(dialog.get_by_label("File", exact=True), f"{town}.txt", "from,to,note\na,b,x\nb,c,y\n")
    click(dialog, "Add")
    expect(page.locator("#network")).to_have_value(name)
    expect(page.locator("#network-size")).to_have_text("3 nodes, 2 edges")
    assert ok(api.get(f"/networks/{town}"))["version"] == version


def test_stored_rows_have_names_and_their_buttons_in_view_on_a_phone(page, api, chain):
    planned(api, chain, source="Eve", time=2, margin=0, save=True)
    ok(api.post(f"/networks/{chain}/locate", json={"infected": ["p4", "p6"], "save": True}))
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, api, network=chain, view="stored")
    for plural in ("plans", "searches"):
        listing = page.locator(f"#stored-{plural}")
        assert "Eve (p5)" in rows(listing)[0]
        box = listing.get_by_role("button", name="Delete").bounding_box()
        assert box["x"] + box["width"] < 360
    click(listing, "Open")
    settle(page)
    expect(page.locator("#locate")).to_be_focused()
