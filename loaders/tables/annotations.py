"""The kinds and contact times of a file's edges, gathered as texts until all are there."""

from collections.abc import MutableMapping
from typing import Any

import numpy as np
import polars as pl

from hideseek.errors import InvalidInputError
from hideseek.network import MAX_KINDS
from hideseek.runtime import temporary_claims
from loaders.edges import CONTACT_END, CONTACT_START, EDGE_KIND, UNSTORABLE, Draft, claim
from loaders.tables.columns import Column
from loaders.tables.contact_times import TimeColumns

_BATCH = 2**15
_LONGEST = 1000
_WORKING_BYTES = 200  # For each contact, while its texts are read.


class Annotations:
    """Takes each of a draft's edges, in order.

    What the user has not asked for is read because it has an export's names. If that cannot be
    read it is dropped with a warning, as any other attribute is.
    """

    def __init__(self, draft: Draft, times: TimeColumns | None, is_asked: bool) -> None:
        self._draft, self._times, self._is_asked = draft, times, is_asked
        self._frames: list[pl.DataFrame] = []
        self._count = 0

    def add(self, rows: pl.DataFrame) -> None:
        """`line` and `is_edge`, with whichever there are of `kind`, `start` and `end`."""
        if names := [name for name in ("kind", "start", "end") if name in rows.columns]:
            self._count += int((rows["start"] != "").sum()) if self._times else 0
            self._draft.limits.check("contacts", self._count)
            rows = rows.select("line", "is_edge", *names)
            claim(rows.estimated_size() + 16 * len(names) * len(rows))
            self._frames.append(rows)

    def finish(self) -> None:
        """Hand them to the draft. A loop only declares its node, and needs neither."""
        if not self._frames:
            return
        rows, self._frames = pl.concat(self._frames), []
        if not rows["is_edge"].any():
            return
        if "kind" in rows.columns:
            self._set_kinds(rows)
        if not self._times:
            return
        edges, warnings = rows.filter("is_edge"), list[str]()
        if not self._is_asked and not (edges["start"] != "").any():
            return
        claim(16 * len(rows))
        try:
            with temporary_claims():
                claim(_WORKING_BYTES * len(edges))
                times = self._times.read(edges, warnings)
        except InvalidInputError as error:
            if self._is_asked:
                raise
            self._draft.warnings.append(f"Dropped the contacts' times. {error}")
        else:
            self._draft.warnings += warnings
            self._draft.times = times[np.maximum(rows["is_edge"].to_numpy().cumsum() - 1, 0)]

    def _set_kinds(self, rows: pl.DataFrame) -> None:
        named = pl.col("kind").replace("", None)
        kinds = rows.select(named.filter("is_edge")).to_series()
        if (count := kinds.n_unique()) > MAX_KINDS:
            self._draft.warnings.append(
                f"Dropped the edges' kinds: there are {count:,}, and a network can have "
                f"{MAX_KINDS}. Join the rarer kinds into one."
            )
        elif kinds.count():
            any_kind = pl.lit(kinds[0], pl.String)
            filled = pl.when("is_edge").then(named).otherwise(any_kind)
            self._draft.kinds.add(0, rows.select(filled).to_series())


class EdgeAttributes:
    """The same for edges that come one by one, each with its attributes."""

    def __init__(self, draft: Draft, times: TimeColumns | None = None) -> None:
        """Without `times`, only an export's attributes are read."""
        exported = TimeColumns(
            Column(0, CONTACT_START, ()), Column(0, CONTACT_END, ()), place="on edge {}".format
        )
        self._all = Annotations(draft, times or exported, is_asked=times is not None)
        self._draft, self._is_used = draft, times is not None
        self._waiting: list[tuple[int, bool, str, str, str]] = []
        self._taken = 0

    def take(self, source: str, target: str, attributes: MutableMapping[str, Any]) -> None:
        """Remove what is ours from the attributes of the edge that the draft is given next."""
        if EDGE_KIND in attributes or CONTACT_START in attributes:
            kind, start = attributes.pop(EDGE_KIND, None), attributes.pop(CONTACT_START, None)
            end = None if start is None else attributes.pop(CONTACT_END, None)
            self.add(source, target, kind, start, end)

    def add(self, source: str, target: str, *values: object) -> None:
        """The kind, start and end of the edge that the draft is given next."""
        self._is_used = True
        self._skip_to(self._draft.rows)
        kind, start, end = (
            "" if value is None else UNSTORABLE.sub("?", str(value)[:_LONGEST]) for value in values
        )
        self._taken += 1
        self._waiting.append((self._taken, source != target, kind, start, end))
        if len(self._waiting) >= _BATCH:
            self._flush()

    def finish(self) -> None:
        if self._is_used:
            self._skip_to(self._draft.rows)
            self._flush()
            self._all.finish()

    def _skip_to(self, row: int) -> None:
        """The edges between had no such attributes."""
        while self._taken < row:
            self._taken += 1
            self._waiting.append((self._taken, True, "", "", ""))
            if len(self._waiting) >= _BATCH:
                self._flush()

    def _flush(self) -> None:
        if self._waiting:
            names = ("line", "is_edge", "kind", "start", "end")
            self._all.add(
                pl.DataFrame(dict(zip(names, zip(*self._waiting, strict=True), strict=True)))
            )
            self._waiting = []
