"""`hideseek import`, on someone else's graph."""

import sys

import pytest
import typer

from hideseek.runtime import silent
from service import store
from service.operations import open_service
from service.settings import read_settings

PEOPLE = """
CREATE (ann:Person {email: 'ann@x', name: 'Ann', born: 1970, team: 'red'}),
       (bo:Person {email: 'bo@x', name: 'Bo', born: 1981, team: 'red', nick: 'B'}),
       (cy:Person {email: 'cy@x', name: 'Cy', born: 1992, team: 'blue'}),
       (:Person {email: 'di@x', name: 'Di', born: 2003, team: 'green'}), (rex:Pet {name: 'Rex'}),
       (bo)-[:KNOWS {times: 2}]->(ann), (bo)-[:KNOWS {times: 3}]->(ann),
       (bo)-[:KNOWS {times: 4}]->(cy), (cy)-[:KNOWS]->(rex), (ann)-[:OWNS]->(rex)
"""
THEIRS = """MATCH (n:Person|Pet) RETURN labels(n) AS labels, properties(n) AS n,
            [(n)-[r]-(m) | [type(r), properties(r), m.name]] AS edges ORDER BY n.name"""
KNOWS = ("--relationship", "KNOWS", "--label", "Person")
PAIRS = "MATCH (a:Person)-[r:KNOWS]->(b:Person) RETURN "


@pytest.fixture(scope="module", autouse=True)
def _people_who_stay_as_they_are(cypher):
    cypher(PEOPLE)
    before = cypher(THEIRS)
    yield
    after = cypher(THEIRS)
    cypher("MATCH (n:Person|Pet) DETACH DELETE n")
    assert after == before


@pytest.fixture
def imported(hideseek, name):
    """Imports, and gives the stored table."""

    def run(*arguments):
        hideseek("import", "--name", name, "--json", *arguments).json()
        with open_service(read_settings()) as service:
            record = store.find_network(service.database, name)
            return store.read_network(service.database, record, silent)

    return run


@pytest.fixture
def refused(hideseek, name):
    def run(*arguments, code=2):
        done = hideseek("import", "--name", name, *arguments)
        assert done.code == code, done.err
        assert hideseek("describe", name).code == 3
        return " ".join(done.err.split()).replace('"', "'")

    return run


def arcs(table):
    graph = table.to_networkx(directed=True, weighted=True)
    return {(a, b): weight for a, b, weight in graph.edges(data="weight")}


def test_by_type_and_label(imported):
    table = imported(*KNOWS, "--id", "email", "--weight", "times", "--directed")
    assert table.ids == ["ann@x", "bo@x", "cy@x", "di@x"]
    assert table.labels == ["Ann", "Bo", "Cy", "Di"]
    assert arcs(table) == {("bo@x", "ann@x"): 5, ("bo@x", "cy@x"): 4}
    assert (table.directed, table.format) == (True, "neo4j")


def test_by_type_alone(imported):
    table = imported("--relationship", "KNOWS")
    assert (table.ids, table.edge_count) == (["Ann", "Bo", "Cy", "Rex"], 3)
    assert (table.directed, table.weights) == (False, None)


def test_by_query(imported):
    text = PAIRS + "a.born AS source, b.born AS target, max(r.times) AS weight, 1 AS more;"
    table = imported("--query", text, "--undirected", "--weight-means", "length")
    assert (table.ids, table.directions) == (["1970", "1981", "1992"], None)
    assert table.weights.tolist() == [1 / 3, 1 / 4]
    assert any('"more"' in warning for warning in table.warnings)


def test_many_rows_stream_with_progress(hideseek, name):
    text = "UNWIND range(1, 2500) AS i RETURN i AS source, i / 2 AS target"
    done = hideseek("import", "--name", name, "--query", text, "--json")
    assert done.json()["edges"] == 2500
    assert "Reading edges" in done.err


@pytest.mark.parametrize(
    "text",
    [
        "MATCH (a:Person)-->(b) SET a.seen = true RETURN a.name AS source, b.name AS target",
        "MATCH (a:Person) DETACH DELETE a RETURN 1 AS source, 2 AS target",
        "CALL () { CREATE (:Person) } IN TRANSACTIONS RETURN 1 AS source, 2 AS target",
        "CALL db.createLabel('Never') RETURN 1 AS source, 2 AS target",
        "CREATE INDEX FOR (n:Person) ON (n.born)",
    ],
)
def test_a_query_that_would_write_is_refused(refused, text):
    assert "would write" in refused("--query", text)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*KNOWS, "--id", "nick"), "'nick' is missing from 3 of 4 nodes. Those have 'born', 'em"),
        ((*KNOWS, "--id", "team"), "several have 'red'"),
        ((*KNOWS, "--weight", "often"), "has the property 'often'"),
        (("--relationship", "knows"), "type 'knows'. It has 'KNOWS'"),
        (("--relationship", "KNOWS", "--label", "person"), "label 'person'. It has 'Person'"),
        (("--relationship", "OWNS", "--label", "Person"), "joins two nodes with the label"),
        (("--query", PAIRS + "a.name AS source, b.nick AS target"), "Row 1 has no target"),
        (("--query", PAIRS + "a AS source, b AS target"), "holds a whole node"),
        (("--query", PAIRS + "a.name, b.name"), "returns 'a.name'"),
        (("--query", PAIRS + "1 AS source, 2 AS target LIMIT 0"), "no rows"),
        (("--query", "METCH (a)"), "Invalid input"),
        (("--query", "RETURN 1", "--id", "name"), "go with --relationship"),
        ((*KNOWS, "--from-user", "ann"), "goes with --from"),
        ((), "either --relationship or --query"),
    ],
)
def test_a_mistake_is_named(refused, arguments, words):
    assert words in refused(*arguments)


def test_hideseeks_own_nodes_are_not_taken(imported, hideseek, name):
    imported(*KNOWS)
    done = hideseek("import", "--name", f"{name}-2", "--relationship", "LINK")
    assert "other than hideseek's own" in " ".join(done.err.split())


@pytest.mark.parametrize("odd", ["Zoë's {pals} RETURN", "a`b", "a\\u0060b", "$type // x"])
def test_names_are_only_text(imported, cypher, odd):
    cypher(
        "CREATE (a:Odd:$($odd))-[r:$($odd)]->(b:Odd:$($odd)) "
        "SET a[$odd] = 1, b[$odd] = 2, r[$odd] = 3",
        odd=odd,
    )
    try:
        table = imported("--relationship", odd, "--label", odd, "--id", odd, "--weight", odd)
    finally:
        cypher("MATCH (n:Odd) DETACH DELETE n")
    assert arcs(table) == {("1", "2"): 3}


@pytest.fixture
def elsewhere(neo4j_address):
    """The throwaway server, under another address than hideseek knows it by."""
    return (*KNOWS, "--from", neo4j_address.uri.replace("bolt:", "neo4j:"))


def test_another_server_takes_its_own_password(imported, refused, elsewhere, env, monkeypatch):
    assert "HIDESEEK_FROM_PASSWORD" in refused(*elsewhere, code=5)
    monkeypatch.setenv("HIDESEEK_FROM_PASSWORD", env["NEO4J_PASSWORD"])
    assert "--from-database" in refused(*elsewhere, "--from-database", "nowhere", code=5)
    assert imported(*elsewhere).node_count == 4


def test_a_terminal_is_asked_for_the_password(imported, elsewhere, env, monkeypatch):
    monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
    monkeypatch.setattr(
        typer, "prompt", lambda *_, hide_input, **__: hide_input and env["NEO4J_PASSWORD"]
    )
    assert imported(*elsewhere).node_count == 4


MEETINGS = """
CREATE (a:Guest {id: 'a'}), (b:Guest {id: 'b'}), (c:Guest {id: 'c'}),
  (a)-[:MET {at: datetime('2000-01-02T01:00+01:00'), until: localdatetime('2000-01-02T12:00'),
             lasted: duration('PT12H'), text: '02/01/2000', day: date('2000-01-02'),
             ticks: [1, 5], stops: [2, 7], weight: 2, mixed: 1}]->(b),
  (b)-[:MET {at: datetime('2000-01-04T06:00Z'), until: datetime('2000-01-05T12:00Z'),
             lasted: duration('P1DT6H'), text: '04/01/2000', day: date('2000-01-04'),
             ticks: 3, stops: 4, weight: 3}]->(c)
"""
MET = ("--relationship", "MET")
MET_ROWS = "MATCH (a)-[r:MET]->(b) RETURN a.id AS source, b.id AS target, r.ticks AS t"


@pytest.fixture(scope="module")
def _meetings(cypher):
    cypher(MEETINGS)
    yield
    cypher("MATCH (n:Guest) DETACH DELETE n")


@pytest.mark.parametrize(
    ("arguments", "dated", "starts", "ends"),
    [
        ((*MET, "--time", "at", "--end", "until"), True, [1, 3.25], [1.5, 4.5]),
        ((*MET, "--time", "at", "--duration", "lasted"), True, [1, 3.25], [1.5, 4.5]),
        ((*MET, "--time", "day"), True, [1, 3], [3, 5]),
        ((*MET, "--time", "text", "--date-format", "dmy"), True, [1, 3], [3, 5]),
        ((*MET, "--time", "ticks", "--end", "stops"), False, [1, 5, 3], [2, 7, 4]),
        (
            ("--query", f"{MET_ROWS}, r.weight AS weight", "--time", "t"),
            False,
            [1, 5, 3],
            [3, 7, 5],
        ),
    ],
)
@pytest.mark.usefixtures("_meetings")
def test_with_times(imported, arguments, dated, starts, ends):
    table = imported(*arguments)
    times = table.contacts.times
    assert (times.dated, times.starts.tolist(), times.ends.tolist()) == (dated, starts, ends)
    assert arcs(table) == {("a", "b"): 2, ("b", "c"): 3}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((*MET, "--time", "until", "--end", "at"), "ends before it begins"),
        ((*MET, "--time", "mixed"), "contact of 'b' and 'c' has no time"),
        ((*MET, "--time", "when"), "No edge has a value for 'when'"),
        ((*MET, "--time", "at", "--end", "over"), "No edge has a value for 'over'"),
        ((*MET, "--time", "at", "--end", "stops"), "differ in length"),
        ((*MET, "--end", "until"), "go with --time"),
        (("--query", MET_ROWS, "--time", "at"), "no column 'at'"),
    ],
)
@pytest.mark.usefixtures("_meetings")
def test_times_that_are_refused(refused, arguments, message):
    assert message in refused(*arguments)
