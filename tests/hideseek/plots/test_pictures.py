"""What the pictures show, read back from their Axes."""

from io import BytesIO
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Annotation

import hideseek as hs
from hideseek.plots import draw_search, layout, map_around

KARATE = hs.Network(list(nx.karate_club_graph().edges))
STAKES = {"source_gain": 1, "source_cost": 30, "admin_gain": 10, "admin_cost": 1}


def blank():
    return Figure((8, 6.4), dpi=50, layout="constrained").subplots()


def rendered(ax):
    picture = BytesIO()
    ax.figure.savefig(picture, format="png")
    return picture.getvalue()


def layer(ax, label):
    [found] = [each for each in ax.collections if each.get_label() == label]
    return found


def names(ax):
    return {tuple(text.xy): text.get_text() for text in ax.texts if isinstance(text, Annotation)}


def marked(ax, label):
    return {int(names(ax)[tuple(point)]) for point in layer(ax, label).get_offsets()}


def joined(ax, label):
    lines = layer(ax, label).get_segments()
    return {tuple(int(names(ax)[tuple(end)]) for end in line) for line in lines}


def test_a_plan_shows_its_parts_and_nothing_is_covered():
    plan = hs.plan(KARATE, source=16, safety_margin=1, observation_time=4)
    ax = plan.plot(blank())
    assert marked(ax, "Source") == {16}
    assert marked(ax, "Jordan center") == set(plan.jordan_centers)
    assert (
        marked(ax, "Infected") == set(plan.infected) == set(range(34)) - marked(ax, "Not infected")
    )
    assert joined(ax, "Slowed") == {(e["from"], e["to"]) for e in plan.edges if e["rate"] < 1}
    assert joined(ax, "Dominant path") == set(nx.utils.pairwise(plan.dominant_path))
    assert rendered(ax) == rendered(plan.plot(blank()))
    shown = [text.get_window_extent() for text in ax.texts if text.get_visible()]
    assert len(shown) > 30
    assert not any(one.overlaps(other) for one, other in combinations(shown, 2))
    assert ax.get_legend().get_window_extent().y1 <= ax.bbox.y0 + 1e-6


def test_an_edge_is_slowed_against_the_bound_of_its_own_hop():
    plan = hs.plan(KARATE, source=16, safety_margin=0, observation_time=9, max_rates=[3, 0.5, 2])
    assert len(joined(plan.plot(blank()), "At full rate")) == 33


def test_a_search_and_an_outbreak_show_their_nodes():
    outbreak = hs.simulate(KARATE, source=16, max_infected=12, seed=1)
    ax = outbreak.plot(blank())
    assert joined(ax, "Infection") == set(outbreak.to_networkx().edges)
    assert list(layer(ax, "Infected").get_array()) == [
        c["infected_at"] for c in outbreak.infections
    ]

    with pytest.warns(hs.errors.HideseekWarning):
        found = hs.locate(KARATE, **outbreak.evidence, source=16)
    ax = found.plot(blank())
    assert marked(ax, "Case") == set(outbreak.infected)
    assert marked(ax, "Healthy") == set(outbreak.evidence["healthy"])
    assert marked(ax, "Center") == set(found.centers)
    assert marked(ax, "Suspect") == set(found.suspects)
    assert marked(ax, "True source") == {16}

    network, cases, healthy = found._drawn_on
    ranking = [{"id": 5, "probability": 0.7}, {"id": 0, "probability": 0.25}]
    chances = {"ranking": ranking, "credible_set": [5, 0], "level": 0.9, "test_next": [{"id": 9}]}
    ax = draw_search(network, vars(found) | chances, cases, healthy, blank())
    assert marked(ax, "90% credible set") == marked(ax, "Likeliest") == {0, 5}
    assert sorted(layer(ax, "Likeliest").get_array()) == [0.25, 0.7]
    assert marked(ax, "Test next") == {9}


def test_a_relay_shows_its_hub_and_stem():
    plan = hs.plan(nx.path_graph(21), 0, observation_time=9, strategy="relay", crowd_size=7)
    ax = plan.plot(blank())
    assert marked(ax, "Hub") == {plan.hub}
    assert joined(ax, "Stem") == set(nx.utils.pairwise(plan.stem)) != set()


def test_an_svg_is_well_formed_whatever_the_names():
    nodes = ["a\x00", "b\x0b", "c\ufffe", "d\uffff", "e\ud800", "--> <&"]
    graph = list(nx.utils.pairwise(nodes))
    for source in nodes:
        ax, picture = hs.plan(graph, source, 0, 5).plot(blank()), BytesIO()
        ax.figure.savefig(picture, format="svg")
        assert ElementTree.fromstring(picture.getvalue()).tag.endswith("svg")


def test_any_node_and_any_text_is_drawn():
    nodes = ["$\\bad{$", (1, 2), frozenset([3]), "a\nb", 4.5, "x" * 500]
    plan = hs.plan(
        list(nx.utils.pairwise(nodes)), source=nodes[0], safety_margin=1, observation_time=5
    )
    ax = plan.plot(blank())
    rendered(ax)
    assert {"$\\bad{$", "(1, 2)", "a\\nb", "x" * 23 + "…"} < set(names(ax).values())


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.path_graph(2), nx.empty_graph(300)])
def test_a_source_that_infects_nobody_is_drawn(graph):
    for result in (
        hs.plan(graph, source=0, safety_margin=0, observation_time=0),
        hs.simulate(graph, source=0, max_infected=1),
        hs.locate(graph, infected=[0]),
    ):
        ax = result.plot(blank())
        assert np.isfinite(list(names(ax))).all()
        assert "0" in names(ax).values()


def test_a_large_plan_is_drawn_in_part_and_says_so(monkeypatch):
    monkeypatch.setattr(layout, "MOST_NODES", 250)
    plan = hs.plan(nx.balanced_tree(3, 6), source=0, safety_margin=0, observation_time=6)
    ax = plan.plot(blank())
    assert len(layer(ax, "Infected").get_offsets()) == 250
    assert len(layer(ax, "At full rate").get_segments()) == 249
    assert "Drawn: 250 of the 1,093 infected" in ax.get_title()


def test_a_map_joins_its_groups_and_keeps_distances():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(25, 25))
    network = hs.Network(grid)._named
    found = map_around(network, [[0], [624, "nobody"]])
    drawn = nx.Graph((found["ids"][a], found["ids"][b]) for a, b in found["edges"])
    assert nx.utils.edges_equal(drawn.edges, grid.subgraph(found["ids"]).edges)
    assert nx.shortest_path_length(drawn, 0, 624) == 48
    assert len(drawn) < 200

    points = np.array(map_around(network, [[0], range(625)])["points"])
    hops = nx.shortest_path_length(grid, 30)
    apart = np.hypot(*(points[list(hops)] - points[30]).T)
    assert np.corrcoef(apart, list(hops.values()))[0, 1] > 0.95
    with pytest.raises(hs.errors.InvalidInputError, match="first group"):
        map_around(network, [["nobody"], [0]])


def test_a_game_shows_its_utilities_and_equilibrium():
    game = hs.game(KARATE, source=16, observation_time=4, **STAKES)
    ax = game.plot(blank())
    tables = np.array([game.source_utility, game.admin_utility])
    assert [float(text.get_text()) for text in ax.texts] == pytest.approx(tables.ravel(), rel=0.01)
    first = game.equilibria[0]
    cells = [path.vertices[:4].mean(axis=0)[::-1] for path in layer(ax, "Equilibrium").get_paths()]
    assert np.array_equal(cells, np.argwhere(np.outer(first.source, first.admin)))


def test_a_tradeoff_has_a_curve_for_each_strategy():
    strategies = ["dis", "optimal", "crowd"]
    tradeoff = hs.tradeoff(KARATE, source=16, observation_time=4, strategies=strategies)
    lower, upper = tradeoff.plot(blank()).figure.axes
    assert (len(lower.lines), upper.get_xlabel()) == (2, "Crowd size")
    for line, curve in zip([*lower.lines, *upper.lines], tradeoff.curves, strict=True):
        points = [[p.crowd_size or p.safety_margin, p.infected_count] for p in curve.points]
        assert line.get_xydata().tolist() == points


def test_a_crowd_is_marked():
    plan = hs.plan(KARATE, source=16, strategy="crowd", crowd_size=4, observation_time=3)
    assert marked(plan.plot(blank()), "Crowd") == set(plan.crowd)
