"""Dates as people spell them."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta

from loaders.tables.vocabulary import Words, folded

ORDERS = ("dmy", "mdy", "ymd")
NO_YEAR = 1004
"""Stands in for the year of a date that has none: a leap year that no file has."""

_MONTHS = [
    Words(names)
    for names in (
        "jan january januar janner janv janvier ene enero janeiro gen gennaio januari",
        "feb february februar fev fevr fevrier febrero fevereiro febbraio februari",
        "mar march marz maerz mrz mars marzo marco maart mrt",
        "apr april avr avril abr abril aprile",
        "may mai mayo maio mag maggio mei maj",
        "jun june juni juin junio junho giu giugno",
        "jul july juli juil juillet julio julho lug luglio",
        "aug august aout ago agosto augustus",
        "sep sept september septembre septiembre set setembro settembre",
        "oct october okt oktober octobre octubre out outubro ott ottobre",
        "nov november novembre noviembre novembro",
        "dec december dez dezember decembre dic diciembre dezembro dicembre",
    )
]
_PADDING = Words(
    "st nd rd th er of de del at t um mon* tue* wed* thu* fri* sat* sun* *tag mittwoch "
    "年 月 日 년 월 일"
)
_CLOCK = re.compile(
    r"(?:(?<![\d:+])|(?<=\d{4}):)(\d\d?)(?:[:h](\d\d)|(?= ?[ap]\.?m\b))"
    r"(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\b\.?)? ?"
    r"(?:z\b|utc|gmt|uhr)? ?(?:([-+])(\d\d):?(\d\d)?)?"
)
_ISO = re.compile(r"\d{8}T\d{4}.*|\d{4}-?W\d\d-\d(?:[T ].*)?").fullmatch
_WEEK = r"(?:w|wk|week|[ck]w|epi.?week|se|s)"
_PATTERN = re.compile(r"(?<![a-z])(?:([dmyjtag])\1{0,3}+[^a-z0-9]?){2,3}(?![a-z])")


class Week(date):
    """An ISO week, as the date of its Monday. It prints as `2020-W53`."""

    def isoformat(self) -> str:
        year, week, _ = self.isocalendar()
        return f"{year:04}-W{week:02}"


def parse_week(text: str, is_expected: bool = False) -> Week | None:
    """A week with its year. Where weeks are expected, 2015_21 is one too.

    >>> print(parse_week("week 53, 2020"))
    2020-W53
    """
    if len(text) == 21 and text[10] == "/":  # 2024-01-01/2024-01-07, as pandas writes a week
        with suppress(ValueError):
            first, last = (date.fromisoformat(day).isocalendar() for day in text.split("/"))
            if (*first, *last) == (*first[:2], 1, *first[:2], 7):
                return Week.fromisocalendar(*first)
    mark = _WEEK + "?" * is_expected
    year, week = r"(?P<year>(?:19|20)\d\d)", rf"{mark}[ .]?(?P<week>\d\d?)"
    for pattern in (rf"{year}[\W_]*{week}", rf"{week}[\W_]+{year}"):
        if len(text) < 20 and (found := re.fullmatch(pattern, text, re.IGNORECASE)):
            with suppress(ValueError):
                return Week.fromisocalendar(int(found["year"]), int(found["week"]), 1)
    return None


def order_in(text: str) -> str | None:
    """The order that a pattern for people spells out, in a heading or alone.

    >>> order_in("Onset (MM/dd/yyyy)"), order_in("Datum TT.MM.JJJJ"), order_in("day")
    ('mdy', 'dmy', None)
    """
    for found in _PATTERN.finditer(text[:200].lower()):
        runs = [run[0] for run in re.finditer(r"([a-z])\1*", found[0])]
        is_word = len(re.findall("[a-z]+", found[0])) < len(runs) and min(map(len, runs)) == 1
        if len(runs) > 1 and not is_word and "m" in (runs[0][0], runs[1][0]):
            is_year_first = runs[0][0] == "y" or len(runs[0]) == 4
            return "mdy" if runs[0][0] == "m" else "ymd" if is_year_first else "dmy"
    return None


def is_date(text: str) -> bool:
    """Whether a text that is no plain number is a date in some order."""
    return not text.isdigit() and any(parse_date(text, order) for order in ORDERS)


def parse_date(text: str, order: str, year: int | None = None) -> date | datetime | None:
    """`order` is one of `ORDERS`, and settles only what the text leaves open.

    A date without a year is read only if `year` is given. A time with a zone becomes UTC.

    >>> parse_date("03/04/24", "dmy"), parse_date("April 3rd, 2024", "dmy")
    (datetime.date(2024, 4, 3), datetime.date(2024, 4, 3))
    """
    # (1, 2, 10) is a node of a grid, and <2024-03-01 is some earlier day.
    if text.startswith(tuple("([<>≤≥")) or not (3 if year else 6) <= len(text) <= 60:
        return None
    if _ISO(text):
        with suppress(ValueError):
            text = str((date if len(text) <= 10 else datetime).fromisoformat(text))
    text = folded(text)
    clock = _CLOCK.search(text)
    with suppress(ValueError, OverflowError):
        day = _day(_CLOCK.sub(" ", text, count=1), order, year)
        return _moment(day, clock) if day and clock else day
    return None


def _day(text: str, order: str, year: int | None) -> date | None:
    text = re.sub(r"^\s*((?:19|20)\d\d)([01]\d)(\d\d)\s*$", r"\1-\2-\3", text)
    text = re.sub(r"^\s*(\d\d)(\d\d)((?:19|20)?\d\d)\s*$", r"\1-\2-\3", text)
    numbers = re.findall(r"\d+", text)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _PADDING]
    months = [number for number, names in enumerate(_MONTHS, 1) if names.among(words)]
    if len(months) != len(words) or len(months) > 1:
        return None
    if year and len(numbers) + len(months) == 2:
        order, numbers = order.replace("y", "") + "y", [*numbers, str(year)]
    elif len(numbers) + len(months) != 3:
        return None
    elif len(numbers[0]) == 4:
        order = "ymd"
    elif order == "ymd" and len(numbers[-1]) == 4:
        return None
    parts = dict(zip(order.replace("m", "") if months else order, numbers, strict=True))
    if len(parts["y"]) not in (2, 4):
        return None
    year = int(parts["y"])
    year += 0 if year > 99 else 2000 if year < 69 else 1900
    return date(year, months[0] if months else int(parts["m"]), int(parts["d"]))


def _moment(day: date, clock: re.Match[str]) -> datetime:
    hour, minute, second, fraction, half, sign, zone_hours, zone_minutes = clock.groups("")
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    micros = int(fraction[:6].ljust(6, "0"))
    moment = datetime.combine(day, time(hours, int(minute or 0), int(second or 0), micros))
    offset = timedelta(hours=int(zone_hours or 0), minutes=int(zone_minutes or 0))
    return moment + offset if sign == "-" else moment - offset
