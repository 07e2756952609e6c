"""Which column says when each case began. Where the names do not settle that, we refuse."""

import re
from collections.abc import Sequence

from loaders.cases.evidence import State
from loaders.cases.status_words import DEATHS, foreign_words, is_blank, state_in
from loaders.edges import AmbiguousTableError, quoted
from loaders.tables import (
    WEEKS,
    Column,
    Role,
    Words,
    has_times,
    in_words,
    moment_of,
    numbers_of,
    parse_date,
    words_of,
)

_INFECTIONS = Words("infect* infett* infekt* infecc* infiz* contagi* ansteck* *感染*")
_ONSETS = Words("onset prodrome erkrank* *beginn debut inicio inizio *发病* *発症*")
_SYMPTOMS = Words("symptom* sintoma* sintomi illness sick ill infectious")
_SAMPLES = Words("sampl* specimen swab* collect* abstrich* muestra prelevement")
_TESTS = Words("test* pcr diagnos* confirm* positive pos detect* rash *确诊*")
_STARTS = Words("arrival first start* began begin*")
_STAGES = (_INFECTIONS, _ONSETS, _SYMPTOMS, _SAMPLES, _TESTS, _STARTS)
"""The events that a column may date, from the nearest to the infection."""
_RECOVERIES = Words("recover* remov* cure* genes* gueri* recuper* guarig* herstel* *康复* *回復*")
_UNRELATED = Words(
    "birth born dob geburt* naissance nacimiento nascimento nascita vacc* impf* vacun* outcome "
    "discharg* releas* entlass* updated modified created end ended stop* resol* last incubation "
    "delay duration travel* age ago dose *出生* *生年*"
)


def _stage(column: Column) -> Words | None:
    words = [word for word in column.words if word != "infectious"] or column.words
    return next((stage for stage in _STAGES if stage.among(words)), None)


def _is_time(column: Column) -> bool:
    is_named = column.role is Role.TIME or (_stage(column) and not column.has_numbers)
    return column.has_dates or bool(is_named and has_times(column))


def refuse_unread_onsets(columns: Sequence[Column]) -> None:
    """In a table without times, a column that is named for them and has digits is not dropped."""
    for column in filter(is_onset, columns):
        is_timed = column.role is Role.TIME and not _UNRELATED.among(column.words)
        odd = [value for value in column.values if re.search(r"\d", value)]
        if is_timed and 2 * len(odd) > len(column.values) and not _is_time(column):
            raise AmbiguousTableError(
                f"Column {column} has times such as {quoted(odd[0])}, which cannot be read. Write "
                "them as 2024-03-25, or set `time_column` to it and give their `date_format`. To "
                "do without them, set `time_column` to none.",
                numbers_of([column]),
                ["date_format"],
                [{"time_column": "none"}],
            )


def names_event(text: str) -> bool:
    """Whether a cell names an event that may begin a case, as "onset" does."""
    return any(stage.among(words_of(text)) for stage in (_INFECTIONS, _ONSETS, _SYMPTOMS))


def is_onset(column: Column) -> bool:
    """Whether it dates something that only a case has, and not a test."""
    return _stage(column) in (_INFECTIONS, _ONSETS, _SYMPTOMS) or "arrival" in column.words


def ends_case(column: Column) -> State | None:
    """Whether it dates a recovery or a death, and which."""
    if not column.has_dates and column.role is not Role.TIME:
        return None
    if DEATHS.among(column.words):
        return State.DEAD
    return State.RECOVERED if _RECOVERIES.among(column.words) else None


def result_dated_by(column: Column) -> State | None:
    """Infected for a column that dates a positive test, and healthy for a negative one."""
    said = state_in(column.name or "")
    is_positive = any(word.startswith(("pos", "poz", "detect")) for word in column.words)
    is_result = said is State.HEALTHY or (said is State.INFECTED and is_positive)
    return said if is_result and _is_time(column) else None


def timeless_rows(nodes: Sequence[str], columns: Sequence[Column]) -> dict[str, int]:
    """The nodes that have no time in any of the columns, each with the place of a row."""
    cells = (zip(nodes, column.cells, strict=True) for column in columns)
    timed = {node for pairs in cells for node, cell in pairs if not is_blank(cell)}
    return {node: place for place, node in enumerate(nodes) if node not in timed}


def time_columns(columns: Sequence[Column], warnings: list[str]) -> list[Column]:
    """The columns that may say when a case began, the likeliest first."""
    found = [
        column
        for column in columns
        if _is_time(column)
        and not (ends_case(column) or _UNRELATED.among(column.words))
        and (column.has_dates or "since" not in column.words)
        and state_in(column.name or "") in (None, State.INFECTED, State.UNKNOWN)
    ]
    years, months = ([c for c in found if word in c.words] for word in ("year", "month"))
    if parts := [column for column in years + months if column.has_numbers]:
        numbers = [column for column in found if column.has_numbers]
        found = [column for column in found if column not in numbers]
        weeks = [column for column in numbers if WEEKS.among(column.words)]
        if len(years) == len(weeks) == 1 and not months:
            year, week = years[0], weeks[0]
            found.append(Column(year.index, f"{year.name}+{week.name}", year.rows, (week.index,)))
        elif not found and len(numbers) > len(years):
            joined = "+".join(c.reference for c in dict.fromkeys([*parts, *numbers]))
            warnings.append(f"To read a date from its parts, set `time_column` to {joined}.")
    return sorted(found, key=lambda column: (*_rank(column), sum(map(is_blank, column.cells))))


def _rank(column: Column) -> tuple[int, bool, bool]:
    """Infection and onset rank alike. A name that says more than its event may be another's."""
    stage = _stage(column)
    usual = (stage or _STARTS, _STARTS, _SYMPTOMS)
    others = [w for w in foreign_words(column.words) if not any(w in words for words in usual)]
    place = max(_STAGES.index(stage), 1) if stage else len(_STAGES)
    return place, bool(stage and others), column.has_numbers or bool(WEEKS.among(column.words))


def _is_earlier(column: Column, other: Column) -> bool:
    """Whether its date comes first in most rows that have both, with the day or the month first."""
    rows = list(zip(column.cells[:100], other.cells[:100], strict=True))
    for order in ("dmy", "mdy"):
        pairs = [(parse_date(a, order), parse_date(b, order)) for a, b in rows]
        signs = [moment_of(a) < moment_of(b) for a, b in pairs if a and b]
        if 2 * sum(signs) > len(signs):
            return True
    return False


def only_clock(clocks: Sequence[Column]) -> Column:
    """The likeliest of `time_columns`, if no other with other times is named as well as it is.

    A name with words that we do not know, as in `symptoms_over`, does not outweigh earlier dates.
    """
    best = clocks[0]
    rivals = [
        other
        for other in clocks[1:]
        if other.cells != best.cells
        and (
            (_rank(other), _stage(other)) == (_rank(best), _stage(best))
            or (_rank(best)[1] and _is_earlier(other, best))
        )
    ]
    if not rivals:
        return best
    tied = sorted([best, *rivals], key=lambda column: column.index)
    raise AmbiguousTableError(
        f"Columns {in_words(tied)} may each say when a case began. "
        "Set `time_column` to the right one, or to none.",
        numbers_of(tied),
        choices=[{"time_column": name} for name in (*(c.reference for c in tied), "none")],
    )
