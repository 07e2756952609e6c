"""Telling whether a table is a matrix, and where its names and values are."""

import re
import unicodedata
from dataclasses import dataclass
from itertools import islice, pairwise

from hideseek.errors import InvalidInputError
from loaders.tables.cells import Row, Sheet, is_number, is_whole

_NO = frozenset({"", "0", "0.0", "-", ".", "na", "n/a", "nan", "false", "no", "inf"})
_YES = frozenset({"1", "1.0", "x", "true", "yes"})


@dataclass
class Matrix:
    """`body` is the first rows of values, and `names` the names of the columns, if any."""

    sheet: Sheet
    body: list[Row]
    names: list[str]
    margin: int  # empty columns on the left
    has_row_names: bool
    has_empty_corner: bool
    titles: int

    def name(self, row: Row) -> str:
        return row.cell(self.margin)

    def values(self, row: Row) -> list[str]:
        return row.cells[self.margin + self.has_row_names :]

    @property
    def width(self) -> int:
        return len(self.names) or max(filled_length(self.values(row)) for row in self.body)


def filled_length(cells: list[str]) -> int:
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell), 0)


def weight_in(cell: str) -> float | None:
    lower = cell.lower()
    if lower in _NO or lower in _YES:
        return float(lower in _YES)
    return float(cell.replace(",", ".")) if is_number(cell) else None


def name_key(name: str) -> str:
    """The same for a row's name and for what R makes of it above a column: X1, John.Smith."""
    return re.sub(r"^[xv](?=\d)|[\W_]", "", unicodedata.normalize("NFKC", name).casefold()) or name


def find_matrix(sheet: Sheet) -> Matrix | None:
    """The table's parts, were it a matrix."""
    rows = [row for row in sheet.head if not row.is_marked]
    titles = 0
    while titles < min(len(rows) - 2, 30) and _is_title(rows[titles], rows[titles + 1 :]):
        titles += 1
    rows = rows[titles:]
    if len(rows) < 2:
        return None
    margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
    top, below = rows[0].cells[margin:], rows[1:]
    top = top[: filled_length(top)]
    firsts = [row.cell(margin) for row in below]
    is_short = all(filled_length(row.cells) - margin == len(top) + 1 for row in below)
    keys = set(map(name_key, top))
    is_echoed = len(keys) == len(top) > 2 and len(set(firsts)) == len(firsts) > 2
    is_echoed = is_echoed and keys.issuperset(map(name_key, firsts))
    is_even = len({len(row.cells) for row in rows}) == 1
    if is_echoed and is_number(top[0]) and not is_short:
        # The first row of a symmetric matrix of weights is also its first column.
        inner = {weight_in(cell) for row in below for cell in row.cells[margin + 1 :]}
        is_echoed = is_even and all(map(is_whole, top)) and inner <= {0, 1}
    has_empty_corner = not top[0] and all(firsts) and len(set(top)) > 0.6 * len(top)
    is_text = [weight_in(cell) is None for cell in top[1:]]
    has_header = has_empty_corner or is_echoed or 2 * sum(is_text) > len(is_text) > 0
    has_header |= any(is_text) and all(
        all(map(is_number, row.cells[margin + 1 :])) for row in below
    )
    has_row_names = has_empty_corner or is_echoed or (has_header and is_short)
    has_row_names |= 2 * sum(weight_in(cell) is None for cell in firsts) > len(firsts)
    if has_header and not has_row_names and len(set(firsts)) == len(firsts):
        has_row_names = (
            any(is_text)
            and all(weight_in(cell) for cell in firsts)
            and (len(firsts) != len(top) or weight_in(firsts[0]) == 1 != weight_in(firsts[-1]))
        )
    if not has_header and not has_row_names and is_even and len(set(top)) == len(top) > 2:
        # Numbers as names, as pandas writes them without an index, leave a square below them.
        has_header = all(map(is_whole, top)) and _has_rows(sheet, below[0].line, len(top))
    names = top[has_row_names and not is_short :] if has_header else []
    body = below if has_header else rows
    return Matrix(sheet, body, names, margin, has_row_names, has_empty_corner, titles)


def _has_rows(sheet: Sheet, first_line: int, count: int) -> bool:
    return sum(1 for _ in islice(sheet.rows(first_line), count + 1)) == count


def _is_title(row: Row, below: list[Row]) -> bool:
    cells = row.filled
    if weight_in(cells[0]) is not None:
        return len(cells) == 1 and len(below[0].filled) == len(below[1].filled) > 2
    if len(cells) == 1:
        return bool(row.cells[0])
    if 2 * len(cells) < len(below[0].filled) and all(weight_in(c) is None for c in below[0].filled):
        return True
    is_apart = below[0].line > row.line + 1 and len(cells) != len(below[0].filled)
    return cells[0].endswith(":") or is_apart or len(row.cells) < len(below[0].cells) - 1


def is_matrix(matrix: Matrix) -> bool:
    """Whether the table is a matrix, square or not, and no list of edges with weights."""
    rows = [[weight_in(cell) for cell in matrix.values(row)[:400]] for row in matrix.body[:100]]
    values = [value for row in rows for value in row]
    width = matrix.width
    if not values or width < 2 or values.count(None) > len(values) / 10:
        return False
    is_binary = set(values) <= {0, 1, None}
    numbers = list(map(str, range(width)))
    is_frame = matrix.names == numbers == [matrix.name(row) for row in matrix.body] and width < 4
    if is_frame and not is_binary and any(row[i] for i, row in enumerate(rows) if i < len(row)):
        raise InvalidInputError(
            "The table could be a matrix with numbered rows and columns, or a list of edges with "
            "pandas' row numbers. Set `format` to matrix or to edge-list."
        )
    if matrix.has_row_names:
        names = [matrix.name(row) for row in matrix.body]
        if len(set(names)) < 0.9 * len(names):
            return False
        keys = set(map(name_key, matrix.names))
        if sum(name_key(name) in keys for name in names) > 0.8 * len(names):
            return True
        if matrix.has_empty_corner and not all(map(is_number, names)):
            return True
    if width < 3 or len(rows) < 2:
        return False
    lengths = [len(row) for row in rows]
    if len(set(lengths)) > 1 and not matrix.names:
        is_triangle = all(b == a + 1 for a, b in pairwise(lengths))
        if not is_triangle or lengths[0] != 1 or 0 not in values[1:]:
            return is_binary and width > 3
    if is_binary and len(rows) > 2:
        return True
    if _has_rows(matrix.sheet, matrix.body[0].line, width):
        has_empty_diagonal = all(not any(row[i : i + 1]) for i, row in enumerate(rows))
        is_symmetric = all(
            row[j] == rows[j][i]
            for i, row in enumerate(rows)
            for j in range(min(i, len(row)))
            if i < len(rows[j])
        )
        if has_empty_diagonal or (is_symmetric and width > 3) or width > 6:
            return True
    # As ids, the first columns would be mostly 0.
    return width > 3 and all(
        sum(not any(row[column : column + 1]) for row in rows) > 0.3 * len(rows)
        for column in (0, 1)
    )


def refuse_spoilt_matrix(sheet: Sheet) -> None:
    """A table that is all but a matrix would make a nonsense list of edges."""
    rows = [row.cells[:400] for row in sheet.head if not row.is_marked]
    width = max(map(len, rows), default=0)
    zeros = sum(cell in ("0", "0.0") for row in rows for cell in row)
    is_sparse = width > 4 and abs(len(rows) - width) < 4 and zeros > 0.4 * len(rows) * width
    if is_sparse or any(_echoes(rows[place], rows[place + 1 :]) for place in range(len(rows[:3]))):
        raise InvalidInputError(
            "The table looks like a matrix, but has more than a row of names, a column of names "
            "on the left and plain numbers. Remove the rest, or set `format` to edge-list."
        )


def _echoes(header: list[str], rows: list[list[str]]) -> bool:
    """Whether a column repeats the header's names, beside cells that are mostly numbers."""
    names = {cell for cell in header if weight_in(cell) is None}
    if not 2 < len(rows) <= len(names):
        return False
    columns = list(zip(*rows, strict=False))
    return any(len(names.intersection(column)) == len(rows) for column in columns) and 2 * sum(
        column[0][:1].isdigit() or not column[0] for column in columns
    ) > len(columns)
