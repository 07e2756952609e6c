import json
import os
import secrets

import networkx as nx
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.service.web.driving import WINDOW, launch, visit
from tests.serving import ok, upload

PATIENCE = 90_000  # Milliseconds. A first plan may have to compile the searches.
expect.set_options(timeout=PATIENCE)


# Playwright runs an event loop for as long as it is open, so it is closed before other modules.
@pytest.fixture(scope="module")
def chromium():
    with sync_playwright() as playwright:
        browser = launch(playwright)
        if browser is None:
            give_up = pytest.fail if os.environ.get("CI") else pytest.skip
            give_up("needs Chromium or Chrome: install one, or run `playwright install chromium`")
        yield browser
        browser.close()


@pytest.fixture
def tab(chromium):
    with chromium.new_context(viewport=WINDOW) as context:
        context.set_default_timeout(PATIENCE)
        yield context.new_page()


@pytest.fixture
def page(tab):
    """A tab in which a script's error, or anything that the security policy blocks, fails."""
    faults = []
    tab.on("pageerror", lambda error: faults.append(error.stack))
    tab.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield tab
    assert faults == []


@pytest.fixture(scope="module")
def town(api):
    """A small network with cycles, on which DIS slows edges and the optimal plan infects more."""
    name = f"town-{secrets.token_hex(4)}"
    ok(upload(api, name, nx.connected_watts_strogatz_graph(80, 4, 0.08, seed=1).edges))
    return name


@pytest.fixture(scope="module")
def chain(api):
    """A short chain from p0 to p7, in which p5 is called Eve."""
    name = f"chain-{secrets.token_hex(4)}"
    nodes = [{"id": f"p{i}", **({"label": "Eve"} if i == 5 else {})} for i in range(8)]
    links = [{"source": f"p{a}", "target": f"p{b}"} for a, b in nx.path_graph(8).edges]
    ok(upload(api, name, json.dumps({"nodes": nodes, "links": links}), "chain.json"))
    return name


@pytest.fixture
def view(page, api, chain):
    """The view that finds a source, on the chain."""
    visit(page, api, network=chain, view="locate")
    return page.locator("#locate")
