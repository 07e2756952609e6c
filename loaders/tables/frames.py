"""A pandas or Polars table as the text of the same table in CSV, and the way back to its values."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError
from hideseek.network import is_missing
from loaders.tables.columns import Column
from loaders.tables.escapes import GUARDED_FORMULA
from loaders.tables.parquet import HeadedMember

_UNWRITTEN = re.compile("[\0-\x1f\ud800-\udfff]")
_GUARDED = re.compile(GUARDED_FORMULA)
_LISTS = (list, set, np.ndarray, pl.Series)
_PLACE = re.compile(r'"[^"]*"|\b([Ll]ine(?: \d+)?|[Ff]ile)(?=s?\b)(?! list)')


def is_frame(source: object) -> bool:
    return isinstance(source, (pl.DataFrame, getattr(sys.modules.get("pandas"), "DataFrame", ())))


class _Cells:
    """A column as its distinct `values`, with their `texts`, and each row's place among them.

    `kind` is the type of the values, if they have one that is written in bulk and without loss.
    """

    def __init__(self, column: Any) -> None:
        self.values, self.places = _distinct(column)
        self.texts, self.kind = _texts_of(self.values)
        self.values.append(None)
        self.texts.append(pl.Series([""]))

    def written(self) -> pl.Series:
        return self.texts.gather(self.places)


class Frame:
    """The index of a pandas table counts as its first columns, unless it only numbers the rows.

    A table `is_pivot` if its rows and columns both stand for values, as those of a crosstab do.
    """

    def __init__(self, frame: Any) -> None:
        if isinstance(frame, pl.DataFrame):
            columns, self.is_pivot = [(column.name, column) for column in frame], False
        else:
            columns = [*_index_of(frame), *frame.items()]
            self.is_pivot = frame.columns.name is not None and frame.index.name is not None
        if not columns or not len(frame):
            raise InvalidInputError("The table has no rows, or no columns.")
        self._labels = [label for label, _ in columns]
        self._names = [_text_of(label) for label in self._labels]
        if self.is_pivot:
            self._names[0] = ""  # The blank corner of a matrix.
        self._columns = [_Cells(column) for _, column in columns]

    def member(self) -> HeadedMember:
        """Every cell is in quotes and on one line, so row `n` is on line `n + 2`."""
        cells = {str(place): column.written() for place, column in enumerate(self._columns)}
        header = pl.DataFrame([self._names], schema=list(cells), orient="row")
        table = pl.concat([header, pl.DataFrame(cells)])
        text = table.write_csv(include_header=False, quote_style="always")
        return HeadedMember("", text.encode())

    def reference(self, wanted: Any) -> Any:
        """An option's value, with each label of a column replaced by what a file would call it."""
        if wanted is not None and isinstance(wanted, Hashable) and wanted in self._labels:
            place = self._labels.index(wanted)
            return Column(place, self._names[place], ()).reference
        if isinstance(wanted, Mapping):
            return {self.reference(label): value for label, value in wanted.items()}
        return list(map(self.reference, wanted)) if isinstance(wanted, list | tuple) else wanted

    def tell_apart(self, columns: Iterable[int]) -> list[Any]:
        """Give unequal values that are written alike, as 2 and "2" are, texts of their own.

        Returns two of them, if the columns have any.
        """
        own = [self._columns[place] for place in columns]
        alike: dict[str, dict[Any, int]] = defaultdict(dict)
        if {cells.kind for cells in own} in ({int}, {str}, {float}, {int, float}):
            return []
        for cells in own:
            for text, value in zip(cells.texts, cells.values, strict=True):
                if text and isinstance(value, Hashable):
                    alike[text].setdefault(value, len(alike[text]))
        example = next((list(values) for values in alike.values() if len(values) > 1), [])
        for cells in own if example else ():
            texts = [
                f"{text} #{alike[text][value]:09}"
                if len(alike.get(text, ())) > 1 and isinstance(value, Hashable)
                else text
                for text, value in zip(cells.texts, cells.values, strict=True)
            ]
            cells.texts = pl.Series(texts, dtype=pl.String)
        return example[:2]

    def values_of(self, ids: Sequence[str], columns: Sequence[int]) -> list[Any]:
        """The values in these columns that the ids stand for. An id that is put together stays."""
        found: dict[str, Any] = {}
        if not columns:  # A matrix has its nodes above its columns and beside its rows.
            found, columns = dict(zip(self._names, self._labels, strict=True)), [0]
        # A column with gaps has 2.0 for the 2 of the others, which is the one to keep.
        own = [self._columns[place] for place in columns]
        own.sort(key=lambda cells: (cells.kind is not float, cells.kind is int))
        for cells in own:
            found.update(zip(cells.texts.to_list(), cells.values, strict=True))
        for cells in (cells for cells in own if cells.kind is None):
            for text, value in zip(cells.texts, cells.values, strict=True):
                if not isinstance(value, Hashable):
                    found.pop(text, None)
                for item in _items(value) if isinstance(value, _LISTS) else ():
                    found.setdefault(_text_of(item), item)
        for text in [text for text in found if text[:1] == "'"]:
            found.setdefault(_GUARDED.sub(r"\1", text), found[text])
        return [found.get(id, id) for id in ids]


def about_frame(message: str) -> str:
    """A message about the CSV, with a frame's rows, from 0, in place of a file's lines.

    >>> about_frame('Line 3 of the file has "line 3".')
    'Row 1 of the table has "line 3".'
    """

    def renamed(found: re.Match[str]) -> str:
        word, _, number = (found[1] or "").partition(" ")
        new = {"line": "row", "Line": "Row", "file": "table", "File": "Table"}.get(word, found[0])
        return f"{new} {int(number) - 2}" if number else new

    return _PLACE.sub(renamed, message)


def _index_of(frame: Any) -> list[tuple[Any, Any]]:
    index = frame.index
    if index.nlevels == 1 and index.name is None and index.dtype.kind in "iu":
        return []
    return [
        ("" if name is None else name, index.get_level_values(level))
        for level, name in enumerate(index.names)
        if name not in frame.columns
    ]


def _distinct(column: Any) -> tuple[list[Any], NDArray[np.integer]]:
    """The values, and each row's place among them, which is past their end for a gap."""
    if isinstance(column, pl.Series):
        if not column.dtype.is_nested() and column.dtype not in (pl.Object, pl.Null):
            values = column.drop_nulls().unique().sort().to_list()
            return values, (column.rank("dense") - 1).fill_null(len(values)).to_numpy()
    else:
        with suppress(TypeError, NotImplementedError):  # Lists cannot be hashed.
            places, distinct = column.factorize()
            return distinct.to_list(), np.where(places < 0, len(distinct), places)
    return column.to_list(), np.arange(len(column))


def _texts_of(values: list[Any]) -> tuple[pl.Series, type | None]:
    kinds = set(map(type, values))
    with suppress(OverflowError, TypeError, UnicodeError):
        if kinds == {int}:
            return pl.Series(values, dtype=pl.Int64).cast(pl.String), int
        if kinds == {float}:
            numbers = pl.Series(values, dtype=pl.Float64).fill_nan(None)
            whole = numbers.cast(pl.Int64, strict=False)
            is_whole = (whole == numbers).fill_null(False)
            texts = whole.cast(pl.String).zip_with(is_whole, numbers.cast(pl.String))
            return texts.fill_null(""), float
        if kinds == {str}:
            texts = pl.Series(values, dtype=pl.String)
            if not texts.str.contains(r"[\x00-\x1f\\]|^\s|\s$").any():
                return texts, str
    return pl.Series(list(map(_text_of, values)), dtype=pl.String), None


def _text_of(value: Any) -> str:
    if isinstance(value, _LISTS):
        items = [_text_of(item).replace('"', "'") for item in _items(value)]
        return json.dumps(items, ensure_ascii=False)
    if isinstance(value, timedelta):
        return f"{value / timedelta(days=1)} days"
    if isinstance(value, float | np.floating) and value.is_integer():
        value = int(value)
    text = "" if is_missing(value) else str(value)
    return (
        _UNWRITTEN.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)
        .replace('\\"', '\\ "')
        .strip()
    )


def _items(value: Any) -> list[Any]:
    return value.tolist() if isinstance(value, np.ndarray) else list(value)
