"""The evidence is never changed or lost behind the user's back."""

from playwright.sync_api import expect

from tests.service.web.driving import add_result, click, drop, facts, paste, rows, settle, states
from tests.serving import ok

MONDAY = "id,result\np2,positive\np3,positive\np4,positive\n"
TUESDAY = f"{MONDAY}Eve,positive\n"


def cases(page):
    return facts(page.locator("#findings"))["Cases"]


def test_a_newer_sheet_that_contradicts_a_result_asks_which_holds(page, view):
    dialog = page.get_by_role("dialog")
    drop(page, "lab.csv", MONDAY)
    add_result(page, " p5 ", "Healthy")
    add_result(page, "p0", "Healthy")
    drop(page, "lab.csv", TUESDAY)
    expect(dialog).to_contain_text("contradict 1 result")
    assert rows(dialog) == [
        ["Eve (p5)", "Healthy", "Infected", ""],
        ["p0", "Healthy", "Not listed", ""],
    ]
    click(dialog, "Cancel")
    expect(page.locator("#reading")).to_contain_text("3 infected")

    paste(page, TUESDAY)
    dialog.get_by_label("Keep my result for Eve").check()
    click(dialog, "Continue")
    expect(page.locator("#reading")).to_contain_text("Eve (p5): healthy, in place of infected")
    assert cases(page) == "3"

    drop(page, "renamed.csv", TUESDAY)
    click(dialog, "Continue")
    assert cases(page) == "4"
    assert page.locator("#reading li span").all_text_contents() == ["p0: healthy"]


def test_results_go_only_after_a_question_and_a_bad_file_changes_nothing(page, view):
    drop(page, "lab.csv", MONDAY)
    add_result(page, "p4", "Unknown")
    before = rows(view.get_by_role("region", name="Ranking"))
    drop(page, "report.pdf", "%PDF-1.7\n\x00\x01\x02 stream")
    expect(page.get_by_role("alert")).to_contain_text("not read. The earlier cases stay.")
    assert rows(view.get_by_role("region", name="Ranking")) == before

    click(page, "Try a random outbreak")
    expect(page.get_by_role("dialog")).to_contain_text("that you added")
    page.keyboard.press("Escape")
    expect(page.locator("#reading")).to_contain_text("p4: unknown")
    assert cases(page) == "2"


def test_a_suggestion_is_taken_in_a_click_and_skipping_holds_for_one_sheet(page, view):
    paste(page, " ")
    expect(page.get_by_role("alert")).to_contain_text("Paste the cases")
    drop(page, "lab.csv", f"{MONDAY}Evee,positive\nstranger,positive\n")
    expect(view.locator("#findings")).to_be_hidden()
    click(view, "Take Eve (p5)")
    click(view, "Leave it out")
    assert (cases(page), states(page)["Eve (p5)"]) == ("4", "Infected")
    page.reload()
    expect(page.locator("#reading")).to_contain_text("Left out: stranger")

    drop(page, "lab.csv", f"{MONDAY}stranger,positive\n")
    expect(view.get_by_role("alert")).to_contain_text("stranger")
    click(view, "Leave it out")
    add_result(page, "Evee", "Healthy")
    click(view, "Mark Eve (p5) healthy")
    expect(page.locator("#reading")).to_contain_text("Eve (p5): healthy")


def test_each_network_keeps_its_own_cases(page, api, town, view, chain):
    picker = page.get_by_role("combobox", name="Network", exact=True)
    drop(page, "lab.csv", MONDAY)
    add_result(page, "p1", "Infected")
    picker.select_option(town)
    expect(view.get_by_role("heading", name="Who started it?")).to_be_visible()
    paste(page, "20, 21")
    picker.select_option(chain)
    expect(page.locator("#reading")).to_contain_text("p1: infected")


def test_a_stored_search_keeps_how_its_sheet_was_read(page, api, view, chain):
    drop(page, "lab.csv", f"{MONDAY}Evee,positive\n")
    click(view, "Take Eve (p5)")
    add_result(page, "p0", "Healthy")
    click(view, "Store this search")
    [stored] = ok(api.get(f"/networks/{chain}/searches"))["items"]

    link = page.url
    page.goto("about:blank")
    page.goto(link)
    expect(view.locator(".keep code")).to_have_text(stored["id"])
    settle(page)
    for words in ("lab.csv: 4 infected", "result", "“Evee” was taken for p5", "p0 was marked"):
        expect(page.locator("#reading")).to_contain_text(words)
    assert cases(page) == "4"
