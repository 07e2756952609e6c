"""The page as a whole: networks, the key, hostile ids, the keyboard and a narrow window."""

import json
from itertools import pairwise

from playwright.sync_api import expect

from tests.service.web.driving import choose, facts, marked, marks, pixels, rows, settle, visit
from tests.serving import ok, serving_in_thread, upload, wait_for

VIEWS = ("Plans", "Trade-off", "Payoffs", "Find a source", "Monitors", "Stored")
_NOTING_TEXTS = """{
  const { prototype } = CanvasRenderingContext2D, { fillText } = prototype;
  window.written = new Set();
  prototype.fillText = function (...all) { written.add(all[0]); fillText.apply(this, all); };
}"""


def choose_file(page, filename, content):
    choose(page.get_by_label("File", exact=True), filename, content)


def add(page):
    page.get_by_role("button", name="Add", exact=True).click()


def test_from_an_empty_list_to_an_uploaded_network(page, api, name):
    nothing = {"items": [], "total": 0}
    page.route("**/networks?*", lambda route: route.fulfill(json=nothing), times=1)
    addresses = []
    page.on("request", lambda request: addresses.append(request.url))
    page.goto(str(api.base_url))
    expect(page.get_by_role("heading", name="Start with a network")).to_be_visible()
    page.get_by_role("button", name="Add a network").click()
    add(page)
    expect(page.get_by_role("alert")).to_contain_text("File: ")
    choose_file(page, f"{name}.txt", "a b\nb c\nc c\nc d\nd e\n")
    add(page)
    expect(page.locator("#left .figures")).to_be_visible()
    warnings = ok(api.get(f"/networks/{name}"))["warnings"]
    assert warnings
    assert page.locator("#warnings li:visible").all_text_contents() == warnings
    assert facts(page.locator("#left"))["Dominant path"] == "a → b → c → d → e"

    page.get_by_role("button", name="Add a network").click()
    choose_file(page, f"{name}.txt", "x y\n")
    add(page)
    page.get_by_role("button", name="Replace").click()
    expect(page.locator("#left .facts")).to_contain_text("x → y")
    expect(page.locator("#warnings")).to_be_hidden()
    assert all(address.startswith(str(api.base_url)) for address in addresses)


def test_networks_are_generated_and_picked(page, api, town, name):
    page.goto(f"{api.base_url}#network=gone")
    expect(page.get_by_role("alert")).to_contain_text("There is no network 'gone'")
    page.get_by_role("button", name="Add a network").click()
    page.get_by_role("combobox", name="From").select_option("grid")
    for label, text in {"rows": "3", "columns": "4", "Name": name}.items():
        page.get_by_role("textbox", name=label, exact=True).fill(text)
    add(page)
    expect(page.locator("#network-size")).to_have_text("12 nodes, 17 edges")
    page.get_by_role("combobox", name="Network", exact=True).select_option(town)
    expect(page.locator("#network-size")).to_have_text("80 nodes, 160 edges")
    page.get_by_label("Source", exact=True).fill("7")
    expect(page.locator("#nodes option")).to_have_count(17)


def test_a_network_is_loaded_with_options_and_deleted_after_a_question(page, api, town, name):
    visit(page, api, network=town, view="stored")
    page.get_by_role("button", name="Add a network").click()
    choose_file(page, f"{name}.csv", "from,to,km\n1,2,4\n2.0,3,2\n3,nobody,1\n")
    dialog = page.get_by_role("dialog")
    dialog.get_by_text("More options").click()
    dialog.get_by_label("Missing values").fill("nobody")
    dialog.get_by_label("Weight column").fill("km")
    dialog.get_by_label("A larger weight").select_option("length")
    dialog.get_by_label("Direction").select_option("true")
    dialog.get_by_label("Merge ids").check()
    add(page)
    expect(page.locator("#network-size")).to_have_text("3 nodes, 2 edges, directed, weighted")
    assert "0.25" in api.get(f"/networks/{name}/export").text
    page.get_by_role("tab", name="Plans").click()
    expect(page.locator("#left .notes")).to_contain_text("direction and weights")

    page.get_by_role("button", name="Delete this network").click()
    expect(dialog).to_contain_text(name)
    page.keyboard.press("Enter")
    expect(dialog).to_be_hidden()
    ok(api.get(f"/networks/{name}"))
    page.get_by_role("button", name="Delete this network").click()
    dialog.get_by_role("button", name="Delete").click()
    expect(page.locator("#network")).not_to_contain_text(name)
    assert api.get(f"/networks/{name}").status_code == 404


def test_it_follows_dark_mode_and_names_nodes(page, api, town):
    def lightness():
        color = page.locator("#left").evaluate("(card) => getComputedStyle(card).backgroundColor")
        return int(color.removeprefix("rgb(").split(",")[0])

    page.add_init_script(_NOTING_TEXTS)
    visit(page, api, network=town, source="0", time=6, margin=2)
    panel = page.locator("#left")
    assert {"0", *marked(panel, "center")} < set(page.evaluate("[...written]"))
    assert lightness() > 200
    light = len(pixels(panel, "path in the dark"))
    page.emulate_media(color_scheme="dark")
    wait_for(lambda: len(pixels(panel, "path in the dark")) > light + 100)
    assert lightness() < 50
    assert marked(panel, "source") == {"0"}


def test_ids_labels_and_names_stay_text(page, api, name):
    markup = "<img src=x class=injected>"
    ids = [f"{markup}&a=#1", "__proto__", "constructor", "007", '"><i class=injected>', "7", "😀 %"]
    network = f"{markup} #?%&{name}"
    document = {
        "nodes": [
            {"id": ids[3], "label": f"{markup}Bond"},
            *({"id": i} for i in ids if i != "007"),
        ],
        "links": [{"source": a, "target": b} for a, b in pairwise(ids)],
    }
    ok(upload(api, network, json.dumps(document), "hostile.json"))
    shown = [f"{markup}Bond (007)" if node == "007" else node for node in ids]
    visit(page, api, network=network, source=ids[0], time=6, margin=1)
    panel = page.locator("#left")
    assert facts(panel)["Dominant path"] == " → ".join(shown)
    assert marked(panel, "source") == {ids[0]}
    assert marked(panel, "center") == {shown[3]}
    assert page.locator(".injected").count() == 0

    page.get_by_role("tab", name="Find a source").click()
    page.get_by_role("textbox", name="Cases", exact=True).fill("\n".join(ids))
    page.get_by_role("button", name="Find suspects").click()
    settle(page)
    assert sorted(row[1] for row in rows(page.get_by_role("region", name="Ranking"))) == sorted(
        shown
    )
    for node in (ids[0], "__proto__"):
        page.get_by_label("Add a result").fill(node)
        page.locator("#marking").get_by_role("button", name="Unknown").click()
        expect(page.locator("#reading")).to_contain_text(f"{node}: unknown")
    settle(page)
    assert facts(page.locator("#findings"))["Cases"] == "5"
    assert page.locator(".injected").count() == 0

    page.get_by_role("tab", name="Plans").click()
    page.get_by_label("Source", exact=True).fill(markup)
    expect(page.locator("#nodes option")).to_have_count(2)
    page.keyboard.press("Enter")
    expect(panel.get_by_role("alert")).to_contain_text(markup)
    assert page.locator(".injected").count() == 0


def test_the_key_is_asked_for_and_sent(page, env, town):
    with serving_in_thread(env | {"HIDESEEK_API_KEY": "open-sésame"}) as client:
        page.goto(str(client.base_url.join(f"/#network={town}")))
        field = page.get_by_label("API key", exact=True)
        field.press("Escape")
        expect(page.get_by_role("alert")).to_contain_text("needs its API key")
        page.get_by_role("button", name="Try again").click()
        field.fill("guess")
        field.press("Enter")
        expect(page.get_by_role("alert")).to_have_text("The service refused that key.")
        field.fill("open-sésame")
        field.press("Enter")
        expect(page.locator("#left .figures")).to_be_visible()
        page.reload()
        page.locator("#left").get_by_role("button", name="Store this plan").click()
        with page.expect_download() as download:
            page.get_by_role("link", name="GraphML").click()
        assert "<graphml" in download.value.path().read_text()
        assert "open-s" not in page.url


def test_the_keyboard_is_enough(page, api, town):
    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.evaluate("(selector) => document.activeElement.matches(selector)", selector):
                return
        raise AssertionError(f"Tab never reaches {selector}")

    def press(key):
        page.keyboard.press(key)
        settle(page)

    visit(page, api, network=town, source="0", time=6, margin=2)
    panel = page.locator("#left")
    tab_to("[name=margin]")
    press("ArrowUp")
    assert facts(panel)["Margin"] == "3"
    tab_to("#clock")
    press("Home")
    assert facts(panel)["Infected"] == "1"
    tab_to("#left .drawing")
    [before] = marks(panel, "source")
    press("ArrowLeft")
    assert marks(panel, "source")[0]["x"] > before["x"] + 50
    press("+")
    press("0")
    assert abs(marks(panel, "source")[0]["x"] - before["x"]) < 1
    tab_to("#left .keep button")
    press("Enter")
    expect(panel.get_by_role("link", name="Neo4j Browser")).to_be_focused()
    tab_to("[role=tab]")
    press("ArrowRight")
    expect(page.locator(".chart").first).to_be_visible()


def test_a_narrow_window_does_not_scroll_sideways(page, api, town):
    page.set_viewport_size({"width": 360, "height": 700})
    visit(page, api, network=town, source="0", time=6, margin=2)
    assert marked(page.locator("#right"), "source") == {"0"}
    for view in VIEWS:
        page.get_by_role("tab", name=view).click()
        if view == "Find a source":
            page.get_by_role("button", name="Try a random outbreak").click()
        settle(page)
        expect(page.locator("main .result:visible").first).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
