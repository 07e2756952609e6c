"""Reading a graph that someone else keeps in Neo4j. Nothing here can write to it."""

import re
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import neo4j
from neo4j.exceptions import ClientError

from cypher import query
from hideseek.errors import InvalidInputError
from hideseek.runtime import Progress, check_deadline
from loaders.edges import Draft, EdgeTable, counted, listed, quoted
from service.store.connections import Connections, Row, Transaction
from service.store.database import Database
from service.store.failures import Knobs, code_of
from service.store.imported_contacts import ImportedContacts

_ELSEWHERE = Knobs("--from", "--from-user", "HIDESEEK_FROM_PASSWORD", "--from-database")
_ROWS_PER_REPORT = 1000
_WRITES = "The query would write, and an import only reads. Nothing was changed."


@dataclass(frozen=True)
class Origin:
    """Where a graph is. Without a `uri`, on hideseek's own server and with its credentials."""

    uri: str | None = None
    auth: tuple[str, str] | None = field(default=None, repr=False)
    database: str | None = None


@dataclass(frozen=True)
class Selection:
    """A `query`, or a type of `relationship` with a `label` and the names of two properties.

    `time`, `end` and `duration` name properties of the relationships, or columns of the query.
    """

    query: str | None = None
    relationship: str | None = None
    label: str | None = None
    id: str | None = None
    weight: str | None = None
    time: str | None = None
    end: str | None = None
    duration: str | None = None
    date_format: str | None = None


def read_graph(
    database: Database, origin: Origin, selection: Selection, new_draft: Callable[[], Draft]
) -> EdgeTable:
    """Stream a graph into a draft, in one read-only transaction with no time limit of ours."""
    if origin.uri is None:
        uri, auth, name = database.connections.address
        knobs = Knobs() if origin.database is None else Knobs(database=_ELSEWHERE.database)
        connections = Connections(uri, auth, origin.database or name, None, knobs)
    else:
        connections = Connections(origin.uri, origin.auth, origin.database, None, _ELSEWHERE)

    def read(transaction: Transaction) -> Draft:
        draft = new_draft()
        if selection.query is None:
            _read_by_type(transaction, selection, draft)
        else:
            _read_by_query(transaction, selection.query, selection, draft)
        return draft

    try:
        with closing(connections):
            return connections.run("read", read).finish("neo4j")
    except ClientError as error:
        if code_of(error).endswith("AccessMode"):
            raise InvalidInputError(_WRITES) from error
        raise InvalidInputError(f"Neo4j refused the query: {error.message}") from error


def _read_by_query(transaction: Transaction, text: str, selection: Selection, draft: Draft) -> None:
    plan = transaction.stream(f"EXPLAIN\n{text}", {})
    columns = list(plan.keys())
    if plan.consume().query_type != "r":
        raise InvalidInputError(_WRITES)
    if not {"source", "target"} <= set(columns):
        raise InvalidInputError(
            f"The query returns {listed(columns, 20) if columns else 'nothing'}, and must return "
            "source, target and perhaps weight. End it like this: "
            "RETURN a.id AS source, b.id AS target."
        )
    clocks = selection.time, selection.end or selection.duration
    if lacking := [name for name in clocks if name and name not in columns]:
        raise InvalidInputError(
            f"The query returns {listed(columns, 20)}, and no column {quoted(lacking[0])}."
        )
    if others := [name for name in columns if name not in ("source", "target", "weight", *clocks)]:
        draft.warnings.append(f"Ignored the query's other columns: {listed(others)}.")
    _read_edges(transaction.stream(text, {}), None, draft, _contacts(selection, draft, *clocks))
    if not draft.rows:
        raise InvalidInputError("The query returns no rows. Try it in Neo4j Browser.")


def _read_by_type(transaction: Transaction, selection: Selection, draft: Draft) -> None:
    known = transaction.run("import_names") or {"labels": [], "types": []}
    _require("relationship of the type", selection.relationship, known["types"])
    if selection.label is not None:
        _require("node with the label", selection.label, known["labels"])
    values = {
        "type": selection.relationship,
        "label": selection.label,
        "weight": selection.weight or "weight",
        "time": selection.time,
        "until": selection.end or selection.duration,
    }
    nodes = _narrowed("import_ends" if selection.label is None else "import_nodes", selection)
    values["id"] = selection.id or _usual_id(transaction, nodes, values)
    total = _count(transaction, nodes, values)
    draft.limits.check("nodes", total)
    _read_nodes(transaction.stream(nodes, values), total, str(values["id"]), draft)

    edges = _narrowed("import_edges", selection)
    total = _count(transaction, edges, values)
    if not total:
        between = "" if selection.label is None else f" with the label {quoted(selection.label)}"
        raise InvalidInputError(
            f"No relationship of the type {quoted(str(selection.relationship))} joins two nodes"
            f"{between}, other than hideseek's own. Change or leave out --label, or use --query."
        )
    draft.limits.check("edges", total)
    contacts = _contacts(selection, draft, "time", "until")
    is_weighted = _read_edges(transaction.stream(edges, values), total, draft, contacts)
    if selection.weight and not is_weighted:
        raise InvalidInputError(
            f"None of these relationships has the property {quoted(selection.weight)}. "
            "Correct --weight, or leave it out."
        )


def _require(what: str, name: str | None, known: list[str]) -> None:
    if name not in known:
        names = sorted(known, key=lambda other: (other.lower() != str(name).lower(), other))
        there = f"It has {listed(names, 20)}." if names else "Is it the right database?"
        raise InvalidInputError(f"The database has no {what} {quoted(str(name))}. {there}")


def _narrowed(name: str, selection: Selection) -> str:
    """A query that scans only its label or type. Parameters select them, but scan everything.

    A name joins the text only if nothing in it can end the quotes: a backslash can, as \\u0060.
    """
    by_label = name == "import_nodes"
    place, word = ("(node", selection.label) if by_label else ("[edge", selection.relationship)
    if not word or re.search(r"[`\\]", word):
        return query(name)
    return query(name).replace(place, f"{place}:`{word}`", 1)


def _count(transaction: Transaction, text: str, values: Row) -> int:
    row = transaction.run_text(f"{text.rpartition('RETURN')[0]}RETURN count(*) AS rows", values)
    return int(row["rows"]) if row else 0


def _usual_id(transaction: Transaction, nodes: str, values: Row) -> str:
    """`id`, unless the first node has only `name`. A node that lacks it is refused later."""
    first = transaction.run_text(f"{nodes}LIMIT 1", values | {"id": "id"})
    return "name" if first is not None and "name" in (first["keys"] or ()) else "id"


def _read_nodes(rows: neo4j.Result, total: int, key: str, draft: Draft) -> None:
    seen: set[str] = set()
    repeated: dict[str, None] = {}
    others: set[str] = set()
    missing = 0
    for value, name, keys in _reported(rows, "Reading nodes", total, draft.progress):
        if value is None or value == "":
            missing += 1
            others.update(keys or ())
        elif (node := _id(value, f"A node's property {quoted(key)}")) in seen:
            repeated[node] = None
        else:
            seen.add(node)
            draft.name(node, name if isinstance(name, str) else None)
    if missing:
        have = f" Those have {listed(sorted(others), 20)}." if others else ""
        raise InvalidInputError(
            f"The property {quoted(key)} is missing from {missing:,} of {counted(total, 'node')}."
            f"{have} Name one that every node has with --id, or choose the nodes with --query."
        )
    if repeated:
        raise InvalidInputError(
            f"The property {quoted(key)} does not tell the nodes apart: several have "
            f"{listed(list(repeated), 5)}. Name a unique one with --id. To merge such nodes, "
            "use --query."
        )


def _contacts(
    selection: Selection, draft: Draft, time: str | None, until: str | None
) -> ImportedContacts | None:
    """`time` and `until` are the columns of the rows that hold what the selection names."""
    if not (selection.time and time):
        return None
    names = selection.time, selection.end, selection.duration
    return ImportedContacts(draft, names, (time, until), selection.date_format)


def _read_edges(
    rows: neo4j.Result, total: int | None, draft: Draft, contacts: ImportedContacts | None
) -> bool:
    """Gives whether any edge has a weight."""
    weighted = False
    for number, row in enumerate(_reported(rows, "Reading edges", total, draft.progress), 1):
        ends = []
        for column in ("source", "target"):
            if (value := row[column]) is None or value == "":
                raise InvalidInputError(
                    f"Row {number:,} has no {column}. Return a property that every node "
                    "has, or leave such rows out with WHERE."
                )
            ends.append(_id(value, f"The column {column}"))
        weight = row.get("weight")
        weighted |= weight is not None
        if contacts:
            contacts.add(ends[0], ends[1], weight, row)
        else:
            draft.edge(ends[0], ends[1], weight)
    if contacts:
        contacts.finish()
    return weighted


def _id(value: Any, where: str) -> str:
    if type(value) not in (str, int, float):
        kind = "whole node" if isinstance(value, neo4j.graph.Node) else type(value).__name__.lower()
        raise InvalidInputError(
            f"{where} holds a {kind}, and an id must be text or a number. Use a property such as "
            "id or name."
        )
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _reported(
    rows: neo4j.Result, stage: str, total: int | None, progress: Progress
) -> Iterator[neo4j.Record]:
    for done, row in enumerate(rows):
        if done % _ROWS_PER_REPORT == 0:
            check_deadline()
            progress(stage, done, total)
        yield row
