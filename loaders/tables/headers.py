"""What the names of columns say."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from loaders.tables import vocabulary as v
from loaders.tables.vocabulary import Words, folded


class Role(Enum):
    """What a column holds, going by its name."""

    NODE = auto()
    ID = auto()  # of a case, a user or the like, who may or may not be a node
    NAME = auto()
    GROUP = auto()  # places and things, which are nodes in some networks
    ROW = auto()  # the number of the row
    INFECTOR = auto()  # where the row's node got it from, if from anyone
    CONTACTS = auto()  # any number of its neighbours
    LINK = auto()  # one neighbour
    TIME = auto()
    WEIGHT = auto()
    TRAIT = auto()
    STATUS = auto()


OWN_IDS = (Role.NODE, Role.ID, Role.NAME)
POINTERS = (Role.INFECTOR, Role.CONTACTS, Role.LINK)
MEASURES = (Role.TIME, Role.WEIGHT, Role.TRAIT)

# In a name of several words, the earlier role wins: `infector_age` is a trait.
_ROLES = (
    (Role.TIME, v.TIMES),
    (Role.TRAIT, v.TRAITS),
    (Role.STATUS, v.STATUSES),
    (Role.WEIGHT, v.WEIGHTS),
    (Role.INFECTOR, v.INFECTORS),
    (Role.CONTACTS, v.CONTACTS),
    (Role.LINK, v.LINKS),
    (Role.NODE, v.NODES),
    (Role.GROUP, v.GROUPS),
    (Role.NAME, v.NAMES),
    (Role.ID, v.IDS),
    (Role.ROW, v.ROWS),
    (Role.INFECTOR, v.ORIGINS),
)


class NamedEnds(NamedTuple):
    """Two columns, from 0. Names such as `u, v` or `node1, node2` may as well be ids."""

    source: int
    target: int
    is_sure: bool


def words_of(name: str) -> tuple[str, ...]:
    """ "FromNodeId" is from, node, id; ":START_ID(Person)" is start, id."""
    name = re.sub(r"(?<=\w)\s*[(\uff08].*", "", name[:80])
    name = folded(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name))
    name = re.sub(r"(node|id|user|case|source|target)(?=id\b|node|[ab]\b)", r"\1 ", name)
    return tuple(re.findall(r"[^\W\d_]+|\d+", re.sub(r"\b(from|to)(?=node|id\b)", r"\1 ", name)))


def key_of(name: str) -> str:
    """A name without case, accents, spaces or punctuation."""
    return "".join(words_of(name))


@lru_cache(4096)
def _role_of_word(word: str) -> Role | None:
    return next((role for role, words in _ROLES if word in words), None)


def role_of(name: str) -> Role | None:
    words = words_of(name)
    # day3 holds what was so on that day
    occasions = {a for a, b in pairwise(words) if b.isdigit() and _role_of_word(a) is Role.TIME}
    roles = {_role_of_word(word) for word in words if word not in occasions}
    role = next((role for role, _ in _ROLES if role in roles), None)
    if len(words) > 1 and words[-1] in ("at", "on", "am", "le"):
        return Role.TIME
    if role is Role.CONTACTS and v.COUNTS.among(words):
        return Role.TRAIT  # n_contacts
    if role in (*MEASURES, Role.STATUS):
        return role
    is_passive = v.PASSED_ON.among(words[:1]) and (v.BY.among(words) or words[0].endswith("by"))
    is_origin = v.ORIGINS.among(words) and words != ("index",)  # source_case, index_case
    if is_passive or is_origin or words[:2] == ("contact", "of"):
        return Role.INFECTOR
    if words[:1] in (("row",), ("line",), ("unnamed",), ("record",)) or not words:
        return Role.ROW
    return role


def is_column_name(name: str, roles: Sequence[Role] = tuple(Role)) -> bool:
    """Whether a text is all made of words that head such columns, as "user_id" and "node1" are."""
    words = words_of(name)
    stem = words[:-1] if words[-1:] in (("1",), ("2",), ("a",), ("b",)) else words
    found = [_role_of_word(word) for word in stem if word not in v.FILLERS]
    return bool(found) and all(role in roles for role in found)


def named_ends(names: Sequence[str]) -> NamedEnds | None:
    """The two columns whose names are the same but for a pair such as source and target."""
    columns = [(index, words_of(name)) for index, name in enumerate(names[:200])]
    columns = [(index, words) for index, words in columns if 0 < len(words) < 5]
    suffixed = [
        (is_other, source, target)
        for pair in v.SUFFIXES
        for is_other, _, _, source, target in _matches(columns, *pair)
    ]
    for pair in v.PAIRS:
        if found := _matches(columns, *pair):
            *_, source, target = min(found)
            # After two columns of nodes, these are more often times or places.
            has_leading_pair = (False, 0, 1) in suffixed and key_of(names[0]) != "x"
            bare = folded(names[source])
            if source > 1 and (bare in ("start", "head") or (bare == "from" and has_leading_pair)):
                continue
            return NamedEnds(source, target, not any(map(str.isdigit, words_of(names[source]))))
    return NamedEnds(*min(suffixed)[1:], is_sure=False) if suffixed else None


def _matches(
    columns: list[tuple[int, tuple[str, ...]]], firsts: Words, seconds: Words
) -> list[tuple[bool, bool, bool, int, int]]:
    """Pairs of columns, each after keys by which the likeliest sorts first."""
    targets = {rest: index for index, rest in reversed(_without(columns, seconds))}
    found = []
    for index, rest in _without(columns, firsts):
        roles = set(map(_role_of_word, rest))
        if targets.get(rest, index) != index and roles.isdisjoint(MEASURES):
            is_other = not roles.issubset(OWN_IDS)
            found.append((is_other, bool(rest), "id" not in rest, index, targets[rest]))
    return found


def _without(
    columns: list[tuple[int, tuple[str, ...]]], words: Words
) -> list[tuple[int, tuple[str, ...]]]:
    return [
        (index, name[:place] + name[place + 1 :])
        for index, name in columns
        for place, word in enumerate(name)
        if word in words
    ]


def find_column(names: Sequence[str], *keys: str) -> int | None:
    """The column with the first of `keys` that any has."""
    found = [key_of(name) for name in names[:1000]]
    return next((found.index(key) for key in keys if key in found), None)
