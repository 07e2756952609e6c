"""Sheets as outbreak teams keep them: read rightly, or refused with choices that read them."""

import re
from datetime import date

import pytest

from hideseek.errors import InvalidInputError
from loaders import AmbiguousTableError, read_cases
from tests.loaders.cases.test_cases import read, states

PEOPLE = {*"abcdef", "Ann Lee", "K-x", "K-y", "L_1", *map(str, range(1, 9))}


def sheet(text, **options):
    return read(text, PEOPLE.__contains__, **options)


def days(cases):
    return {node: time.day for node, time in cases.infected_at.items()}


@pytest.mark.parametrize(
    ("text", "columns", "expected"),
    [
        # Another column holds nodes too.
        ("patient_id,contact_id,contact_result / a,b,neg / c,d,pos / e,f,pos", [1, 2], "df||b"),
        ("Contact PCR,Case,Contact name / neg,a,b / pos,c,d", [2, 3], "d||b"),
        ("case_no,contact_no,contact_status / 1,4,healthy / 2,5,infected", [1, 2], "5||4"),
        ("patient,roommate,roommate_swab / a,b,negative / c,d,positive", [1, 2], "d||b"),
        ("id,partner,result / a,b,negative / c,d,positive", [1, 2], "c||a"),
        ("id,household_member,member_positive / a,b,no / c,d,yes", [1, 2], "c||a"),
        ("case,contact,contact_onset / a,b,2024-05-01 / c,d,2024-05-02", [1, 2], "bd"),
        # A column tells apart rows that disagree.
        ("Specimen,Assay,Call / a,ORF1,Not detected / a,MS2,Detected / b,ORF1,Detected / "
         "b,MS2,Detected", [2], "b||a"),
        ("id,date,pathogen,result / a,2024-05-01,measles,neg / a,2024-05-01,rubella,pos / "
         "b,2024-05-02,measles,pos", [3], "b||a"),
        ("id,date,gene,result / a,2024-05-01,E,neg / a,2024-05-01,IC,pos / a,2024-05-03,E,neg / "
         "a,2024-05-03,IC,pos / b,2024-05-03,E,pos", [3], "b||a"),
        ("id,date,virus,result / a,2024-05-01,RSV,neg / a,2024-05-09,Flu,pos / "
         "b,2024-05-02,RSV,pos", [3], "b||a"),
        ("well,id,target,ct,result / A1,a,S,,invalid / A2,a,RP,28,detected / A3,b,S,22,detected",
         [3], "b|||a"),
        ("id,channel,result / a,1,neg / a,2,pos / b,1,pos / b,2,pos", [2], "b||a"),
        ("id,gene,result / b,E,detected / a,IC,detected / b,IC,detected", [2], "b"),
        ("id,organism,result / a,RSV,pos / b,Flu,pos / c,RSV,neg", [2], "a||c"),
        ("id,event,date / a,dose,2024-01-01 / b,onset,2024-05-01 / b,dose,2024-01-01", [2], "b"),
        # A column of times cannot be read.
        ("id,onset / a,2024-Q1 / b,2024-Q2", [2], "ab"),
        ("id,onset / a,<2024-05-01 / b,>2024-05-04", [2], "ab"),
        # Another column holds results.
        ("id,ORF1ab,RNaseP / a,not detected,detected / b,detected,detected", [2, 3], "b||a"),
        ("id,confirmed,pcr / a,no,positive / b,yes,positive", [2, 3], "b||a"),
        ("id,day1,day5 / a,0,0 / b,0,1 / c,1,0", [2, 3], "bc||a"),
        ("id,date_positive / a, / b,2024-05-01", [2], "b||a"),
        ("id,onset,negative_test_date / a,,2024-05-01 / b,2024-05-02,", [2, 3], "b||a"),
        # A word is not understood.
        ("id,result / a,negative / b,positive / c,positve", [2], "bc||a"),
        ("id,swab_taken / a,yes / b,no", [2], "a||b"),
    ],
)  # fmt: skip
def test_a_doubt_is_settled_by_its_choices(text, columns, expected):
    with pytest.raises(AmbiguousTableError) as caught:
        sheet(text)
    doubt = caught.value
    assert (doubt.columns, doubt.header) == (columns, text.split(" / ")[0].split(","))
    assert all(f"`{option}`" in str(doubt) for option in doubt.choices[0])
    readings = [states(sheet(text, **choice)) for choice in doubt.choices]
    assert readings[0] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id,swab_d0,swab_d5 / a,neg,neg / b,pos,neg / c,neg,pos / d,neg,", "bc||ad"),
        ("id,Test 1,Test 2,Test 3 / a,negative,, / b,negative,,positive / c,,,", "b||a|c"),
        ("id,day0_pcr,day7_pcr / a,0,0 / b,0,1 / c,1,0", "bc||a"),
        ("id,baseline result,follow-up result / a,neg,neg / b,neg,pos", "b||a"),
        ("id,2024-05-01,2024-05-08 / a,neg,neg / b,neg,pos", "b||a"),
        ("id,Week1,Week2 / a,-,- / b,+,- / c,-,+", "bc||a"),
        ("id,status / a,NotACase / b,ConfirmedCase / c,wasn't infected", "b||ac"),
        ("Sample Name,Run Name,Call / a,R1,neg / b,R1,pos", "b||a"),
        ("name status date / a positive 2 May 2024 / b positive / c not detected", "ab||c"),
        ("id,gene,result / a,N1,pos / a,N2,pos / b,N1,neg / b,N2,neg", "a||b"),
        ("id,t1,t2 / a,S,I / b,I,R / c,S,S", "a|b|c"),
        ("id,class / a,NO_CASE_EXCLUDED / b,CONFIRMED_NO_SYMPTOMS / c,SUSPECT", "b||a|c"),
        ("id,status / a,Discarded (not a case) / b,Lab-confirmed case / c,Probable - epi link",
         "bc||a"),
        ("id,result / a,SARS-CoV-2 RNA not detected / b,Positive (Ct 24) / c,not yet tested",
         "b||a|c"),
        ("id,result / a,No virus detected / b,MTB DETECTED LOW / c,Confirmed negative", "b||ac"),
        ("id,lab / a,target not detected / b,positive by PCR / c,negative x2", "b||ac"),
        ("id,test_performed,test_result / a,yes,negative / b,no, / c,yes,positive", "c||a|b"),
        ("id,pcr,result / a,Y,negative / b,N, / c,Y,positive", "c||a|b"),
        ("id,pcr_taken,pcr_result / a,1,0 / b,0, / c,1,1", "c||a|b"),
        ("id,tested,result / a,yes,negative / b,no, / c,yes,positive", "c||a|b"),
        ("id,infected,pcr / a,yes,negative / b,no,negative", "a||b"),
        ("id,date_first_pos,date_last_neg / a,,2024-05-01 / b,2024-05-09,2024-05-01 / c,,",
         "b||a|c"),
        ("id,result,outcome / a,positive, / a,,recovered / b,positive,", "b|a"),
        ("id,result,infector,infector_status / a,neg,b,confirmed / c,pos,b,confirmed", "c||a"),
        ("case_id,contact_id,case_status / a,b,confirmed / c,d,discarded", "a||c"),
        ("house,member,result / K,x,neg / K,y,pos", "K-y||K-x"),
        ("id result onset / a positive 2024-05-02 / b positive / c negative", "ab||c"),
        ("name status onset / Ann Lee positive 2024-05-02 08:00 / b not detected / c",
         "Ann Lee||b|c"),
        ("a positive 2024-05-02 / b positive / c negative", "ab||c"),
        ("a,positive,2024-05-02 / b,positive / c,negative", "ab||c"),
        # Ordinary columns cause no refusal.
        ("id,name,age,sex,state,ward,result / 1,a,34,F,Kerala,2,pos / 2,b,7,M,Goa,1,neg", "a||b"),
        ("id,sample_id,date,ct,result,note / a,S01,2024-05-01,,neg,first / "
         "a,S02,2024-05-04,23,pos,retest / b,S03,2024-05-04,,neg,first", "a||b"),
        ("id,date,test_type,site,result / a,2024-05-01,antigen,home,neg / "
         "a,2024-05-03,PCR,clinic,pos / b,2024-05-03,PCR,clinic,neg", "a||b"),
        ("id,onset,contacts,notes / a,2024-05-01,3,tested positive / b,2024-05-02,1,", "ab"),
        ("id,onset,hiv_status,fever / a,2024-05-01,yes,yes / b,2024-05-02,no,no", "ab"),
        ("id,contact,onset / a,b,2024-05-01 / b,c,2024-05-02", "ab"),
        ("id,result,source / a,pos, / b,pos,a / c,neg,a", "ab||c"),
        ("id,case / a,No / b,Yes / c,Maybe", "b||a|c"),
        ("id,disease_status / a,1 / b,0", "a||b"),
    ],
)  # fmt: skip
def test_a_sheet_is_read_without_options(text, expected):
    assert states(sheet(text)) == expected


@pytest.mark.parametrize(
    "status",
    ["false positive", "contact of a case", "not negative", "risk of infection", "positive?"],
)
def test_a_twisted_status_is_not_understood(status):
    with pytest.raises(AmbiguousTableError, match=re.escape(status)):
        sheet(f"id,status / a,positive / b,{status}")


def test_a_mistyped_word_is_named_alone_and_is_never_healthy():
    text = "id,result / a,negative / b,positive / c,posative"
    with pytest.raises(AmbiguousTableError, match=r'"posative" \(first on line 4') as caught:
        sheet(text)
    assert "negative" not in str(caught.value)
    assert states(sheet(text, infected_values="positive")) == "b||a|c"
    assert states(sheet("id,flag / a,amber / b,ambre", infected_values="amber")) == "a|||b"
    colours = "id,flag / a,red / b,green / c,grey"
    assert states(sheet(colours, infected_values="red")) == "a|||bc"
    assert states(sheet(colours, infected_values="red", healthy_values="green")) == "a||b|c"


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("id,pcr,rdt / a,neg,pos / b,neg,neg / c,,", {"status_column": "pcr,rdt"}, "a||b|c"),
        ("id,pcr,rdt / a,neg,pos / b,neg,neg", {"status_column": [2, "rdt"]}, "a||b"),
        ("id,w1,w2 / a,ok,bad / b,ok,ok", {"infected_values": "bad"}, "a||b"),
        ("id,site,result / a,N,pos / b,S,pos / c,n,neg", {"where": "site=N"}, "a||c"),
        ("m,x,h / 1,0,L", {"id_column": "h+m", "status_column": "none"}, "L_1"),
        ("first,last / Ann,Lee", {"id_column": "first+last"}, "Ann Lee"),
    ],
)
def test_general_options(text, options, expected):
    assert states(sheet(text, **options)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "id,symptoms_gone,symptoms_began / a,2024-05-20,2024-05-01 / b,2024-05-15,2024-05-04",
        "id,illness_end_date,illness_start_date / a,2024-05-20,2024-05-01 / b,,2024-05-04",
        "id,fever_onset,onset / a,2024-05-02,2024-05-01 / b,2024-05-05,2024-05-04",
        "id,result_date,collection_date / a,2024-05-03,2024-05-01 / b,2024-05-05,2024-05-04",
        "id,onset_week,onset_date / a,18,2024-05-01 / b,18,2024-05-04",
        "id,infector,infector_onset,onset / a,c,2024-04-20,2024-05-01 / b,c,2024-04-20,2024-05-04",
        "id,onset,result / a,2024-05-01, / a,,Positive / b,,Positive / b,2024-05-04,",
        "id,onset,result / a,2024-05-01,neg / a,,pos / b,2024-05-04,pos",
        "id,date_1,result_1,date_2,result_2 / a,2024-05-01,pos,2024-05-09,pos / "
        "b,2024-05-01,neg,2024-05-04,pos",
        "id,last_neg,first_pos / a,2024-04-20,2024-05-01 / b,,2024-05-04 / c,2024-05-04,",
    ],
)
def test_the_time_at_which_a_case_began(text):
    assert days(sheet(text)) == {"a": 1, "b": 4}


@pytest.mark.parametrize(
    "names",
    ["seen,called", "rash_onset,fever_onset", "date_a,date_b", "symptoms_over,date",
     "symptom_free,unwell_since"],
)  # fmt: skip
def test_times_that_the_names_do_not_settle_are_asked(names):
    text = f"id,{names} / a,2024-05-03,2024-05-01"
    with pytest.raises(AmbiguousTableError, match="`time_column`") as caught:
        sheet(text)
    readings = [days(sheet(text, **choice)) for choice in caught.value.choices]
    assert readings == [{"a": 3}, {"a": 1}, {}]


def test_columns_with_another_use_are_not_looked_at():
    text = "id,home,class,onset / a,1,0, / b,2,1,2024-05-01"
    cases = sheet(text, other_columns="home,3", status_column="onset")
    assert (states(cases), cases.warnings) == ("b||a", ())
    assert states(sheet("id,class / a,0 / b,1", other_columns=["class"])) == "ab"


def test_a_lab_value_is_never_the_id():
    assert states(read("result,ct,sample / neg,,101 / pos,22,102")) == "102||101"


def test_a_time_may_be_made_of_several_columns():
    weeks = sheet("id,year,week / a,2020,53 / b,2021,1").infected_at
    assert list(map(str, weeks.values())) == ["2020-W53", "2021-W01"]
    parts = "id,year,month,day / a,2024,5,1"
    assert "year+month+day" in sheet(parts).warnings[0]
    assert sheet(parts, time_column="year+month+day").infected_at == {"a": date(2024, 5, 1)}
    hours = sheet("id,date,hour / a,2024-05-01,08:30 / b,2024-05-02,", time_column="date+hour")
    assert list(map(str, hours.infected_at.values())) == ["2024-05-01 08:30:00", "2024-05-02"]


@pytest.mark.parametrize(
    "text",
    [
        "id,date,result / a,2024-05-01,neg / a,2024-05-03,neg / b,2024-05-02,neg / "
        "b,2024-05-06,pos / b,2024-05-20,neg / c,,neg",
        "id,onset,swab_date,result / a,,2024-05-03,neg / b,,2024-05-02,neg / "
        "b,2024-05-06,2024-05-08,pos / c,,,neg",
        "id,date1,pcr1,date2,pcr2 / a,2024-05-01,neg,2024-05-03,neg / "
        "b,2024-05-02,neg,2024-05-06,pos / c,,neg,,",
        "id,status,onset,last_negative / a,healthy,,2024-05-03 / b,case,2024-05-06,2024-05-02 / "
        "c,healthy,,",
    ],
)
def test_dated_negative_tests_hold_until_their_time_on_request(text):
    assert (sheet(text).healthy, sheet(text).healthy_at) == (["a", "c"], {})
    cases = sheet(text, dated_negatives=True)
    assert (states(cases), days(cases)) == ("b||c", {"b": 6})
    assert cases.healthy_at == {"a": date(2024, 5, 3), "b": date(2024, 5, 2)}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("patient,result,onset date,sex", "no rows"),
        ("id status onset", "no rows"),
        ("a negative b positive", "among its ids"),
        ("a, b, c / healthy, d", "among its ids"),
    ],
)
def test_what_is_no_list_of_cases_is_refused(text, message):
    with pytest.raises(InvalidInputError, match=message):
        sheet(text)


def test_deaths_do_not_make_the_others_still_infectious():
    deaths = "id,onset,date_of_death / a,2024-05-01,2024-05-09 / b,2024-05-02,"
    assert states(sheet(deaths)) == "ab"
    assert states(sheet("id,outcome / a,died / b,recovered / c,hospitalised")) == "c|ab"


@pytest.mark.parametrize(
    ("name", "count", "time_column"),
    [
        ("outbreaks/measles_hagelloch_1861.csv", 188, "date_of_prodrome"),
        ("outbreaks/mers_korea_2015_linelist.csv", 162, "dt_onset"),
        ("flights/covid-first-cases.csv", 178, "first_case"),
    ],
)
def test_published_line_lists(data_dir, name, count, time_column):
    cases = read_cases(data_dir / name)
    assert (len(cases.infected), cases.recovered, cases.time_column) == (count, [], time_column)
