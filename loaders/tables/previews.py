"""How a table begins, for a user who is to say what its columns are."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from hideseek.errors import InvalidInputError
from loaders.edges import AmbiguousTableError
from loaders.tables.cells import Row
from loaders.tables.columns import columns_of

_ROWS, _VALUES, _CHARACTERS = 8, 12, 200
_SAMPLE = 400


@dataclass(frozen=True)
class Preview:
    """`header` is empty if the table has none. `values` has each column's first distinct values."""

    header: list[str]
    rows: list[list[str]]
    values: list[list[str]]


def preview_of(names: Sequence[str], rows: Sequence[Row]) -> Preview:
    columns = columns_of(names, rows[:_SAMPLE])
    return Preview(
        [(column.name or "")[:_CHARACTERS] for column in columns if names],
        [[row.cell(column.index)[:_CHARACTERS] for column in columns] for row in rows[:_ROWS]],
        [[value[:_CHARACTERS] for value in column.distinct[:_VALUES]] for column in columns],
    )


@contextmanager
def showing(names: Sequence[str], rows: Sequence[Row]) -> Iterator[None]:
    """Let whatever is refused while this table is read carry its preview."""
    try:
        yield
    except InvalidInputError as error:
        doubt = error if isinstance(error, AmbiguousTableError) else AmbiguousTableError(str(error))
        vars(doubt).update(vars(preview_of(names, rows)))
        raise doubt.with_traceback(error.__traceback__) from None
