"""When contacts begin and end, as numbers or as dates.

A date is kept as the days since 2000-01-01 UTC, to a whole millisecond, so that it survives
being written as a date and read again.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hideseek.errors import InvalidInputError
from hideseek.network.graph import Floats

_EPOCH = datetime(2000, 1, 1, tzinfo=UTC)
_UNIX_EPOCH = 946_684_800_000  # `_EPOCH` in milliseconds since 1970.
_DAY = 86_400_000
_LARGEST = 1e15
_FIRST_DAY, _LAST_DAY = -730_119, 2_921_940 - 1000 / _DAY  # 0001-01-01, and the end of 9999
_ROUNDING = 4  # Times that differ by so few units in the last place are one time.


@dataclass(frozen=True, eq=False)
class ContactTimes:
    """The start and end of each of some contacts. Each has a positive length."""

    starts: Floats
    ends: Floats
    dated: bool = False

    @classmethod
    def checked(
        cls,
        starts: ArrayLike,
        ends: ArrayLike | None = None,
        dated: bool = False,
        name: Callable[[int], str] = "Contact {}".format,
    ) -> Self:
        """Contacts as a user gives them. An error begins with the `name` of the contact's row.

        A contact whose end is missing (NaN) or equals its start is an instant. It lasts the
        smallest step between the times, or 1 if there is only one time.

        >>> ContactTimes.checked([0, 60, 20]).ends.tolist()
        [20.0, 80.0, 40.0]
        """
        begin = np.array(starts, np.float64)
        end = begin if ends is None else np.asarray(ends, np.float64)
        end = np.where(np.isnan(end), begin, end)
        low, high = (_FIRST_DAY, _LAST_DAY) if dated else (-_LARGEST, _LARGEST)
        allowed = "a date in the years 1 to 9999" if dated else f"a number up to {_LARGEST:g}"
        is_outside = (begin < low) | (begin >= high) | (end > high)
        for is_wrong, fault in (
            (np.isnan(begin), "has no time. Give every contact one, or leave it out"),
            (end < begin, "ends before it begins. Correct its times, or leave it out"),
            (is_outside, f"has a time that is out of range. Give {allowed}"),
        ):
            if is_wrong.any():
                raise InvalidInputError(f"{name(int(is_wrong.argmax()))} {fault}.")
        unit = _DAY if dated else 1
        if dated:
            begin, end = np.rint(begin * unit), np.rint(end * unit)
        if (is_instant := end == begin).any():
            instants = begin[is_instant]
            step = _smallest_step(np.concatenate([begin, end[~is_instant]])) or unit
            later = np.minimum(instants + step, np.rint(high * unit))
            end[is_instant] = np.maximum(later, np.nextafter(instants, np.inf))
        return cls(begin / unit, end / unit, dated)

    def __getitem__(self, rows: NDArray[Any] | slice) -> Self:
        return type(self)(self.starts[rows], self.ends[rows], self.dated)

    def __len__(self) -> int:
        return len(self.starts)


def to_unix_milliseconds(days: ArrayLike) -> NDArray[np.int64]:
    """Dates, which are days since 2000 here, as other programs count them."""
    milliseconds: NDArray[np.int64] = np.rint(np.multiply(days, _DAY)).astype(np.int64)
    return milliseconds + _UNIX_EPOCH


def from_unix_milliseconds(milliseconds: ArrayLike) -> Floats:
    """The inverse of `to_unix_milliseconds`."""
    return (np.asarray(milliseconds, np.float64) - _UNIX_EPOCH) / _DAY


def to_datetime(days: float) -> datetime:
    """A date, which is days since 2000 here, in UTC.

    >>> to_datetime(1.5).isoformat()
    '2000-01-02T12:00:00+00:00'
    """
    return _EPOCH + timedelta(milliseconds=round(days * _DAY))


def _smallest_step(times: Floats) -> float | None:
    distinct = np.unique(times)
    steps = np.diff(distinct)
    steps = steps[steps > _ROUNDING * np.spacing(np.abs(distinct[1:]))]
    return float(steps.min()) if len(steps) else None
