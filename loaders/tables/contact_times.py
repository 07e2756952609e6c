"""When contacts begin and end, from their texts. There may be millions, so this works in bulk."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Self

import numpy as np
import polars as pl

from hideseek.errors import InvalidInputError
from hideseek.network import ContactTimes, Floats
from loaders.edges import quoted
from loaders.tables.cells import Row
from loaders.tables.columns import BLANK_SPELLINGS, Column
from loaders.tables.dates import Week
from loaders.tables.layout import Layout
from loaders.tables.options import TableOptions
from loaders.tables.selection import chosen_column
from loaders.tables.times import moment_of, read_times
from loaders.tables.vocabulary import WEEKS

_DAY = 86_400
_SECONDS = {
    name: seconds
    for names, seconds in (
        ("ms msec millisecond milliseconds", 0.001),
        ("s sec secs second seconds", 1),
        ("min mins minute minutes", 60),
        ("h hr hrs hour hours", 3600),
        ("d day days", _DAY),
        ("week weeks", 7 * _DAY),
    )
    for name in names.split()
}
_CLOCK = r"([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?"
_HALF_DAY = r"(?i)\d ?[ap]\.?m\b"
_COMPACT_DATE = r"^(19|20)\d\d(0[1-9]|1[0-2])[0-3]\d"
_EPOCH = date(2000, 1, 1).toordinal()


@dataclass(frozen=True)
class TimeColumns:
    """Where the times come from. `place` tells the user which contact has a `line`."""

    time: Column
    end: Column | None = None
    duration: Column | None = None
    date_format: str | None = None
    place: Callable[[int], str] = "on line {}".format

    @classmethod
    def chosen(cls, options: TableOptions, layout: Layout) -> Self | None:
        """The columns that the user has named, if any. `a+b` joins a date and its time of day."""
        if options.end and options.duration:
            raise InvalidInputError("Give either `end` or `duration`, not both.")
        if not options.time:
            if options.end or options.duration:
                raise InvalidInputError(
                    f"`{'end' if options.end else 'duration'}` needs `time`, the column that says "
                    "when each contact begins."
                )
            return None

        def column(option: str, wanted: str) -> Column:
            return chosen_column(option, wanted, layout.names, layout.body, " ")

        time = column("time", options.time)
        end = column("end", options.end) if options.end else None
        duration = column("duration", options.duration) if options.duration else None
        if (other := end or duration) and other.indices == time.indices:
            raise InvalidInputError(
                f"Column {time} is given for both `time` and `{'end' if end else 'duration'}`. "
                "Choose another for one."
            )
        return cls(time, end, duration, options.date_format)

    @property
    def indices(self) -> set[int]:
        columns = filter(None, (self.time, self.end, self.duration))
        return {index for column in columns for index in column.indices}

    def read(self, rows: pl.DataFrame, warnings: list[str]) -> ContactTimes:
        """`rows` has each contact's `line`, and as texts its `start`, and its `end` or duration."""
        lines, count = rows["line"], len(rows)
        starts, ends = _without_blanks(rows["start"]), None
        if self.end:
            # As one column, so that a date in either settles the order of day and month in both.
            both = Column(self.time.index, f"{self.time.title}/{self.end.title}", ())
            texts = pl.concat([starts, _without_blanks(rows["end"])])
            moments, widths = self._moments(both, texts, pl.concat([lines, lines]), warnings)
            begins, ends = moments[:count], moments[count:]
            if widths is not None and widths[count:].any():
                ends = np.where(ends < np.floor(begins), ends, ends + widths[count:])
                warnings.append(f"A date in column {self.end} counts as the end of that day.")
        else:
            begins, widths = self._moments(self.time, starts, lines, warnings)
        dated = widths is not None
        if self.duration:
            ends = begins + self._lengths(_without_blanks(rows["end"]), lines, dated, warnings)
        times = ContactTimes.checked(
            begins, ends, dated, lambda row: f"The contact {self.place(lines[row])}"
        )
        if len(instants := np.flatnonzero(~((begins if ends is None else ends) > begins))):
            step = float(times.ends[instants[0]] - times.starts[instants[0]])
            warnings.append(
                f"{'Each contact' if ends is None else 'A contact without a length'} lasts "
                f"{_in_words(step) if dated else f'{step:g}'}, the smallest step between the times."
            )
        return times

    def _moments(
        self, column: Column, texts: pl.Series, lines: pl.Series, warnings: list[str]
    ) -> tuple[Floats, Floats | None]:
        """Numbers, or days since 2000 with the days that each stands for: 0 if it has a clock."""
        numbers = texts.cast(pl.Float64, strict=False)
        if numbers.null_count() == texts.null_count() and not self.date_format:
            if texts.str.contains(_COMPACT_DATE + r"(\d{4}|\d{6})$").all() and texts.count():
                warnings.append(
                    f"Read times such as {quoted(texts.drop_nulls()[0])} as numbers. If they are "
                    "dates, set `date_format` to a pattern such as %Y%m%d%H%M%S."
                )
            if not (WEEKS.among(column.words) or texts.str.contains(_COMPACT_DATE + "$").all()):
                return numbers.to_numpy(), None
        # One text is parsed for each day. The others differ from it only in their clocks.
        text, first = pl.col("text"), pl.col("text").first().over("day")
        has_halves = text.str.contains(_HALF_DAY)  # Their hours do not count on from midnight.
        rows = pl.DataFrame({"text": texts, "line": lines}).with_columns(
            day=pl.when(has_halves)
            .then(text.str.replace(_CLOCK, "${1}:"))
            .otherwise(text.str.replace(_CLOCK, ":")),
            seconds=_seconds(text.str.extract_groups(_CLOCK)),
        )
        rows = rows.with_columns(
            first=first, later=pl.col("seconds") - pl.col("seconds").first().over("day")
        )
        days = rows.drop_nulls("text").unique("day", keep="first", maintain_order=True)
        before = [""] * column.index
        sample = [Row(line, [*before, cell]) for line, cell in days["line", "text"].iter_rows()]
        found = read_times(
            Column(column.index, column.name, sample), self.date_format, True, warnings
        )

        def mapped(values: dict[str, float]) -> Floats:
            return (
                rows["first"].replace_strict(values, default=None, return_dtype=pl.Float64)
            ).to_numpy()

        if not any(isinstance(time, date) for time in found.values()):
            return mapped({cell: moment_of(time) for cell, time in found.items()}), None
        moments = mapped({cell: moment_of(time) - _EPOCH for cell, time in found.items()})
        widths = {
            cell: 7.0 if isinstance(time, Week) else float(not isinstance(time, datetime))
            for cell, time in found.items()
        }
        has_clock = rows["seconds"].is_not_null().to_numpy()
        later = rows["later"].fill_null(0).to_numpy() / _DAY
        return moments + later, np.where(has_clock, 0, np.nan_to_num(mapped(widths)))

    def _lengths(
        self, texts: pl.Series, lines: pl.Series, dated: bool, warnings: list[str]
    ) -> Floats:
        """In the unit of the times. The unit of a duration is in its cell, or else its header."""
        text = pl.col("text").str.to_lowercase().str.replace(",", ".", literal=True)
        clock = text.str.extract_groups(r"^(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)$")
        amount = text.str.extract_groups(rf"^(.*?) ?({'|'.join(_SECONDS)})?$")
        number = amount.struct[0].cast(pl.Float64, strict=False)
        own = amount.struct[1].replace_strict(_SECONDS, default=None, return_dtype=pl.Float64)
        rows = pl.DataFrame({"text": texts}).select(
            value=pl.coalesce(_seconds(clock), number),
            unit=pl.when(_seconds(clock).is_not_null()).then(1.0).otherwise(own),
        )
        column = self.duration
        if len(odd := (rows["value"].is_null() & texts.is_not_null()).arg_true()):
            raise InvalidInputError(
                f"The contact {self.place(lines[odd[0]])} has {quoted(texts[odd[0]])} in "
                f"column {column}, which is no duration. Write it as 90, 90 min or 1:30:00."
            )
        values, units = rows["value"].to_numpy(), rows["unit"].to_numpy()
        if named := _unit_of(column):
            units = np.nan_to_num(units, nan=named)
        wanted = _DAY if dated else _unit_of(self.time)
        if dated and len(odd_rows := np.flatnonzero(np.isnan(units) & ~np.isnan(values))):
            raise InvalidInputError(
                f"The times are dates, and the duration {quoted(texts[int(odd_rows[0])])} in "
                f"column {column} has no unit. Put one in the header, as in duration_minutes, "
                "or in each cell, as in 90 min or 1:30:00."
            )
        if wanted:
            return np.where(np.isnan(units), values, values * units / wanted)
        if rows["unit"].count():
            raise InvalidInputError(
                f"The durations in column {column} have units, and the times in {self.time} have "
                "none. Put theirs in the header, as in time_seconds."
            )
        if named:
            warnings.append(
                f"The times in column {self.time} were taken to have the same unit as the "
                f"durations in {column}. If not, put theirs in the header, as in time_seconds."
            )
        return values


def _without_blanks(texts: pl.Series) -> pl.Series:
    return texts.replace(["", *BLANK_SPELLINGS], None)


def _seconds(clock: pl.Expr) -> pl.Expr:
    """From a struct of hours, minutes and perhaps seconds."""
    hours, minutes, seconds = (
        clock.struct[place].str.replace(",", ".", literal=True).cast(pl.Float64, strict=False)
        for place in range(3)
    )
    return 3600 * hours + 60 * minutes + seconds.fill_null(0)


def _unit_of(column: Column | None) -> float | None:
    """The seconds in the unit that a header names, as `duration_min` and `Time (s)` do."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", (column and column.name) or "").lower()
    return next(filter(None, map(_SECONDS.get, reversed(re.findall("[a-z]+", name)))), None)


def _in_words(days: float) -> str:
    seconds = round(days * _DAY, 3)
    unit = next((u for u in ("day", "hour", "minute") if not seconds % _SECONDS[u]), "second")
    return f"{seconds / _SECONDS[unit]:g} {unit}{'s' * (seconds != _SECONDS[unit])}"
