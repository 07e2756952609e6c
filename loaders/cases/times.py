"""Which column says when each case began, and what its cells mean."""

from collections.abc import Sequence

from loaders.cases.status_words import DEATHS, is_blank, state_named
from loaders.tables import Column, Role, Words, has_times

# The events that a column may date, from the nearest to the infection.
_BEGINNINGS = Words(
    "infect* infett* infekt* infecc* infiz* contagi* ansteck* onset symptom* sintoma* sintomi "
    "prodrome erkrank* *beginn debut inicio inizio arrival first *发病* *発症* *感染*"
)
_DETECTIONS = Words("test* sampl* specimen swab diagnos* confirm* positive detect* rash *确诊*")
_RECOVERIES = Words("recover* remov* cure* genes* gueri* recuper* guarig* herstel* *康复* *回復*")
_UNRELATED = Words(
    "birth born dob geburt* naissance nacimiento nascimento nascita vacc* impf* vacun* outcome "
    "discharg* releas* entlass* updated modified created end last incubation delay duration since "
    "travel* age ago dose negative *出生* *生年*"
)
_CALENDAR = Words("year month")


def ends_case(column: Column) -> bool:
    """Whether it dates a recovery or a death."""
    is_time = column.has_dates or column.role is Role.TIME
    return is_time and (_RECOVERIES.among(column.words) or DEATHS.among(column.words))


def is_onset(column: Column) -> bool:
    return _BEGINNINGS.among(column.words)


def time_columns(columns: Sequence[Column]) -> list[Column]:
    """The columns that may say when a case began, the likeliest first."""
    is_split = any(_CALENDAR.among(column.words) for column in columns)  # year, month, day
    found = [
        column
        for column in columns
        if (column.has_dates or (column.role is Role.TIME and has_times(column) and not is_split))
        and not ends_case(column)
        and not _UNRELATED.among(column.words)
    ]
    return sorted(
        found,
        key=lambda column: (
            not is_onset(column),
            not _DETECTIONS.among(column.words),
            column.role is not Role.TIME and state_named(column.name or "") is None,
            sum(map(is_blank, column.cells)),
        ),
    )
