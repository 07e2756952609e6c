"""A file in doubt shows its first rows, and its columns get their roles from lists."""

from playwright.sync_api import expect

from tests.service.web.driving import choose, click, drop, facts, give, paste, rows, states, visit

TARGETS = """Sample,Target,Result
p1,N1,Not detected
p1,RNase P,Detected
p3,N1,Detected
p3,RNase P,Detected
"""
CONTACTS = """case_id,contact_id,day0,"day7, late",seen
p2,p1,neg,neg,2024-03-01
p2,p3,pos,neg,2024-03-02
p3,p4,neg,pos,2024-03-09
"""


def test_rows_are_chosen_by_a_columns_value(page, view):
    dialog = page.get_by_role("dialog")
    drop(page, "lab.csv", TARGETS)
    assert rows(dialog) == [line.split(",") for line in TARGETS.splitlines()[1:]]
    assert "`" not in dialog.get_by_role("alert").text_content()
    click(dialog, "Close")
    click(page, "Say how to read it")
    give(dialog, Target="Only rows with…")
    dialog.get_by_label("Value of Target").select_option("N1")
    click(dialog, "Read")
    expect(page.locator("#reading")).to_contain_text("1 infected and 1 healthy")

    # The next sheet is read afresh, and its refusal offers the readings that it has.
    drop(page, "later.csv", TARGETS)
    click(dialog, "Only rows with: Target=RNase P")
    expect(page.locator("#reading")).to_contain_text("later.csv: 2 infected")


def test_columns_get_their_roles_and_can_change_them_later(page, view):
    dialog = page.get_by_role("dialog")
    drop(page, "contacts.csv", CONTACTS)
    give(dialog, contact_id="Id", day0="Status", day7="Status")
    expect(dialog.get_by_label("Status column")).to_have_value("day0,4")
    click(dialog, "Read")
    assert {node for node, state in states(page).items() if state == "Infected"} == {"p3", "p4"}

    click(page, "Change how it is read")
    expect(dialog.get_by_label("Role of seen")).to_have_value("Time")
    give(dialog, seen="")
    with page.expect_request("**/locate") as sent:
        click(dialog, "Read")
    assert "infected_at" not in sent.value.post_data_json
    assert sent.value.post_data_json["healthy"] == ["p1"]


def test_dates_without_a_year_are_read_on_the_page(page, view):
    paste(page, "id,onset\np2,8/3\np3,9/3\np4,11/3")
    with page.expect_request("**/locate") as sent:
        click(page.get_by_role("dialog"), "Date format: day, month, year")
    times = sent.value.post_data_json["infected_at"]
    assert [times[node][5:10] for node in ("p2", "p3", "p4")] == ["03-08", "03-09", "03-11"]
    assert facts(view)["Cases"] == "3"


def test_a_networks_warning_leads_back_to_its_columns(page, api, chain, name):
    visit(page, api, network=chain, view="stored")
    dialog = page.locator("#add-network")
    click(page, "Add a network")
    choose(dialog.get_by_label("File", exact=True), f"{name}.csv", "from,to,km\na,b,4\nb,c,2\n")
    click(dialog, "Add")
    expect(page.locator("#warnings")).to_contain_text("“Weight column”")
    click(page, "Read the file in another way")
    give(dialog, km="Weight")
    dialog.get_by_role("button", name="Add", exact=True).click()
    click(page, "Replace")
    expect(page.locator("#network-size")).to_have_text("3 nodes, 2 edges, weighted")


def test_a_network_gets_ids_of_two_columns(page, api, chain, name):
    visit(page, api, network=chain, view="stored")
    dialog = page.get_by_role("dialog")
    click(page, "Add a network")
    table = "h1,m1,h2,m2,duration\nA,1,A,2,20\nA,2,B,1,40\nB,1,B,2,20\n"
    choose(dialog.get_by_label("File", exact=True), f"{name}.csv", table)
    click(dialog, "Add")
    expect(dialog.get_by_role("alert")).to_contain_text("“Ends of an edge”")
    give(dialog, h2="To", m2="To", h1="From", m1="From")
    expect(dialog.get_by_label("Ends of an edge")).to_have_value("h1+m1,h2+m2")
    click(dialog, "Add")
    expect(page.locator("#network-size")).to_contain_text("4 nodes, 3 edges")
