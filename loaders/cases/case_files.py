"""From the files of an upload to its cases: choosing the parts, and then their reader."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import TypeVar

from hideseek.errors import InvalidInputError
from loaders.cases.case_tables import Table, TableReader, no_rows
from loaders.cases.evidence import CaseOptions, Findings, State
from loaders.cases.json_cases import DocumentReader, parse_document
from loaders.cases.lists import ListReader, claim_rows
from loaders.cases.node_ids import Nodes
from loaders.cases.status_words import state_named
from loaders.edges import Limits, counted, listed, quoted, storable_ids
from loaders.files import Member, Part, is_note
from loaders.tables import HeadedPart, Sheet, checked_format, texts_of

_Named = TypeVar("_Named", Member, Part)
_SAYS_CASES = re.compile(r"(?i)(?<!un)infect|(?<![a-z])(cases|line.?list|results|f[aä]lle|casos)")
_SAYS_EDGES = re.compile(r"(?i)(?<![a-z])(edges?|links|edgelist|network|contacts)(?![a-z])")


def find_cases(
    members: list[Member],
    encoding: str | None,
    limits: Limits,
    known: Callable[[str], bool] | None,
    options: CaseOptions,
) -> Findings:
    options = replace(options, date_format=checked_format(options.date_format))
    nodes, found = Nodes(known), Findings()
    likely = _likely(members)
    parts = [part for member in likely for part in texts_of(member, encoding, limits)]
    chosen = _choose(parts, nodes)
    left = [m.name for m in members if m not in likely] + [p.name for p in parts if p not in chosen]
    if left := [name for name in left if not is_note(name)]:
        read = listed([part.name for part in chosen])
        found.warnings.append(f"Read {read} from the file, and not {listed(left, 5)}.")
    reader = TableReader(nodes, options, found)
    for part in chosen:
        found.warnings += part.warnings
        for table in _tables(part, nodes, limits, options, found.warnings):
            if table.state is None and len(chosen) > 1:
                table.state = _state_of(part)
            reader.read(table)
    _check(found, limits)
    return found


def _state_of(file: Member | Part) -> State | None:
    return state_named(file.name.rpartition(".")[0] or file.name)


def _likely(files: list[_Named]) -> list[_Named]:
    """Those named for a state each, or else for cases."""
    files = [file for file in files if not is_note(file.name)] or files
    states = {_state_of(file) for file in files} - {None}
    if State.INFECTED in states:
        named = [file for file in files if _state_of(file) is not None]
        if len(named) == len(states):
            return named
        files = named
    for said in (
        [file for file in files if re.search("(?i)(?<!un)infect", file.name)],
        [file for file in files if _SAYS_CASES.search(file.name)],
        [file for file in files if not _SAYS_EDGES.search(file.name)],
    ):
        if said:
            return said
    return files


def _choose(parts: list[Part], nodes: Nodes) -> list[Part]:
    parts = _likely(parts)
    if len({_state_of(part) for part in parts} - {None}) == len(parts):
        return parts
    parts = [part for part in parts if len(parts) > 1 and _names_a_node(part, nodes)] or parts
    if len(parts) > 1:
        raise InvalidInputError(
            f"The file has several parts: {listed([part.name for part in parts])}. "
            'Call the right one "cases", or save it alone.'
        )
    return parts


def _names_a_node(part: Part, nodes: Nodes) -> bool:
    return any(cell.strip('" ') in nodes for cell in re.split(r"[\t\n,;]", part.text[: 2**16]))


def _tables(
    part: Part, nodes: Nodes, limits: Limits, options: CaseOptions, warnings: list[str]
) -> Iterator[Table]:
    text = part.text
    if isinstance(part, HeadedPart):
        limits.check("nodes", text.count("\n") - 1, "The list")
        claim_rows(text, limits)
        header, *rows = Sheet(text, ",").rows()
        if not rows:
            raise no_rows(header.cells)
        yield Table(rows, header.cells)
        return
    start = re.match(r"(?:\s*+(?:#|%|//)[^\n]*+)*+\s*+(?=([\[{(][^\n]{0,2000}))", text)
    if start and not _begins_with_node(start[1], nodes):
        document = parse_document(text[start.end() :].rstrip(), limits)
        yield from DocumentReader(nodes, limits, warnings).tables(document)
        return
    lists = ListReader(nodes, limits, options)
    is_plain = not (lists.is_table or options.infected_values or options.time_column)
    if is_plain and (ids := lists.only_nodes(text)):
        yield Table([], ids=ids)
    else:
        yield from lists.tables(text)
        warnings += lists.warnings.values()


def _begins_with_node(line: str, nodes: Nodes) -> bool:
    """As `(0, 1)` is in a grid."""
    return line.strip() in nodes or re.split(r"(?<=[)\]}])", line)[0] in nodes


def _check(found: Findings, limits: Limits) -> None:
    ids = list(found.states)
    if not ids:
        raise InvalidInputError("The file lists no nodes. Write one id on each line.")
    limits.check("nodes", len(ids), "The list")
    longest = max(ids, key=len)
    limits.check("id_length", len(longest), f"The id {quoted(longest, 30)}")
    storable_ids(ids)
    if max(found.states.values()) < State.INFECTED:
        column = next(iter(found.status_columns), None)
        advice = f" If some in column {quoted(column)} are, give their `infected_values`."
        raise InvalidInputError(
            f"The file has {counted(len(ids), 'node')}, and none is infected."
            + advice * bool(column)
        )
