"""What the rows of a table together say of each node: its state, and when that began."""

import math
import re
from dataclasses import dataclass, field

from loaders.cases.evidence import CaseOptions, Findings, State
from loaders.cases.rivals import refuse_events, refuse_several_targets, refuse_what_tells_apart
from loaders.cases.status_values import Status
from loaders.cases.status_words import is_blank, state_named, without_occasion
from loaders.cases.statuses import endings, is_course, may_be_status
from loaders.cases.times import (
    ends_case,
    is_onset,
    only_clock,
    refuse_unread_onsets,
    result_dated_by,
)
from loaders.edges import counted, listed, quoted
from loaders.tables import Column, Time, moment_of, read_times

_H, _I = State.HEALTHY, State.INFECTED


@dataclass
class Histories:
    """`nodes` has each row's node. `clocks` are the columns of times, the likeliest first.

    `chosen` is None unless the user has named the column of times, and empty for none.
    """

    nodes: list[str]
    statuses: list[Status]
    clocks: list[Column]
    chosen: list[Column] | None
    options: CaseOptions
    found: Findings
    _times: dict[Column, list[Time | None]] = field(default_factory=dict)

    def add(self, columns: list[Column], unused: list[Column], default: State) -> None:
        """Add them to the findings. `default` is the state of a row in a table without statuses.

        `columns` are about the row's node, and `unused` are all that have no role so far.
        """
        found, nodes = self.found, self.nodes
        told = [status.column for status in self.statuses]
        states = [max(row) for row in zip(*(s.states for s in self.statuses), strict=True)]
        states = states or [default] * len(nodes)
        dated = self._dated_statuses()
        clock = self._clock(dated)
        if clock:
            self._settle_never(clock, states)
        elif self.options.wants_times and self.chosen is None and not self.clocks:
            refuse_unread_onsets(columns)
        unused = [column for column in unused if column not in told and column is not clock]
        courses = [column for column in unused if column in columns and self._ends_cases(column)]
        unused = [c for c in unused if c not in courses and c not in dated.values()]
        if told:
            self._require_agreement(states, unused)
            refuse_several_targets(nodes, states, unused)
        elif self.clocks and not self.options.status_column:
            refuse_events(nodes, unused)
        for node, state in zip(nodes, states, strict=True):
            found.add(node, state)
        self._add_endings(courses)
        if clock:
            self._add_times(clock, states)
        for status, dates in dated.items() if not clock else ():
            self._add_times(dates, status.states)
        if self.options.dated_negatives:
            self._add_negatives(columns, dated, states, clock)
        self._report(told, courses, [clock] if clock else list(dated.values()), unused)

    def _ends_cases(self, column: Column) -> bool:
        """Another column of statuses, which agrees with ours, may also know who has recovered."""
        if self.options.status_column and not self.statuses:
            return bool(ends_case(column) and column.values)
        is_rival = bool(self.statuses) and not self.options.status_column and may_be_status(column)
        return is_course(column) or (is_rival and bool(endings(column)))

    def _dated_statuses(self) -> dict[Status, Column]:
        """Several statuses, if each has its own column of dates, as `result_2` has `date_2`."""
        dated = {}
        for status in self.statuses:
            words = set(status.column.words)
            occasion = words - set(without_occasion(status.column.words))
            fitting = [c for c in self.clocks if occasion and occasion <= set(c.words)]
            if len(fitting) == 1 and not status.column.has_dates:
                dated[status] = fitting[0]
        is_whole = len(set(dated.values())) == len(self.statuses) > 1
        return dated if is_whole and self.options.wants_times and self.chosen != [] else {}

    def _clock(self, dated: dict[Status, Column]) -> Column | None:
        if self.chosen is not None:
            return next(iter(self.chosen), None)
        clocks = [column for column in self.clocks if not dated or is_onset(column)]
        if not self.options.wants_times:  # Only a time of never matters then.
            return clocks[0] if clocks and clocks[0].has_numbers else None
        return only_clock(clocks) if clocks else None

    def _read(self, column: Column) -> list[Time | None]:
        """Each row's time."""
        if column not in self._times:
            is_chosen = column in (self.chosen or ())
            times = read_times(column, self.options.date_format, is_chosen, self.found.warnings)
            self._times[column] = list(map(times.get, column.cells))
        return self._times[column]

    def _settle_never(self, clock: Column, states: list[State]) -> None:
        """Without a status, a time of never makes the row healthy."""
        times = self._read(clock)
        never = [place for place, time in enumerate(times) if time == math.inf]
        for place in never:
            times[place], states[place] = None, states[place] if self.statuses else _H
        if never and not self.statuses:
            said = quoted(clock.cells[never[0]])
            self.found.warnings.append(f"In column {clock}, took {said} for never infected.")

    def _require_agreement(self, states: list[State], unused: list[Column]) -> None:
        cells = zip(*(status.column.cells for status in self.statuses), strict=True)
        said = [
            s if s or not all(map(is_blank, c)) else None
            for s, c in zip(states, cells, strict=True)
        ]
        tests = next((column for column in self.clocks if not is_onset(column)), None)
        days = [_day_of(cell) for cell in tests.cells] if tests else [""] * len(states)
        refuse_what_tells_apart(self.nodes, said, days, unused)

    def _add_endings(self, courses: list[Column]) -> None:
        """Whoever recovered was infected, but a death may have had another cause."""
        found, revived = self.found, []
        for course in courses:
            meanings = endings(course)
            is_cure = State.RECOVERED in (ends_case(course), state_named(course.name or ""))
            for row, node, cell in zip(course.rows, self.nodes, course.cells, strict=True):
                if cell in meanings and (is_cure or found.states[node] >= _I):
                    revived += [row.line] * (found.states[node] is _H)
                    found.states[node] = max(found.states[node], meanings[cell])
        status = self.statuses[0].column if self.statuses else None
        if revived and status and state_named(status.name or "") is None:
            found.warnings.append(
                f"Took {counted(len(revived), 'row')} with a recovery for recovered, although "
                f"column {status} says healthy (first on line {revived[0]})."
            )

    def _add_times(self, clock: Column, states: list[State]) -> None:
        """An onset is the node's on whichever row it stands. Another time is its row's."""
        rows = [
            (node, state, time)
            for node, state, time in zip(self.nodes, states, self._read(clock), strict=True)
            if time is not None and self.found.states[node] >= _I
        ]
        began = {node: moment_of(time) for node, state, time in rows if state is _I}
        over = [(node, moment_of(time)) for node, state, time in rows if state > _I]
        # Where a node has a row for each change, a row that says recovered dates the recovery.
        if any(began.get(node, end) < end for node, end in over):
            rows = [row for row in rows if row[1] <= _I]
            if lacking := list({node: None for node, _ in over if node not in began}):
                self.found.warnings.append(
                    f"The file dates only the recovery of {listed(lacking, 3)}, not the infection."
                )
        is_own = is_onset(clock)
        for node, state, time in rows:
            if is_own or state >= _I or (state is State.UNKNOWN and node not in began):
                self.found.add_time(node, time)

    def _add_negatives(
        self,
        columns: list[Column],
        dated: dict[Status, Column],
        states: list[State],
        clock: Column | None,
    ) -> None:
        tests = [(dates, status.states) for status, dates in dated.items()]
        tests += [(c, [_H] * len(states)) for c in columns if result_dated_by(c) is _H]
        if clock and not tests:
            others = [column for column in self.clocks if not is_onset(column)]
            tests = [(others[0] if others and is_onset(clock) else clock, states)]
        for dates, results in tests:
            for node, state, time in zip(self.nodes, results, self._read(dates), strict=True):
                if state is _H and time is not None:
                    self.found.add_negative(node, time)
        if not self.found.negatives:
            self.found.warnings.append("`dated_negatives` is set, but no negative test has a time.")

    def _report(
        self, told: list[Column], courses: list[Column], clocks: list[Column], unused: list[Column]
    ) -> None:
        found, warn = self.found, self.found.warnings.append
        if used := told or courses[:1]:
            found.status_columns = [column.title for column in used]
        if others := [column.title for column in courses if column not in used]:
            warn(f"Took who has recovered or died from {listed(others)}.")
        if clocks:
            found.time_column = clocks[0].title
            cases = {node for node in self.nodes if found.states[node] >= _I}
            if count := len(cases - found.times.keys()):
                advice = f" If they were never infected, set `status_column` to {clocks[0]}."
                warn(
                    f"Column {clocks[0]} has no time for {counted(count, 'case')}."
                    + advice * (not told)
                )
            if not self.chosen and (rivals := [c for c in self.clocks if c not in self._times]):
                warn(
                    f"Took the times from column {clocks[0]}, and not {rivals[0]}. "
                    "Set `time_column` to use another."
                )
        read = {index for column in self._times for index in column.indices}
        if left := [
            c.title for c in unused if c.name != "" and any(c.cells) and c.index not in read
        ]:
            is_open = not told and not self.options.status_column
            advice = " Every row was read as a case; if not, set `status_column`." * is_open
            warn(f"Passed over the other columns: {listed(left)}.{advice}")


def _day_of(cell: str) -> str:
    """A time without its time of day."""
    return re.sub(r"[T ]?\d\d?:\d\d.*", "", cell)
