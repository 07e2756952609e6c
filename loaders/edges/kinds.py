"""The kinds of edges, as a file names them."""

from dataclasses import dataclass, field

import numpy as np
import polars as pl
from numpy.typing import NDArray

from hideseek.network import EdgeKinds
from loaders.edges.scratch import claim


@dataclass
class Kinds:
    """Gathers the kinds of some of the edges, by their rows."""

    _codes: dict[str, int] = field(default_factory=dict)
    _batches: list[tuple[int, NDArray[np.int32]]] = field(default_factory=list)

    def add(self, first_row: int, names: pl.Series) -> None:
        """A null or an empty text is a row that does not say."""
        for name in filter(None, names.unique()):
            self._codes.setdefault(name, len(self._codes))
        if self._codes:
            claim(4 * len(names))
            codes = names.replace_strict(self._codes, default=-1, return_dtype=pl.Int32)
            self._batches.append((first_row, codes.to_numpy()))

    def of_rows(self, rows: int) -> EdgeKinds | None:
        if not self._codes:
            return None
        claim(40 * rows)
        codes = np.full(rows, -1, np.int32)
        while self._batches:
            start, batch = self._batches.pop()
            codes[start : start + len(batch)] = batch
        return EdgeKinds.from_codes(list(self._codes), codes)
