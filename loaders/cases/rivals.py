"""Columns that would be passed over, although they could change who is a case."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence

from loaders.cases.evidence import State
from loaders.cases.node_ids import Nodes
from loaders.cases.status_words import LAB_MEASURES, is_blank, is_flag
from loaders.cases.statuses import may_be_status
from loaders.cases.times import is_onset, names_event
from loaders.edges import AmbiguousTableError, Choice, listed, quoted
from loaders.tables import (
    OWN_IDS,
    POINTERS,
    Column,
    Role,
    Words,
    is_column_name,
    is_whole,
    numbers_of,
)

_MOST_VALUES = 12
_TARGETS = Words("target analyte gene pathogen organism virus erreger")


def about_the_node(
    ids: Column, columns: list[Column], nodes: Nodes, is_chosen: bool
) -> list[Column]:
    """The columns that are not named after another column of nodes, as `infector_onset` is.

    A row with two nodes is refused if it has a status that may be either's, or the other's onset.
    """
    kept = columns
    for other in columns:
        mark = _mark(other) - set(ids.words)
        theirs = [c for c in columns if c is not other and mark and mark <= set(c.words)]
        if other.role is not Role.INFECTOR and not _holds_nodes(other, ids, nodes, bool(theirs)):
            continue
        kept = [column for column in kept if column not in theirs]
        own = set(ids.words) - set(other.words) - {"id"}
        statuses = [c for c in columns if may_be_status(c) and not (own and own <= set(c.words))]
        statuses += [column for column in theirs if is_onset(column) and column.has_dates]
        if statuses and other.role is not Role.INFECTOR and not is_chosen:
            pair = [other, ids] if statuses[0] in theirs else [ids, other]
            raise AmbiguousTableError(
                f"Columns {ids} and {other} both hold nodes of the network. Set `id_column` to "
                f"the one that column {statuses[0]} is about.",
                numbers_of([ids, other]),
                choices=[{"id_column": column.reference} for column in pair],
            )
    return kept


def _mark(column: Column) -> set[str]:
    """The words that tell a column of nodes from the others: "contact" in `contact_case_id`."""
    return {word for word in column.words if not is_column_name(word, OWN_IDS)} or (
        set(column.words) - {"id"}
    )


def _holds_nodes(column: Column, ids: Column, nodes: Nodes, has_columns: bool) -> bool:
    """Small numbers are nodes by chance, and display names are the same nodes again."""
    is_pointer = column.role in POINTERS
    if column.cells == ids.cells or all(map(is_flag, column.values)):
        return False
    if column.has_numbers or not nodes.can_check:
        is_named = is_pointer and (has_columns or "id" in column.words or column.role is Role.LINK)
        if not nodes.can_check:
            return is_named and (has_columns or "id" in column.words)
        return is_named and ids.has_numbers and nodes.share(column) >= 0.5
    is_person = column.role is Role.GROUP and _names_person(column.words[-1])  # household_member
    is_open = is_person or column.role in (None, Role.ID, Role.NODE)
    may_be = is_pointer or (is_open and not ids.has_numbers)
    return may_be and nodes.share(column) >= 0.5


def _names_person(word: str) -> bool:
    return is_column_name(word, (Role.ID,)) and not re.search("^id|id$", word)


def refuse_what_tells_apart(
    nodes: Sequence[str],
    states: Sequence[State | None],
    days: Sequence[Hashable],
    columns: Sequence[Column],
) -> None:
    """Refuse a column that tells a node's infected rows from its other rows, as a target does.

    A state is None where the row gives none. Rows of different days may differ by time alone, so
    between those a trait or a place explains nothing.
    """
    if len(set(nodes)) == len(nodes):
        return
    categories = list(filter(_is_category, columns))
    over_time = [column for column in categories if column.role not in (Role.TRAIT, Role.GROUP)]
    for keys, suspects, lowest in (
        (list(zip(nodes, days, strict=True)), categories, State.UNKNOWN),
        (nodes, over_time, State.HEALTHY),
    ):
        sides: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for place, (key, state) in enumerate(zip(keys, states, strict=True)):
            if state is not None and state >= lowest:
                sides[key][state >= State.INFECTED].append(place)
        disputes = [places for places in sides.values() if all(places)]
        for column in suspects:
            told = [places for places in disputes if _tells_apart(column, *places)]
            if 2 * len(told) >= len(disputes) > 0:
                raise _told_apart(column, nodes, told[0][0][0], told[0][1][0])


def refuse_several_targets(
    nodes: Sequence[str], states: Sequence[State], columns: Sequence[Column]
) -> None:
    """Positive results for different things make different cases, even if no rows disagree."""
    for column in columns:
        if not _TARGETS.among(column.words) or not _is_category(column):
            continue
        found: dict[str, set[str]] = defaultdict(set)
        for node, state, cell in zip(nodes, states, column.cells, strict=True):
            if state >= State.INFECTED and not is_blank(cell):
                found[cell.lower()].add(node)
        if len(set(map(frozenset, found.values()))) > 1:
            problem = (
                f"Column {column} says what each result is for, and who is a case depends on it"
            )
            raise _which_rows(problem, column, column.distinct)


def refuse_events(nodes: Sequence[str], columns: Sequence[Column]) -> None:
    """In a log with a row for each event, only some rows say that a case began."""
    for column in columns if len(set(nodes)) < len(nodes) else ():
        if column.role is not Role.TRAIT and 1 < len(column.distinct) <= _MOST_VALUES:
            values = sorted(column.distinct, key=names_event, reverse=True)
            if names_event(values[0]) and not names_event(values[-1]):
                raise _which_rows(f"Column {column} says what each row is about", column, values)


def _is_category(column: Column) -> bool:
    """Whether it sorts rows into kinds, which a measurement, a date or a sample's id does not."""
    if column.role in (Role.TIME, Role.WEIGHT) or column.has_dates or len(column.distinct) < 2:
        return False
    if column.has_numbers:
        is_count = column.role is Role.TRAIT or LAB_MEASURES.among(column.words)
        is_count |= any(is_column_name(word, (Role.ROW, Role.ID)) for word in column.words)
        return not is_count and not column.is_key and all(map(is_whole, column.values))
    if len(column.distinct) < len(column.values) and len(column.distinct) <= 4 * _MOST_VALUES:
        return column.role is not Role.ID or not all(re.search(r"\d", v) for v in column.values)
    is_coded = all(re.search(r"\d", value) for value in column.values)
    return column.role not in (Role.TRAIT, Role.ID) and not is_coded and len(column.cells) < 10


def _tells_apart(column: Column, others: list[int], infected: list[int]) -> bool:
    a, b = ({column.cells[at] for at in places} for places in (others, infected))
    return not any(map(is_blank, a | b)) and a.isdisjoint(b)


def _told_apart(column: Column, nodes: Sequence[str], a: int, b: int) -> AmbiguousTableError:
    lines = sorted(column.rows[at].line for at in (a, b))
    problem = (
        f"Lines {lines[0]} and {lines[1]} disagree about {quoted(nodes[a])}, and column {column} "
        "tells them apart"
    )
    return _which_rows(problem, column, list(dict.fromkeys([column.cells[a], *column.cells])))


def _which_rows(problem: str, column: Column, values: list[str]) -> AmbiguousTableError:
    conditions = [f"{column.reference}={value}" for value in values]
    choices: list[Choice] = [{"where": [condition]} for condition in conditions[:_MOST_VALUES]]
    return AmbiguousTableError(
        f"{problem}: it has {listed(values)}. Say which rows count with `where`, such as "
        f"{quoted(conditions[0])}. Give it once for each value that counts.",
        numbers_of([column]),
        choices=[*choices, {"where": conditions}],
    )
