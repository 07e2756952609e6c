"""Other readings of a table, which the choice of two columns as the ends would pass over."""

from collections import defaultdict
from collections.abc import Sequence

from loaders.edges import AmbiguousTableError, Choice
from loaders.tables.cells import is_number, is_whole
from loaders.tables.columns import Column, in_words, numbers_of
from loaders.tables.headers import MEASURES, OWN_IDS, POINTERS, Role, named_ends, role_of

Pair = tuple[Column, Column]
_NUMBERINGS = frozenset({"id", "no", "nr", "num", "number", "code"})
_MOST_SIBLINGS = 10


def setting(*columns: Column) -> str:
    """The value of `columns` that names them."""
    return ",".join(map(str, numbers_of(columns)))


def only(pairs: Sequence[Pair], is_spaced: bool = False) -> Pair:
    """The one pair, or else a refusal that names two of them."""
    if len(pairs) == 1:
        return pairs[0]
    (a, b), (c, d) = pairs[:2]
    columns = list(dict.fromkeys(column for pair in pairs for column in pair))
    choices: list[Choice] = [{"columns": setting(*pair)} for pair in pairs]
    advice = " If the ids hold the separator, a space, put quotes around them." * is_spaced
    hub = next((column for column in columns if all(column in pair for pair in pairs)), None)
    if hub and "" not in hub.cells:
        every = setting(hub, *(column for column in columns if column is not hub))
        choices.append({"columns": every})
        advice = f" To join column {hub} to each of the others, set it to {every}.{advice}"
    raise AmbiguousTableError(
        f"The edges could be in columns {a} and {b}, or in {c} and {d}. "
        f"Set `columns` to {setting(a, b)} or {setting(c, d)}.{advice}",
        numbers_of(columns),
        choices=choices,
    )


def share(a: Column, b: Column) -> bool:
    """Whether two columns hold the same kind of id. Numbers meet by chance, and must do more."""
    if Role.STATUS in (a.role, b.role) or a.has_dates or b.has_dates:
        return False
    if a.has_numbers or b.has_numbers:
        return any(is_line_list(x, y) and "" in x.cells for x, y in ((a, b), (b, a)))
    return 4 * len(a.ids & b.ids) > min(len(a.ids), len(b.ids))


def is_line_list(pointer: Column, key: Column) -> bool:
    """Whether a column names other rows of a table that has a row for each node."""
    inside = sum(value in key.ids or not is_number(value) for value in pointer.values)
    is_inside = bool(pointer.ids & key.ids) and inside > 0.9 * len(pointer.values)
    return (
        bool(key.name) and key.is_key and is_inside and pointer.role not in (*MEASURES, Role.GROUP)
    )


def repeats(column: Column, pair: Pair) -> bool:
    """Whether it only says one of the ends again, as the winner of a match does."""
    rows = zip(column.cells, pair[0].cells, pair[1].cells, strict=True)
    return column not in pair and all(
        cell in ends or cell not in column.ids for cell, *ends in rows
    )


def refuse_more_nodes(pair: Pair, columns: Sequence[Column], are_ids_telling: bool) -> None:
    """A column holds nodes too if it goes on from an end, as `member3` does, or has their ids."""

    def holds_nodes(column: Column, end: Column) -> bool:
        if column.series and column.series == end.series:
            return True
        is_telling = are_ids_telling and column.role is not Role.GROUP and not column.has_numbers
        return is_telling and share(column, end) and not repeats(column, pair)

    others = [column for column in columns if column not in pair and column.name and column.values]
    if more := [column for column in others if any(holds_nodes(column, end) for end in pair)]:
        members = sorted([*pair, *more], key=lambda column: column.index)
        owners = [column for column in others if column.index < members[0].index]
        owners = owners[:1] if members[0].series else []
        every = setting(*owners, *members)
        raise AmbiguousTableError(
            f"Columns {in_words(members)} all hold nodes, and an edge has two ends. Set `columns` "
            f"to {every} to join column {[*owners, *members][0]} to each of the others, or to "
            f"{setting(*pair)} to read only those two.",
            numbers_of(members),
            choices=[{"columns": every}, {"columns": setting(*pair)}],
        )


def refuse_ids_in_parts(pair: Pair, columns: Sequence[Column]) -> None:
    """As in `h1,m1,h2,m2`, another two columns named alike may tell apart nodes with one id."""
    ids = pair[0].cells + pair[1].cells
    has_loops = any(a == b for a, b in zip(pair[0].cells, pair[1].cells, strict=True))
    are_unique = {pair[0].role, pair[1].role} <= {*OWN_IDS, *POINTERS} and max(map(len, ids)) > 2
    if len(pair[0].words) < 2 or (are_unique and not has_loops):
        return
    left = [c for c in columns if c not in pair and c.role is not Role.STATUS]
    for _ in range(_MOST_SIBLINGS):
        if not (named := named_ends([column.name or "" for column in left])):
            return
        other = left[named.source], left[named.target]
        left = [column for column in left if column not in other]
        if _marks(other) != _marks(pair) or has_fractions(other[0]):
            continue
        beside: dict[str, set[str]] = defaultdict(set)
        for node, cell in zip(ids, other[0].cells + other[1].cells, strict=True):
            beside[node] |= {cell} - {""}
        if 4 * sum(len(cells) > 1 for cells in beside.values()) > len(beside):
            first, second = sorted([pair, other], key=lambda both: both[0].index)
            ends = list(zip(first, second, strict=True))
            joined = ",".join(f"{a.reference}+{b.reference}" for a, b in ends)
            raise AmbiguousTableError(
                f"Columns {other[0]} and {other[1]} tell apart rows that have the same ids in "
                f"{pair[0]} and {pair[1]}. If an id is made of both, set `columns` to {joined}; "
                f"if not, to {setting(*pair)} or {setting(*other)}.",
                sorted(numbers_of([*pair, *other])),
                choices=[{"columns": text} for text in (joined, setting(*pair), setting(*other))],
            )


def refuse_counts(columns: Sequence[Column]) -> None:
    """Two columns of counts after one of names are a crosstab, too narrow to pass for a matrix."""
    names, *counts = columns
    if len(counts) != 2 or not names.is_key or names.has_dates or len(names.cells) < 3:
        return
    if not names.name or not all(map(is_whole, values := [*counts[0].cells, *counts[1].cells])):
        return
    is_sparse = 4 * values.count("0") >= len(values) and all("0" in c.cells for c in counts)
    if set(values) <= {"0", "1"} or (is_sparse and not names.has_numbers):
        raise AmbiguousTableError(
            f"Columns {in_words(counts)} seem to count or mark each {names}, and not to hold "
            f"nodes. To join each row to the columns that mark it, set `format` to two-mode. If "
            f"they do hold nodes, set `columns` to {setting(*counts)}.",
            numbers_of(counts),
            choices=[{"format": "two-mode"}, {"columns": setting(*counts)}],
        )


def refuse_positions(pair: Pair, columns: Sequence[Column]) -> None:
    """Numbers called x and y, in a table with a row for each node, are likely its position."""
    key = next((column for column in columns if column.role in OWN_IDS and column.is_key), None)
    if key and pair[0].has_numbers and pair[0].role is None and _marks(pair) == {"x", "y"}:
        raise AmbiguousTableError(
            f"Columns {in_words(pair)} may say where each {key} is. If they are the ends of "
            f"an edge, set `columns` to {setting(*pair)}.",
            numbers_of(pair),
            choices=[{"columns": setting(*pair)}],
        )


def has_fractions(column: Column) -> bool:
    return column.has_numbers and not all(is_whole(v.removesuffix(".0")) for v in column.values)


def _marks(pair: Pair) -> set[str]:
    """The words in which their names differ, such as 1 and 2."""
    return set(pair[0].words) ^ set(pair[1].words)


def refuse_memberships(pair: Pair, columns: Sequence[Column]) -> None:
    """A table that says who is in which group holds no edges between those two, or not only."""
    is_second = pair[1].role in OWN_IDS or (pair[1].is_key and not pair[0].is_key)
    may_be_group = pair[0].role is Role.GROUP or pair[0].role is pair[1].role is None
    person, group = pair[::-1] if is_second and may_be_group else pair
    groups = [column for column in columns if column.role is Role.GROUP and column is not person]
    if are_two_kinds(pair):
        groups = list(dict.fromkeys([group, *groups]))
        problem = f"Columns {person} and {group} seem to number different things from one start"
    elif (
        groups
        and len(columns) > 2 < len(person.cells)
        and (person.is_key and person.role in OWN_IDS and not share(person, group))
    ):
        problem = f"The table has a row for each {person}, and no column that names the others"
    else:
        return
    names = [column.reference for column in groups]
    raise AmbiguousTableError(
        f"{problem}. To join those who share a group, set `groups` to {','.join(names)}. To make "
        f"nodes of column {group}, set `columns` to {setting(*pair)}, and `format` to two-mode if "
        f"they are another kind than those of {person}.",
        numbers_of([person, *dict.fromkeys([group, *groups])]),
        choices=[
            {"groups": names, "id_column": person.reference},
            {"columns": setting(*pair), "format": "two-mode"},
            {"columns": setting(*pair)},
        ],
    )


def are_two_kinds(pair: Pair) -> bool:
    """Whether the ends share numbers that stand for different things: person 1, household 1."""
    a, b = pair
    nouns = [set(column.words) - _NUMBERINGS for column in pair]
    if not (a.has_numbers and b.has_numbers and a.ids & b.ids) or nouns[0] & nouns[1]:
        return False
    roles = [role_of(" ".join(sorted(words))) if words else Role.ID for words in nouns]
    if not a.name or not set(roles) <= {*OWN_IDS, Role.GROUP, None}:
        return False
    if None not in roles or (Role.GROUP in roles and pair[roles.index(None)].is_key):
        return Role.GROUP in roles
    # Under a name that we do not know, groups show by being numbered in turn, with several members.
    person, group = (a, b) if roles[0] or (a.is_key and not roles[1]) else (b, a)
    is_numbered = any(group.ids == {str(n + i) for n in range(len(group.ids))} for i in (0, 1))
    # A tree's root would have no row. If every parent has one, they form a cycle.
    is_no_tree = any(roles) or (group.ids <= person.ids and len(person.cells) > 3)
    return is_no_tree and person.is_key and is_numbered and 1 < len(group.ids) < len(group.cells)


def may_be_two_kinds(pair: Pair) -> bool:
    """Whether differently named ends both count from the start, as patients and doctors may."""
    a, b = pair
    nouns = [set(column.words) - _NUMBERINGS for column in pair]
    is_paired = named_ends([a.name or "", b.name or ""]) or {a.role, b.role} & {*POINTERS}
    are_numbered = a.has_numbers and b.has_numbers and bool(a.ids & b.ids & {"0", "1"})
    are_apart = all(nouns) and not nouns[0] & nouns[1] and not is_paired
    return are_two_kinds(pair) or (are_numbered and are_apart)


def refuse_rows_of_members(columns: Sequence[Column]) -> None:
    """As in `household,head,spouse,child`, a group's row may name several people in any words."""
    group, *others = columns
    members = [c for c in others if len(c.distinct) == len(c.values) > 0 and not c.has_data]
    has_infectors = any(column.role is Role.INFECTOR for column in others)
    if group.role is Role.GROUP and group.is_key and len(members) > 2 and not has_infectors:
        every = setting(group, *members)
        raise AmbiguousTableError(
            f"The table has a row for each {group}, and columns {in_words(members)} may all hold "
            f"nodes. Set `columns` to {every} to join it to each of them, or name the two ends "
            "of an edge.",
            numbers_of([group, *members]),
            choices=[{"columns": every}],
        )


def warn_of_more_nodes(pair: Pair, columns: Sequence[Column], warnings: list[str]) -> None:
    """Names such as from and to settle the ends, but not that `cc` is to be left out."""
    for column in (c for c in columns if c not in pair and c.name and not c.has_data):
        is_shared = any(share(column, end) for end in pair) and not repeats(column, pair)
        if is_shared and column.role not in (*MEASURES, Role.GROUP, Role.NAME):
            warnings.append(
                f"Column {column} holds nodes too, and was passed over. To join column {pair[0]} "
                f"to them as well, set `columns` to {setting(*pair, column)}."
            )
