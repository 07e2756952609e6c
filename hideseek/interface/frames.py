"""Rows as a pandas or a Polars frame."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any, Literal

from hideseek.errors import InvalidInputError

if TYPE_CHECKING:
    import pandas
    import polars

FrameLibrary = Literal["pandas", "polars"]


def as_frame(
    names: Sequence[str], rows: Iterable[Any], library: FrameLibrary
) -> "pandas.DataFrame | polars.DataFrame":
    """Each row has an item for each of the columns `names`."""
    listed = list(rows)
    columns = {name: [row[name] for row in listed] for name in names}
    if library == "polars":
        import polars

        return polars.DataFrame(columns, strict=False)
    if library != "pandas":
        raise InvalidInputError(f"The library must be 'pandas' or 'polars', not {library!r}.")
    import pandas

    # pandas would turn whole numbers beside None into floats, and they may be nodes.
    return pandas.DataFrame(
        {
            name: pandas.Series(values, dtype=object if _has_gaps(values) else None)
            for name, values in columns.items()
        }
    )


def _has_gaps(values: Sequence[object]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    return len(kinds) > 1 or (None in values and not kinds <= {float, datetime})
