"""A table of cases: each column gets its role, and each row its node, state and time."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice

from hideseek.errors import InvalidInputError
from loaders.cases.evidence import CaseOptions, Findings, State
from loaders.cases.histories import Histories
from loaders.cases.node_ids import Nodes, find_ids, joined_as_nodes
from loaders.cases.rivals import about_the_node
from loaders.cases.status_words import is_flag, state_named
from loaders.cases.statuses import StatusFinder
from loaders.cases.times import time_columns
from loaders.edges import AmbiguousTableError, counted, listed
from loaders.tables import (
    OWN_IDS,
    Column,
    Role,
    Row,
    Where,
    chosen_column,
    columns_of,
    named_ends,
    pieces_of,
    showing,
    unescaped,
    without_totals,
)


@dataclass
class Table:
    """A plain list is a table of one column. `state` is that of a row which gives none."""

    rows: list[Row]
    names: list[str] = field(default_factory=list)
    state: State | None = None
    repeats: int = 0  # rows that were left out for being there before
    ids: list[str] = field(default_factory=list)  # known nodes, which need no rows


@dataclass
class TableReader:
    nodes: Nodes
    options: CaseOptions
    found: Findings

    def read(self, table: Table) -> None:
        usual = State.INFECTED if table.state is None else table.state
        for node in table.ids:
            self.found.add(node, usual)
        if table.rows:
            with showing(table.names, table.rows):
                self._read_rows(table, usual)

    def _read_rows(self, table: Table, usual: State) -> None:
        known = self.nodes.__contains__ if self.nodes.can_check else None
        rows = without_totals(table.rows, known, self.found.warnings)
        where = Where(self.options.where, table.names, rows)
        table = replace(table, rows=list(filter(where.keeps, rows)) if where.columns else rows)
        where.require_rows(len(table.rows))
        columns = [c for c in columns_of(table.names, table.rows) if c.name or any(c.cells)]
        escaped = next((c for c in columns[1:] if c.name == "escaped"), None)
        aside = {
            index
            for name in self.options.other_columns
            for index in chosen_column("other_columns", name, table.names, rows).indices
        }
        columns = [c for c in columns if c is not escaped and c.index not in aside] or columns
        if self.options.id_column:
            ids = chosen_column("id_column", self.options.id_column, table.names, table.rows)
            ids = joined_as_nodes(ids, self.nodes)
        elif lists := _lists_by_state(columns):
            for column, state in lists.items():
                for cell in filter(None, column.cells):
                    self.found.add(self.nodes.spelt(cell), state)
            return
        else:
            self._refuse_edges(table, columns)
            ids = find_ids(columns, self.nodes) if len(columns) > 1 else columns[0]
            _refuse_mask(ids, table.repeats, len(columns))
        if table.names or len(columns) > 1:
            self.found.id_column = ids.title
        others = [column for column in columns if column.index not in ids.indices]
        named = state_named(ids.name or "")
        histories, own = self._histories(table, ids, self._ids(ids, escaped), others)
        unused = [column for column in others if column not in where]
        histories.add(own, unused, usual if named is None else named)
        self._warn_of_unlisted(others)

    def _histories(
        self, table: Table, ids: Column, nodes: list[str], columns: list[Column]
    ) -> tuple[Histories, list[Column]]:
        """Give the other columns their roles. Also returns those that are about a row's node."""
        options, warnings = self.options, self.found.warnings

        def chosen(option: str, *wanted: str) -> list[Column]:
            if [name.lower() for name in wanted] == ["none"]:
                return []
            found = [chosen_column(option, name, table.names, table.rows, " ") for name in wanted]
            return [next((c for c in columns if c.indices == f.indices), f) for f in found]

        own = about_the_node(ids, columns, self.nodes, bool(options.id_column))
        clocks = time_columns(own, [] if options.time_column else warnings)
        wanted = [n for text in options.status_column for n in pieces_of(text, table.names, ",")]
        finder = StatusFinder(own, nodes, clocks, options, warnings)
        statuses = finder.statuses(chosen("status_column", *wanted))
        clock = chosen("time_column", options.time_column) if options.time_column else None
        return Histories(nodes, statuses, clocks, clock, options, self.found), own

    def _refuse_edges(self, table: Table, columns: list[Column]) -> None:
        ends = named_ends(table.names)
        if not ends or not ends.is_sure:
            return
        if any(column.role in OWN_IDS and column.index not in ends[:2] for column in columns):
            return
        raise AmbiguousTableError(
            f"The file lists edges ({listed(table.names, 4)}), not nodes. "
            "Name the column of infected nodes in `id_column`, or write one id a line.",
            [ends.source + 1, ends.target + 1],
            ["id_column"],
        )

    def _ids(self, column: Column, escaped: Column | None) -> list[str]:
        if "" in column.cells:
            line = column.rows[column.cells.index("")].line
            raise InvalidInputError(
                f"Line {line} has no id in column {column}. Complete the row, or remove it."
            )
        if not escaped:
            return list(map(self.nodes.spelt, column.cells))
        return [
            self.nodes.spelt(unescaped(cell) if mark == "true" else cell)
            for cell, mark in zip(column.cells, escaped.cells, strict=True)
        ]

    def _warn_of_unlisted(self, columns: list[Column]) -> None:
        for column in columns:
            is_link = column.role is Role.LINK and not column.has_numbers
            is_count = column.has_numbers and len(column.ids) < 2
            if is_link or (column.role is Role.INFECTOR and not is_count):
                named = (cell for cell in dict.fromkeys(column.cells) if cell in self.nodes)
                if left := [node for node in named if node not in self.found.states]:
                    self.found.warnings.append(
                        f"Column {column} names {counted(len(left), 'node')} without a row, "
                        f"not counted as infected: {listed(left, 3)}."
                    )


def _lists_by_state(columns: list[Column]) -> dict[Column, State]:
    """Columns such as infected and healthy, side by side, that each list their nodes."""
    named = [column for column in columns if column.role is not Role.ROW]
    states = {c: state for c in named if (state := state_named(c.name or "")) is not None}
    if len(set(states.values())) < max(len(named), 2) or any(c.has_dates for c in named):
        return {}
    are_flags = (len(c.values) == len(c.cells) and all(map(is_flag, c.values)) for c in named)
    return {} if any(are_flags) and len(named[0].cells) > 1 else states


def _refuse_mask(column: Column, repeats: int, width: int) -> None:
    values = {re.sub(r"\.0*(e\+00)?$", "", cell) for cell in islice(set(column.cells), 9)}
    count = len(column.cells) + repeats
    is_binary = len(values) < 3 and count > 2 and all(map(is_flag, values))
    is_coded = values <= {"0", "1", "2"} and count > 4
    if (is_binary or is_coded) and (width == 1 or column.role not in OWN_IDS):
        raise mask_error(sorted(values))


def no_rows(names: list[str]) -> InvalidInputError:
    return InvalidInputError(
        f"The file has a header ({listed(names, 4)}) but no rows, so it lists no nodes. "
        "Add a row for each."
    )


def mask_error(values: list[str]) -> InvalidInputError:
    return InvalidInputError(
        f"The file looks like a mask, with {listed(values)} for each node in turn, and does not "
        "say which node is which. List the ids of the infected, or write a table id,infected."
    )
