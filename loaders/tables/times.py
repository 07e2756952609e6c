"""The times in a column: numbers, weeks, days or instants. The whole column settles each cell."""

import math
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time
from functools import partial
from itertools import pairwise

from hideseek.errors import InvalidInputError
from hideseek.runtime import check_deadline
from loaders.edges import AmbiguousTableError, counted, listed, quoted
from loaders.tables.cells import is_number
from loaders.tables.columns import BLANKS, Column, numbers_of
from loaders.tables.dates import NO_YEAR, ORDERS, order_in, parse_date, parse_week
from loaders.tables.vocabulary import WEEKS

Time = float | date | datetime
"""A `date` stands for the whole day, or for the whole week if it is a `Week`."""
Times = dict[str, Time]
NEVER = frozenset({"inf", "+inf", "infinity", "never"})

_DAY, _MONTH = "(0?[1-9]|[12][0-9]|3[01])", "(0[1-9]|1[0-2])"
_date_like = re.compile(
    rf"{_DAY}\.{_MONTH}\.?|({_DAY}{_MONTH}|{_MONTH}{_DAY})20\d\d|[12]\d{_MONTH}[0-3]\d"
).fullmatch
# The unit in W52, Day 3 and 2.5 days.
_UNIT = re.compile(r"(?i)^(?:(w|wk|week|[ck]w)|d|day)[ .]*(?=-?\d+$)|(?<=\d) days?$")
_is_grouped = re.compile(r"[1-9]\d{0,2}([\s.,])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?").fullmatch
_QUARTER = 13  # weeks


def has_times(column: Column) -> bool:
    """Whether most cells can be read as times, given a name that says that they are."""
    values = [value[:60] for value in column.values[:50] if value.lower() not in NEVER]
    is_weekly = WEEKS.among(column.words)
    count = sum(
        is_number(re.sub(r"[.,](?=.*[.,])", "", _UNIT.sub("", value)))
        or bool(_is_grouped(value) or parse_week(value, is_weekly))
        or any(parse_date(value, order, NO_YEAR) for order in ORDERS)
        for value in values
    )
    return 2 * count > len(values)


def moment_of(value: Time) -> float:
    """A number by which times of one column are ordered. A day or a week counts from its start."""
    if isinstance(value, datetime):
        return value.toordinal() + (value - datetime.combine(value, time())).total_seconds() / 86400
    return value.toordinal() if isinstance(value, date) else value


def checked_format(date_format: str | None) -> str | None:
    """An order or a pattern: "DD/MM/YYYY" is dmy."""
    if not date_format or "%" in date_format:
        return date_format
    order = date_format.lower() if date_format.lower() in ORDERS else order_in(date_format)
    if not order:
        raise InvalidInputError(
            f"`date_format` is {quoted(date_format)}. Give dmy, mdy, ymd or a pattern such as "
            "%d/%m/%Y."
        )
    return order


def read_times(
    column: Column, date_format: str | None, is_chosen: bool, warnings: list[str]
) -> Times:
    """The time that each text of the column stands for. Infinity is never.

    A text that is no time is refused if the user has chosen the column or its format.
    """
    counts = Counter(cell for cell in column.cells if cell.lower() not in BLANKS)
    never: Times = {text: math.inf for text in counts if text.lower() in NEVER}
    texts = [text for text in counts if text not in never]
    times = _parsed(texts, partial(parse_week, is_expected=WEEKS.among(column.words)))
    rest = [text for text in texts if text not in times]
    if date_format and date_format not in ORDERS:
        days = _parsed(rest, partial(_by_pattern, date_format))
        times |= _with_years(days, warnings)
    elif _are_dates(rest, date_format or order_in(column.name or "")):
        times |= _with_years(_dates(column, rest, date_format, warnings), warnings)
    elif not times:
        times = _numbers(column, rest, warnings)
        if counts["-1"] + counts["-1.0"] and sum(text.startswith("-") for text in times) == 1:
            below = next(text for text in times if text.startswith("-"))
            if counts[below] > 1:
                times[below] = math.inf  # as simulations mark those whom they never reach
            else:
                warnings.append(
                    f"Took {quoted(below)} in column {column} for the earliest time. "
                    "If it stands for never, write inf; if for unknown, empty the cell."
                )
    if odd := [text for text in texts if text not in times]:
        line = column.rows[column.cells.index(odd[0])].line
        if is_chosen or date_format or not times:
            raise AmbiguousTableError(
                f"Line {line} has {quoted(odd[0])} in column {column}, which is not a time like "
                "the others. Mend it, give the dates' `date_format`, or name another column.",
                numbers_of([column]),
                ["date_format"],
            )
        warnings.append(
            f"Passed over {counted(len(odd), 'time')} in column {column} that cannot be read "
            f"(first on line {line}): {listed(odd, 3)}."
        )
    if all(value.time() == time() for value in times.values() if isinstance(value, datetime)):
        times = {text: t.date() if isinstance(t, datetime) else t for text, t in times.items()}
    if stray := _stray(times):
        warnings.append(
            f"The time {quoted(stray)} in column {column} lies far from the others. "
            "If it is mistyped or stands for unknown, mend or empty the cell."
        )
    return times | never


def _are_dates(texts: list[str], order: str | None) -> bool:
    """A text that is also a number, as 28.02 is, is a date only where dates are expected."""
    sample = texts[:100]
    numbers = [text for text in sample if is_number(text) or _is_grouped(text)]
    if numbers and all(_date_like(text) if order else _is_compact(text) for text in numbers):
        return True
    words = [text for text in sample if text not in numbers]
    return sum(any(parse_date(text, o, NO_YEAR) for o in ORDERS) for text in words) > len(numbers)


def _is_compact(text: str) -> bool:
    return len(text) == 8 and text[:2] in ("19", "20") and bool(parse_date(text, "ymd"))


def _stray(times: Times) -> str | None:
    """A first or last time such as 1900-01-01 or -999, which would decide who was first."""
    days = {text: moment_of(t) for text, t in times.items()}
    texts = sorted((text for text in days if days[text] != math.inf), key=days.__getitem__)
    for end, near, far in ((0, 1, -1), (-1, -2, 0)) if len(texts) > 2 else ():
        gap, span = (abs(days[texts[near]] - days[texts[other]]) for other in (end, far))
        is_date = isinstance(times[texts[end]], date)
        if gap > 3 * span and (gap > 300 if is_date else re.fullmatch(r"-?99+(\.0)?", texts[end])):
            return texts[end]
    return None


def _span(times: Times) -> int:
    days = [
        day.toordinal() for day in times.values() if isinstance(day, date) and day.year != NO_YEAR
    ]
    return max(days, default=0) - min(days, default=0)


def _parsed(texts: list[str], parse: Callable[[str], Time | None]) -> Times:
    times = {}
    for text in texts:
        check_deadline()
        if (value := parse(text)) is not None:
            times[text] = value
    return times


def _numbers(column: Column, texts: list[str], warnings: list[str]) -> Times:
    """A comma is a decimal mark, unless every comma can be one between thousands."""
    with_comma = [text for text in texts if "," in text]
    is_grouped = all(re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text) for text in with_comma)
    if with_comma and is_grouped:
        warnings.append(f"The comma in times such as {quoted(with_comma[0])} marks thousands.")

    units = {bool(found[1]) for text in texts if (found := _UNIT.search(text))}

    def number(text: str) -> float | None:
        text = _UNIT.sub("", text) if len(units) == 1 else text
        if with_comma and not is_grouped and _is_grouped(text):  # 3.000 beside 1.200,5
            text = text.replace(".", "")
        text = re.sub(r"(?<=\d)\s(?=\d{3})|\.(?=\d{3}[.,])", "", text).replace(
            ",", "" if is_grouped else "."
        )
        return float(text) if is_number(text) and math.isfinite(float(text)) else None

    if texts and all(map(_date_like, texts)):
        warnings.append(
            f"Read times such as {quoted(texts[0])} as numbers. If they are dates, set "
            "`date_format` to dmy or mdy."
        )
    times = _parsed(texts, number)
    are_weeks = WEEKS.among(column.words) or units == {True}
    return _across_new_year(times, warnings) if are_weeks else times


def _across_new_year(weeks: Times, warnings: list[str]) -> Times:
    """Numbers of weeks that lie at both ends of a year, with a quarter between them, run on."""
    numbers = sorted(set(map(moment_of, weeks.values())))
    if len(numbers) < 2 or not set(numbers) <= set(range(1, 54)):
        return weeks
    length = max(52, numbers[-1])
    last, first = max(pairwise(numbers), key=lambda pair: pair[1] - pair[0])
    if not numbers[0] + length - numbers[-1] < _QUARTER < first - last:
        return weeks
    warnings.append(
        f"Took week {numbers[0]:g} to follow week {numbers[-1]:g}, in the next year. "
        "If it does not, write the weeks with their year, as in 2024-W01."
    )
    return {text: (n := moment_of(week)) + length * (n < first) for text, week in weeks.items()}


def _by_pattern(pattern: str, text: str) -> date | datetime | None:
    if not re.search("%[YyGcxF]", pattern):
        pattern, text = f"%Y {pattern}", f"{NO_YEAR} {text}"
    with suppress(ValueError, OverflowError, re.error):
        moment = datetime.strptime(text, pattern)
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    return None


def _dates(column: Column, texts: list[str], order: str | None, warnings: list[str]) -> Times:
    """One order holds for the whole column, so 25/03/2024 settles what 03/04/2024 is."""

    def read(order: str) -> Times:
        return _parsed(texts, partial(parse_date, order=order, year=NO_YEAR))

    def ask(message: str, *orders: str) -> AmbiguousTableError:
        choices = [{"date_format": order} for order in orders]
        return AmbiguousTableError(message, numbers_of([column]), choices=choices)

    if order:
        return read(order)
    dmy, mdy = read("dmy"), read("mdy")
    most = max(dmy, mdy, key=len)
    if (said := order_in(column.name or "")) and len(times := read(said)) >= len(most):
        return times
    if (span := _span(most)) > 300:  # as when days are taken for years
        ymd = read("ymd")
        if len(ymd) >= len(most) and 3 * _span(ymd) < span:
            raise ask(
                f"Dates such as {quoted(texts[0])} in column {column} may begin or end with the "
                "year. Set `date_format` to ymd, dmy or mdy.",
                *("ymd", "dmy", "mdy"),
            )
    if dmy.keys() > mdy.keys() or mdy.keys() > dmy.keys() or dmy == mdy:
        return most
    differing = [text for text in texts if dmy.get(text) != mdy.get(text)]
    if dmy.keys() != mdy.keys():
        pair = [next(t for t in differing if t not in times) for times in (mdy, dmy)]
        raise ask(
            f"Column {column} has dates with the day first and with the month first: "
            f"{listed(pair)}. Write them all alike."
        )
    if all(re.match(r"\d+\. ?\d+\.", text) for text in differing):
        warnings.append(
            f"Read dates such as {quoted(differing[0])} with the day first. "
            "If the month is first, set `date_format` to mdy."
        )
        return dmy
    text = differing[0]
    style = "%d %B" if f"{dmy[text]:%Y}" == str(NO_YEAR) else "%Y-%m-%d"
    raise ask(
        f"The date {quoted(text)} in column {column} may be {dmy[text]:{style}} or "
        f"{mdy[text]:{style}}. Set `date_format` to dmy if the day is first, or to mdy.",
        *("dmy", "mdy"),
    )


def _with_years(times: Times, warnings: list[str]) -> Times:
    """Dates without a year get the one that puts them nearest to the column's other dates."""
    days = {text: day for text, day in times.items() if isinstance(day, date)}
    lacking = {text: day for text, day in days.items() if day.year == NO_YEAR}
    if not lacking:
        return times
    if known := sorted(day.toordinal() for day in days.values() if day.year != NO_YEAR):
        middle = known[len(known) // 2]
    else:  # The outbreak is taken to be what the longest gap in the calendar leaves.
        found = sorted({day.toordinal() for day in lacking.values()})
        last, first = max(pairwise([found[-1] - 366, *found]), key=lambda pair: pair[1] - pair[0])
        centre = date.fromordinal((first + last + 366) // 2)
        has_leap_day = any((day.month, day.day) == (2, 29) for day in lacking.values())
        year = (1999 + (centre.month < 9)) if has_leap_day else 2002
        middle = date(year, centre.month, min(centre.day, 28)).toordinal()
    near, placed = date.fromordinal(middle).year, dict(times)
    for text, day in lacking.items():
        readings = []
        for year in range(near - 1, near + 2):
            with suppress(ValueError):  # 29 February
                readings.append(day.replace(year=year))
        del placed[text]
        if readings:
            placed[text] = min(readings, key=lambda reading: abs(reading.toordinal() - middle))
    warnings.append(
        f"Dates such as {quoted(next(iter(lacking)))} have no year, and were counted in or around "
        f"{near}. Write the year if they are to be compared with other dates."
    )
    return placed
