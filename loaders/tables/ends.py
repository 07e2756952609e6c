"""Which two columns of a table hold the ends of its edges.

The ends of an edge share ids. Names say which columns may be ends and values bear them out.
Where neither speaks, the ends are the first two columns. Where two readings remain, we refuse.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise
from typing import NoReturn

from hideseek.errors import InvalidInputError
from loaders.edges import listed
from loaders.tables.arrows import points_back
from loaders.tables.cells import is_number, is_whole
from loaders.tables.columns import WHOLE_EDGE, Column, chosen_column
from loaders.tables.headers import MEASURES, OWN_IDS, POINTERS, Role, is_column_name, named_ends
from loaders.tables.layout import Layout

_Pair = tuple[Column, Column]
_NODE_ROLES = (*OWN_IDS, Role.GROUP)
_BACKWARDS = frozenset({"from", "prev", "previous"})


@dataclass(frozen=True)
class Ends:
    """`source` is `target` where one cell holds the whole edge."""

    source: Column
    target: Column
    is_named: bool  # by the header or the user
    optional: Column | None = None  # the end that may be nobody, in a row about the other

    @property
    def numbers(self) -> str:
        return f"{self.source.index + 1},{self.target.index + 1}"

    @property
    def is_directed(self) -> bool:
        """Whether the names say who infected whom."""
        is_line_list = self.optional is self.source and self.source.role is Role.INFECTOR
        return is_line_list or _says_infector(self.source)


def split_columns(columns: str | None) -> list[str]:
    if not columns:
        return []
    wanted = [name.strip() for name in (columns.split(",") if "," in columns else columns.split())]
    if len(wanted) != 2 or not all(wanted):
        raise InvalidInputError(
            f"`columns` is {listed([columns])}, but must be two column numbers or names, "
            "such as 2,3 or from,to."
        )
    return wanted


def find_ends(layout: Layout, wanted: Sequence[str], is_spaced: bool) -> Ends:
    if wanted:
        source, target = (chosen_column("columns", n, layout.names, layout.body) for n in wanted)
        if source.index == target.index:
            raise InvalidInputError("`columns` names one column twice. Name two, such as 1,2.")
        return _ends(source, target, is_named=True)
    columns = layout.columns
    named = named_ends(layout.names)
    if named and (named.is_sure or not lists_neighbours(columns, columns[named.source])):
        return _ends(columns[named.source], columns[named.target], is_named=True)
    usable = _usable(layout)
    if pairs := _pointed(usable):
        return _ends(*_only(pairs), is_named=True)
    for column in usable:
        count = sum(bool(re.match(WHOLE_EDGE, cell[:300])) for cell in column.cells)
        if (
            2 * count >= len(column.cells)
            and not _is_listed(column, usable)
            and (layout.names or len(usable) == 1)
        ):
            return Ends(column, column, is_named=True)
    _refuse_others(layout, usable)
    if len(usable) < 2:  # the reader names the first line that lacks an id
        return Ends(columns[0], Column(1, None, layout.body), is_named=False)
    source, target = _by_values(usable, is_spaced)
    if (source.index, target.index) == (0, 2) and points_back(layout.body[0]):
        source, target = target, source
    if _is_line_list(target, source) and "" in target.cells:
        return Ends(source, target, False, target)
    if _is_line_list(source, target) and "" in source.cells:
        return Ends(source, target, False, source)
    return _ends(source, target, is_named=False)


def lists_neighbours(columns: list[Column], column: Column) -> bool:
    """Whether it is one of friend1, friend2 and so on, after a column that says whose."""
    is_numbered = column.role in POINTERS and column.words[-1].isdigit()
    return is_numbered and any(
        other.role in OWN_IDS or (other.is_key and not other.has_numbers and other.ids & column.ids)
        for other in columns[: column.index]
    )


def _ends(source: Column, target: Column, is_named: bool) -> Ends:
    """Under plain names such as source and target, neither end may be left out."""
    is_pair = named_ends([source.name or "", target.name or ""]) is not None
    for end in (source, target):
        is_plain = is_pair and not any(
            word.startswith(("infector", "parent")) for word in end.words
        )
        if end.has_lists != (source if end is target else target).has_lists:
            return Ends(source, target, is_named, source if source.has_lists else target)
        if end.role is Role.CONTACTS or (end.role in POINTERS and not is_plain):
            return Ends(source, target, is_named, end)
    return Ends(source, target, is_named)


def _usable(layout: Layout) -> list[Column]:
    """The columns that may hold nodes."""
    used = [column for column in layout.columns if column.name or any(column.cells)]
    if len(used) > 2:
        if used[0].role is Role.ROW and (
            not used[0].name or (used[0].has_numbers and used[0].is_key)
        ):
            used.pop(0)
        elif _is_relation(used[1]):
            used.pop(1)
    if not layout.names:
        return used
    kept = [column for column in used if not _is_measure(column, len(used))]
    if len(kept) < 2:  # words such as port and job also name kinds of node, of which there are many
        kept = [c for c in used if c in kept or (not c.has_data and len(c.ids) > 3)]
    return kept or used[:1]


def _is_measure(column: Column, width: int) -> bool:
    is_borne_out = column.has_dates or (column.role in MEASURES and column.has_numbers)
    return is_column_name(column.name or "", MEASURES) or (width > 2 and is_borne_out)


def _is_listed(column: Column, columns: list[Column]) -> bool:
    """Whether its cells are ids, since another column has some of them."""
    return any(column.cells != other.cells and column.ids & other.ids for other in columns)


def _is_relation(column: Column) -> bool:
    """As in `a => b`, and Cytoscape's `a pp b`."""
    kinds = {cell.strip("()") for cell in column.cells}
    return kinds <= {"pp", "pd"} or (len(kinds) == 1 and not any(map(str.isalnum, min(kinds))))


def _pointed(columns: list[Column]) -> list[_Pair]:
    """Each column whose name points to other rows, with the column that it points into."""
    pointers = [column for column in columns if column.role in POINTERS or column.has_lists]
    others = [column for column in columns if column not in pointers]
    borne_out, only_named = list[_Pair](), list[_Pair]()
    for pointer in pointers if others else ():
        owner = max(others, key=partial(_fit, pointer))
        is_shared, is_alike, is_own, _ = _fit(pointer, owner)
        is_back = pointer.role is Role.INFECTOR or not _BACKWARDS.isdisjoint(pointer.words)
        pair = (pointer, owner) if is_back else (owner, pointer)
        if is_shared or (is_alike and pointer.has_numbers == owner.has_numbers):
            borne_out.append(pair)
        elif is_own and (
            _says_infector(pointer) or (pointer.role is Role.CONTACTS and pointer.has_lists)
        ):
            only_named.append(pair)
    return borne_out or only_named


def _says_infector(column: Column) -> bool:
    return column.role is Role.INFECTOR and any(word.startswith("infect") for word in column.words)


def _fit(pointer: Column, column: Column) -> tuple[bool, bool, bool, int]:
    """Small numbers meet by chance, so they count only under a name that may be an id's."""
    is_alike = bool(column.words) and set(column.words) < set(pointer.words)
    is_own = column.role in OWN_IDS
    common = len(pointer.ids & column.ids)
    is_telling = is_alike or is_own or not column.has_numbers or column.is_key
    if all(map(is_whole, pointer.values)) and not is_alike and pointer.role is not Role.INFECTOR:
        is_telling &= 2 * common > len(pointer.ids) > 2  # else a count, or a label
    return bool(common) and is_telling, is_alike, is_own, common


def _by_values(columns: list[Column], is_spaced: bool) -> _Pair:
    first = (columns[0], columns[1])
    is_spaced = is_spaced and not first[0].name
    if len(columns) == 2:
        return first
    if is_spaced and ("" in columns[2].cells or columns[-1].cells[0].startswith("{")):
        return first  # two ids are expected, and the reader names a line that has more
    if _is_clock(*columns[:3]):
        if first[0].name and _share(columns[1], columns[2]):
            return columns[1], columns[2]
        raise InvalidInputError(
            f"Column {first[0]} looks like a time or a row number, not a node. Set `columns` to "
            f"{_numbers(columns[1:3])} to skip it, or to {_numbers(first)} if it does hold nodes."
        )
    pairs = [pair for pair in combinations(columns[:50], 2) if pair != first and _share(*pair)]
    pairs = [pair for pair in pairs if not any(_repeats(column, first) for column in pair)]
    touching = [pair for pair in pairs if pair[0] in first]
    if _share(*first) or (first[0].ids & first[1].ids and not first[0].has_numbers):
        common = set(first[0].words) & set(first[1].words)  # as in buyer_firm and seller_firm
        touching = [pair for pair in touching if common <= set(pair[1].words)]
        return _only([first, *touching], is_spaced)
    if all(is_column_name(column.name or "", _NODE_ROLES) for column in first):
        return _only([first, *touching])
    if len(pairs) == 1 and not touching and len(pairs[0][0].ids | pairs[0][1].ids) > 2:
        return _only([first, *pairs], is_spaced)
    if is_spaced and not pairs and _is_cut_short(*columns[:3]):
        _refuse([first, (columns[1], columns[2])], is_spaced)
    return _only(touching or [first], is_spaced)


def _share(a: Column, b: Column) -> bool:
    """Whether two columns hold the same kind of id. Numbers meet by chance, and must do more."""
    if Role.STATUS in (a.role, b.role) or a.has_dates or b.has_dates:
        return False
    if a.has_numbers or b.has_numbers:
        return any(_is_line_list(x, y) and "" in x.cells for x, y in ((a, b), (b, a)))
    return 4 * len(a.ids & b.ids) > min(len(a.ids), len(b.ids))


def _is_line_list(pointer: Column, key: Column) -> bool:
    """Whether a column names other rows of a table that has a row for each node."""
    inside = sum(value in key.ids or not is_number(value) for value in pointer.values)
    is_inside = bool(pointer.ids & key.ids) and inside > 0.9 * len(pointer.values)
    return (
        bool(key.name) and key.is_key and is_inside and pointer.role not in (*MEASURES, Role.GROUP)
    )


def _repeats(column: Column, pair: _Pair) -> bool:
    """Whether it only says one of the ends again, as the winner of a match does."""
    rows = zip(column.cells, pair[0].cells, pair[1].cells, strict=True)
    return column not in pair and all(
        cell in ends or cell not in column.ids for cell, *ends in rows
    )


def _is_cut_short(first: Column, second: Column, third: Column) -> bool:
    """Whether the first two words are one name, which comes again with each of its neighbours."""
    if any(column.has_numbers or column.has_dates for column in (first, second, third)):
        return False
    names = set(zip(first.cells, second.cells, strict=True))
    edges = set(zip(first.cells, second.cells, third.cells, strict=True))
    return len(names) < 0.9 * len(edges)


def _is_clock(first: Column, second: Column, third: Column) -> bool:
    """Whether the first column is a time or a row number before two columns of nodes."""
    a, b, c = set(first.cells), set(second.cells), set(third.cells)
    if first.has_dates or all(re.match(r"\d\d?:\d\d", cell) for cell in a):
        return True
    if not all(map(is_number, a)):
        return False
    if not all(x <= y for x, y in pairwise(float(cell.replace(",", ".")) for cell in first.cells)):
        return False
    if len(a) > 1 and not any(map(is_number, b | c)):
        return True
    if not a & (b | c) and all(re.fullmatch(r"1\d{9}(\d{3}|\.\d+)?", cell) for cell in a):
        return True
    if len(a) > 3 and all(map(is_whole, a | b | c)):  # a clock that ticks, as every 20 seconds
        tick, step = (math.gcd(*(int(x) - int(y) for x, y in pairwise(v))) for v in (a, b | c))
        if tick >= 10 > step and min(map(int, b | c)) > 10:
            return True
    # Nodes occur at both ends, and a weight has few values or ones that are no ids.
    shared, across = len(b & c) / len(b | c), len(a & b) / len(a | b)
    if first.role is Role.ID and first.counts_rows and third.role is None and b & c:
        return True
    return len(first.cells) > 9 and len(b & c) > 2 and shared > 0.15 and shared > 3 * across


def _refuse_others(layout: Layout, usable: list[Column]) -> None:
    """Tables that hold no edges, or hold them in a way that cannot be read."""
    names = list(filter(None, layout.names))
    if [column.words for column in layout.columns[:2]] == [("id",), ("label",)]:
        raise InvalidInputError(
            "The file lists nodes (Id, Label), not edges. Load the file of edges, a zip of "
            "both, or name two `columns` that hold the ends of edges."
        )
    if len(usable) < 2 <= len(names):
        raise InvalidInputError(
            f"The header {listed(names)} has no two columns of nodes. "
            "Call them source and target, or name them in `columns`."
        )
    opening = r"[(\[][^)\]]*" if len(usable) > 1 else r"[(\[].*"
    if all(re.fullmatch(opening, cell) for cell in usable[0].cells):
        raise InvalidInputError(
            f"Line {layout.body[0].line} has its ids in brackets. "
            "Write one edge a line as two ids, with quotes around ids that hold a separator."
        )


def _only(pairs: list[_Pair], is_spaced: bool = False) -> _Pair:
    if len(pairs) > 1:
        _refuse(pairs, is_spaced)
    return pairs[0]


def _refuse(pairs: list[_Pair], is_spaced: bool) -> NoReturn:
    (a, b), (c, d) = pairs[:2]
    raise InvalidInputError(
        f"The edges could be in columns {a} and {b}, or in {c} and {d}. "
        f"Set `columns` to {_numbers(pairs[0])} or {_numbers(pairs[1])}."
        + " If the ids hold the separator, a space, put quotes around them."
        * is_spaced
    )


def _numbers(columns: Sequence[Column]) -> str:
    return ",".join(str(column.index + 1) for column in columns)
