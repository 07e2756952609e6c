"""Which two columns of a table hold the ends of its edges.

The ends of an edge share ids. Names say which columns may be ends and values bear them out.
Where neither speaks, the ends are the first two columns. Where two readings remain, we refuse.
"""

import math
import re
from collections.abc import Set
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise

from hideseek.errors import InvalidInputError
from loaders.edges import AmbiguousTableError, listed
from loaders.tables.arrows import points_back
from loaders.tables.cells import is_number, is_whole
from loaders.tables.columns import WHOLE_EDGE, Column, numbers_of
from loaders.tables.headers import MEASURES, OWN_IDS, POINTERS, Role, is_column_name, named_ends
from loaders.tables.layout import Layout
from loaders.tables.rivals import (
    Pair,
    has_fractions,
    is_line_list,
    only,
    refuse_counts,
    refuse_ids_in_parts,
    refuse_memberships,
    refuse_more_nodes,
    refuse_positions,
    refuse_rows_of_members,
    repeats,
    setting,
    share,
    warn_of_more_nodes,
)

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
    def is_directed(self) -> bool:
        """Whether the names say who infected whom."""
        is_line_list = self.optional is self.source and self.source.role is Role.INFECTOR
        return is_line_list or _says_infector(self.source)


def find_ends(layout: Layout, is_spaced: bool, times: Set[int]) -> Ends:
    """The ends of a table whose `columns` the user has not named. `times` are columns of times."""
    if not layout.names_ends and not times:
        refuse_counts(layout.columns)
    usable = _usable(layout, times)
    if times and len(usable) < 2:
        raise AmbiguousTableError(
            "Beside the times, the table has no two columns of nodes. Check `time`, or name the "
            "nodes' `columns`.",
            options=["time", "columns"],
        )
    if 0 in times and not layout.names:  # `t i j`, perhaps followed by the groups of i and j
        return ends_of(usable[0], usable[1], is_named=False)
    pointed = _pointed(usable)
    if ends := _by_names(layout, usable, pointed, times):
        return ends
    refuse_rows_of_members(usable)
    if pointed:
        refuse_more_nodes(pair := only(pointed), usable, are_ids_telling=True)
        return ends_of(*pair, is_named=True)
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
        return Ends(layout.columns[0], Column(1, None, layout.body), is_named=False)
    source, target = pair = _by_values(usable, is_spaced)
    if dated := [column for column in pair if column.has_dates]:
        raise AmbiguousTableError(
            f"Column {dated[0]} holds dates, not nodes. Name the two ends of an edge in `columns`.",
            numbers_of(dated),
            ["columns"],
        )
    if (source.index, target.index) == (0, 2) and points_back(layout.body[0]):
        source, target = target, source
    refuse_more_nodes(pair, usable, are_ids_telling=False)
    for pointer, key in ((target, source), (source, target)):
        if is_line_list(pointer, key) and "" in pointer.cells:
            return Ends(source, target, False, pointer)
    refuse_memberships(pair, usable)
    return ends_of(source, target, is_named=False)


def _by_names(
    layout: Layout, usable: list[Column], pointed: list[Pair], times: Set[int]
) -> Ends | None:
    """Two columns that are named as a pair, unless they are dates, coordinates or the like."""
    columns = layout.columns
    are_ours = layout.names[:2] == ["source", "target"]  # an export, whose ids may be anything
    named = named_ends(
        [
            "" if c.index in times or (c.has_dates and not are_ours) else c.name or ""
            for c in columns
        ]
    )
    if not named:
        return None
    pair = columns[named.source], columns[named.target]
    if not named.is_sure and (lists_neighbours(columns, pair[0]) or has_fractions(pair[0])):
        return None
    for pointer, case in pointed:
        is_taken = pointer in pair and (case.has_numbers or bool(pair[0].ids & pair[1].ids))
        is_apart = not is_taken and case not in pair and case.role in OWN_IDS
        if is_apart and pointer.role is Role.INFECTOR and _is_optional(pointer):
            # A line list, in which two columns of a case's own happen to be named alike.
            if named.is_sure and not pair[0].has_numbers:
                only([(pointer, case), pair])
            return None
    refuse_positions(pair, columns)
    refuse_ids_in_parts(pair, [column for column in columns if not column.has_dates])
    refuse_more_nodes(pair, usable, are_ids_telling=not named.is_sure)
    warn_of_more_nodes(pair, usable, layout.warnings)
    return ends_of(*pair, is_named=True)


def _is_optional(pointer: Column) -> bool:
    return _says_infector(pointer) or len(pointer.values) < len(pointer.cells)


def lists_neighbours(columns: list[Column], column: Column) -> bool:
    """Whether it is one of friend1, friend2 and so on, after a column that says whose."""
    is_numbered = column.role in POINTERS and column.words[-1].isdigit()
    return is_numbered and any(
        other.role in OWN_IDS or (other.is_key and not other.has_numbers and other.ids & column.ids)
        for other in columns[: column.index]
    )


def ends_of(source: Column, target: Column, is_named: bool) -> Ends:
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


def _usable(layout: Layout, times: Set[int]) -> list[Column]:
    """The columns that may hold nodes."""
    used = [c for c in layout.columns if (c.name or any(c.cells)) and c.index not in times]
    if len(used) > 2:
        if used[0].role is Role.ROW and (
            not used[0].name or (used[0].has_numbers and used[0].is_key)
        ):
            used.pop(0)
        elif _is_relation(used[1]):
            used.pop(1)
    if not layout.names:  # a first column of dates is refused as a clock
        return [c for c in used if c is used[0] or not c.has_dates or len(used) < 3]
    kept = [column for column in used if not _is_measure(column, len(used))]
    if len(kept) < 2:  # words such as port and job also name kinds of node, of which there are many
        kept = [c for c in used if c in kept or (not c.has_data and len(c.ids) > 3)]
    return kept or used[:1]


def _is_measure(column: Column, width: int) -> bool:
    is_borne_out = column.has_dates or (column.role in MEASURES and column.has_numbers)
    is_borne_out |= has_fractions(column) and column.role not in OWN_IDS
    return is_column_name(column.name or "", MEASURES) or (width > 2 and is_borne_out)


def _is_listed(column: Column, columns: list[Column]) -> bool:
    """Whether its cells are ids, since another column has some of them."""
    return any(column.cells != other.cells and column.ids & other.ids for other in columns)


def _is_relation(column: Column) -> bool:
    """As in `a => b`, and Cytoscape's `a pp b`."""
    kinds = {cell.strip("()") for cell in column.cells}
    return kinds <= {"pp", "pd"} or (len(kinds) == 1 and not any(map(str.isalnum, min(kinds))))


def _pointed(columns: list[Column]) -> list[Pair]:
    """Each column whose name points to other rows, with the column that it points into."""
    pointers = [column for column in columns if column.role in POINTERS or column.has_lists]
    others = [column for column in columns if column not in pointers]
    borne_out, only_named = list[Pair](), list[Pair]()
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


def _by_values(columns: list[Column], is_spaced: bool) -> Pair:
    first = (columns[0], columns[1])
    is_spaced = is_spaced and not first[0].name
    if len(columns) == 2:
        return first
    if is_spaced and ("" in columns[2].cells or columns[-1].cells[0].startswith("{")):
        return first  # two ids are expected, and the reader names a line that has more
    if _is_clock(*columns[:3]):
        if first[0].name and share(columns[1], columns[2]):
            return columns[1], columns[2]
        later = setting(*columns[1:3])
        raise AmbiguousTableError(
            f"Column {first[0]} looks like a time or a row number, not a node. Set `columns` to "
            f"{later} to skip it, or to {setting(*first)} if it does hold nodes. If it says when "
            f"the two met, set `time` to {setting(first[0])} to keep that.",
            numbers_of(columns[:3]),
            choices=[{"columns": later}, {"columns": setting(*first)}, {"time": setting(first[0])}],
        )
    pairs = [pair for pair in combinations(columns[:50], 2) if pair != first and share(*pair)]
    pairs = [pair for pair in pairs if not any(repeats(column, first) for column in pair)]
    touching = [pair for pair in pairs if pair[0] in first]
    if share(*first) or (first[0].ids & first[1].ids and not first[0].has_numbers):
        common = set(first[0].words) & set(first[1].words)  # as in buyer_firm and seller_firm
        touching = [pair for pair in touching if common <= set(pair[1].words)]
        return only([first, *touching], is_spaced)
    if all(is_column_name(column.name or "", _NODE_ROLES) for column in first):
        return only([first, *touching])
    if len(pairs) == 1 and not touching and len(pairs[0][0].ids | pairs[0][1].ids) > 2:
        return only([first, *pairs], is_spaced)
    if is_spaced and not pairs and _is_cut_short(*columns[:3]):
        only([first, (columns[1], columns[2])], is_spaced)
    return only(touching or [first], is_spaced)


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
    if len(a) > 2 and all(map(is_whole, a | b | c)):  # a clock that ticks, as every 20 seconds
        tick, step = (math.gcd(*(int(x) - int(y) for x, y in pairwise(v))) for v in (a, b | c))
        if tick >= 10 > step and min(map(int, b | c)) > 10:
            return True
    # Nodes occur at both ends, and a weight has few values or ones that are no ids.
    shared, across = len(b & c) / len(b | c), len(a & b) / len(a | b)
    if first.role is Role.ID and first.counts_rows and third.role is None and b & c:
        return True
    is_apart = len(a) > 1 < len(c) and not a & (b | c)
    is_long = len(first.cells) > 9 and len(b & c) > 2
    return (is_apart or is_long) and shared > 0.15 and shared > 3 * across


def _refuse_others(layout: Layout, usable: list[Column]) -> None:
    """Tables that hold no edges, or hold them in a way that cannot be read."""
    names = list(filter(None, layout.names))
    if [column.words for column in layout.columns[:2]] == [("id",), ("label",)]:
        raise InvalidInputError(
            "The file lists nodes (Id, Label), not edges. Load the file of edges, a zip of "
            "both, or name two `columns` that hold the ends of edges."
        )
    if len(usable) < 2 <= len(names):
        raise AmbiguousTableError(
            f"The header {listed(names)} has no two columns of nodes. "
            "Call them source and target, or name them in `columns`.",
            options=["columns", "groups"],
        )
    opening = r"[(\[][^)\]]*" if len(usable) > 1 else r"[(\[].*"
    if all(re.fullmatch(opening, cell) for cell in usable[0].cells):
        raise InvalidInputError(
            f"Line {layout.body[0].line} has its ids in brackets. "
            "Write one edge a line as two ids, with quotes around ids that hold a separator."
        )
