"""Which column says who is infected, and what its values mean."""

import re
from collections.abc import Sequence
from typing import NoReturn

from hideseek.errors import InvalidInputError
from loaders.cases.evidence import CaseOptions, State
from loaders.cases.status_words import (
    COURSES,
    DEATHS,
    KINDS_OF_CASE,
    LAB_MEASURES,
    US_STATES,
    flag_of,
    is_blank,
    is_flag,
    names_pathogen,
    state_named,
    state_said,
)
from loaders.cases.times import ends_case
from loaders.edges import counted, listed
from loaders.tables import NEVER, Column, Role, Words, folded, is_number, is_whole

Meanings = dict[str, State]

_H, _I, _R = State.HEALTHY, State.INFECTED, State.RECOVERED
_LETTERS = {"s": _H, "e": _I, "i": _I, "r": _R, "d": _R}
_CODES = ({"0": _H, "1": _I, "2": _R}, {"0": _H, "1": _I, "2": _I, "3": _R})  # SIR and SEIR
_OUTCOMES = Words("outcome vital ausgang issue desenlace evolucao")
_NEGATIONS = Words("un non not no in nie ne nicht ikke ej ei nem не 未 非 不 미 비")
_MOST_VALUES = 1000
_FEW_VALUES = 12
_NEGATIVE = re.compile(r"neg(ati\w+)?|no(t|ne) detected|no growth").fullmatch
_PLAIN_NAME = re.compile(r"(infection |test )?(status|state|result)").fullmatch


class Statuses:
    """`column` is None where every row is a case. `courses` say which cases are over."""

    def __init__(
        self,
        columns: Sequence[Column],
        chosen: Column | None,
        options: CaseOptions,
        has_onsets: bool,
        warnings: list[str],
    ) -> None:
        self.warnings = warnings
        self.column: Column | None = None
        self.meanings: Meanings = {}
        columns = [column for column in columns if column.values and column is not chosen]
        self.courses = [column for column in columns if _is_course(column)]
        others = [column for column in columns if column not in self.courses]
        if options.infected_values:
            self.column = chosen or _holding(columns, options.infected_values)
            self.meanings = self._as_told(self.column, options.infected_values)
        elif chosen:
            self.column, self.meanings = chosen, _meanings(chosen) or _refuse(chosen)
            if chosen.role is Role.TIME:  # whoever has no time was never infected
                self.meanings = {cell: state or _H for cell, state in self.meanings.items()}
        elif options.status_column is None:
            self._find(others, has_onsets)
        else:
            self.courses = [column for column in self.courses if ends_case(column)]
        self._explain(is_told=bool(chosen or options.infected_values))

    def _find(self, columns: list[Column], has_onsets: bool) -> None:
        named = [column for column in columns if _is_named(column)]
        unnamed = [column for column in columns if column not in named]
        telling = [column for column in unnamed if _is_telling(column)]
        read = {column: found for column in named + telling if (found := _meanings(column))}
        flags = [column for column in read if state_named(column.name or "") is State.INFECTED]
        if read:
            self.column, *rivals = flags or read
            self.meanings = read[self.column]
            for rival in rivals:
                self._check_agreement(rival, read[rival])
            self.courses += [c for c in read if c is not self.column and _R in read[c].values()]
            return
        unsure = [column for column in unnamed if _is_two_way(column) or _is_chance(column)]
        if has_onsets:  # every row is a case, and these are its symptoms and measurements
            unsure = []
            named = [column for column in named if not LAB_MEASURES.among(column.words)]
        unsure += [column for column in unnamed if names_pathogen(column.name or "")]
        for column in named + telling + unsure:
            _refuse(column)

    def _check_agreement(self, rival: Column, meanings: Meanings) -> None:
        assert self.column
        for row, ours, theirs in zip(rival.rows, self.column.cells, rival.cells, strict=True):
            low, high = sorted((self.meanings[ours], meanings[theirs]))
            if low < _I <= high and (low is _H or self.meanings[ours] is low):
                raise InvalidInputError(
                    f"Columns {self.column} and {rival} both give a status, and differ on line "
                    f"{row.line}: {listed([ours, theirs])}. Set `status_column` to the right one."
                )

    def _as_told(self, column: Column, infected_values: Sequence[str]) -> Meanings:
        wanted, values = set(map(_plain, infected_values)), _distinct(column)
        if wanted.isdisjoint(map(_plain, values)):
            raise InvalidInputError(
                f"`infected_values` is {listed(infected_values)}, but column {column} has "
                f"{listed(values)}. Give some of those."
            )
        meanings, rest = {}, []
        for value in values:
            said = State.UNKNOWN if is_blank(value) else state_said(value)
            said = _R if value in ("R", "r") and "i" in wanted else said
            if _plain(value) in wanted:
                meanings[value] = _R if said is _R else _I
            elif said is None:
                meanings[value] = _H
                rest.append(value)
            else:  # "probable" is not healthy for being left out
                meanings[value] = State.UNKNOWN if said is _I else said
        if rest:
            self.warnings.append(f"In column {column}, took {listed(rest)} for healthy.")
        return meanings

    def _explain(self, is_told: bool) -> None:
        """Say what was not plain from the words."""
        if self.column and not is_told and (guessed := _guessed(self.column, self.meanings)):
            self.warnings.append(
                f"In column {self.column}, took {listed(guessed)} for infected. If that is wrong, "
                "set `infected_values`, or `status_column` to another column or to none."
            )
        open_ = [v for v, state in self.meanings.items() if not state and not is_blank(v)]
        if open_:
            self.warnings.append(
                f"In column {self.column}, took {listed(open_)} for unknown. "
                "To count any as infected, give all such values in `infected_values`."
            )
        if codes := [v for v, state in self.meanings.items() if state is _R and is_number(v)]:
            self.warnings.append(
                f"In column {self.column}, took 0 for healthy, {codes[0]} for recovered and the "
                "rest for infected, as NDlib does. If not, set `infected_values`."
            )

    def states(self, default: State, count: int) -> list[State]:
        column = self.column
        states = [self.meanings[cell] for cell in column.cells] if column else [default] * count
        revived = []
        for course in self.courses:
            over = {value for value in _distinct(course) if _is_over(value, course)}
            # Whoever recovered was infected, but a death may have had another cause.
            is_cure = ends_case(course) or state_named(course.name or "") is _R
            is_cure = is_cure and not DEATHS.among(course.words)
            for place, cell in enumerate(course.cells):
                if cell in over and (states[place] is _I or is_cure):
                    revived += [course.rows[place].line] * (states[place] is _H)
                    states[place] = _R
        if revived and column and state_named(column.name or "") is None:
            self.warnings.append(
                f"Took {counted(len(revived), 'row')} with a recovery for recovered, although "
                f"column {column} says healthy (first on line {revived[0]})."
            )
        return states


def _distinct(column: Column) -> list[str]:
    return list(dict.fromkeys(column.cells))


def _plain(value: str) -> str:
    return folded(value).removesuffix(".0")


def _guessed(column: Column, meanings: Meanings) -> list[str]:
    """The values that stand for infected although neither they nor the column's name say so."""
    is_plain = state_named(column.name or "") is not None or _PLAIN_NAME(" ".join(column.words))
    return [
        value
        for value, state in meanings.items()
        if state is _I
        and (
            not is_plain if is_flag(value) else folded(value) in COURSES and _H in meanings.values()
        )
    ]


def _is_named(column: Column) -> bool:
    """Whether its name says that it may be a status."""
    words = column.words
    if KINDS_OF_CASE.among(words) and all(map(is_flag, column.values)):
        return False
    if LAB_MEASURES.among(words) and column.role is not Role.TIME:
        return not column.has_dates
    if column.role is Role.STATUS:
        is_place = words == ("state",) and all(map(_is_place, column.values))
        is_about_test = words[0] == "test" and len(words) > 1 and "result" not in words
        return not (is_place or is_about_test or column.has_dates)
    if state_named(column.name or "") not in (_H, _I):
        return False
    return words != ("case",) or not column.is_key or all(map(is_flag, column.values))


def _is_place(value: str) -> bool:
    is_code = re.fullmatch("[A-Z]{2,3}", value) and state_said(value) is None and not is_flag(value)
    return bool(is_code) or US_STATES.among(folded(value).split())


def _is_telling(column: Column) -> bool:
    """Whether its values say that it is a status, whatever it is called."""
    values = set(column.values)
    letters = {value.lower() for value in values}
    if len(letters) > 1 and letters <= set("seir"):
        return not letters.isdisjoint("ir")
    said = [state_said(value) for value in values] if len(values) < _FEW_VALUES else []
    if column.role not in (None, Role.GROUP, Role.ID) and len(values) < 2:
        return column.role is Role.STATUS and said == [_I]
    return 2 * sum(state in (_H, _I) for state in said) >= len(values)


def _is_two_way(column: Column) -> bool:
    """Whether it sorts the rows into yes and no, or into a word and its denial."""
    is_class = column.words[-1:] in (("class",), ("group",))
    if column.role in (Role.TRAIT, Role.TIME, Role.ROW, Role.INFECTOR, Role.GROUP) and not is_class:
        return False
    values = {_plain(value) for value in column.values}
    if any(map(_NEGATIVE, values)):  # beside the names of whatever was found
        return True
    if column.role is None and len(values) < _FEW_VALUES and _H in map(state_said, values):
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


def _is_course(column: Column) -> bool:
    """Whether it tells how cases ended, and not who is one."""
    if ends_case(column):
        return True
    if state_named(column.name or "") is _R:
        return all(map(is_flag, column.values))
    if column.role not in (Role.STATUS, None):
        return False
    values = set(column.values)
    going = {value for value in values if folded(value) in COURSES}
    if not all(state_said(value) is _R for value in values - going):
        return False
    return bool(going) or _OUTCOMES.among(column.words) or column.role is None


def _is_over(value: str, column: Column) -> bool:
    if ends_case(column):
        return not is_blank(value) and value.lower() not in (*NEVER, "-1", "-1.0")
    if state_named(column.name or "") is _R:
        return bool(flag_of(value))
    return state_said(value) is _R or value in ("R", "r")


def _meanings(column: Column) -> Meanings | None:
    """The state that each value stands for, if all are understood."""
    blanks = {value: State.UNKNOWN for value in _distinct(column) if is_blank(value)}
    values = [value for value in _distinct(column) if value not in blanks]
    plain, named = set(map(_plain, values)), state_named(column.name or "")
    if column.has_dates or (column.role is Role.TIME and column.has_numbers):
        return blanks | {value: _H if value.lower() in NEVER else _I for value in values}
    if column.words in (("cases",), ("infections",), ("confirmed",)) and all(map(is_whole, plain)):
        return blanks | {value: _I if int(_plain(value)) else _H for value in values}
    if len(values) > _MOST_VALUES:
        return None
    known: Meanings = {}
    if plain <= _LETTERS.keys() and ("i" in plain or plain == {"s", "r"}):
        known = _LETTERS
    elif plain == {"p", "n"}:
        known = {"p": _I}
    elif named is None and "0" in plain and not plain <= {"0", "1"}:
        is_model = column.words[-1:] in (("status",), ("state",), ("compartment",))
        known = next((codes for codes in _CODES if is_model and plain <= codes.keys()), {})
    elif "+" in plain and "-" in blanks:
        blanks["-"] = _H
    elif "s" in plain and len(plain) == 2 and "n" in plain:  # sí and no, sim and não
        known = {"s": _H if named is _H else _I}
    meanings = {}
    for value in values:
        state = known.get(_plain(value)) or state_said(value)
        if state is None and (flag := flag_of(value)) is not None:
            state = _I if flag == (named is not _H) else _H
        if state is None and folded(value) in COURSES:
            state = _I
        if state is None:
            return None
        meanings[value] = state
    return blanks | meanings


def _holding(columns: Sequence[Column], infected_values: Sequence[str]) -> Column:
    wanted = set(map(_plain, infected_values))
    found = [column for column in columns if not wanted.isdisjoint(map(_plain, column.cells))]
    named = [column for column in columns if _is_named(column)]
    found = [column for column in found if column in named] or found or named[:1]
    if len(found) != 1:
        where = f"Columns {found[0]} and {found[1]} both have" if found else "No column has"
        raise InvalidInputError(
            f"{where} the `infected_values` {listed(infected_values)}. "
            "Name the column of statuses in `status_column`."
        )
    return found[0]


def _refuse(column: Column) -> NoReturn:
    values = sorted(value for value in _distinct(column) if not is_blank(value))
    if _meanings(column):
        problem, way = "but its name does not say so", f"Set `status_column` to {column} if it does"
    else:
        problem = "but they are not understood"
        way = "Give those that mean infected in `infected_values`"
    raise InvalidInputError(
        f"Column {column} has the values {listed(values, 12)}, which may say who is infected, "
        f"{problem}. {way}, or set `status_column` to none if every row is a case."
    )
