"""The columns and rows that a user asks for."""

from collections.abc import Sequence

import polars as pl

from hideseek.errors import InvalidInputError
from loaders.edges import AmbiguousTableError, listed, quoted
from loaders.tables.cells import Row, is_whole
from loaders.tables.columns import Column
from loaders.tables.headers import find_column, key_of


def cell_at(index: int) -> pl.Expr:
    """A cell of each row in a block of `Sheet.blocks`."""
    return pl.col("cells").list.get(index, null_on_oob=True).str.strip_chars().fill_null("")


def cells_of(column: Column) -> pl.Expr:
    """`Column.cells` for a block of `Sheet.blocks`."""
    if not column.joined:
        return cell_at(column.index)
    parts = list(map(cell_at, column.indices))
    whole = pl.concat_str(parts, separator=column.joiner).str.strip_chars()
    has_all = pl.all_horizontal(part != "" for part in parts) | pl.lit(column.joiner == " ")
    return pl.when(has_all).then(whole).otherwise(pl.lit(""))


def place_of(wanted: str, names: Sequence[str]) -> int | None:
    return names.index(wanted) if wanted in names else find_column(names, key_of(wanted) or "?")


def pieces_of(wanted: str, names: Sequence[str], mark: str = "+") -> list[str]:
    """The columns that a text lists with this mark between them, unless it is one's own name."""
    return [wanted] if wanted in names else [piece.strip() for piece in wanted.split(mark)]


def chosen_column(
    option: str, wanted: str, names: Sequence[str], rows: Sequence[Row], joiner: str = "-"
) -> Column:
    """The column that the user gave in `option`: a name, a number from 1, or `a+b` for two."""
    places = [_place(option, piece, names, rows) for piece in pieces_of(wanted, names)]
    header = Row(0, list(names))
    name = "+".join(map(header.cell, places)) if names else None
    return Column(places[0], name, rows, tuple(places[1:]), joiner)


def _place(option: str, wanted: str, names: Sequence[str], rows: Sequence[Row]) -> int:
    width = max([len(names), *(len(row.cells) for row in rows)])
    index = int(wanted) - 1 if is_whole(wanted) else place_of(wanted, names)
    if index is None:
        first = list(filter(None, names)) or rows[0].filled
        raise AmbiguousTableError(
            f"`{option}` asks for {quoted(wanted)}, but the table begins with {listed(first, 20)}. "
            "Give a name from its header, or a column's number from 1.",
            options=[option],
        )
    if not 0 <= index < width:
        raise AmbiguousTableError(
            f"`{option}` asks for column {wanted}, but the file has columns 1 to {width}.",
            options=[option],
        )
    return index


class Where:
    """Conditions such as `ward=A`, in which letter case does not count.

    A row must meet one of the conditions on each column that has any.
    """

    def __init__(self, conditions: Sequence[str], names: Sequence[str], rows: Sequence[Row]):
        self._conditions = conditions
        self._wanted: dict[int, list[str]] = {}
        self.columns: list[Column] = []
        for condition in conditions:
            name, mark, value = condition.partition("=")
            if not mark or not name.strip():
                raise InvalidInputError(
                    f"`where` is {quoted(condition)}, but must be a column and a value, "
                    "such as ward=A."
                )
            index = _place("where", name.strip(), names, rows)
            self._wanted.setdefault(index, []).append(value.strip().lower())
            self.columns.append(Column(index, Row(0, list(names)).cell(index) or None, rows))

    def __contains__(self, column: Column) -> bool:
        return column.index in self._wanted

    def keeps(self, row: Row) -> bool:
        return all(row.cell(index).lower() in values for index, values in self._wanted.items())

    def filter(self, block: pl.DataFrame) -> pl.DataFrame:
        """The rows of a block of `Sheet.blocks` that are kept."""
        for index, values in self._wanted.items():
            block = block.filter(cell_at(index).str.to_lowercase().is_in(values))
        return block

    def require_rows(self, count: int) -> None:
        """Refuse if `count`, the number of rows that were kept, is none."""
        if self._wanted and not count:
            found = {str(c): listed(c.distinct) for c in self.columns}
            raise AmbiguousTableError(
                f"No row has what `where` asks for: {listed(self._conditions)}. "
                + " ".join(f"Column {column} has {values}." for column, values in found.items()),
                [index + 1 for index in self._wanted],
                ["where"],
            )
