"""Times, given as numbers or as dates, on one clock."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.interface import quoted
from hideseek.network import is_missing

_EPOCH = datetime(2000, 1, 1)
_DAY = timedelta(days=1)
_FIRST_DAY, _LAST_DAY = (datetime.min - _EPOCH).days, (datetime.max - _EPOCH).days
_LARGEST = 1e15
_WEEK = re.compile(r"\d{4}-?W\d\d")


class Span(NamedTuple):
    """A time stands for all from `start` to `start + width`: a day for a date, or an instant."""

    start: float
    width: float


@dataclass(frozen=True)
class Times:
    """All the times in the evidence. With `dated`, they are days since 2000-01-01 UTC."""

    infected_at: dict[Any, Span]
    healthy_at: dict[Any, Span]
    observed_at: Span | None
    dated: bool | None
    """None where there is no time at all."""


class _Time(NamedTuple):
    start: float
    width: float | None
    """None for a number: what that stands for depends on the cases' other numbers."""


def read_times(
    infected_at: Mapping[Any, Any],
    healthy_at: Mapping[Any, Any] | None = None,
    observed_at: Any = None,
) -> Times:
    """A date stands for its day, and a week for its seven days. A time of day is exact.

    Numbers are exact too, unless the cases' times are all whole: each then stands for a span of 1.
    Missing values are left out.
    """
    given = {"infected_at": infected_at, "healthy_at": healthy_at or {}}
    given["observed_at"] = {None: observed_at}
    fields = {
        field: {
            node: _read(field, node, value)
            for node, value in times.items()
            if not is_missing(value)
        }
        for field, times in given.items()
    }
    examples: dict[bool, tuple[str, Any]] = {}
    for field, times in fields.items():
        for node, each in times.items():
            examples.setdefault(each.width is not None, (field, node))
    if len(examples) > 1:
        raise InvalidInputError(
            f"{_subject(*examples[False])} is a number, and "
            f"{_subject(*examples[True]).replace('The', 'the', 1)} is a date. Give all as numbers "
            "or all as dates."
        )
    of_cases = fields["infected_at"].values()
    is_whole = bool(of_cases) and all(each.start.is_integer() for each in of_cases)

    def span(each: _Time) -> Span:
        of_number = float(is_whole and each.start.is_integer())
        return Span(each.start, of_number if each.width is None else each.width)

    cases, tests, end = ({v: span(t) for v, t in times.items()} for times in fields.values())
    return Times(cases, tests, end.get(None), next(iter(examples), None))


def written(moment: float, dated: bool) -> float | str | None:
    """A time as an answer gives it: a number, or an ISO date in UTC. NaN becomes None.

    >>> written(1.0, True), written(1.5, True), written(1.5, False)
    ('2000-01-02', '2000-01-02T12:00:00', 1.5)
    """
    if np.isnan(moment):
        return None
    if not dated:
        return float(moment)
    seconds = round(min(max(moment, _FIRST_DAY), _LAST_DAY) * _DAY.total_seconds())
    return (_EPOCH + timedelta(seconds=seconds)).isoformat().removesuffix("T00:00:00")


def in_words(moment: float, dated: bool) -> str:
    """A time for a message."""
    return str(written(moment, dated)).replace("T", " ") if dated else f"{moment:.10g}"


def _subject(field: str, node: Any) -> str:
    return f"`{field}`" if field == "observed_at" else f"The time of {quoted([node])} in `{field}`"


def _read(field: str, node: Any, value: Any) -> _Time:
    if isinstance(value, timedelta | np.timedelta64):
        return _Time(
            float(value / (_DAY if isinstance(value, timedelta) else np.timedelta64(1, "D"))), None
        )
    if hasattr(value, "start_time"):  # A period of pandas'.
        start = value.start_time
        return _Time(_days(start), ((value + 1).start_time - start) / _DAY)
    is_week = isinstance(value, str | date) and _WEEK.fullmatch(str(value).strip())
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]").item()
    if isinstance(value, str):
        try:
            value = datetime.fromisoformat(value.strip())
        except ValueError:
            raise InvalidInputError(
                f"{_subject(field, node)} is {quoted([value])}. Give a number, or a date as "
                "year-month-day, such as 2024-04-03. A file of cases takes other spellings, with "
                "`date_format` where day and month could be swapped."
            ) from None
    if isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        # pandas and NumPy keep a date as its midnight.
        return _Time(_days(moment), 7.0 if is_week else float(moment.time() == time()))
    if (
        isinstance(value, Real)
        and not isinstance(value, bool)
        and -_LARGEST < cast(float, value) < _LARGEST
    ):
        return _Time(float(value), None)
    raise InvalidInputError(
        f"{_subject(field, node)} is {quoted([value])}. Give a date, or a number up to "
        f"{_LARGEST:g}."
    )


def _days(moment: datetime) -> float:
    return (moment.replace(tzinfo=None) - _EPOCH - (moment.utcoffset() or timedelta())) / _DAY
