"""A table that can be read in two ways is refused, and each choice that is offered reads it."""

import io

import polars as pl
import pytest

from hideseek.errors import InvalidInputError
from loaders import AmbiguousTableError, preview
from tests.loaders.samples import drawn, load, said, workbook


def read(text, **options):
    return load(text.replace(" / ", "\n"), **options)


def doubt_of(text, **options):
    with pytest.raises(AmbiguousTableError) as caught:
        read(text, **options)
    return caught.value


@pytest.mark.parametrize(
    ("text", "columns", "edges"),
    [
        ("home,resident1,resident2,resident3 / X,a,b, / Y,c,d,b", [2, 3, 4],
         "X-a,X-b,Y-b,Y-c,Y-d"),
        ("car,passenger_a,passenger_b,passenger_c / X,a,b,NA / Y,c,d,e", [2, 3, 4],
         "X-a,X-b,Y-c,Y-d,Y-e"),
        ("Table;Guest 1;Guest 2;Guest 3 / X;1;2; / Y;3;4;5", [2, 3, 4], "1-X,2-X,3-Y,4-Y,5-Y"),
        ("case,onset,contact_1,contact_2 / a,2024-05-01,x,y / b,2024-05-02,z,", [1, 3, 4],
         "a-x,a-y,b-z"),
        ("hh1,n1,hh2,n2,seconds / K,1,K,2,20 / K,2,L,1,60 / L,1,L,2,20", [1, 2, 3, 4],
         "K-1-K-2,K-2-L-1,L-1-L-2"),
        ("from_farm,from_pen,to_farm,to_pen / 1,1,1,2 / 1,2,2,1 / 2,1,2,2", [1, 2, 3, 4],
         "1-1-1-2,1-2-2-1,2-1-2-2"),
        ("house_a,member_a,house_b,member_b / K,1,L,2 / K,2,L,1", [1, 2, 3, 4],
         "K-1-L-2,K-2-L-1"),
        ("40120 1701 1744 / 40120 1713 1750 / 40140 1744 1713 / 40160 1750 1802", [1, 2, 3],
         "1701-1744,1713-1744,1713-1750,1750-1802"),
        ("20\t501\t502 / 40\t503\t504 / 60\t505\t506", [1, 2, 3], "501-502,503-504,505-506"),
        ("7 31 32 / 7 32 33 / 8 33 31", [1, 2, 3], "31-32,31-33,32-33"),
        ("ego_hh,ego_no,alter_hh,alter_no / K,1,K,2 / K,2,L,1", [1, 2, 3, 4], "K-1-K-2,K-2-L-1"),
        ("family,head,spouse,child / X,a,b, / Y,c,d,b", [1, 2, 3, 4], "X-a,X-b,Y-b,Y-c,Y-d"),
        ("guest,x,y / 1,1,0 / 2,0,1 / 3,1,1", [2, 3], "1-x,2-y,3-x,3-y"),
        ("id,age,x,y / 1,4,10,20 / 2,5,20,30", [3, 4], "10-20,20-30"),
        ("case,infector,origin,destination / a,,Rome,Oslo / b,a,Oslo,Bern", [2, 1, 4], "a-b"),
    ],
)  # fmt: skip
def test_the_first_choice_gives_the_likely_reading(text, columns, edges):
    doubt = doubt_of(text)
    assert doubt.columns == columns
    assert all(f"`{option}`" in str(doubt) for option in doubt.options)
    readings = [drawn(read(text, **choice)) for choice in doubt.choices]
    assert readings[0] == edges
    others = zip(readings[1:], doubt.choices[1:], strict=True)
    assert edges not in [reading for reading, choice in others if "time" not in choice]


@pytest.mark.parametrize(
    "text",
    [
        "patient_id,ward_id / 1,2 / 2,3 / 3,1 / 4,1",
        "household,person / 1,1 / 1,2 / 2,3",
        "student_id,class_id / 1,1 / 2,1 / 3,2",
        "resident,room / 1,2 / 2,3 / 3,1 / 4,1",
        "animal_id,herd_id / 1,2 / 2,1 / 3,1 / 4,2",
        "id,dorm / 1,1 / 2,1 / 3,2 / 4,2",
        "id,age,sex,household,school / a,3,f,H1,S1 / b,4,m,H1,S2 / c,5,f,H2,S2",
        "id,x_pos,y_pos,family / 1,2.5,1.5,1 / 2,1.5,2.5,1 / 3,7.5,1.5,2",
    ],
)
def test_people_are_not_taken_for_their_groups(text):
    doubt = doubt_of(text)
    assert "`groups`" in str(doubt)
    table = read(text, **doubt.choices[1])
    assert table.edge_count == text.count(" / ")
    assert all(node.startswith(("left-", "right-")) for node in table.ids)


def test_named_columns_of_two_kinds_get_a_warning():
    assert "two-mode" in said(read("person,ward / 1,2 / 2,1", columns="1,2"))
    assert "two-mode" in said(read("patient,doctor / 1,2 / 2,3 / 1,3 / 3,1"))


def test_a_third_column_of_nodes_beside_sure_names_gets_a_warning():
    table = read("from,to,cc / a,b,c / b,c,d / d,a,")
    assert drawn(table) == "a-b,a-d,b-c"
    assert 'Column "cc" holds nodes too' in said(table)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("id,infected_by,stay_start,stay_end / a,,2024-05-01,2024-05-03 / "
         "b,a,2024-05-03,2024-05-06 / c,b,2024-05-06,2024-05-09", "a-b,b-c"),
        ("case,contact,from,to / a,b,2024-05-01,2024-05-03 / b,c,2024-05-03,2024-05-04", "a-b,b-c"),
        ("id,infector,stay_start,stay_end / a,,1,3 / b,a,3,6 / c,b,6,9", "a-b,b-c"),
        ("id,infector,x_home,y_home / 1,,10,20 / 2,1,20,10 / 3,2,20,30", "1-2,2-3"),
        ("id,source_case,symptom1,symptom2 / a,,cough,fever / b,a,fever,rash", "a-b"),
        ("a,2024-05-01,b / b,2024-05-02,c", "a-b,b-c"),
        ("id1,id2,class1,class2 / 1,2,A,A / 2,3,A,B", "1-2,2-3"),
        ("from_id,to_id,from_ward,to_ward / P01,P02,A,A / P02,P01,B,B", "P01-P02"),
        ('event,attendees / X,"a, b" / Y,"c, d, b"', "X-a,X-b,Y-b,Y-c,Y-d"),
        ("V1,V2,V3 / a,b,5 / b,c,6", "a-b,b-c"),
        ("person_id,mother_id / 3,1 / 4,1 / 5,3 / 6,3", "1-3,1-4,3-5,3-6"),
        ("buyer_id,seller_id / 1,2 / 2,1 / 3,1", "1-2,1-3"),
        ("person,household / a,H1 / b,H1 / c,H2", "H1-a,H1-b,H2-c"),
        ("source,target / 2024-05-01,2024-05-02", "2024-05-01-2024-05-02"),
    ],
)  # fmt: skip
def test_what_the_names_settle_is_read(text, edges):
    assert drawn(read(text)) == edges


@pytest.mark.parametrize(
    "text", ["start,end / 2024-05-01,2024-05-03", "a,2024-05-01 / b,2024-05-02"]
)
def test_dates_are_nodes_only_on_request(text):
    assert "columns" in doubt_of(text).options
    assert "2024-05-01" in read(text, columns="1,2").ids


def test_the_measles_line_list_is_a_tree_of_infections(data_dir):
    table = load((data_dir / "outbreaks" / "measles_hagelloch_1861.csv").read_bytes())
    assert (table.node_count, table.edge_count, table.directed) == (188, 184, True)


CONTACTS = "from,to,setting,day / a,b,Home,1 / b,c,work,1 / c,d,home,2 / d,e,bus,2"


@pytest.mark.parametrize(
    ("where", "edges"),
    [
        ("setting=home", "a-b,c-d"),
        (["setting=home", "3 = bus"], "a-b,c-d,d-e"),
        (["setting=home", "day=2"], "c-d"),
        ({"setting": ["work", "bus"], "day": 1}, "b-c"),
        ("", "a-b,b-c,c-d,d-e"),
    ],
)
def test_where_keeps_some_rows(where, edges):
    assert drawn(read(CONTACTS, where=where)) == edges


@pytest.mark.parametrize(
    ("text", "where", "message"),
    [
        (CONTACTS, "setting=gym", 'No row.*"Home", "work"'),
        (CONTACTS, "place=home", '`where` asks for "place"'),
        (CONTACTS, "home", "a column and a value"),
        ("graph g { a -- b }", "kind=x", "`where` is for tables"),
    ],
)
def test_a_bad_condition_is_explained(text, where, message):
    with pytest.raises(InvalidInputError, match=message):
        read(text, where=where)


@pytest.mark.parametrize("columns", [(2, 3), ["b", "c"], "2,3", "2 3"])
def test_columns_may_be_a_sequence(columns):
    assert drawn(read("a,b,c / 9,x,y", columns=columns)) == "x-y"


def test_an_id_needs_all_its_parts():
    with pytest.raises(InvalidInputError, match="Line 3 has no id in column 3 or 4"):
        read("h1,m1,h2,m2 / K,1,K,2 / K,2,L,", columns="h1+m1,h2+m2")


def test_accents_make_lookalikes():
    text = "source,target / a,Renée Roy / Renee Roy,b / \u0439,\u0438"
    assert "Kept 2 ids apart" in said(read(text))
    assert read(text, merge_ids=True).node_count == 5
    assert read("Søren,Soren / O'Neil,O\u2019Neil / Łoś,los", merge_ids=True).node_count == 3


def test_parquet_may_have_bytes():
    stream = io.BytesIO()
    columns = {"source": [b"a", b"b"], "target": ["b", "c"], "hash": [b"\xff\0", b"\n"]}
    pl.DataFrame(columns).write_parquet(stream)
    assert drawn(load(stream.getvalue())) == "a-b,b-c"


def test_any_refusal_shows_the_table_as_the_preview_does():
    rows = [["Contacts"], [], ["from", "to", "kind"], ["a", "b", "x"], ["c", None, "x"]]
    for data in (b"from,to,kind\na,b,x\nc,,x", workbook(One=rows, Two=rows)):
        with pytest.raises(AmbiguousTableError, match="has no id") as caught:
            load(data)
        for shown in (caught.value, preview(io.BytesIO(data))):
            assert shown.header == ["from", "to", "kind"]
            assert shown.rows == [["a", "b", "x"], ["c", "", "x"]]
            assert shown.values == [["a", "c"], ["b"], ["x"]]
