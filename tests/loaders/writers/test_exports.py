"""What the service exports loads back as the same network."""

import csv
import io
import json
import random

import networkx as nx
import pytest

import hideseek
from hideseek.errors import InvalidInputError
from hideseek.network import ContactTimes, EdgeKinds
from loaders import read_node_list
from loaders.edges import table_from_columns
from loaders.writers import FORMATS, Drawing, edge_records, export, export_rows, export_table
from tests.loaders.annotated import annotated_table, assert_same, random_table
from tests.loaders.arcs import arcs
from tests.loaders.samples import drawn, load, said

IDS = [
    *("0", "1", "7", "007", "-5", "1.0", "1e3", "NA", "nan", "source", "target", "from", "to"),
    *("=1+1", "+44", "@ann", "-x", "---", "#tag", "#5", "%", "//x", "*Vertices", "{", "<a>"),
    *("a b", "Lee, Ann", "a;b", "a\tb", "a|b", 'say "hi"', '"', "'", "'t Hooft", "'a'", "a\\"),
    *("1 # 2", "A&amp;B", "Zoë", "東京", "two\nlines"),
]


def names(table):
    return [label or node for node, label in zip(table.ids, table.labels, strict=True)]


def exported(edges, format, isolated=(), labels=None, is_plan=False):
    nodes = list(dict.fromkeys([*(node for edge in edges for node in edge), *isolated]))
    drawing = Drawing(
        directed=is_plan,
        labels=labels or {},
        nodes=lambda: [(node, *[1.5, True] * is_plan) for node in nodes],
        edges=lambda: [(*edge, *[0.5, 2.0, False] * is_plan) for edge in edges],
        isolated=isolated,
        node_columns={"infected_at": float, "is_source": bool} if is_plan else {},
        edge_columns={"rate": float, "infected_at": float, "dominant": bool} if is_plan else {},
    )
    return b"".join(export(drawing, "x", format).chunks)


@pytest.mark.parametrize("is_plan", [False, True])
@pytest.mark.parametrize("format", FORMATS)
def test_awkward_ids_and_names_come_back(format, is_plan):
    rng = random.Random(0)
    for _ in range(25):
        nodes = rng.sample(IDS, rng.randint(2, 8))
        linked = rng.randint(0, len(nodes))
        edges = [(rng.choice(nodes[:place]), nodes[place]) for place in range(1, linked)]
        isolated = nodes[linked:] if edges else nodes
        free = [name for name in IDS if name not in nodes and name == " ".join(name.split())]
        labels = {node: rng.choice(free) for node in nodes[: rng.choice([0, 2, 8])]}
        data = exported(edges, format, isolated, labels, is_plan)
        table = load(data)
        assert sorted(table.ids) == sorted(nodes), data
        ends = zip(table.sources, table.targets, strict=True)
        found = {frozenset((table.ids[u], table.ids[v])) for u, v in ends}
        assert found == set(map(frozenset, edges)), data
        shown = zip(table.ids, table.labels or table.ids, strict=True)
        assert {node: label for node, label in shown if label not in (None, node)} == labels, data


@pytest.mark.parametrize("format", FORMATS)
def test_a_plain_export_loads_without_warnings(format):
    table = load(exported([("1", "2"), ("2", "3")], format, labels={"1": "Ann"}))
    assert (drawn(table), said(table)) == ("1-2,2-3", "")


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("weights", [None, [0.1, 2, 1e-300, 0]])
@pytest.mark.parametrize(
    ("targets", "directed"), [("badc", True), ("bddc", True), ("bdde", None), ("bddc", False)]
)
def test_direction_and_weights_come_back(format, weights, targets, directed):
    sources = "abcf"
    table = table_from_columns(sources, targets, weights, nodes={"z": "Zoe"}, directed=directed)
    again = load(b"".join(export_table(table, "x", format).chunks))
    assert (again.ids, names(again), again.directed) == (table.ids, names(table), table.directed)
    assert all("self-loop" in text or "weight of 0" in text for text in again.warnings)
    if format == "csv" and directed is False and not weights:  # two columns, as they always were
        assert drawn(again) == drawn(table)
    else:
        assert arcs(again) == arcs(table)


@pytest.mark.parametrize("format", FORMATS)
def test_control_characters_come_back_and_do_not_reach_a_terminal(format):
    ids = ["a\x9b31m", "b\x7f", "c\u2028d", "e\ufeff", "\\x1b", "=f\x85g\\", "h\ri"]
    ids += ["\x1b[2J", "\x01"] * (format in ("csv", "json"))
    table = table_from_columns(ids[:-1], ids[1:], nodes={"z": "\x9b\\"})
    data = b"".join(export_table(table, "x", format).chunks)
    assert data.decode().replace("\r\n", "").replace("\n", "").isprintable()
    again = load(data)
    assert (again.ids, names(again), drawn(again)) == (table.ids, names(table), drawn(table))


def test_any_table_is_guarded():
    rows = [["=1+1", -0.5, True], ["-x", None, False]]
    text = b"".join(export_rows(["id", "score", "sure"], iter(rows), "x").chunks).decode()
    assert list(csv.reader(io.StringIO(text)))[1:] == [
        ["'=1+1", "-0.5", "true"],
        ["'-x", "", "false"],
    ]


def test_an_outbreak_is_a_list_of_nodes():
    outbreak = hideseek.simulate([("007", "# 1"), ("# 1", "n")], source="007", max_infected=2)
    for indent in (None, 2):
        data = outbreak.model_dump_json(indent=indent).encode()
        for known in (None, {"007", "# 1", "n"}.__contains__):
            assert sorted(read_node_list(io.BytesIO(data), known=known)) == ["# 1", "007"]


def test_the_edges_of_a_plan_are_not_taken_for_a_list_of_nodes():
    data = exported([("a", "b"), ("b", "c")], "csv", is_plan=True)
    with pytest.raises(InvalidInputError, match="lists edges"):
        read_node_list(io.BytesIO(data), known={"a", "b", "c"}.__contains__)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("times", [None, "numbers", "dates"])
@pytest.mark.parametrize(
    ("ordered", "weighted", "kinds"),
    [(False, False, True), (True, False, False), (True, True, True), (False, True, False)],
)
def test_kinds_and_contacts_come_back(monkeypatch, format, ordered, weighted, kinds, times):
    monkeypatch.setattr(edge_records, "_BATCH", 37)
    table = random_table(2, ordered, weighted, kinds, times)
    again = load(b"".join(export_table(table, "x", format).chunks))
    assert_same(again, table)
    assert again.directed == table.directed
    assert all("self-loop" in text for text in again.warnings)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("directed", [None, True, False])
@pytest.mark.parametrize(
    "text", ["1 a b\n2 b a\n3 b c\n", "1 a b\n2 b a\n", "1 a b\n1 b a\n", "-1.5 a b\n0 b c\n"]
)
def test_a_list_of_contacts_comes_back(format, directed, text):
    table = load(text, time=1, directed=directed)
    again = load(b"".join(export_table(table, "x", format).chunks))
    assert_same(again, table)
    assert again.directed == table.directed


@pytest.mark.parametrize("format", FORMATS)
def test_any_name_of_a_kind_and_any_date_come_back(format):
    times = ContactTimes.checked([-690_000, 0.5, 2_921_939], dated=True)
    for name in [*IDS, " a", "h\ri", "a\x9b"]:
        kinds = EdgeKinds.from_codes([name, "home"], [0, 1, 0])
        table = annotated_table([0, 0, 1], [1, 1, 2], False, None, kinds, times)
        assert_same(load(b"".join(export_table(table, "x", format).chunks)), table)


def test_networkx_reads_every_contact_of_an_export():
    table = load("a,b,t,weight\nx,y,20,1\nx,y,40,2\ny,z,40,4\n", time="t", directed=False)
    readers = {
        "graphml": nx.read_graphml,
        "gexf": nx.read_gexf,
        "json": lambda file: nx.node_link_graph(json.load(file), edges="edges"),
    }
    for format, read in readers.items():
        graph = read(io.BytesIO(b"".join(export_table(table, "x", format).chunks)))
        contacts = [("x", "y", 20), ("x", "y", 40), ("y", "z", 40)]
        assert list(graph.edges(data="contact_start")) == contacts
        assert graph.size("weight") == 7


def test_an_edge_without_its_time_is_named():
    links = [{"source": 1, "target": 2}, {"source": 2, "target": 3, "edge_kind": "home"}]
    links[1] |= {"contact_start": 1, "contact_end": 2}
    table = load(json.dumps({"links": links}))
    assert (table.kinds.counts(), table.contacts) == ({"home": 1, "other": 1}, None)
    assert "The contact on edge 1 has no time" in said(table)
