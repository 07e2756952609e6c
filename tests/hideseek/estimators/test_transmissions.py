"""Who infected whom, as users get it: tables, a graph, and the timeline."""

from datetime import datetime, timedelta
from itertools import combinations

import networkx as nx
import pandas as pd
import pytest
from matplotlib.figure import Figure

import hideseek as hs
from hideseek.errors import InvalidInputError
from hideseek.plots import draw_timeline, timeline_size

pytestmark = pytest.mark.filterwarnings("ignore::hideseek.errors.HideseekWarning")

DELAYS = {"incubation": {"mean": 5, "sd": 1}, "generation_time": {"mean": 5, "sd": 1}}


@pytest.fixture(scope="module")
def found():
    """A chain of generations that passes through the unlisted node 2, and a lone late case."""
    graph = nx.union(nx.path_graph(5), nx.path_graph([10, 11]))
    onsets = {0: "2024-03-01", 1: "2024-03-06", 3: "2024-03-16", 10: "2024-04-20"}
    model = {"outside_rate": 1e-5, "estimator": "posterior", **DELAYS}
    return hs.locate(graph, infected_at=onsets, healthy=[4, 11], **model)


def test_the_tables_and_the_graph_say_the_same(found, tmp_path):
    frame = found.to_frame(table="infectors")
    assert list(frame.columns) == ["id", "infector", "probability"]
    likeliest = frame.drop_duplicates("id")
    assert dict(likeliest[["id", "infector"]].values) == {0: None, 1: 0, 3: 2, 10: None}
    assert found.to_frame("polars", table="infectors").rows() == list(frame.itertuples(index=False))
    assert list(found.to_frame(table="likely_infected")["id"]) == [2]

    graph = found.to_networkx()
    assert {(v, u, p) for u, v, p in graph.edges(data="probability")} == {
        (row.id, row.infector, row.probability)
        for row in found.infectors
        if row.infector is not None
    }
    assert [node for node, listed in graph.nodes(data="listed") if not listed] == [2]
    assert graph.nodes[10]["from_outside"] > 0.99
    nx.write_graphml(graph, tmp_path / "who.graphml")
    assert len(nx.read_graphml(tmp_path / "who.graphml")) == 5
    assert "0, 10" in found.facts()["Probably from outside"]


def test_the_timeline_has_dates_and_survives_json(found):
    times = found.to_frame(table="timeline")
    assert list(times["id"]) == [0, 1, 3, 10]
    assert (times["reported_at"] - times["infected_at"]).dt.days.between(3, 5).all()
    read = hs.Location.model_validate_json(found.model_dump_json())
    assert read == found
    ax = read.plot(Figure().subplots(), kind="timeline")
    marks = {line.get_label(): len(line.get_xdata()) for line in ax.lines}
    assert (marks["Source, or from outside"], marks["From an unlisted case"]) == (2, 1)
    assert {text.get_text() for text in ax.texts} == {"0", "1", "3, from 2", "10"}


def test_parameters_are_intervals(found):
    assert found.parameters
    assert all(each.low <= each.median <= each.high for each in found.parameters.values())


def test_an_infection_names_the_contact_during_which_it_happened():
    rows = [
        ("ann", "bo", "2024-03-01 09:00", "2024-03-01 10:00"),
        ("ann", "bo", "2024-03-02 09:00", "2024-03-02 10:00"),
        ("bo", "cy", "2024-03-01 14:00", "2024-03-01 15:00"),
        ("bo", "cy", "2024-03-09 14:00", "2024-03-09 15:00"),
    ]
    contacts = pd.DataFrame(rows, columns=["source", "target", "begins", "ends"])
    found = hs.locate(
        hs.Network(contacts, time="begins", end="ends"),
        ["ann", "bo", "cy"],
        observed_at="2024-03-01",
        prior={"bo": 0, "cy": 0},
        temporal=True,
        estimator="posterior",
    )
    frame = found.to_frame(table="infectors").set_index("id")
    spans = frame.loc[["bo", "cy"], ["contact_start", "contact_end"]].values.tolist()
    assert [[pd.Timestamp(time) for time in span] for span in spans] == [
        [pd.Timestamp(time) for time in row[2:]] for row in rows[::2]
    ]
    assert pd.isna(frame.loc["ann", "contact_start"])


def test_other_estimators_say_which_one_has_these_tables():
    found = hs.locate([(0, 1)], [0])
    for wanted in (found.to_networkx, lambda: found.plot(kind="timeline")):
        with pytest.raises(InvalidInputError, match="`posterior`"):
            wanted()


def drawn(count, infector):
    day = datetime(1861, 10, 30)
    cases = [
        {"id": case, "reported_at": day + timedelta(case.bit_length() * 9), "infected_at": None}
        for case in range(count)
    ]
    rows = [{"id": case, "infector": infector(case), "probability": 0.6} for case in range(count)]
    figure = Figure(timeline_size(count), layout="constrained")
    ax = draw_timeline(cases, rows, {1: r"$\oops$"}, figure.subplots())
    figure.draw_without_rendering()
    return ax


@pytest.mark.parametrize(("count", "fewest"), [(1, 1), (188, 188), (2000, 100)])
def test_no_two_names_on_a_timeline_cover_each_other(count, fewest):
    ax = drawn(count, lambda case: case // 3 if case else None)
    boxes = [text.get_window_extent().padded(-1.5) for text in ax.texts]
    assert len(boxes) >= fewest
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def test_likeliest_infectors_that_form_a_cycle_are_drawn():
    ax = drawn(4, lambda case: (case + 1) % 4)
    assert len({text.xy[1] for text in ax.texts}) == 4
