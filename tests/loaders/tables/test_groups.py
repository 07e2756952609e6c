"""Networks from line lists, in which those who share a group are joined."""

from itertools import combinations

import numpy as np
import pytest

from hideseek.errors import InvalidInputError, TooLargeError
from loaders import AmbiguousTableError, Limits
from loaders.tables import groups
from tests.loaders.samples import drawn, load, said, workbook


def read(text, **options):
    return load(text.replace(" / ", "\n"), **options)


def kinds_of(table):
    ends = zip(table.sources.tolist(), table.targets.tolist(), table.kinds.listed(), strict=True)
    return {(frozenset([table.ids[u], table.ids[v]]), k) for u, v, kinds in ends for k in kinds}


@pytest.mark.parametrize("seed", range(4))
def test_each_pair_that_shares_a_value_has_that_columns_kind(seed, monkeypatch):
    monkeypatch.setattr(groups, "_BATCH", 7)
    draw = np.random.default_rng(seed)
    rows = [(f"p{n}", *draw.choice([*"ABCDE", "", "NA"], 2)) for n in range(40)]
    table = read(" / ".join(map(",".join, [("id", "home", "ward"), *rows])), groups="home,ward")
    assert kinds_of(table) == {
        (frozenset([a[0], b[0]]), kind)
        for a, b in combinations(rows, 2)
        for place, kind in ((1, "home"), (2, "ward"))
        if a[place] == b[place] and a[place] not in ("", "NA")
    }
    assert (table.node_count, table.directions, table.weights) == (40, None, None)


@pytest.mark.parametrize(
    ("text", "options", "network", "warning"),
    [
        ("id,home / a,1 / b,1 / c, / d,unknown", {}, "a-b,c,d", "2 nodes without a group"),
        ("id,home / a,0 / b,0 / c,1", {}, "a-b,c", 'Took "0" in column "home" for a group'),
        ("id,home / a,0.0 / b,0.0 / c,1.0", {"missing": ["0"]}, "a,b,c", "No two people share"),
        ("id,home / a,1 / b,1", {"missing": ["9"]}, "a-b", 'No group is called "9"'),
        ("id,home / a,Elm / b,elm / c,Elm", {}, "a-c,b", "Set `merge_ids`"),
        ("id,home / a,Elm / b,elm", {"merge_ids": True}, "a-b", "Merged groups"),
        ("id,home / a,X / b,X;Y / c,Y", {}, "a,b,c", "write a row for each"),
        ("id,home / a,X / b,X / b,Y / c,Y", {}, "a-b,b-c", 'several rows for one person'),
        ("id,home / a,X / id,home / b,X", {}, "a-b", ""),
        ("home,age,patient / X,3,a / X,4,b", {}, "a-b", ""),
        ("who,home,pet / a,X,cat / b,X,cat", {}, "a-b", 'ids from column "who"'),
        ("id,home,year / a,X,1 / b,X,2 / c,X,1", {"where": "year=1"}, "a-c", ""),
        ("Ward round / id;home / a;X / b;X", {}, "a-b", "as a title"),
        ("a,X / b,X / c,Y", {"groups": [2]}, "a-b,c", ""),
        ("id,home,class / a,0,0 / b,0,0 / c,1,0", {"groups": "home,class", "missing": "class=0"},
         "a-b,c", 'Took "0" in column "home"'),
        ("id,town,no / a,X,1 / b,X,1 / c,Y,1 / d,X,NA / e,X,NA", {"groups": "town+no"},
         "a-b,c,d,e", "2 nodes without a group"),
    ],
)  # fmt: skip
def test_what_is_a_group(text, options, network, warning):
    table = read(text, **{"groups": "home"} | options)
    assert drawn(table) == network
    assert warning in said(table) if warning else not table.warnings


@pytest.mark.parametrize(
    ("text", "networks"),
    [
        ("home,member / A,1 / A,2 / B,1 / B,2", ["A-1-A-2,B-1-B-2", "1-2"]),
        ("case_id,patient_id,home / 1,a,X / 2,b,X", ["1-2", "a-b"]),
    ],
)
def test_ids_in_doubt_are_asked_for(text, networks):
    with pytest.raises(AmbiguousTableError, match="`id_column`") as caught:
        read(text, groups="home")
    assert [drawn(read(text, groups="home", **c)) for c in caught.value.choices] == networks


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("id,home / a,X / ,X", {}, 'Line 3 has no id in column "id"'),
        ("id,home,age / a,X,3 / b,Elm, North,4", {}, "Line 3 has 4 cells"),
        ("id,house / a,X", {}, '`groups` asks for "home"'),
        ("id,home", {}, "a row for each person"),
        ("age,home / 3,X / 4,X", {}, "No column is named for the people's ids"),
        ("id,home / a,X", {"id_column": "home"}, "both the ids and the `groups`"),
        ("id,home / a,X", {"columns": "1,2"}, "`columns` is for a table with an edge"),
        ("id,home / a,X", {"directed": True}, "`directed` is for a table with an edge"),
        ("id,home / a,X", {"format": "two-mode"}, "two-mode"),
        ("id,home / a,X", {"groups": None, "id_column": "id"}, "goes with `groups`"),
    ],
)
def test_refusals(text, options, cause):
    with pytest.raises(InvalidInputError, match=cause):
        read(text, **{"groups": "home"} | options)


def test_a_group_that_is_too_large_is_refused_with_the_limit(monkeypatch):
    def town(count):
        return "id,town / " + " / ".join(f"{n},X" for n in range(count))

    with pytest.raises(TooLargeError, match=r'2,001 people have "X".*at most 2,000.*`mixing_rate`'):
        read(town(2001), groups="town")
    monkeypatch.setattr(groups, "LARGEST_GROUP", 10)
    assert read(town(10), groups="town", limits=Limits(edges=45)).edge_count == 45
    with pytest.raises(TooLargeError, match="more than 44 edges"):
        read(town(10), groups="town", limits=Limits(edges=44))


def test_a_workbook():
    book = workbook(cases=[["Case", "Ward"], [1, 4], [2, 4], [3, None]])
    assert drawn(load(book, groups="ward")) == "1-2,3"
