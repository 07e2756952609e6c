"""Edges that are written with an arrow between their ends."""

import re

import polars as pl

from hideseek.errors import InvalidInputError
from loaders.edges import quoted
from loaders.tables.cells import SPACES, Row

_BACKWARD = r"<[-=]+|\u2190"
_ARROW = rf"<?[-=]+>|[\u2192\u2194]|{_BACKWARD}"
_LINE = "--"


def arrow_in(row: Row, separator: str) -> str | None:
    """The arrow after the row's first cell, if there is one."""
    between = row.cell(1) if separator == SPACES else separator
    return between if re.fullmatch(f"{_ARROW}|{_LINE}", between) else None


def points_back(row: Row) -> bool:
    return bool(re.fullmatch(_BACKWARD, row.cell(1)))


def require_one_arrow(frame: pl.DataFrame, separator: str, arrow: str) -> None:
    """Columns would drop the rest of a chain, and take another arrow for an id."""
    text = pl.col("cells").list.join(separator)
    plain = _LINE if arrow == _LINE else rf"\s{_LINE}\s"  # Elsewhere it may be part of an id.
    found = text.str.extract_all(f"{_ARROW}|{plain}").list.join(" ")
    odd = frame.filter(~found.is_in([arrow, ""])).select("line", text=text)
    if len(odd):
        raise InvalidInputError(
            f"Line {odd['line'][0]} has a second arrow, or another than {arrow}: "
            f"{quoted(odd['text'][0].strip())}. Write one edge a line, all with the same arrow, "
            "or set `columns` to pass over the rest."
        )
