"""Small files that were once misread, each with its right result.

Those that are refused are then read with the first choice that the refusal offers.
"""

import io
from datetime import date, datetime, timedelta

import pytest

from hideseek.errors import InvalidInputError
from loaders import AmbiguousTableError, read_cases, read_network
from tests.loaders.samples import drawn, said

PEOPLE = {"ann", "bo", "cy", "di", "ed", "flo"}
MARCH = {"di": date(2024, 3, 1), "ed": date(2024, 3, 14)}


def file(text):
    return io.BytesIO(text.replace(" / ", "\n").encode())


def cases(text, **options):
    return read_cases(file(text), known=PEOPLE.__contains__, **options)


def network(text, **options):
    return read_network(file(text), **options)


def settled(read, text, option):
    if option is None:
        return read(text)
    with pytest.raises(AmbiguousTableError, match=f"`{option}`") as caught:
        read(text)
    return read(text, **caught.value.choices[0])


@pytest.mark.parametrize(
    ("text", "option", "infected", "healthy", "times"),
    [
        ("case_id,contact_id,contact_test_result / bo,ann,negative / di,ed,positive / "
         "cy,flo,positive", "id_column", "ed flo", "ann", {}),
        ("Sample,Target,Result / ann,N1,Not detected / ann,RNase P,Detected / di,N1,Detected / "
         "di,RNase P,Detected", "where", "di", "ann", {}),
        ("id,first_positive_test_date,first_negative_test_date / ann,,2024-02-20 / "
         "di,2024-03-01,2024-02-20 / ed,2024-03-14,", None, "di ed", "ann", MARCH),
        ("id,symptoms_resolved,symptoms_started / di,2024-03-29,2024-03-01 / "
         "ed,2024-03-22,2024-03-14", None, "di ed", "", MARCH),
        ("id,onset,result / di,2024-03-01, / di,,Positive / ed,2024-03-14, / ed,,Positive",
         None, "di ed", "", MARCH),
        ("id,pcr_day0,pcr_day7 / ann,neg,neg / di,pos,neg / ed,neg,pos", None, "di ed", "ann", {}),
        ("id,classification / ann,NOT_A_CASE_DISCARDED / di,CONFIRMED / ed,PROBABLE",
         None, "di ed", "ann", {}),
        ("id,pcr_done,pcr_result / ann,yes,negative / bo,no, / di,yes,positive",
         None, "di", "ann", {}),
        ("id result onset / bo positive 2024-03-02 / cy positive / ann negative",
         None, "bo cy", "ann", {"bo": date(2024, 3, 2)}),
        ("id,onset_week / di,52 / ed,53 / flo,1",
         None, "di ed flo", "", {"di": 52, "ed": 53, "flo": 54}),
        ("id,Onset (dd/MM/yyyy) / di,01/03/2024 / ed,14/03/2024", None, "di ed", "", MARCH),
        ("id,Onset (dd/MM/yyyy) / di,01/03/2024 / ed,04/03/2024",
         None, "di ed", "", MARCH | {"ed": date(2024, 3, 4)}),
        ("id,onset / di,2024-03-01 / ed,2024-03-04 14:00",
         None, "di ed", "", MARCH | {"ed": datetime(2024, 3, 4, 14)}),
    ],
)  # fmt: skip
def test_files_of_cases(text, option, infected, healthy, times):
    found = settled(cases, text, option)
    assert (found.infected + found.recovered, found.healthy) == (infected.split(), healthy.split())
    assert found.infected_at == times


def test_a_mistyped_result():
    text = "id,result / ann,negative / di,positive / ed,postive"
    with pytest.raises(InvalidInputError, match=r'has "postive" \(first on line 4\)'):
        cases(text)
    found = cases(text, infected_values="positive")
    assert (found.infected, found.healthy, found.unknown) == (["di"], ["ann"], ["ed"])


def test_weeks_and_days_without_a_year():
    di, ed, flo = cases("id,onset / di,2020-W52 / ed,2020-W53 / flo,2021-W01").infected_at.values()
    assert (ed - di, flo - ed, str(ed)) == (timedelta(7), timedelta(7), "2020-W53")
    di, ed, flo = cases("id,onset / di,6-Mar / ed,8-Mar / flo,11-Mar").infected_at.values()
    assert (ed - di, flo - ed) == (timedelta(2), timedelta(3))


def test_a_header_without_rows():
    with pytest.raises(InvalidInputError, match="no rows"):
        cases("name,result,onset,age")


@pytest.mark.parametrize(
    ("text", "option", "edges"),
    [
        ("person_id,household_id / 1,2 / 2,3 / 3,1 / 4,1 / 5,2 / 6,3", "groups", "1-5,2-6,3-4"),
        ("household,member1,member2,member3 / H1,ann,bo, / H2,cy,di,bo",
         "columns", "H1-ann,H1-bo,H2-bo,H2-cy,H2-di"),
        ("case_id,infector,exposure_start,exposure_end / ann,,2024-03-01,2024-03-03 / "
         "bo,ann,2024-03-03,2024-03-05 / cy,bo,2024-03-05,2024-03-09", None, "ann-bo,bo-cy"),
        ("h1,m1,h2,m2,duration / A,1,A,2,20 / A,2,B,1,40 / B,1,B,2,20",
         "columns", "A-1-A-2,A-2-B-1,B-1-B-2"),
        ("31220 1558 1567 / 31220 1560 1570 / 31240 1567 1560 / 31260 1570 1632",
         "time", "1558-1567,1560-1567,1560-1570,1570-1632"),
    ],
)  # fmt: skip
def test_networks(text, option, edges):
    assert drawn(settled(network, text, option)) == edges


def test_a_name_with_and_without_its_accent():
    text = "source,target / ann,José Gil / Jose Gil,cy"
    assert "`merge_ids`" in said(network(text))
    assert network(text, merge_ids=True).node_count == 3
