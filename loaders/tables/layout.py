"""Which rows of a table of edges are its title and its header."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from hideseek.errors import InvalidInputError
from loaders.edges import counted, listed, quoted
from loaders.tables.cells import SPACES, Row, Sheet, is_number, is_whole
from loaders.tables.columns import Column, columns_of, heads_values
from loaders.tables.headers import POINTERS, Role, is_column_name, named_ends, role_of
from loaders.tables.selection import pieces_of, place_of

_TITLE_ROWS = 30
_default_name = re.compile(r"(V|X|Var|[Cc]ol|[Cc]olumn)[ _]?[012]").fullmatch


@dataclass
class Layout:
    """`body` is the first rows of data, and `names` the header's cells, if there is one."""

    body: list[Row]
    names: list[str] = field(default_factory=list)
    has_marked_ids: bool = False  # a row that begins with # or % is data
    warnings: list[str] = field(default_factory=list)

    @cached_property
    def columns(self) -> list[Column]:
        return columns_of(self.names, self.body)

    @property
    def names_ends(self) -> bool:
        return _names_ends(self.names)


def find_layout(sheet: Sheet, wanted: Sequence[str]) -> Layout:
    """`wanted` are columns that the user gave, whose names mark the header."""
    if sheet.has_header:
        return Layout(sheet.head[1:], sheet.head[0].cells, has_marked_ids=True)
    plain = [row for row in sheet.head if not row.is_marked]
    marked = _has_marked_ids(sheet, plain)
    rows = sheet.head if marked else plain
    if not rows:
        raise InvalidInputError("The file holds no edges. An edge list has two ids on each line.")
    place = _named_header(rows, wanted)
    layout = Layout(rows, has_marked_ids=marked)
    if place is None:
        titles = _count_titles(rows)
        place = titles if _is_header(rows[titles], rows[titles + 1 :]) else None
    else:
        titles = place
    if titles:
        layout.warnings.append(
            f"Skipped {counted(titles, 'line')} above the table as a title, from line "
            f"{rows[0].line}: {quoted(' '.join(rows[0].filled))}."
        )
    layout.body = rows[titles if place is None else place + 1 :]
    if place is not None:
        layout.names = _aligned(rows[place].cells, layout.body)
        if len(layout.names) > len(rows[place].cells):
            layout.warnings.append(
                "The header is one name short, so column 1 was read as row numbers. "
                "If it holds nodes, set `columns` to 1,2."
            )
    else:
        layout.names = _commented_header(sheet, layout.body, wanted)
    is_plain = layout.names_ends or all(map(is_column_name, filter(None, layout.names[:2])))
    is_plain |= len(layout.names) > 2 and any(map(is_column_name, layout.names[:50]))
    if place is not None and not is_plain and not has_names(layout.names, wanted):
        layout.warnings.append(
            f"Line {rows[place].line} was read as a header: {listed(rows[place].filled, 4)}. "
            "If it is an edge, put the header source,target above it."
        )
    return layout


def _names_ends(names: Sequence[str]) -> bool:
    """Whether the names leave no doubt that they head a table of edges."""
    if named := named_ends(names):
        return named.is_sure
    roles = set(map(role_of, names[:200]))
    return Role.INFECTOR in roles and not roles.isdisjoint((Role.NODE, Role.ID))


def has_names(cells: Sequence[str], wanted: Sequence[str]) -> bool:
    """Whether the cells hold all the columns that are `wanted` by name, of which there are some."""
    names = [piece for name in wanted for piece in pieces_of(name, cells) if not is_whole(piece)]
    return bool(names) and all(place_of(name, cells) is not None for name in names)


def _ids(rows: Sequence[Row]) -> set[str]:
    return {cell for row in rows for cell in row.filled[:2]}


def _named_header(rows: list[Row], wanted: Sequence[str]) -> int | None:
    for place, row in enumerate(rows[:_TITLE_ROWS]):
        if has_names(row.cells, wanted):
            return place
    for place, row in enumerate(rows[:_TITLE_ROWS]):
        named = named_ends(row.cells)
        if not named:
            continue
        below = [other for other in rows[place + 1 :] if other.cells != row.cells]
        ids, ends = _ids(below), [row.cells[named.source], row.cells[named.target]]
        if not named.is_sure and not (all(map(is_column_name, ends)) and _is_header(row, below)):
            continue
        width = max((len(other.cells) for other in below), default=len(row.cells))
        is_prose = len(row.filled) > 2 * width + 2 or (named.target >= width and named.source > 0)
        # In a network of words, "from to" is an edge like the rows around it.
        among_edges = any(ids.issuperset(other.filled[:2]) for other in rows[:place])
        is_plain = place == 0 and [end.lower() for end in ends] == ["source", "target"]
        if is_plain or (ids.isdisjoint(ends) and not among_edges and not is_prose):
            return place
    return None


def _count_titles(rows: list[Row]) -> int:
    """Leading rows that have another shape than the table, and none of its ids."""
    table = rows[min(len(rows) // 2, _TITLE_ROWS) :]
    widths = Counter(len(row.filled) for row in table)
    is_numeric = all(map(is_number, _ids(table)))
    for place, row in enumerate(rows[: min(len(rows) - 1, _TITLE_ROWS)]):
        cells, below = row.filled, rows[place + 1 :]
        words = [cell for cell in cells[:2] if not is_number(cell)]
        if not words:
            is_title = len(row.cells) == 1 and place == 0 and min(widths) > 1  # a count
        elif not _ids(below).isdisjoint(words) or max(widths) < 2:
            is_title = False
        elif cells[0].endswith(":") and not table[-1].filled[0].endswith(":"):
            is_title = True
        elif len(cells) == 1:
            is_title = len(below[0].filled) > 1 or " " in cells[0] or below[0].line > row.line + 1
        elif len(cells) in widths or len(row.cells) == len(below[0].cells):
            is_apart = below[0].line > row.line + 1 or len(cells) < len(below[0].filled)
            is_title = is_apart and _is_header(below[0], below[1:])
        elif len(cells) + 1 in widths and _is_header(row, below):
            is_title = False
        elif len(cells) - 1 in widths and cells[-1] in _ids(below) and not is_numeric:
            is_title = below[0].line > row.line + 1  # else an edge with a space in an id
        else:
            is_title = is_numeric or (len(widths) == 1 and not any(map(is_number, cells[2:3])))
        if not is_title:
            return place
    return min(len(rows) - 1, _TITLE_ROWS)


def _is_header(row: Row, below: list[Row]) -> bool:
    cells = row.filled
    if len(cells) < 2 or not below:
        return len(cells) > 1 and all(is_column_name(c) and not c[-1].isdigit() for c in cells)
    if not row.cells[0] and all(other.cells[0] for other in below):
        return True
    if cells == list(map(str, range(len(cells)))):  # how pandas names columns that have no names
        columns = ([other.cell(index) for other in below] for index in range(min(len(cells), 3)))
        is_text = [all(column) and not any(map(is_number, column)) for column in columns]
        return all(is_text[:2]) or (len(below) > 2 and any(is_text[2:]))
    if any(map(is_number, cells)) or not _ids(below).isdisjoint(cells[:2]):
        return False
    if heads_values(row, below):
        return True
    ids = _ids(below)
    if not re.search(r"\d", "".join(cells)) and all(re.search(r"\d", cell) for cell in ids):
        return len(below) > 1
    if any(map(is_column_name, cells[:2])) and any(
        map(_is_word_above_codes, columns_of(row.cells, below)[:2])
    ):
        return True
    if not re.search(r"\d", "".join(cells)) and _heads_network(row, below):
        return True
    series = Counter(" ".join(column.series) for column in columns_of(row.cells, [])[:50])
    stem, count = max(series.items(), key=lambda item: bool(item[0]) * item[1])
    later = (cell.lower() for other in below for cell in other.cells[:50])
    if len(cells) > 2 <= count and len(stem) > 3 and not any(stem in cell for cell in later):
        return True  # as in car,rider1,rider2
    stems = {cell.rstrip("0123456789") for cell in ids}
    names = [cell for cell in cells[:50] if cell.rstrip("012") not in stems]
    roles = [role_of(cell) for cell in names if is_column_name(cell)]
    is_named = all(n in names and (is_column_name(n) or _default_name(n)) for n in cells[:2])
    return (
        is_named or _names_ends(names) or (len(roles) > 1 and not set(roles).isdisjoint(POINTERS))
    )


def _heads_network(row: Row, below: list[Row]) -> bool:
    """Whether a column's name is among words that stand apart from the linked rows below."""
    columns = columns_of(row.cells, below)
    names = [c for c in columns[:50] if is_column_name(c.name or "") and c.name not in c.cells]
    return bool(names) and bool(columns[0].ids & columns[1].ids)


def _is_word_above_codes(column: Column) -> bool:
    has_digit = re.compile(r"\d").search
    return not has_digit(column.name or "0") and all(map(has_digit, column.values or [""]))


def _aligned(names: list[str], body: list[Row]) -> list[str]:
    """R's write.table leaves out the header's cell above the row numbers."""
    if body and all(len(row.cells) == len(names) + 1 and row.cells[-1] for row in body):
        first = [row.cells[0] for row in body]
        is_rising = all(map(is_whole, first)) and all(int(a) < int(b) for a, b in pairwise(first))
        second, third = ({row.cell(index) for row in body} for index in (1, 2))
        is_count = len(body) > 3 and first == [str(n + 1) for n in range(len(body))]
        has_nodes = not any(map(is_number, second)) or len(second & third) > len(second) / 4
        if is_count or (is_rising and has_nodes):
            return ["", *names]
    return names


def _commented_header(sheet: Sheet, body: list[Row], wanted: Sequence[str]) -> list[str]:
    """A header such as `# time source target`."""
    above = [row for row in sheet.head[:_TITLE_ROWS] if row.line < body[0].line]
    lines = sheet.comments[-_TITLE_ROWS:] + [sheet.separator.join(row.cells) for row in above]
    for line in reversed(lines):
        for separator in (sheet.separator, None):
            cells = [cell.strip() for cell in line.lstrip("#%/ ").split(separator)]
            named = named_ends(cells)
            is_pair = named and named.target == named.source + 1 and not any(map(is_number, cells))
            is_header = has_names(cells, wanted) or is_pair or (named and named.is_sure)
            if is_header and len(cells) == len(body[0].cells):
                return cells
    return []


def _has_marked_ids(sheet: Sheet, plain: list[Row]) -> bool:
    """Whether `#word` begins an edge, as in a network of hashtags, and not a comment."""
    if not plain:
        return len(sheet.head) > 1 and len({len(row.cells) for row in sheet.head}) == 1
    if any(re.match(r"[#%]\w", row.cell(1)) for row in sheet.head if row.line >= plain[0].line):
        return True
    if sheet.separator != SPACES and _names_ends(plain[0].cells):
        return True
    marked = [row for row in sheet.head if row.is_marked]
    like_edges = [row for row in marked if len(row.cells) == len(plain[-1].cells)]
    return len(like_edges) > len(plain) and not all(map(is_number, _ids(plain)))
