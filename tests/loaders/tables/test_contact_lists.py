"""Tables whose rows are contacts with times."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

from hideseek.errors import InvalidInputError, TooLargeError
from hideseek.network import to_datetime
from loaders import Limits, read_network
from loaders.edges import AmbiguousTableError
from tests.loaders.samples import drawn, load, said


def met(table):
    """Each contact as its pair, start and end. A date is written as MM-DD HH:MM:SS."""
    times, pairs = table.contacts.times, drawn(table).split(",")
    spelt = (lambda day: f"{to_datetime(day):%m-%d %H:%M:%S}") if times.dated else float
    rows = zip(table.contacts.pair, times.starts, times.ends, strict=True)
    return [(pairs[pair], spelt(start), spelt(end)) for pair, start, end in rows]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("20 1 2\n40 1 2\n100 2 3\n", {"time": 1}),
        ("20 1 2 MED MED\n40 1 2 MED MED\n100 2 3 MED ADM\n", {"time": 1}),
        ("1 2 20\n1 2 40\n2 3 100\n1 2 20\n", {"time": 3}),
        (",t,day,id1,id2\n0,20,1,1,2\n1,40,1,1,2\n2,100,1,2,3\n", {"time": "t"}),
        ("from,to,a,b\n20,40,1,2\n40,60,1,2\n100,120,2,3\n", {"time": "from", "end": "to"}),
        ("u;v;t;d\n1;2;20,0;20\n1;2;40;20,0\n2;3;100;20\n", {"time": "t", "duration": "d"}),
        ("u,v,t,end\n1,2,20,40\n1,2,40,NA\n2,3,100,\n", {"time": "t", "end": "end"}),
        ("u,v,t,w\n1,2,20,A\n1,2,40,A\n2,3,100,A\n1,2,1,B\n", {"time": "t", "where": "w=A"}),
        ("id,contacts,t\n1,2,20\n1,2,40\n2,3,100\n", {"time": "t"}),
    ],
)
def test_times_as_numbers(text, options):
    table = load(text, **options)
    assert met(table) == [("1-2", 20, 40), ("1-2", 40, 60), ("2-3", 100, 120)]
    assert table.weights is None
    assert "repeated" not in said(table)


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("2024-03-04T08:15:20", "2024-03-04 13:05:00", {}),
        ("2024-03-04T09:15:20+01:00", "2024-03-04T13:05:00.000Z", {}),
        ("2024-03-04T13:45:20+05:30", "2024-03-04T18:35:00+05:30", {}),
        ("3/4/2024 8:15:20 AM", "3/4/2024 1:05 PM", {"date_format": "mdy"}),
        ("04.03.2024 08:15:20", "04.03.2024 13:05", {}),
        ("Mon Mar 4 08:15:20 2024", "Mon Mar 4 13:05:00 2024", {}),
        ("20240304081520", "20240304130500", {"date_format": "%Y%m%d%H%M%S"}),
    ],
)
def test_times_as_dates(first, second, options):
    table = load(f"a,b,start,stop\nx,y,{first},{second}\n", time="start", end="stop", **options)
    assert met(table) == [("x-y", "03-04 08:15:20", "03-04 13:05:00")]


@pytest.mark.parametrize("pattern", ["%Y-%m-%dT%H:%M:%S.%f", "%d/%m/%Y %I:%M:%S.%f %p"])
def test_each_row_gets_its_own_time(pattern):
    steps = np.unique(np.random.default_rng(0).integers(0, 3 * 86_400_000, 2000)).tolist()
    moments = [datetime(2024, 3, 12, tzinfo=UTC) + timedelta(milliseconds=ms) for ms in steps]
    table = load("a,b,t\n" + "".join(f"x,y,{m:{pattern}}\n" for m in moments), time="t")
    assert list(map(to_datetime, table.contacts.times.starts)) == moments


def test_a_date_and_its_time_of_day_may_be_two_columns():
    table = load("day,at,u,v\n2024-03-04,8:00,x,y\n2024-03-04,8:05,y,z\n", time="day+at")
    assert met(table)[1] == ("y-z", "03-04 08:05:00", "03-04 08:10:00")
    assert "Each contact lasts 5 minutes" in said(table)


def test_an_end_without_a_clock_includes_its_day():
    text = "u,v,in,out\nx,y,03/04/2024,03/04/2024\ny,z,05/04/2024,13/04/2024\n"
    table = load(text, time="in", end="out")
    assert met(table) == [
        ("x-y", "04-03 00:00:00", "04-04 00:00:00"),
        ("y-z", "04-05 00:00:00", "04-14 00:00:00"),
    ]
    assert "end of that day" in said(table)


@pytest.mark.parametrize(
    ("name", "cell"),
    [("duration_min", "90"), ("Length (h)", "1.5"), ("d", "1:30:00"), ("lasted", "5400 s")],
)
def test_a_duration_beside_dates_has_a_unit(name, cell):
    table = load(f"u,v,t,{name}\nx,y,2024-03-04 08:00,{cell}\n", time="t", duration=4)
    assert met(table) == [("x-y", "03-04 08:00:00", "03-04 09:30:00")]


def test_a_duration_beside_numbers_takes_their_unit():
    assert met(load("u,v,t_sec,minutes\nx,y,5,2\n", time=3, duration=4)) == [("x-y", 5, 125)]
    assert "same unit" in said(load("u,v,t,minutes\nx,y,5,2\n", time=3, duration=4))


def test_each_contact_of_a_list_has_the_rows_time():
    table = load("id,contacts,day\na,b;c,1\nb,,2\nc,b,3\n", time="day")
    assert met(table) == [("a-b", 1, 3), ("a-c", 1, 3), ("b-c", 3, 5)]


def test_the_order_of_the_two_gives_no_direction_unless_asked():
    text = "1 a b\n2 b a\n3 b c\n"
    assert not load(text, time=1).directed
    messages = load(text, time=1, directed=True)
    assert messages.directed
    assert messages.contacts.backward.tolist() == [False, True, False]


def test_a_third_column_is_a_time_or_a_weight_and_not_both():
    assert load("1 2 5 20\n1 2 2 40\n", time=4).weights.tolist() == [7]


ENDS, LENGTHS = {"time": "t", "end": "e"}, {"time": "t", "duration": "e"}


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ("x,y,1,2\nx,x,,\ny,z,5,4", ENDS, "contact on line 4 ends before it begins"),
        ("x,y,2024-03-04,2024-03-03", ENDS, "line 2 ends before it begins"),
        ("x,y,1,2\ny,z,5,-1", LENGTHS, "line 3 ends before it begins"),
        ("x,y,1,2\ny,z,,3", ENDS, "line 3 has no time"),
        ("x,y,,2", {"time": "t"}, "line 2 has no time"),
        ("x,y,1,inf", ENDS, "line 2 has a time that is out of range"),
        ("x,y,1,2\ny,z,soon,3\nx,z,4,5", ENDS, 'Line 3 has "soon"'),
        ("x,y,2024-03-04 08:00,\nx,y,2024-03-04 08:61,", ENDS, 'Line 3 has "2024-03-04 08:61"'),
        ("x,y,2024-03-04 08:00,\nx,y,2024-03-04 25:00,", ENDS, 'Line 3 has "2024-03-04 25:00"'),
        ("x,y,03/04/2024 08:00,", ENDS, "Set `date_format`"),
        ("x,y,1,long", LENGTHS, 'line 2 has "long" in column "e", which is no duration'),
        ("x,y,2024-03-04,30", LENGTHS, "has no unit"),
        ("x,y,1,30 min", LENGTHS, "have units, and the times"),
        ("x,y,1,2", {"end": "e"}, "`end` needs `time`"),
        ("x,y,1,2", ENDS | LENGTHS, "either `end` or `duration`"),
        ("x,y,1,2", {"time": "t", "end": "t"}, "both `time` and `end`"),
        ("x,y,1,2", {"time": "t", "columns": "u,t"}, "names a column of the contacts' times"),
        ("x,y,1,2", {"time": "t", "columns": "u,v,e"}, "Name two `columns`"),
        ("x,y,1,2", {"time": "when"}, '`time` asks for "when"'),
    ],
)
def test_refusals(rows, options, message):
    with pytest.raises(InvalidInputError, match=message):
        load(f"u,v,t,e\n{rows}\n", **options)


def test_too_many_contacts_are_refused():
    text = "1 a b\n2 a b\n3 a b\n"
    assert len(load(text, time=1, limits=Limits(contacts=3)).contacts) == 3
    with pytest.raises(TooLargeError, match="more than 2 contacts"):
        load(text, time=1, limits=Limits(contacts=2))


def test_times_are_read_only_when_asked_for():
    table = load("source,target,date\nx,y,2024-03-04\n")
    assert table.contacts is None
    assert "set `time` to date" in said(table)


def test_a_first_column_that_may_be_the_time_is_pointed_out():
    rows = [(t, 1 + 7 * t % 20, 1 + (7 * t + 1 + t % 5) % 20) for t in range(60)]
    contacts = "".join(f"{t} {i} {j}\n" for t, i, j in rows)
    assert "set `time` to 1" in said(load(contacts))
    assert len(met(load(contacts, time="1"))) > 1
    assert "`time`" not in said(load(contacts, weight="3"))
    weighted = "".join(f"{t} {i} {1 + j % 3}\n" for t, i, j in rows)
    assert "`time`" not in said(load(weighted))


def test_an_exports_columns_never_stop_a_file_from_loading():
    rows = "".join(f"x,y{n},kind {n},{n + 1},{n}\n" for n in range(17))
    table = load("source,target,edge_kind,contact_start,contact_end\n" + rows)
    assert (table.edge_count, table.kinds, table.contacts) == (17, None, None)
    assert "there are 17" in said(table)
    assert "line 2 ends before it begins" in said(table)


@pytest.mark.parametrize(
    ("name", "nodes", "contacts"),
    [
        ("workplace_InVS_tij.dat.zip", 92, 9_827),
        ("hospital_lyon_contacts.dat.gz", 75, 32_424),
        ("HighSchool2013_proximity_net.csv.gz", 327, 188_508),
    ],
)
def test_sociopatterns_lists(data_dir, name, nodes, contacts):
    with pytest.raises(AmbiguousTableError, match="set `time` to 1") as refusal:
        read_network(data_dir / "timed" / name)
    table = read_network(data_dir / "timed" / name, **refusal.value.choices[-1])
    assert (table.node_count, len(table.contacts), table.directed) == (nodes, contacts, False)
    assert set(table.contacts.times.ends - table.contacts.times.starts) == {20}
