"""What the names of columns say."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# The surest pairs come first: Gephi's `start` and `end` are times beside `source` and `target`.
_PAIRS = (
    (_set("source src sources"), _set("target tgt trg dst dest destination sink targets cible")),
    (_set("from"), _set("to")),
    (
        _set("origin sender infector ego parent citing caller follower bait regulator tf"),
        _set(
            "destination dest receiver recipient infectee infected alter child cited callee "
            "followee followed following prey target"
        ),
    ),
    (
        _set("quelle von origen origem origine fuente bron van источник 源 起点 始点"),
        _set("ziel nach destino destinazione objetivo doel naar цель 目标 终点 終点"),
    ),
    (_set("start head"), _set("end tail")),
)
_SUFFIXES = (("1", "2"), ("a", "b"), ("i", "j"), ("u", "v"), ("0", "1"), ("x", "y"))
_NODE_WORDS = _set(
    "id ids node nodes nodeid vertex vertices name names label user users person people actor "
    "protein gene author character interactor individual member case cases patient patients"
)
_MEASURES = _set(
    "time date timestamp year day weight type lat lon lng latitude longitude port class age sex "
    "gender group score value count"
)
_COLUMN_WORDS = (
    _NODE_WORDS
    | _MEASURES
    | _set("friend contact movie film item product paper hero comic club page link neighbor")
    | _set("neighbour employee manager student teacher disease drug of")
)


class Ends(NamedTuple):
    """Two columns, from 0. Names such as `u, v` or `node1, node2` may as well be ids."""

    source: int
    target: int
    is_sure: bool


def words_of(name: str) -> list[str]:
    """ "FromNodeId" is from, node, id; ":START_ID(Person)" is start, id."""
    name = re.sub(r"(?<=\w)\s*\(.*", "", unicodedata.normalize("NFKC", name[:80]))
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).casefold()
    name = re.sub(r"(node|id|user|source|target)(?=id\b|node|[ab]\b)", r"\1 ", name)
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"\b(from|to)(?=node|id\b)", r"\1 ", name))


def key_of(name: str) -> str:
    """A name without case, spaces or punctuation."""
    return "".join(words_of(name))


def named_ends(names: Sequence[str]) -> Ends | None:
    """The two columns whose names are the same but for a pair such as source and target."""
    columns = [(index, words_of(name)) for index, name in enumerate(names[:200])]
    columns = [(index, words) for index, words in columns if 0 < len(words) < 5]
    pairs = [*_PAIRS, *((_set(first), _set(second)) for first, second in _SUFFIXES)]
    for rank, (firsts, seconds) in enumerate(pairs):
        targets = {rest: index for index, rest in reversed(_without(columns, seconds))}
        found = [
            (not _NODE_WORDS.issuperset(rest), bool(rest), "id" not in rest, index, targets[rest])
            for index, rest in _without(columns, firsts)
            if targets.get(rest, index) != index and _MEASURES.isdisjoint(rest)
        ]
        if found:
            *_, source, target = min(found)
            is_numbered = any(map(str.isdigit, words_of(names[source])))
            # `start` and `end` after two other columns are more often times than nodes.
            if rank == len(_PAIRS) - 1 and source > 1 and len(words_of(names[source])) == 1:
                continue
            return Ends(source, target, rank < len(_PAIRS) and not is_numbered)
    return None


def _without(
    columns: list[tuple[int, list[str]]], words: frozenset[str]
) -> list[tuple[int, tuple[str, ...]]]:
    return [
        (index, (*name[:place], *name[place + 1 :]))
        for index, name in columns
        for place, word in enumerate(name)
        if word in words
    ]


def is_column_name(name: str) -> bool:
    """Whether a text is made of words that head columns, as "user_id" and "node1" are."""
    words = words_of(name)
    stem = words[:-1] if words[-1:] in (["1"], ["2"], ["a"], ["b"]) else words
    return name in ("V1", "V2") or (bool(stem) and _COLUMN_WORDS.issuperset(stem))


def find_column(names: Sequence[str], *keys: str) -> int | None:
    """The column with the first of `keys` that any has."""
    found = [key_of(name) for name in names]
    return next((found.index(key) for key in keys if key in found), None)
