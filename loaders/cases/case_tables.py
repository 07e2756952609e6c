"""A table of cases: each column gets its role, and each row its node, state and time."""

import math
import re
from dataclasses import dataclass, field
from itertools import islice

from hideseek.errors import InvalidInputError
from loaders.cases.evidence import CaseOptions, Findings, State
from loaders.cases.node_ids import Nodes, find_ids
from loaders.cases.status_words import is_blank, is_flag, state_named
from loaders.cases.statuses import Statuses
from loaders.cases.times import is_onset, time_columns
from loaders.edges import counted, listed, quoted
from loaders.tables import (
    NEVER,
    OWN_IDS,
    Column,
    Role,
    Row,
    Time,
    chosen_column,
    columns_of,
    named_ends,
    read_times,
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
        if not table.rows:
            return
        known = self.nodes.__contains__ if self.nodes.can_check else None
        table.rows = without_totals(table.rows, known, self.found.warnings)
        columns = [c for c in columns_of(table.names, table.rows) if c.name or any(c.cells)]
        escaped = next((c for c in columns[1:] if c.name == "escaped"), None)
        columns = [column for column in columns if column is not escaped]
        ids = self._chosen("id_column", table, columns)
        if not ids and (lists := _lists_by_state(columns)):
            for column, state in lists.items():
                for cell in filter(None, column.cells):
                    self.found.add(self.nodes.spelt(cell), state)
            return
        if not ids:
            self._refuse_edges(table, columns)
            ids = find_ids(columns, self.nodes) if len(columns) > 1 else columns[0]
            _refuse_mask(ids, table.repeats, len(columns))
        if table.names or len(columns) > 1:
            self.found.columns["id"] = ids.title
        names = self._ids(ids, escaped)
        others = [column for column in columns if column is not ids]
        named = state_named(ids.name or "")
        states, times = self._evidence(table, others, usual if named is None else named)
        self._drop_times_of_recovery(names, states, times)
        for node, state, time in zip(names, states, times, strict=True):
            self.found.add(node, state, time)
        self._warn_of_infectors(others)

    def _drop_times_of_recovery(
        self, names: list[str], states: list[State], times: list[Time | None]
    ) -> None:
        """Where a node has a row for each change, a row that says recovered dates the recovery."""
        if State.RECOVERED not in states:
            return
        rows = list(zip(names, states, times, strict=True))
        began = {node: time for node, state, time in rows if state is State.INFECTED}
        over = {n: t for n, (_, s, t) in enumerate(rows) if s is State.RECOVERED and t is not None}
        starts = ((began.get(names[place]), end) for place, end in over.items())
        if any(start is not None and min(start, end) != end for start, end in starts):
            for place in over:
                times[place] = None
            if lacking := list({names[n]: None for n in over if names[n] not in began}):
                self.found.warnings.append(
                    f"The file dates only the recovery of {listed(lacking, 3)}, not the infection."
                )

    def _chosen(self, option: str, table: Table, columns: list[Column]) -> Column | None:
        wanted = getattr(self.options, option)
        if not wanted or (wanted.lower() == "none" and option != "id_column"):
            return None
        chosen = chosen_column(option, wanted, table.names, table.rows)
        return next((column for column in columns if column.index == chosen.index), chosen)

    def _refuse_edges(self, table: Table, columns: list[Column]) -> None:
        ends = named_ends(table.names)
        if not ends or not ends.is_sure:
            return
        if any(column.role in OWN_IDS and column.index not in ends[:2] for column in columns):
            return
        raise InvalidInputError(
            f"The file lists edges ({listed(table.names, 4)}), not nodes. "
            "Name the column of infected nodes in `id_column`, or write one id a line."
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

    def _evidence(
        self, table: Table, columns: list[Column], default: State
    ) -> tuple[list[State], list[Time | None]]:
        options, warnings = self.options, self.found.warnings
        chosen = self._chosen("time_column", table, columns)
        candidates = time_columns(columns)
        has_onsets = any(
            is_onset(c) and 10 * sum(map(is_blank, c.cells)) < len(c.cells) for c in candidates
        )
        status = self._chosen("status_column", table, columns)
        statuses = Statuses(columns, status, options, has_onsets, warnings)
        states = statuses.states(default, len(table.rows))
        if has_onsets and statuses.column and not status:
            self._warn_of_healthy_onsets(statuses.column, candidates[0], states)
        clock = chosen or (candidates[0] if candidates and not options.time_column else None)
        times: list[Time | None] = [None] * len(states)
        if clock and (options.wants_times or not clock.has_dates):
            times = self._times(clock, clock is chosen, states, statuses.column is not None)
        if told := [column for column in (statuses.column, *statuses.courses) if column]:
            self.found.columns["status"] = told[0].title
        if told[1:]:
            warnings.append(f"Took who has recovered from {listed([c.title for c in told[1:]])}.")
        if clock and not chosen and len(candidates) > 1:
            warnings.append(
                f"Took the times from column {clock}, and not {candidates[1]}. "
                "Set `time_column` to use another."
            )
        used = [clock, *told]
        if unused := [c.title for c in columns if c not in used and c.name != "" and any(c.cells)]:
            is_open = not statuses.column and not options.status_column
            advice = " Every row was read as a case; if not, set `status_column`." * is_open
            warnings.append(f"Passed over the other columns: {listed(unused)}.{advice}")
        return states, times

    def _warn_of_healthy_onsets(self, status: Column, onset: Column, states: list[State]) -> None:
        """In a list of cases, a column such as hiv_status is about something else."""
        rows = zip(states, onset.cells, strict=True)
        if count := sum(
            state is State.HEALTHY and not is_blank(cell) and cell.lower() not in (*NEVER, "-1")
            for state, cell in rows
        ):
            self.found.warnings.append(
                f"Took {counted(count, 'row')} with a time in {onset} for healthy, as column "
                f"{status} says. If every row is a case, set `status_column` to none."
            )

    def _times(
        self, clock: Column, is_chosen: bool, states: list[State], has_status: bool
    ) -> list[Time | None]:
        """Each row's time. Without a status, a time of never makes the row healthy."""
        warnings = self.found.warnings
        meanings = read_times(clock, self.options.date_format, is_chosen, warnings)
        self.found.columns["time"] = clock.title
        times = [meanings.get(cell) for cell in clock.cells]
        if never := [place for place, time in enumerate(times) if time == math.inf]:
            for place in never:
                times[place] = None
                states[place] = states[place] if has_status else State.HEALTHY
            if not has_status:
                said = quoted(clock.cells[never[0]])
                warnings.append(f"In column {clock}, took {said} for never infected.")
        pairs = zip(states, times, strict=True)
        if count := sum(state >= State.INFECTED and time is None for state, time in pairs):
            advice = f" If they were never infected, set `status_column` to {clock}."
            warnings.append(
                f"Column {clock} has no time for {counted(count, 'case')}."
                + advice * (not has_status)
            )
        return times

    def _warn_of_infectors(self, columns: list[Column]) -> None:
        for column in columns:
            if column.role is Role.INFECTOR and not (column.has_numbers and len(column.ids) < 2):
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


def mask_error(values: list[str]) -> InvalidInputError:
    return InvalidInputError(
        f"The file looks like a mask, with {listed(values)} for each node in turn, and does not "
        "say which node is which. List the ids of the infected, or write a table id,infected."
    )
