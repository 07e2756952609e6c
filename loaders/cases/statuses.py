"""Which columns say who is infected. Where another could change the answer, we refuse."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from loaders.cases.evidence import CaseOptions, State, by_node
from loaders.cases.status_values import Status, plain, read_status
from loaders.cases.status_words import (
    COURSES,
    KINDS_OF_CASE,
    LAB_MEASURES,
    flag_of,
    foreign_words,
    is_blank,
    is_flag,
    names_pathogen,
    state_in,
    state_named,
    state_said,
    without_occasion,
)
from loaders.cases.times import ends_case, is_onset, result_dated_by, timeless_rows
from loaders.edges import AmbiguousTableError, counted, listed
from loaders.tables import NEVER, Column, Role, Words, folded, in_words, is_number, numbers_of

_U, _H, _I, _R = State.UNKNOWN, State.HEALTHY, State.INFECTED, State.RECOVERED
_OUTCOMES = Words("outcome vital ausgang issue desenlace evolucao")
_NEGATIONS = Words("un non not no in nie ne nicht ikke ej ei nem не 未 非 不 미 비")
_FEW_VALUES = 12
_PLAIN_NAME = re.compile(r"(infection |test )?(status|state|result)").fullmatch


@dataclass
class StatusFinder:
    """`nodes` has each row's node, and `clocks` the columns that may say when a case began."""

    columns: list[Column]
    nodes: list[str]
    clocks: list[Column]
    options: CaseOptions
    warnings: list[str]

    def statuses(self, chosen: list[Column]) -> list[Status]:
        """None if every row is a case. Of several, any may say that a node was infected."""
        options = self.options
        if options.infected_values or chosen:
            found = [read_status(column, options) for column in chosen or self._holding()]
            self._require_told_values(found)
            if len(found) == 1 and found[0].column.role is Role.TIME:
                blanks = dict.fromkeys(found[0].column.cells, _H)  # no time: never infected
                found = [Status(found[0].column, blanks | found[0].meanings, found[0].odd)]
        elif options.status_column:
            return []
        else:
            found = self._find() or self._by_dates()
        for status in found:
            if status.odd:
                raise status.refusal([status.column])
            self._explain(status, is_chosen=bool(chosen))
        return found

    @property
    def _has_onsets(self) -> bool:
        """Then every row is a case, and columns of yes and no are its symptoms."""
        count = len(set(self.nodes))
        onsets = filter(is_onset, self.clocks)
        return any(10 * len(timeless_rows(self.nodes, [c])) < count for c in onsets)

    def _series(self, column: Column) -> list[Column]:
        """It and the same test's columns for other occasions, as `pcr_day0` and `pcr_day7` are."""
        stem = without_occasion(column.words)
        return [
            other
            for other in self.columns
            if without_occasion(other.words) == stem
            and (other is column or (other.name and other.values and not other.has_dates))
        ]

    def _find(self) -> list[Status]:
        columns = [column for column in self.columns if column.values and not is_course(column)]
        likely = [*filter(_is_named, columns), *filter(_is_telling, columns)]
        unsure = list(filter(_answers_something_else, likely))
        likely = [column for column in dict.fromkeys(likely) if column not in unsure]
        candidates = [read_status(column, self.options) for column in likely]
        if read := [s for s in candidates if not s.odd or _is_telling(s.column)]:
            return self._among(read)
        unsure += [column for column in columns if _is_two_way(column) or _is_chance(column)]
        if self._has_onsets:
            unsure, likely = [], [c for c in likely if not LAB_MEASURES.among(c.words)]
        unsure += [column for column in columns if names_pathogen(column.name or "")]
        for column in likely + unsure:
            raise read_status(column, self.options).refusal(self._series(column))
        return []

    def _among(self, read: list[Status]) -> list[Status]:
        """The surest, with its series, if the others agree."""
        read.sort(key=lambda s: (not _marks_cases(s.column), not _speaks(s.column)))
        series = self._series(read[0].column)
        found = [read_status(column, self.options) for column in series]
        found = [s for s in found if not s.odd or s.values_for(_H, _I)]
        ours = by_node(self.nodes, *(status.states for status in found))
        for rival in (status for status in read if status.column not in series):
            if rival.odd:
                raise rival.refusal([rival.column])
            if line := self._disagreement(read[0].column, ours, rival):
                raise _two_statuses([status.column for status in found], rival.column, line)
        return found

    def _disagreement(self, column: Column, ours: dict[str, State], rival: Status) -> int | None:
        """The first line on which the rival would change who is a case."""
        theirs = by_node(self.nodes, rival.states)
        says_no = {ours[node] for node, state in theirs.items() if state is _H}
        if _speaks(column) and not _speaks(rival.column) and says_no == {_U}:
            return None  # It says who was tested.
        # A column called infected is a verdict, which may overrule a negative test.
        is_verdict = _marks_cases(column) and not _marks_cases(rival.column)
        if is_verdict and all(map(is_flag, rival.column.values)):
            return None
        for row, node in zip(column.rows, self.nodes, strict=True):
            is_denied = theirs[node] is _H and ours[node] >= _I and not is_verdict
            if is_denied or ours[node] < _I <= theirs[node]:
                return row.line
        return None

    def _by_dates(self) -> list[Status]:
        """Without statuses, the dates of tests may show that a row with no time is no case."""
        results = {c: state for c in self.columns if (state := result_dated_by(c))}
        timeless = timeless_rows(self.nodes, self.clocks).values()
        if not any(state is _I or c.cells[at] for c, state in results.items() for at in timeless):
            return []
        columns = list(dict.fromkeys([*filter(is_onset, self.clocks), *results]))
        if set(results.values()) == {_H, _I}:
            return [read_status(column, self.options) for column in columns]
        names = ",".join(column.reference for column in columns)
        raise AmbiguousTableError(
            f"Line {columns[0].rows[min(timeless)].line} has no time at which a case began, and "
            f"going by {in_words(list(results))} it may be no case. Set `status_column` to "
            f"{listed([names])} if the dates say who is one, or to none if every row is a case.",
            numbers_of(columns),
            choices=[{"status_column": names}, {"status_column": "none"}],
        )

    def _holding(self) -> list[Column]:
        """The columns that `infected_values` are about."""
        wanted = set(map(plain, self.options.infected_values))
        found = [c for c in self.columns if not wanted.isdisjoint(map(plain, c.distinct))]
        named = [column for column in self.columns if column.values and _is_named(column)]
        found = [column for column in found if column in named] or found or named[:1]
        if found and set(found) <= set(series := self._series(found[0])):
            return series
        where = f"Columns {in_words(found)} each have" if found else "No column has"
        raise AmbiguousTableError(
            f"{where} the `infected_values` {listed(self.options.infected_values)}. "
            "Name the column of statuses in `status_column`.",
            numbers_of(found),
            ["status_column"],
            [{"status_column": column.reference} for column in found],
        )

    def _require_told_values(self, statuses: list[Status]) -> None:
        told, column = self.options.infected_values, statuses[0].column
        values = {plain(cell) for status in statuses for cell in set(status.column.cells)}
        if told and values.isdisjoint(map(plain, told)):
            raise AmbiguousTableError(
                f"`infected_values` is {listed(told)}, but column {column} has "
                f"{listed(column.distinct)}. Give some of those.",
                numbers_of([column]),
                ["infected_values"],
            )

    def _explain(self, status: Status, is_chosen: bool) -> None:
        """Say what was not plain from the words."""
        column, options = status.column, self.options
        told = set(map(plain, options.infected_values + options.healthy_values))
        is_plain = is_chosen or bool(_PLAIN_NAME(" ".join(column.words)))
        is_plain = is_plain or state_named(column.name or "") is not None

        def is_guess(value: str) -> bool:
            if plain(value) in told or state_said(value) is not None:
                return False
            if is_flag(value):
                return not is_plain and status.meanings[value] is _I
            if folded(value) in COURSES:
                return not is_chosen and _H in status.meanings.values()
            return bool(told) or state_in(value) is not None

        for state in (_I, _H):
            if guessed := list(filter(is_guess, status.values_for(state))):
                self.warnings.append(
                    f"In column {column}, took {listed(guessed)} for {state.name.lower()}. If "
                    "that is wrong, set `infected_values` and `healthy_values`, or `status_column`."
                )
        if unknown := status.values_for(_U):
            self.warnings.append(
                f"In column {column}, took {listed(unknown)} for unknown. To count any, give all "
                "that mean infected in `infected_values`, or healthy in `healthy_values`."
            )
        if codes := list(filter(is_number, status.values_for(_R))):
            self.warnings.append(
                f"In column {column}, took 0 for healthy, {codes[0]} for recovered and the "
                "rest for infected, as NDlib does. If not, set `infected_values`."
            )
        onset = next(filter(is_onset, self.clocks), None)
        if onset and self._has_onsets and not is_chosen:  # hiv_status is about something else
            rows = zip(status.states, onset.cells, strict=True)
            if count := sum(state is _H and _is_time(cell) for state, cell in rows):
                self.warnings.append(
                    f"Took {counted(count, 'row')} with a time in {onset} for healthy, as column "
                    f"{column} says. If every row is a case, set `status_column` to none."
                )


def _is_time(cell: str) -> bool:
    return not is_blank(cell) and cell.lower() not in (*NEVER, "-1", "-1.0")


def _two_statuses(ours: Sequence[Column], rival: Column, line: int) -> AmbiguousTableError:
    first = ",".join(column.reference for column in ours)
    both = f"{first},{rival.reference}"
    return AmbiguousTableError(
        f"Columns {ours[0]} and {rival} both give a status, and differ on line {line}. Set "
        f"`status_column` to the right one, or to {listed([both])} if either makes a case.",
        numbers_of([*ours, rival]),
        choices=[{"status_column": names} for names in (first, rival.reference, both)],
    )


def may_be_status(column: Column) -> bool:
    return bool(column.values) and (_is_named(column) or _is_telling(column))


def _marks_cases(column: Column) -> bool:
    return state_named(column.name or "") is _I


def _speaks(column: Column) -> bool:
    """Whether its name or its values say a state in words, which yes or 1 alone do not."""
    return state_named(column.name or "") is not None or not all(map(is_flag, column.values))


def _answers_something_else(column: Column) -> bool:
    """Whether it says yes or no under a name that asks more than the status, as `pcr_done` does."""
    return not _speaks(column) and bool(foreign_words(without_occasion(column.words)))


def _is_named(column: Column) -> bool:
    """Whether its name says that it may be a status."""
    words = column.words
    if KINDS_OF_CASE.among(words) and all(map(is_flag, column.values)):
        return False
    if LAB_MEASURES.among(words) and column.role is not Role.TIME:
        return not column.has_dates
    if column.role is Role.STATUS:
        is_place = words == ("state",) and all(map(_is_proper_name, column.values))
        is_about_test = words[0] == "test" and bool(foreign_words(without_occasion(words)))
        return not (is_place or is_about_test or column.has_dates)
    if state_named(" ".join(without_occasion(words))) not in (_H, _I) or column.role is Role.TIME:
        return False
    are_answers = (is_flag(value) or state_said(value) is not None for value in column.values)
    return words != ("case",) or not column.is_key or all(are_answers)


def _is_proper_name(value: str) -> bool:
    is_word = state_in(value) is not None or is_flag(value) or folded(value) in COURSES
    return len(value) > 1 and value[0].isupper() and not is_word


def _is_telling(column: Column) -> bool:
    """Whether its values say that it is a status, whatever it is called."""
    values = set(column.values)
    letters = {value.lower() for value in values}
    if letters == {"+"}:  # A dash is otherwise a blank.
        return "-" in column.cells and column.role is not Role.TRAIT
    if len(letters) > 1 and letters <= set("seir"):
        return not letters.isdisjoint("ir")
    said = list(map(state_in, values))
    if column.role is Role.TRAIT or not {_H, _I} <= set(said):  # a remark may mention a state
        said = list(map(state_said, values)) if len(values) < _FEW_VALUES else []
    if column.role not in (None, Role.GROUP, Role.ID) and len(values) < 2:
        return column.role is Role.STATUS and said == [_I]
    return 2 * sum(state in (_H, _I) for state in said) >= len(values)


def _is_two_way(column: Column) -> bool:
    """Whether it sorts the rows into yes and no, or into a word and its denial."""
    is_class = column.words[-1:] in (("class",), ("group",))
    if column.role in (Role.TRAIT, Role.TIME, Role.ROW, Role.INFECTOR, Role.GROUP) and not is_class:
        return False
    values = set(map(plain, column.values))
    if column.role is None and _H in map(state_said, values):  # beside whatever was found
        return True
    if any(value.startswith(("neg", "no")) and state_in(value) is _H for value in values):
        return True
    if values <= {"0", "1", "2"}:
        return "0" in values
    if all(map(is_flag, values)):
        return not all(map(flag_of, values)) and values != {"f"}
    short, long = min(values, key=len), max(values, key=len)
    return (
        len(values) == 2 and long.endswith(short) and long[: -len(short)].strip("-_ ") in _NEGATIONS
    )


def _is_chance(column: Column) -> bool:
    """Whether it gives each row's probability of a state, as p_infected does."""
    if column.role is Role.TIME or {_H, _I}.isdisjoint(map(state_said, column.words)):
        return False
    return all(re.fullmatch(r"0?[.,]\d+|[01](\.0*)?|[\d.,]+ ?%", v) for v in column.values) and (
        not all(map(is_flag, column.values))
    )


def is_course(column: Column) -> bool:
    """Whether it tells how cases ended, and not who is one."""
    if not column.values or ends_case(column):
        return bool(column.values)
    if (state_named(column.name or "") or _U) > _I:
        return all(map(is_flag, column.values))
    if column.role not in (Role.STATUS, None):
        return False
    values = set(column.values)
    going = {value for value in values if folded(value) in COURSES}
    if not all((state_said(value) or _U) > _I for value in values - going):
        return False
    return bool(going) or _OUTCOMES.among(column.words) or column.role is None


def endings(column: Column) -> dict[str, State]:
    """The values with which a column says that a case has recovered or died."""
    if ending := ends_case(column):
        return {value: ending for value in column.distinct if _is_time(value)}
    if (named := state_named(column.name or "") or _U) > _I:
        return {value: named for value in column.distinct if flag_of(value)}
    said = {value: _R if value in ("R", "r") else state_said(value) for value in column.distinct}
    return {value: state for value, state in said.items() if state and state > _I}
