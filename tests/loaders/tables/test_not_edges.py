"""Rows that look like edges from their first cell to their second, and are not."""

import igraph
import pytest

from hideseek.errors import InvalidInputError
from tests.loaders.samples import drawn, load, said


def arcs(table):
    return set(table.to_networkx(directed=True).edges)


@pytest.mark.parametrize("arrow", ["<-", "<=", "\u2190"])
def test_an_arrow_may_point_back(arrow):
    assert arcs(load(f"a {arrow} b\nb {arrow} c\n")) == {("b", "a"), ("c", "b")}


@pytest.mark.parametrize("usual", ["a -> b", "a->b", "a => b", "a -- b", "a \u2192 b"])
@pytest.mark.parametrize("odd", ["b{0}c{0}d", "c <- b", "b <-> c"])
@pytest.mark.parametrize("before", [1, 500])
def test_a_chain_or_another_arrow_is_refused(usual, odd, before):
    lines = [usual] * before + [odd.format(usual[1:-1])] + [usual] * 3
    with pytest.raises(InvalidInputError, match=f"Line {before + 1} has a second arrow"):
        load("\n".join(lines))


def test_dashes_in_an_id_are_no_arrow():
    assert arcs(load("x--y -> b\nb -> c\nc -> d")) == {("x--y", "b"), ("b", "c"), ("c", "d")}


@pytest.mark.parametrize("name", ["connected", "is_edge", "Has link", "edgeExists", "in contact"])
@pytest.mark.parametrize(("yes", "no"), [("yes", "no"), ("TRUE", "FALSE"), ("1", "0")])
def test_a_column_may_say_which_pairs_are_edges(name, yes, no):
    table = load(f"from,to,{name}\na,b,{yes}\na,c,{no}\nb,c,{yes}\nc,d,{no}\n")
    assert drawn(table) == "a-b,b-c,d"
    assert "no edge on 2 lines (first on line 3)" in said(table)


@pytest.mark.parametrize("name", ["directed", "is_family", "friend", "tie"])
def test_another_yes_or_no_drops_no_edge(name):
    assert drawn(load(f"from,to,{name}\na,b,yes\nb,c,no\n")) == "a-b,b-c"


def test_the_numbers_of_edges_are_no_answers():
    assert drawn(load("from,to,edge\na,b,0\nb,c,1\n")) == "a-b,b-c"


@pytest.mark.parametrize("names", [list("abcd"), list("0123")])
@pytest.mark.parametrize("weights", [None, [1, 2, 3], [0.5, 1.5, 2.5]])
def test_lgl_is_refused(tmp_path, names, weights):
    graph = igraph.Graph([(0, 1), (1, 2), (1, 3)], vertex_attrs={"name": names})
    graph.es["weight"] = weights
    graph.write_lgl(str(tmp_path / "graph"), weights=weights and "weight")
    with pytest.raises(InvalidInputError, match="LGL"):
        load((tmp_path / "graph").read_text())


def test_comments_of_one_word_are_no_lgl():
    assert drawn(load("# Monday\n1 2\n# Tuesday\n2 3\n")) == "1-2,2-3"
    assert drawn(load("# 1\n1 2\n# 2\n2 3\n", format="edge-list")) == "1-2,2-3"
