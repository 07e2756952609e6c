"""Weights as a file has them, and whether they can be strengths."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from loaders.edges.mentions import UNSTORABLE
from loaders.edges.messages import counted, marks_thousands, quoted
from loaders.edges.options import WeightMeans
from loaders.edges.scratch import claim

_ABSENT = ["", "na", "n/a", "#n/a", "nan", "null", "none", "<na>"]
_GROUPED = r"^[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?$"
_POINTED = r"^[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?$"


def weight_texts(weights: Sequence[object]) -> pl.Series | None:
    """Values of any kind as the text that `Weights` reads, or None if there are none."""
    if weights.count(None) == len(weights):
        return None
    texts = [
        w if w is None or (isinstance(w, str) and len(w) < 100) else str(w)[:100] for w in weights
    ]
    if not "".join(filter(None, texts)).isascii():
        texts = [text and UNSTORABLE.sub("?", text) for text in texts]
    return pl.Series(texts, dtype=pl.String)


@dataclass
class Weights:
    """Gathers the weights of some of the edges, by their rows."""

    _batches: list[tuple[int, NDArray[np.floating]]] = field(default_factory=list)
    _text: str | None = None
    _grouped: str | None = None
    _pointed: str | None = None
    _has_decimal_commas: bool = False

    def __bool__(self) -> bool:
        return bool(self._batches) or self._text is not None

    def add(self, first_row: int, values: pl.Series) -> None:
        """Numbers or their text, with null or a blank where an edge has none."""
        if self._text is not None:
            return
        if not values.dtype.is_numeric():
            values = values.cast(pl.String)
        numbers = values.cast(pl.Float64, strict=False)
        is_unread = numbers.null_count() > values.null_count()
        if is_unread or (self._has_decimal_commas and values.dtype == pl.String):
            numbers = self._from_text(values.str.strip_chars())
        array = numbers.to_numpy()
        if not np.isnan(array).all():
            with np.errstate(over="ignore"):
                narrow = array.astype(np.float32)
            array = narrow if np.array_equal(narrow, array, equal_nan=True) else array
            claim(array.nbytes)
            self._batches.append((first_row, array))

    def _from_text(self, texts: pl.Series) -> pl.Series:
        """A comma is a decimal mark, unless every comma so far can be one between thousands."""
        texts = texts.str.replace_all(r"([0-9])\s([0-9]{3})", "$1$2")
        with_comma = texts.filter(texts.str.contains(",", literal=True))
        self._has_decimal_commas |= not with_comma.str.contains(_GROUPED).all()
        if len(with_comma) and not self._has_decimal_commas:
            self._grouped = self._grouped or with_comma[0]
        if self._has_decimal_commas and (has_points := texts.str.contains(_POINTED)).any():
            self._pointed = self._pointed or texts.filter(has_points)[0]
            texts = texts.str.replace_all(".", "", literal=True).zip_with(has_points, texts)
        plain = texts.str.replace_all(",", "." if self._has_decimal_commas else "", literal=True)
        numbers = plain.cast(pl.Float64, strict=False)
        words = texts.filter(numbers.is_null() & ~texts.str.to_lowercase().is_in(_ABSENT))
        if len(words):
            self._text = words[0]
        elif self._grouped and self._has_decimal_commas:
            self._text = self._grouped
        return numbers

    def strengths(
        self, is_edge: NDArray[np.bool_], means: WeightMeans, warnings: list[str]
    ) -> NDArray[np.floating] | None:
        """A strength for each row, or None if there are none. Loops, which go, do not count."""
        if not self:
            return None
        claim((20 if means == "length" else 12) * len(is_edge))
        is_narrow = means != "length" and all(b.dtype == np.float32 for _, b in self._batches)
        kind: type[np.floating] = np.float32 if is_narrow else np.float64
        values = np.full(len(is_edge), np.nan, kind)
        while self._batches:
            start, batch = self._batches.pop()
            values[start : start + len(batch)] = batch
        values[~is_edge] = 1
        absent = np.isnan(values)
        values[absent] = 1
        with np.errstate(divide="ignore", over="ignore"):
            strengths = 1 / values if means == "length" else values
            is_unfit = (values < 0) | np.isinf(strengths)
            is_endless = not is_unfit.any() and np.isinf(strengths.sum(dtype=np.float64))
        if self._text is not None or is_unfit.any() or is_endless:
            example = self._text or f"{values[(values if is_endless else is_unfit).argmax()]:g}"
            warnings.append(
                f"Dropped the weights, since {quoted(example)} cannot be a {means}. "
                f"All must be numbers {'above 0' if means == 'length' else 'from 0 up'}."
            )
            return None
        for mark, grouped in ((",", self._grouped), (".", self._pointed)):
            if grouped:
                warnings.append(marks_thousands(grouped, mark))
        if count := int(np.count_nonzero(absent)):
            warnings.append(f"Gave a weight of 1 to {counted(count, 'edge')} without one.")
        return strengths
