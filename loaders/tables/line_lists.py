"""Rows that are about one node, and name nobody, one neighbour or several at the other end.

What a cell means depends on the other rows: "NA" is a node if it has a row, and "Lee, Ann" is two
if they have. So these tables are settled when all their rows have been read.
"""

import polars as pl

from hideseek.runtime import check_deadline
from loaders.edges import counted, listed, quoted
from loaders.tables.columns import BLANKS, Column
from loaders.tables.headers import Role

_NOBODY = BLANKS | {
    "-1",
    "-1.0",
    "no",
    "nobody",
    "no one",
    "unclear",
    "undetermined",
    "not available",
}
_NO_INFECTOR = _NOBODY | set(
    "index|index case|primary|seed|root|import|imported|external|community|travel".split("|")  # noqa: SIM905
)
_ITEM = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[^\s,'"][^,'"]*"""
_MARKS = (";", "|", ",", "\u3001", "\n")
_WORDS = (" and ", " or ", "&", "+", "/", " ")


def settle(
    frame: pl.DataFrame, end: str, column: Column, warnings: list[str]
) -> tuple[pl.DataFrame, pl.Series]:
    """The rows with one id each at `end`, and the nodes of the rows that name nobody there."""
    other = "target" if end == "source" else "source"
    cell, nodes = pl.col(end), frame[other].unique()
    if column.has_lists:
        frame = _spread(frame, end, _items(cell), pl.lit(True))
    strangers = _strangers(frame[end], nodes)
    several = None
    for separator in () if column.has_lists else (*_MARKS, *_WORDS):
        check_deadline()
        if len(cells := _lists(strangers, nodes, separator, column.role)):
            several = several or cells[0]
            frame = _spread(frame, end, cell.str.split(separator), cell.is_in(cells.implode()))
            strangers = _strangers(frame[end], nodes)
    if several:
        warnings.append(
            f"Cells such as {quoted(several)} in column {column} were read as several ids. "
            "If each is one id, call the columns source and target."
        )
    floats = strangers.filter(strangers.str.ends_with(".0"))  # as pandas writes a column with gaps
    if len(floats) and len(floats := floats.filter(floats.str.head(-2).is_in(nodes.implode()))):
        frame = frame.with_columns(cell.replace(floats, floats.str.head(-2)))
        strangers = _strangers(strangers, floats)
    spellings = {Role.INFECTOR: _NO_INFECTOR, Role.LINK: {""}, None: _NOBODY}
    spelt = strangers.str.to_lowercase().is_in(spellings.get(column.role, _NOBODY))
    is_nobody = cell.is_in(strangers.filter(spelt).implode()) | (cell == "")
    alone, frame, strangers = (
        frame.filter(is_nobody),
        frame.filter(~is_nobody),
        strangers.filter(~spelt),
    )
    if len(alone):
        said = alone[end].unique(maintain_order=True).head(100).to_list()
        warnings.append(
            f"Column {column} names nobody ({listed(said, 5)}) on {counted(len(alone), 'line')} "
            f"(first on line {alone['line'][0]}); the nodes stay."
        )
    is_count = column.role is Role.CONTACTS and column.has_numbers and not nodes[0].isdigit()
    if (column.role is Role.INFECTOR or is_count) and len(strangers):
        warnings.append(
            f"Column {column} names {counted(len(strangers), 'node')} without a row: "
            f"{listed(strangers.head(3).to_list())}. If one means nobody, give it in `missing`."
        )
    return frame, alone[other]


def _strangers(cells: pl.Series, nodes: pl.Series) -> pl.Series:
    """The distinct cells that are not among the nodes."""
    return cells.filter(~cells.is_in(nodes.implode())).unique(maintain_order=True)


def _items(cell: pl.Expr) -> pl.Expr:
    """The items of a list in brackets, without their quotes."""
    inside = cell.str.extract(r"(?s)^(?:[\[{]|c\()(.*).$").fill_null(
        cell.str.replace(r"^(set\(\)|character\(0\))$", "")
    )
    is_array = ~inside.str.contains("""[,'"]""") & inside.str.contains(r"^[\d\s]+$")  # NumPy's
    items = pl.when(is_array).then(inside.str.extract_all(r"\d+"))
    item = pl.element().str.strip_chars().str.replace(r"""(?s)^['"](.*)['"]$""", "$1")
    item = item.str.replace_all(r"""\\(['"\\])""", "$1")
    return items.otherwise(inside.str.extract_all(_ITEM)).list.eval(item)


def _lists(cells: pl.Series, nodes: pl.Series, separator: str, role: Role | None) -> pl.Series:
    """The cells that list ids with this separator, going by whether their pieces are nodes."""
    is_joined = cells.str.contains(separator, literal=True)
    joined = cells.filter(is_joined)
    joined = joined.filter(~joined.str.to_lowercase().is_in(list(_NO_INFECTOR)))
    if joined.is_empty():
        return joined
    known = pl.concat([nodes, cells.filter(~is_joined)]).implode()
    pieces = joined.str.split(separator).list.eval(pl.element().str.strip_chars())
    are_known = pieces.list.eval(pl.element().filter(pl.element() != "").is_in(known))
    if separator in _WORDS or nodes.str.contains(separator, literal=True).any():
        return joined.filter(are_known.list.all())
    found, count = are_known.list.sum().sum(), are_known.list.len().sum()
    is_uneven = pieces.list.len().n_unique() > 1  # unlike "Lee, Ann" and "Kim, Bo"
    is_list = found > 0 or separator != "," or (role is Role.CONTACTS and is_uneven)
    is_expected = role in (Role.INFECTOR, Role.CONTACTS) and is_list
    return joined if is_expected or 2 * found > count else joined.clear()


def _spread(frame: pl.DataFrame, end: str, items: pl.Expr, where: pl.Expr) -> pl.DataFrame:
    """A row for each item. An empty list leaves a row with an empty cell."""
    item = pl.element().str.strip_chars()
    items = items.list.eval(item.filter(item != ""))
    items = pl.when(items.list.len() > 0).then(items).otherwise(pl.lit([""]))
    cells = pl.when(where).then(items).otherwise(pl.concat_list(end))
    return frame.with_columns(cells.alias(end)).explode(end)
