"""The picture of a search."""

import math
from collections import deque
from typing import Any

import numpy as np

from service.store.connections import Row, Transaction
from service.store.drawings import MARKED, Drawing

SEARCH_NODES = 40
OUTBREAK_NODES = 200
_LINKS = 150

Infectors = dict[int, tuple[int, float]]
"""By rank: each case's likeliest infector, or -1 for nobody in the network, and its probability."""


def draw_search(
    transaction: Transaction, summary: Row, columns: dict[str, list[Any]], likeliest: Infectors
) -> None:
    """The centers, the head of the ranking, then other suspects.

    They are joined by the likeliest transmissions, which lead on to other cases. A search that has
    none shows the links between them.
    """
    ranks, drawing = columns["ranks"], Drawing()
    centers = np.flatnonzero(columns["center"])[:MARKED].tolist()
    for at in list(dict.fromkeys(centers + list(range(len(ranks))[:SEARCH_NODES])))[:SEARCH_NODES]:
        suspected = columns["suspect"][at] or columns["credible"][at]
        role = "center" if columns["center"][at] else "suspect" if suspected else "ranked"
        note = "@"
        if at < len(columns["probabilities"]) and math.isfinite(columns["probabilities"][at]):
            note = f"{columns['probabilities'][at]:.0%}: @"
        elif at < len(columns["places"]):
            note = f"no. {at + 1}: @"
        drawing.nodes[ranks[at]] = (role, note)
    if likeliest:
        _add_transmissions(drawing, likeliest)
    else:
        where = {"version": summary["network_version"], "ranks": list(drawing.nodes)}
        links = transaction.row("find_links", **where, limit=_LINKS)["links"]
        drawing.edges = [("linked", start, end, None) for start, end in links]
    named = {*ranks, *likeliest, *(infector for infector, _ in likeliest.values())} - {-1}
    drawing.write(transaction, summary, len(drawing.nodes), len(named))


def _add_transmissions(drawing: Drawing, likeliest: Infectors) -> None:
    """Generation by generation, from the suspects and from the first case of each other chain."""
    infected_by: dict[int, list[int]] = {}
    for case, (infector, _) in likeliest.items():
        infected_by.setdefault(infector, []).append(case)
    imported = infected_by.pop(-1, [])
    unlisted = [infector for infector in infected_by if infector not in likeliest]
    # Cases that are each other's likeliest infectors hang on none of the others, and come last.
    seen: set[int] = set()
    for roots in ([*drawing.nodes, *imported], *([node] for node in (*unlisted, *likeliest))):
        waiting = deque(roots)
        while waiting and len(drawing.nodes) < OUTBREAK_NODES:
            if (node := waiting.popleft()) not in seen:
                seen.add(node)
                drawing.nodes.setdefault(node, ("infected", "@"))
                waiting += infected_by.get(node, ())
    for node, (role, caption) in drawing.nodes.items():
        if node not in likeliest:
            continue
        infector, probability = likeliest[node]
        if infector in drawing.nodes:
            drawing.edges.append(("transmission", infector, node, round(probability, 2)))
        elif infector == -1 and role in ("ranked", "infected"):
            drawing.nodes[node] = ("imported", caption)
