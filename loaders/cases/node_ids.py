"""Telling the network's nodes from other text, and finding the column that holds them."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NoReturn

from hideseek.runtime import check_deadline
from loaders.cases.status_words import LAB_MEASURES, is_flag, state_named
from loaders.edges import AmbiguousTableError, listed
from loaders.tables import GUARDED_FORMULA, MEASURES, POINTERS, Column, Role, numbers_of

_BULLET = re.compile(r"^([-*\u2022]|\d+[.)]) +")
_is_guarded = re.compile(GUARDED_FORMULA).match
# How strongly a column's name claims the ids, from the strongest.
_NODE, _ID, _NAME, _UNSAID, _POINTER, _ROW, _OTHER = range(7)
_CLAIMS: dict[Role | None, int] = {Role.NODE: _NODE, Role.ID: _ID, Role.NAME: _NAME, Role.ROW: _ROW}


class Nodes:
    """`text in nodes` asks the network. Without one, nothing is a node."""

    def __init__(self, known: Callable[[str], bool] | None) -> None:
        self.can_check = known is not None
        self._known = known
        self._asked = 0

    def __contains__(self, text: str) -> bool:
        self._asked += 1
        if self._asked % 4096 == 0:  # every loop over a file's rows comes through here
            check_deadline()
        return self._known is not None and self._known(text)

    def spelt(self, text: str) -> str:
        """Without a spreadsheet's apostrophe or ".0", or a list's bullet, if that is a node."""
        if text in self:
            return text
        if _is_guarded(text):
            return text[1:]
        if not self.can_check:
            return text
        forms = [_BULLET.sub("", text, count=1), text.strip("'"), text.removesuffix(".0")]
        if not text.isascii():  # an accent is one character or two, depending on the system
            forms += [unicodedata.normalize(form, text) for form in ("NFC", "NFD", "NFKC")]
        return next((form for form in forms if form in self), text)

    def share(self, column: Column) -> float:
        cells = [cell for cell in column.cells[:400] if cell]
        return sum(self.spelt(cell) in self for cell in cells) / max(len(cells), 1)


def joined_as_nodes(column: Column, nodes: Nodes) -> Column:
    """Ids of several columns have a hyphen between them, unless the network has another mark."""
    forms = [replace(column, joiner=mark) for mark in ("-", " ", "_", "", ".", "/", ":")]
    return max(forms, key=nodes.share) if column.joined else column


def find_ids(columns: Sequence[Column], nodes: Nodes) -> Column:
    """The column whose values are nodes. Where several are, the one whose name says so."""
    claims = {column: _claim(column) for column in columns}
    shares = {column: nodes.share(column) for column in columns}
    ranked = sorted(columns, key=lambda c: (claims[c], c.counts_rows, c.has_numbers, -shares[c]))
    named = ranked[0]

    def may_be(column: Column) -> bool:
        """Small numbers are nodes by chance, so they do not outweigh a name."""
        if claims[column] == claims[named] or claims[column] <= _NAME:
            return True
        if claims[column] == _UNSAID and column.has_numbers and column.name not in ("x", "y"):
            return column.is_key and not column.counts_rows and shares[named] in (0, 1)
        return not column.has_numbers and claims[column] != _POINTER

    pool = [column for column in ranked if may_be(column)]
    best = max(shares[column] for column in pool)
    found, *others = [column for column in pool if shares[column] >= min(best, 0.5)]
    for a, b in pairwise(columns[:20]) if best < 0.5 and nodes.can_check and found.name else ():
        both = joined_as_nodes(Column(a.index, f"{a.name}+{b.name}", a.rows, (b.index,)), nodes)
        if nodes.share(both) > 0.5 and both.joiner:
            return both
    if best < 0.5 and claims[found] == _OTHER and found.name:
        raise AmbiguousTableError(
            f"None of the columns {listed([column.title for column in columns])} holds nodes. "
            "Add a column called id, or name the right one in `id_column`.",
            options=["id_column"],
        )
    if not best:
        return found
    for other in others:
        if other.cells == found.cells or shares[other] < shares[found]:
            continue
        if found.has_numbers and not other.has_numbers and shares[other] > shares[found]:
            return other
        if found.has_numbers and other.counts_rows and other.has_numbers:
            is_rival = claims[other] == claims[found]
        elif found.counts_rows and claims[found] != _NODE and len(found.cells) > 1:
            if not other.has_numbers:
                return other
            is_rival = True
        elif found.has_numbers != other.has_numbers or claims[found] == _NAME:
            is_rival = False  # ids beside their display names
        else:
            is_rival = claims[other] == claims[found] and (other.is_key or not found.is_key)
        if is_rival and not (other.counts_rows and not found.has_numbers):
            _refuse(found, other)
    return found


def _claim(column: Column) -> int:
    role, is_state = column.role, state_named(column.name or "") is not None
    if column.has_dates or not any(column.cells) or role in (*MEASURES, Role.STATUS):
        return _OTHER
    if (is_state and all(map(is_flag, column.values))) or LAB_MEASURES.among(column.words):
        return _OTHER
    if role in POINTERS:
        return _POINTER
    if role is Role.ROW and not column.has_numbers:
        return _UNSAID
    return _CLAIMS.get(role, _NAME if is_state else _UNSAID)


def _refuse(*columns: Column) -> NoReturn:
    a, b = sorted(columns, key=lambda column: column.index)
    raise AmbiguousTableError(
        f"Columns {a} and {b} both hold nodes of the network. Set `id_column` to the right one"
        + ("." if a.name else ", or put the header id above it."),
        numbers_of([a, b]),
        choices=[{"id_column": column.reference} for column in (a, b)],
    )
