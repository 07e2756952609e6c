"""Each time keeps its own width, and the column settles what a cell leaves open."""

from datetime import date, datetime
from itertools import pairwise

import pytest

from loaders import AmbiguousTableError
from tests.loaders.cases.test_cases import read


def times_of(name, cells, **options):
    rows = [f'{node},"{cell}"' for node, cell in zip("abcd", cells, strict=False)]
    return list(read("\n".join([f"id,{name}", *rows]), **options).infected_at.values())


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("onset", ["2015-W52", "2015-W53", "2016-W01"]),
        ("onset", ["2015W52", "2015w53", "2016W1"]),
        ("Meldedatum", ["KW 52/2015", "KW 53/2015", "KW 1/2016"]),
        ("epiweek", ["2015_52", "2015_53", "2016_01"]),
        ("week", ["201552", "201553", "201601"]),
    ],
)
def test_weeks(name, cells):
    weeks = times_of(name, cells)
    assert list(map(str, weeks)) == ["2015-W52", "2015-W53", "2016-W01"]
    assert weeks == [date(2015, 12, 21), date(2015, 12, 28), date(2016, 1, 4)]


@pytest.mark.parametrize(
    ("name", "cells", "numbers"),
    [
        ("week_of_onset", [51, 53, 2], [51, 53, 55]),
        ("wk", [2, 50, 52], [54, 50, 52]),
        ("onset", ["W51", "W53", "W2"], [51, 53, 55]),
        ("onset", ["Day 51", "Day 53", "2 days"], [51, 53, 2]),
        ("week", [3, 20, 35], [3, 20, 35]),
        ("day", [51, 53, 2], [51, 53, 2]),
    ],
)
def test_numbers_of_weeks_run_on_into_the_new_year(name, cells, numbers):
    assert times_of(name, cells) == numbers


@pytest.mark.parametrize(
    ("cells", "options", "gaps"),
    [
        (["4-Apr", "7-Apr", "12-Apr"], {}, [3, 5]),
        (["Dec 30", "2 Jan", "January 9th"], {}, [3, 7]),
        (["28 Feb", "29 Feb", "1 Mar"], {}, [1, 1]),
        (["20 Dec", "29 Feb"], {}, [71]),
        (["9/4", "11/4", "13/4"], {}, [2, 2]),
        (["9/4", "11/4"], {"date_format": "dmy"}, [2]),
        (["9/4", "11/4"], {"date_format": "mdy"}, [61]),
        (["31.12", "01.01"], {"date_format": "dmy"}, [1]),
        (["31.12", "01.01"], {"date_format": "%d.%m"}, [1]),
        (["30 Dec 2023", "2 Jan"], {}, [3]),
    ],
)
def test_dates_without_a_year(cells, options, gaps):
    days = times_of("onset", cells, **options)
    assert [(b - a).days for a, b in pairwise(days)] == gaps


def test_a_missing_year_is_said_and_an_open_order_is_asked():
    assert "have no year" in read("id,onset / a,4-Apr").warnings[0]
    with pytest.raises(AmbiguousTableError, match="09 April or 04 September") as caught:
        read("id,onset / a,9/4 / b,11/4")
    assert caught.value.choices == [{"date_format": "dmy"}, {"date_format": "mdy"}]


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("Date of onset (dd/mm/yyyy)", "02/05/2024"),
        ("Onset [MM-DD-YY]", "05-02-24"),
        ("onset_ddmmyyyy", "02052024"),
        ("Datum TT.MM.JJJJ", "02.05.2024"),
        ("Date (jj/mm/aaaa)", "2/5/2024"),
        ("onset yy/mm/dd", "24/05/02"),
        ("onset (m/d/y)", "5/2/24"),
    ],
)
def test_a_heading_may_give_the_order(name, cell):
    assert times_of(name, [cell]) == [date(2024, 5, 2)]


@pytest.mark.parametrize(
    "cell",
    ["2024-05-02 2pm", "2 mai 2024 14h00", "20240502T140000", "02MAY2024:14:00:00",
     "2024-W18-4T14:00", "2. Mai 2024 um 14:00 Uhr"],
)  # fmt: skip
def test_times_of_day(cell):
    assert times_of("onset", [cell]) == [datetime(2024, 5, 2, 14)]


@pytest.mark.parametrize(
    "cells", [["1.200,5", "3.005"], ["1 200,5", "3 005"], ["1,200.5", "3,005"]]
)
def test_numbers_with_marks_between_thousands(cells):
    assert times_of("time", cells) == [1200.5, 3005]


def test_the_cells_overrule_a_heading_that_they_do_not_fit():
    assert times_of("onset (dd/mm/yyyy)", ["5/2/2024", "5/25/2024"])[0] == date(2024, 5, 2)


def test_a_day_stays_a_day_beside_an_instant():
    times = times_of("onset", ["2024-05-02", "2024-05-03 09:30", "2024-W19"])
    assert [time.isoformat() for time in times] == ["2024-05-02", "2024-05-03T09:30:00", "2024-W19"]
    assert read("id,onset / a,2024-05-03 / a,2024-05-02 09:30").infected_at == {
        "a": datetime(2024, 5, 2, 9, 30)
    }
