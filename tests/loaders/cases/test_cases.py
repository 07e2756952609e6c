"""Files of cases: who is infected, recovered, healthy or unknown, and since when."""

import io
import json
import random
import re
from datetime import date, datetime

import polars as pl
import pytest

from hideseek.errors import InvalidInputError
from loaders import read_cases, read_node_list
from loaders.writers.csv_files import csv_lines
from tests.loaders.samples import workbook

NODES = {"a", "b", "c", "d", "China", "Korea, South", *map(str, range(8))}


def read(content, known=NODES.__contains__, **options):
    data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
    return read_cases(io.BytesIO(data), known=known, **options)


def states(cases):
    """The infected, then the recovered, the healthy and the unknown, between bars."""
    lists = (cases.infected, cases.recovered, cases.healthy, cases.unknown)
    return "|".join(map("".join, lists)).rstrip("|")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,infected / a,0 / b,NA / c,1 / d,1.0", "cd||a|b"),
        ("id,test_result / a,negative / b,Positive / c,pending / d,", "b||a|cd"),
        ("id,classification / a,not a case / b,confirmed / c,probable / d,suspected", "bc||a|d"),
        ("PCR,Patient / Not Detected,a / Detected,b / not tested,c", "b||a|c"),
        ("id,status / a,Confirmed case / b,non-case / c,Recovered / d,died", "a|cd|b"),
        ("id,state / a,S / b,I / c,R / d,E", "bd|c|a"),
        ("id,result / a,+ / b,-", "a||b"),
        ("node,status / 0,0 / 1,0 / 4,1 / 5,2 / 6,1", "46|5|01"),
        ("iteration,node,status / 0,4,1 / 0,5,0 / 1,5,1 / 2,4,2 / 0,6,0", "5|4|6"),
        ("id,healthy / a,yes / b,no", "b||a"),
        ("id,is_case / a,TRUE / b,FALSE", "a||b"),
        ("id,case / 1,1 / 2,0 / 3,1", "13||2"),
        ("id,infected / 0,1 / 1,0", "0||1"),
        ("id,infected / a,x / b,", "a|||b"),
        ("id,infected / a,2024-03-01 / b,", "a|||b"),
        ("id,susceptible,infected,recovered / a,1,0,0 / b,0,1,0 / c,0,0,1", "b|c|a"),
        ("country,cases / a,0 / b,120", "b||a"),
        ("Fall;Geschlecht;Testergebnis / a;w;positiv / b;m;negativ", "a||b"),
        ("patient;résultat / a;négatif / b;positif", "b||a"),
        ("paciente,infectado / a,sí / b,no", "a||b"),
        ("编号,检测结果 / a,阳性 / b,阴性", "a||b"),
        ("kto,co / a,dodatni / b,ujemny", "a||b"),
        ("id,swab / a,pos / b,neg", "a||b"),
        ("id,výsledek / a,pozitivní / b,negativní", "a||b"),
        ("id,δείγμα / a,θετικό / b,αρνητικό", "a||b"),
        ("id,result / a,+ve / b,-ve", "a||b"),
        ("id,index_case / a,yes / b,no", "ab"),
        ("id,covid_variant / a,alpha / b,delta", "ab"),
        ("id,cases / a,3 / b,0 / c,4 / typo,7", "actypo||b"),
        ('[{"id":"a","lab":{"result":"negative"}},{"id":"b","lab":{"result":"pos"}}]', "b||a"),
        ('[{"id":"a"},{"id":"b","infector":{"id":"a","status":"recovered"}}]', "ab"),
        ("id,group / a,case / b,control", "a||b"),
        ("id,label / a,control / b,case", "b||a"),
        ("id,onset,ct / a,2024-03-01,22 / b,2024-03-02,31", "ab"),
        ("id,state / a,Texas / b,New York", "ab"),
        ("id,depth,wave / a,0,1 / b,1,0", "ab"),
        ("id,result / a,P / b,N", "a||b"),
        ("Infected / a / Healthy / b", "a||b"),
        ("a,positive / b,negative / c,", "a||b|c"),
        ("positive,4 / negative,5", "4||5"),
        ("id status / a infected / b healthy", "a||b"),
        ("   id  infected / 0  a  True / 1  b  False", "a||b"),
        ("| id | infected |\n|---|---|\n| a | yes |\n| b | no |", "a||b"),
        ("Lab report,\nDate:,2024-03-01\n,\nid,result / a,positive / b,negative", "a||b"),
        ("id,sex,age,vaccinated,state,class / a,f,3,no,TX,1A / b,m,4,yes,NY,2B", "ab"),
        ("id,sex,age / 4,0,1 / 5,1,2", "45"),
        ("id,marital_status,test_site / a,single,north / b,wed,south", "ab"),
        ("id,chills,aches,vomit / a,no,yes,no / b,yes,no,yes", "ab"),
        ("id,onset,rash / a,2024-03-01,no / b,2024-03-02,yes", "ab"),
        ("case_id,outcome / a,Recover / b,Death / c,NA", "c|ab"),
        ("id,status / a,alive / b,dead", "ab"),
        ("id,result,died / a,positive,yes / b,negative,yes / c,positive,no", "ac||b"),
        ("id,infected,status / a,1,student / b,0,staff", "a||b"),
        ("id,onset,recovery_date / a,2024-03-01,2024-03-09 / b,2024-03-02,", "b|a"),
        ("node,infection_time / a,0 / b,inf / c,2", "ac||b"),
        ("node,infected_at / a,0 / b,-1 / c,-1 / d,1", "ad||bc"),
        ("id,result / a,negative / a,positive / b,negative", "a||b"),
        ("infected,healthy / a,b / c,", "ac||b"),
        ("Infected: a, b / Healthy: / c / d", "ab||cd"),
        ("id,case_id / 1,a / 2,b", "ab"),
        ("no,case_id / 1,4 / 2,5", "45"),
        ("#,patient / 1,4 / 2,5", "45"),
        (",node / 0,4 / 1,5", "45"),
        (",infected / 4,1 / 5,0", "4||5"),
        ("id,node / 1,4 / 2,5", "45"),
        ("case_id,station / C1,4 / C2,6", "46"),
        ("case_id,infector / a, / b,a / c,a", "abc"),
        ("id,household / 4,1 / 5,1 / 6,2", "456"),
        ("id,household / 1,5 / 2,5 / 3,6", "123"),
        ('[{"id":"a","infected":"no"},{"id":"b","infected":"yes"},{"id":"c"}]', "b||a|c"),
        ('{"id":"a","infected":false} / {"id":"b","infected":true}', "b||a"),
        ('{"cases":[{"id":"a","result":"negative"},{"id":"b","result":"positive"}]}', "b||a"),
        ('{"infected":["a"],"recovered":["b"],"healthy":["c"],"unknown":["d"]}', "a|b|c|d"),
        ('{"a":"infected","b":"susceptible","c":null}', "a||b|c"),
        ('{"a":{"infected":1},"b":{"infected":0}}', "a||b"),
        ("{4: 1, 5: 2, 6: 0}", "4|5|6"),
        ("{'a': True, 'b': False}", "a||b"),
        ("{'a', 'b'}", "ab"),
        ("# positive / a / b / # negative / c", "ab||c"),
        ("a / # --- Recovered --- / b / # negative / c / # positive / d", "ad|b|c"),
        ("a / # infected / b", "ab"),
        ("a / healthy: / b", "a||b"),
        ("positive: / a / negative: / b / positive: / c", "ac||b"),
        ("negative: / a / b / positive: / a", "a||b"),
        ("id,infected / a,1 / # negative / b,0 / c,0", "a||bc"),
        ("day,id / 1,a / # recovered / 2,b / 3,c", "a|bc"),
        ("a: positive / b: negative / Korea, South: not detected", "a||bKorea, South"),
        ('{"infected":{"a":true,"b":false}}', "a||b"),
        ('{"id":[4,5,6],"infected":[0,1,1]}', "56||4"),
        ('{"id":{"0":"a","1":"b"},"infected":{"0":0,"1":1}}', "b||a"),
        ('{"columns":["id","infected"],"index":[0,1],"data":[["a",0],["b",1]]}', "b||a"),
        ('[["a","positive"],["b","negative"]]', "a||b"),
        (
            '[{"iteration":0,"status":{"4":1,"5":0,"6":0}},{"iteration":1,"status":{"5":1}}]',
            "45||6",
        ),
        ('{"nodes":[{"id":"a","infected_at":0.0},{"id":"b","infected_at":1}],"edges":[]}', "ab"),
        ('{"source":"a","infected_count":2,"max_rates":[1],"edges":[{"from":"a","to":"b"}]}', "ab"),
        ('{"infected":["a","b"],"infections":[{"id":"a","recovered_at":1},{"id":"b"}]}', "b|a"),
    ],
)
def test_states(text, expected):
    assert states(read(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,status / a,red / b,green", '"green", "red".*`infected_values`'),
        ("id,result / a,positive / b,weird", '"weird"'),
        ("id,swab / a,positive / b,negative / c,weird", '"weird"'),
        ("id,status / a,1 / b,2", "`infected_values`"),
        ("id,infected / a,0 / b,1 / c,9", "`infected_values`"),
        ("id,infected / a,0.2 / b,0.9", "`infected_values`"),
        ("id,p_infected / a,0.2 / b,0.9", '"p_infected"'),
        ("id,infection probability / a,20% / b,90%", '"infection probability"'),
        ("host,verdict / a,malicious / b,clean / c,benign", '"verdict"'),
        ("id,covid_status / a,A / b,B", "`status_column` to none"),
        ("id,covid / a,x / b,", 'Set `status_column` to "covid"'),
        ("id,onset,has_flu / a,2024-03-01,yes / b,2024-03-02,no", '"has_flu"'),
        ("id,swab / a,RSV / b,Negative / c,Influenza B", '"RSV"'),
        ("id,pcr,antigen / a,negative,positive / b,positive,positive", "both give a status"),
        ("id,onset / a,24-02-28 / b,24-03-01", "begin or end with the year"),
        ("id,xyz / a,yes / b,no", 'Set `status_column` to "xyz"'),
        ("id,ct_value / a,Undetermined / b,22.1", '"Undetermined"'),
        ("node,label / 4,0 / 5,1", '`status_column` to "label"'),
        ("sex,age / f,30 / m,40", "None of the columns"),
        ("age,result / 5,positive / 31,negative / 40,positive", "None of the columns"),
        ("id,type / a,contact / b,case", '"contact"'),
        ("id,day1,day2,day3 / a,0,0,0 / b,0,1,1", "`status_column`"),
        ("infector,infectee / a,b / b,c", "lists edges"),
        ("a,1 / b,0", "Set `status_column` to 2"),
        ("id,tila / a,sairas / b,ei sairas", "may say who is infected"),
        ('[{"id":"a","status":"x1"},{"id":"b","status":"x2"}]', "`infected_values`"),
        ("id,result,classification / a,negative,confirmed", "`status_column`"),
        ("id,infected / a,no / b,no", "none is infected"),
        ("healthy / a / b", "none is infected"),
        ("[0,0,0,0,1,1,1,0]", "mask"),
        ("[true,false,true]", "mask"),
        ("[0. 0. 1. 1.]", "mask"),
        ("0 / 0 / 1 / 2 / 1", "mask"),
        ("infected / 0 / 1 / 1", "mask"),
        ("0 0 1 1", "mask"),
        ('{"infected":[0,0,1,1]}', "mask"),
        ("id,case_id,onset / 1,4,2024-03-01 / 2,5,2024-03-02", '"id" and "case_id".*`id_column`'),
        ("3,6 / 4,1 / 5,7", "`id_column`"),
        ("source,target / a,b", "lists edges"),
        ('{"nodes":[{"id":"a"}],"links":[]}', "must be a list"),
        ('{"source":"a","infected_count":5,"edges":[]}', "edge_limit"),
        ("id,onset / a,03/04/2024 / b,05/04/2024", "2024-04-03 or 2024-03-04.*`date_format`"),
        ("id,onset / a,13/04/2024 / b,04/14/2024", "all alike"),
    ],
)
def test_what_is_unclear_is_refused(text, message):
    with pytest.raises(InvalidInputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("id,status / a,red / b,green / c,", {"infected_values": ["RED"]}, "a||b|c"),
        ("id,status / a,1 / b,2", {"infected_values": "2"}, "b||a"),
        (
            "id,x / a,confirmed / b,probable / c,recovered",
            {"infected_values": "confirmed"},
            "a|c||b",
        ),
        ("id,status / a,red / b,green", {"status_column": "none"}, "ab"),
        ("0,0 / 4,1", {"id_column": "1", "status_column": "2"}, "4||0"),
        ("id,case_id / 1,4 / 2,5", {"id_column": "Case ID"}, "45"),
        ("source,target / a,b", {"id_column": "target"}, "b"),
        ("id,t / a,1 / b,", {"status_column": "t"}, "a||b"),
        ("id,onset / a,03/04/2024", {"time_column": "none"}, "a"),
        ("a / b", {"id_column": "", "status_column": "", "infected_values": []}, "ab"),
    ],
)
def test_options(text, options, expected):
    assert states(read(text, **options)) == expected


@pytest.mark.parametrize(
    "option", ["id_column", "status_column", "infected_values", "time_column", "date_format"]
)
def test_a_bad_option_is_named(option):
    with pytest.raises(InvalidInputError, match=f"`{option}`"):
        read("id,status,onset / a,infected,2024-03-01", **{option: "nope"})


@pytest.mark.parametrize(
    "spelling",
    [
        *("2024-03-25", "2024/3/25", "25/03/2024", "3/25/24", "25.03.2024", "25-Mar-24"),
        *("20240325", '"March 25th, 2024"', "25 mars 2024", "25. März 2024", "25MAR2024"),
        *("25 de marzo de 2024", "2024年3月25日", "Mon 25 Mar 2024", "2024-03-25 00:00:00"),
    ],
)
def test_dates_as_people_spell_them(spelling):
    assert read(f"id,onset / a,{spelling}").infected_at == {"a": date(2024, 3, 25)}


@pytest.mark.parametrize(
    ("text", "options", "times"),
    [
        ("id;day / a;0,5 / b;2 / c;NA", {}, [0.5, 2.0]),
        ('id,t / a,"1,200" / b,0.5', {}, [1200, 0.5]),
        ("id;t / a;1.200,5 / b;0,5", {}, [1200.5, 0.5]),
        ("id,infected_at / a,0 / b,1", {}, [0.0, 1.0]),
        ("id,date / a,03/04/2024 / b,25/04/2024", {}, [date(2024, 4, 3), date(2024, 4, 25)]),
        ("id,date / a,03.04.2024", {}, [date(2024, 4, 3)]),
        ("id,date / a,03/04/2024", {"date_format": "MM/DD/YYYY"}, [date(2024, 3, 4)]),
        ("id,date / a,03/04/24", {"date_format": "%y/%m/%d"}, [date(2003, 4, 24)]),
        ("id,date / a,2024-03-01T10:30:00+02:00 / b,2024-03-02", {},
         [datetime(2024, 3, 1, 8, 30), date(2024, 3, 2)]),
        ("id,date / a,3/25/2024 1:05 PM", {}, [datetime(2024, 3, 25, 13, 5)]),
        ("id,date / a,2024-03-09 / a,2024-03-01", {}, [date(2024, 3, 1)]),
        ("id,dob,reported,onset / a,1990-01-01,2024-03-09,2024-03-01", {}, [date(2024, 3, 1)]),
        ("id,seen,onset / a,2024-03-09,2024-03-01", {"time_column": "seen"}, [date(2024, 3, 9)]),
        ("id,date_of_birth,age / a,1990-01-01,34", {}, []),
        ("id,onset_days_ago / a,1 / b,5", {}, []),
        ("id,day,status / a,1,infected / a,9,recovered / b,7,recovered", {}, [1.0]),
        ("id,day,status / a,1,infected / b,7,recovered", {}, [1.0, 7.0]),
        ("id,year,month,day / a,2024,2,28 / b,2024,3,1", {}, []),
        ("id,result,date / a,negative,2024-03-01 / b,positive,2024-03-02", {}, [date(2024, 3, 2)]),
        ('country,first_case / China,2020-01-22 / "Korea, South",2020-01-23', {},
         [date(2020, 1, 22), date(2020, 1, 23)]),
        ("a,2024-03-01 / b,2024-03-02", {}, [date(2024, 3, 1), date(2024, 3, 2)]),
        ('{"infected":["a","b"],"healthy":["c"],"infected_at":{"b":1}}', {}, [1.0]),
        ('{"a":0.5,"b":3}', {}, [0.5, 3.0]),
        ('{"infected":["a"],"infections":[{"id":"a","infected_at":0}]}', {}, []),
    ],
)  # fmt: skip
def test_times(text, options, times):
    assert list(read(text, **options).infected_at.values()) == times


def test_how_the_file_was_read_is_said():
    cases = read(
        "sex,case,reported,result,onset,infector / f,a,2024-03-09,positive,2024-03-01,d / "
        "m,b,2024-03-09,positive,early, / m,c,2024-03-09,positive,2024-03-02,"
    )
    assert (cases.id_column, cases.status_column, cases.time_column) == ("case", "result", "onset")
    for words in ('not "reported"', 'columns: "sex"', '"early"', 'as infected: "d"'):
        assert words in " ".join(cases.warnings)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("id,outcome / a,yes / b,no", 'took "yes" for infected'),
        ("id,status / a,home / b,infected / c,healthy", 'took "home" for infected'),
        ("id,hiv,onset / a,positive,2024-03-01 / b,negative,2024-03-02", '"onset" for healthy'),
        ("id,day,status / a,1,infected / a,9,recovered / b,7,recovered", 'recovery of "b"'),
        ("id,onset / a,28.02 / b,01.03", "as numbers"),
        ("id,onset / a,28022024 / b,01032024", "as numbers"),
        ("id,onset / a,1900-01-01 / b,2024-03-01 / c,2024-03-02", '"1900-01-01".*far from'),
        ("id,day / a,999 / b,1 / c,2", '"999".*far from'),
        ("id,day / a,0 / b,-1 / c,2", '"-1".*earliest time'),
        ("a / # negative / b", 'below the comment "# negative" for healthy'),
        ('{"a":0.9,"b":0.0}', "probabilities"),
        ('{"positive":["a"],"contacts":["c"]}', 'other lists: "contacts"'),
    ],
)
def test_what_is_guessed_is_said(text, warning):
    assert re.search(warning, " ".join(read(text).warnings))


@pytest.mark.parametrize(
    "text",
    [
        "id,status,onset / a,1,2024-03-01 / b,0,",
        "id,onset / a,25/12/23 / b,26/12/23 / c,03/03/24",
        "id,day / a,0 / b,1.25 / c,80",
    ],
)
def test_a_plain_file_has_no_warning(text):
    assert read(text).warnings == ()


def test_a_count_below_a_list_is_no_node():
    assert read("4 / 5 / Healthy: 3").healthy == []


def test_the_order_of_columns_does_not_matter():
    columns = [
        ["", "0", "1", "2"],
        ["Patient ID", "4", "5", "6"],
        ["Age", "3", "1", "7"],
        ["Sex", "0", "1", "1"],
        ["Result", "1", "0", "1"],
        ["Day", "2", "", "3"],
        ["Infected by", "", "", "4"],
    ]
    rng = random.Random(0)
    for _ in range(30):
        rng.shuffle(columns)
        cases = read("\n".join(map(",".join, zip(*columns, strict=True))))
        assert (states(cases), cases.infected_at) == ("46||5", {"4": 2, "6": 3}), columns


@pytest.mark.parametrize("ids", [["=x", "a\x1b", " b", "c\\x41"], ["# 1", "NA", "id", "infected"]])
def test_evidence_loads_back(ids):
    names = ["infected", "recovered", "healthy", "infected"]
    rows = zip(ids, names, [0.0, 1.0, None, None], strict=True)
    document = {"infected": ids[::3], "recovered": ids[1:2], "healthy": ids[2:3]}
    for text in (
        "".join(csv_lines(["id", "status", "infected_at"], rows)),
        json.dumps(document | {"infected_at": {ids[0]: 0.0, ids[1]: 1.0}}),
    ):
        cases = read(text, set(ids).__contains__)
        assert [cases.infected, cases.recovered, cases.healthy] == list(document.values())
        assert cases.infected_at == {ids[0]: 0, ids[1]: 1}


def test_a_node_list_is_those_who_were_infected(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("id,status,onset\nc,recovered,03/04/2024\nb,healthy,\na,infected,03/05/2024")
    assert read_node_list(str(path)) == ["c", "a"]


def test_a_long_list_of_nodes():
    ids = [f"p{n}" for n in range(20)]
    known, text = set(ids).__contains__, "\n".join([*ids, "", " p3 "])
    assert read(text, known).infected == ids
    assert read(text + "\n# a note\ntypo", known).infected == [*ids, "typo"]
    cases = read(workbook(Infected=[ids[:1]], Healthy=[[node] for node in ids[1:]]), known)
    assert (cases.infected, cases.healthy) == (ids[:1], ids[1:])


def test_sheets():
    rows = [["id", "onset"], ["a", datetime(2024, 3, 1)]]
    cases = read(workbook(Contacts=[["from", "to"], ["a", "b"]], Sheet2=rows))
    assert cases.infected_at == {"a": date(2024, 3, 1)}
    assert 'not "Contacts"' in cases.warnings[0]
    assert states(read(workbook(Uninfected=[["b"]], Infected=[["a"]]))) == "a||b"


def test_parquet():
    stream = io.BytesIO()
    columns = {"node": [4, 5], "infected": [True, False], "onset": [date(2024, 3, 1), None]}
    pl.DataFrame(columns).write_parquet(stream)
    cases = read(stream.getvalue())
    assert (states(cases), cases.infected_at) == ("4||5", {"4": date(2024, 3, 1)})
