"""A plan, a search, an outbreak and monitors, each on the part of the network that it concerns."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from hideseek.interface import text
from hideseek.network import UNREACHED, NamedGraph, Nodes
from hideseek.plots.layout import part, towards
from hideseek.plots.network_map import NetworkMap
from hideseek.plots.style import (
    BLUE,
    FAINT,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PINK,
    RED,
    SKY,
    YELLOW,
    axes,
    counted,
    short,
)

Fields = Mapping[str, Any]

_ALL_NAMED = 40


def draw_plan(network: NamedGraph, plan: Fields, ax: Axes | None = None) -> Axes:
    edges, source = plan["edges"], network.ranks([plan["source"]])
    tails, heads = (network.ranks(edge[end] for edge in edges) for end in ("from", "to"))
    centers, path, crowd, stem = (
        network.ranks(plan.get(field) or ())
        for field in ("jordan_centers", "dominant_path", "crowd", "stem")
    )
    infected = np.concatenate([source, heads])
    picture = _tree_map(ax, network, [source, centers, path, crowd, infected], tails, heads)
    dot = picture.dot

    hops = {int(source[0]): 0}
    for tail, head in zip(tails.tolist(), heads.tolist(), strict=True):
        hops[head] = hops.get(tail, 0) + 1
    bounds = np.take(plan["max_rates"], [hops.get(v, 0) for v in tails.tolist()] or 0, mode="clip")
    slowed = np.array([edge["rate"] for edge in edges]) < bounds * (1 - 1e-9)
    picture.marks("Not infected", np.setdiff1d(picture.nodes, infected), FAINT, 0.8 * dot)
    picture.lines("Slowed", tails[slowed], heads[slowed], ORANGE, dot / 4)
    picture.lines("At full rate", tails[~slowed], heads[~slowed], SKY, dot / 4)
    picture.lines("Dominant path", path[:-1], path[1:], INK, 1.5 + dot / 6)
    picture.lines("Stem", stem[:-1], stem[1:], GREEN, 2.5 + dot / 6)
    picture.marks("Infected", infected, BLUE, dot)
    picture.marks("Hub", stem[-1:], YELLOW, dot + 14, "h", INK)
    picture.marks("Crowd", crowd, PINK, dot + _extra(crowd), "s", "white")
    picture.marks("Jordan center", centers, RED, dot + _extra(centers), "D", "white")
    _mark_source(picture, "Source", source)

    hiding = f"The nearest Jordan center is {counted(plan['achieved_margin'], 'hop')} away"
    if crowd.size:
        hiding = f"Any of {counted(len(crowd), 'node')} would have infected the same set"
        hiding += f", through the hub at {_name(network, stem[-1:])}" if stem.size else ""
    heading = (
        f"{counted(plan['infected_count'], 'node')} infected from {_name(network, source)} by "
        f"time {text(plan['observation_time'])} ({plan['strategy']})"
    )
    lines = [heading, hiding, picture.sample_note(infected, "infected")]
    return picture.finish(lines, [source, stem[-1:], centers], [crowd, path])


def draw_search(
    network: NamedGraph, search: Fields, cases: Nodes, healthy: Nodes, ax: Axes | None = None
) -> Axes:
    has_chances = search["credible_set"] is not None
    centers = network.ranks(search["centers"])
    suspects = network.ranks(search["credible_set"] if has_chances else search["suspects"])
    ranked = network.ranks(entry["id"] for entry in search["ranking"])
    source = network.ranks([] if search["source"] is None else [search["source"]])
    tests = network.ranks(test["id"] for test in (search["test_next"] or ())[:3])
    groups = [source, centers, ranked, tests, suspects, cases, healthy]
    nodes = part(network.graph, groups, towards(network.graph, centers))
    picture = NetworkMap(axes(ax), network, nodes, centers)
    dot = picture.dot

    picture.marks("Not observed", np.setdiff1d(nodes, np.union1d(cases, healthy)), FAINT, 0.8 * dot)
    group = f"{100 * search['level']:g}% credible set" if has_chances else "Suspect"
    widths = np.full(network.graph.node_count, dot)
    if has_chances:
        chances = np.array([entry["probability"] for entry in search["ranking"]])[::-1]
        widths[ranked[::-1]] = dot + 3 + 14 * np.sqrt(chances)
    picture.marks(group, suspects, YELLOW, widths[suspects] + 0.5 * dot + 4, edge=ORANGE)
    picture.marks("Healthy", healthy, "white", dot, edge=GREY)
    picture.marks("Case", cases, BLUE, dot)
    if has_chances:
        sizes = widths[ranked[::-1]]
        scale = {"cmap": "Oranges", "vmin": 0, "vmax": chances.max()}
        rings = picture.marks(
            "Likeliest", ranked[::-1], "#fdae6b", sizes, "o", RED, chances, **scale
        )
        picture.scale(rings, "Probability of being a source", format=FuncFormatter(_percent))
        picture.marks("_again", np.intersect1d(ranked, cases), BLUE, dot)
        picture.marks("Test next", tests, PINK, dot + 3, "^", INK)
        found = f"The {group} has {counted(len(suspects), 'node')}"
    else:
        picture.marks("Center", centers, RED, dot + _extra(centers), "D", "white")
        found = f"{counted(len(suspects), 'suspect')} within {counted(search['radius'], 'hop')}"
    _mark_source(picture, "True source", source)

    heading = (
        f"{counted(len(cases), 'case')}: {search['estimator']} points to {_name(network, centers)}"
    )
    few = [group for group in (suspects, cases) if len(group) <= _ALL_NAMED]
    lines = [heading, found, picture.sample_note(cases, "cases")]
    return picture.finish(
        lines, [source, centers, ranked[: 3 * has_chances]], [tests, ranked, *few]
    )


def draw_outbreak(network: NamedGraph, outbreak: Fields, ax: Axes | None = None) -> Axes:
    infections = outbreak["infections"]
    infected = network.ranks(case["id"] for case in infections)
    source = network.ranks(outbreak.get("sources") or [outbreak["source"]])
    parents = [case["infected_by"] for case in infections]
    heads = infected[[parent is not None for parent in parents]]
    tails = network.ranks(parent for parent in parents if parent is not None)
    picture = _tree_map(ax, network, [source, infected], tails, heads)
    dot = picture.dot

    times = np.array([case["infected_at"] for case in infections])
    over = np.array([case["recovered_at"] is not None for case in infections])
    scale = {"cmap": "viridis", "vmin": 0, "vmax": times.max() or 1}
    picture.marks("Not infected", np.setdiff1d(picture.nodes, infected), FAINT, 0.8 * dot)
    picture.lines("Infection", tails, heads, GREY, dot / 6)
    dots = [
        picture.marks(
            label, infected[rows], "#2c728e", 1.2 * dot, marker, "none", times[rows], **scale
        )
        for label, rows, marker in (("Recovered", over, "s"), ("Infected", ~over, "o"))
    ]
    picture.scale(dots[0] or dots[1], "Time of infection")
    _mark_source(picture, "Source", source)

    heading = (
        f"{counted(len(infected), 'node')} infected from {_name(network, source)} by time "
        f"{outbreak['observation_time']:.3g} ({outbreak['model']})"
    )
    lines = [heading, picture.sample_note(infected, "infected")]
    return picture.finish(lines, [source], [heads[:5]])


def draw_monitors(network: NamedGraph, monitors: Fields, ax: Axes | None = None) -> Axes:
    graph, chosen = network.graph, network.ranks(monitors["nodes"])
    existing = network.ranks(monitors["existing"])
    watching, everyone = (
        np.concatenate([chosen, existing]),
        np.arange(graph.node_count, dtype=np.int32),
    )
    nodes = part(graph, [chosen, existing, everyone], towards(graph, chosen[:1]))
    picture, hops = NetworkMap(axes(ax), network, nodes, chosen[:1]), graph.distances(watching)
    dot, watched = picture.dot, nodes[hops[nodes] != UNREACHED]

    picture.marks("Out of reach", np.setdiff1d(nodes, watched), FAINT, 0.8 * dot)
    scale = {"cmap": "Blues_r", "vmin": 0, "vmax": 1.3 * max(1, hops[watched].max())}
    dots = picture.marks("_watched", watched, BLUE, dot, "o", "none", 1.0 * hops[watched], **scale)
    picture.scale(dots, "Hops to the nearest monitor", ticks=MaxNLocator(integer=True))
    picture.marks("Existing monitor", existing, GREEN, dot + 2 + _extra(watching), "s", "white")
    picture.marks("New monitor", chosen, RED, dot + 3 + _extra(watching), "^", "white")

    against = "a flood" if monitors["against"] == "flood" else "a random outbreak"
    lines = [
        f"{counted(len(chosen), 'further ' * bool(existing.size) + 'monitor')} against {against}",
        f"{monitors['told_apart']:.0%} of sources are told apart, and a node is on average "
        f"{monitors['mean_hops']:.3g} hops from a monitor",
        picture.sample_note(everyone, "nodes"),
    ]
    return picture.finish(lines, [chosen], [existing])


def _tree_map(
    ax: Axes | None, network: NamedGraph, groups: list[Nodes], tails: Nodes, heads: Nodes
) -> NetworkMap:
    parents = np.full(network.graph.node_count, -1)
    parents[heads] = tails
    return NetworkMap(axes(ax), network, part(network.graph, groups, parents.item), groups[0])


def _mark_source(picture: NetworkMap, label: str, source: Nodes) -> None:
    picture.marks(label, source, GREEN, picture.dot + 12, "*", "white")


def _extra(nodes: Nodes) -> float:
    """How much wider than a plain node their mark is. Many large marks would hide the rest."""
    return 5 if len(nodes) <= 20 else 2 if len(nodes) <= 200 else 0.5


def _percent(share: float, _: int) -> str:
    return f"{100 * share:g}%"


def _name(network: NamedGraph, nodes: Nodes) -> str:
    labels = network.labels_of(nodes[:3])
    names = ", ".join(short(labels.get(node, node)) for node in network.named(nodes[:3]))
    more = f" and {len(nodes) - 3:,} more" if len(nodes) > 3 else ""
    return f"{'node' if len(nodes) == 1 else 'nodes'} {names}{more}"
