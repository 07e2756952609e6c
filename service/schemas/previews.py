"""How a table begins, for a user to choose its columns from."""

from hideseek.interface import Record


class TablePreview(Record):
    header: list[str]
    """Empty if the table has none."""
    rows: list[list[str]]
    """The first few, all of one width."""
    values: list[list[str]]
    """The first distinct values of each column."""
