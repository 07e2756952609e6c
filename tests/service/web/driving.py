"""Starts Chromium, and reads hideseek's page as a user sees it."""

import json
import shutil
from pathlib import Path
from urllib.parse import urlencode

import networkx as nx
import numpy as np

from tests.serving import ok

SYSTEM_BROWSERS = (
    "chromium-headless-shell",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
)
# Without a GPU, Chromium would emulate one, which takes most of a test's CPU time.
_FLAGS = ["--disable-gpu", "--disable-software-rasterizer"]
WINDOW = {"width": 1440, "height": 900}

COLORS = {
    "source": (22, 163, 74),
    "center": (225, 29, 72),
    "suspect": (253, 224, 71),
    "crowd": (13, 158, 168),
    "hub": (11, 107, 115),
    "stem": (74, 222, 128),
    "monitor": (155, 93, 229),
    "existing": (13, 158, 168),
    "healthy": (47, 128, 228),
    "test": (155, 93, 229),
    "path": (23, 32, 51),
    "path in the dark": (230, 234, 242),
    "slow": (249, 115, 22),
    "fast": (47, 128, 228),
}
_PIXELS = """(canvas, color) => {
  const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  const found = [];
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] > 150 && color.every((value, j) => Math.abs(data[i + j] - value) < 4)) {
      found.push(i / 4);
    }
  }
  return JSON.stringify(found.map((i) => [i % width, Math.floor(i / width)]));
}"""
_DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def launch(playwright):
    """The system's Chromium or Chrome, else Playwright's own, else None."""
    for path in filter(None, map(shutil.which, SYSTEM_BROWSERS)):
        return playwright.chromium.launch(executable_path=path, args=_FLAGS)
    if Path(playwright.chromium.executable_path).exists():
        return playwright.chromium.launch(args=_FLAGS)
    return None


def visit(page, api, **scenario):
    page.goto(f"{str(api.base_url).rstrip('/')}/#{urlencode(scenario)}")
    page.locator("main:not([inert])").wait_for()
    settle(page)


def settle(page):
    """Wait until every answer is in and drawn."""
    page.locator("[aria-busy=true]").first.wait_for(state="detached")
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


def facts(part):
    """The terms and values that a part of the page lists."""
    terms, values = (part.locator(f"{tag}:visible").all_text_contents() for tag in ("dt", "dd"))
    return dict(zip(terms, values, strict=True))


def rows(table):
    return table.locator("tbody tr").evaluate_all(
        "(rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent))"
    )


def choose(field, filename, content):
    field.set_input_files({"name": filename, "mimeType": "text/plain", "buffer": content.encode()})


def drop(page, filename, content):
    page.evaluate(_DROP, [filename, content])
    settle(page)


def paste(page, text):
    page.get_by_role("textbox", name="Cases", exact=True).fill(text)
    click(page, "Find suspects")


def click(part, name):
    """Press the button of that name in a page or a part of one, and wait for what follows."""
    part.get_by_role("button", name=name, exact=True).click()
    settle(getattr(part, "page", part))


def add_result(page, node, state):
    page.get_by_label("Add a result").fill(node)
    click(page.locator("#marking"), state)


def give(dialog, **roles):
    """Give the columns of a file's first rows their roles."""
    for column, role in roles.items():
        dialog.get_by_label(f"Role of {column}").select_option(role)


def states(page):
    """The state of each node in the ranking."""
    return {row[1]: row[2] for row in rows(page.get_by_role("region", name="Ranking"))}


def pixels(part, kind):
    """Where the part's drawing has the colour of this kind of mark."""
    return json.loads(part.locator(".drawing canvas").evaluate(_PIXELS, list(COLORS[kind])))


def marks(part, kind):
    """The middle of each separate patch of that colour."""
    points = pixels(part, kind)
    patches = nx.connected_components(
        nx.random_geometric_graph(len(points), 1.5, pos=dict(enumerate(points)))
    )
    middles = (np.mean([points[i] for i in patch], axis=0) for patch in patches if len(patch) > 8)
    return [{"x": float(x), "y": float(y)} for x, y in middles]


def marked(part, kind):
    """The names that the tips give for the marks of this kind."""
    names = set()
    for position in marks(part, kind):
        part.locator(".drawing canvas").hover(position=position)
        names.add(part.locator(".tip strong").text_content())
    return names


def planned(api, network, strategy="dis", source="0", time=6, margin=2, **more):
    """The API's own plan, to compare the page with."""
    request = {"source": source, "observation_time": time, "safety_margin": margin, "save": False}
    return ok(api.post(f"/networks/{network}/plans", json=request | {"strategy": strategy} | more))


def infected_in(plan):
    return {plan["source"], *(edge["to"] for edge in plan["edges"])}


def suspects_in(api, plan, radius):
    request = {"infected": sorted(infected_in(plan)), "radius": radius}
    return ok(api.post(f"/networks/{plan['network']}/locate", json=request))["suspects"]
