"""The Lemke-Howson algorithm in whole numbers, for tables that are large or degenerate.

Exact arithmetic and the lexicographic ratio test make every path end at an equilibrium.
In floating point, as libraries have it, a path through ties can cycle for ever.
"""

from fractions import Fraction
from itertools import count

import numpy as np

from hideseek._deadline import check_deadline
from service.game._graph import Floats

_GRID = 2**40
"""Payoffs from 0 to 1 are rounded to multiples of 1 / _GRID."""


def lemke_howson(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """An equilibrium of the game with row payoffs `a` and column payoffs `b`, all from 0 to 1."""
    # Paths from different labels differ greatly in length, so each round allows twice the steps.
    attempts = ((label, 8 << doubling) for doubling in count() for label in range(sum(a.shape)))
    return next(filter(None, (_follow(a, b, label, steps) for label, steps in attempts)))


def _follow(a: Floats, b: Floats, dropped: int, steps: int) -> tuple[Floats, Floats] | None:
    """Labels are the rows and then the columns. Walk from 0 until `dropped` is picked up again."""
    rows, columns = range(a.shape[0]), range(a.shape[0], sum(a.shape))
    polytopes = _Tableau(b.T, rows, columns), _Tableau(a, columns, rows)
    side, label = int(dropped in columns), dropped
    for _ in range(steps):
        check_deadline()
        side, label = 1 - side, polytopes[side].pivot(label)
        if label == dropped:
            return polytopes[0].strategy(), polytopes[1].strategy()
    return None


class _Tableau:
    """A vertex of `payoffs @ x + slack = 1`, with a column per label and then the right side."""

    def __init__(self, payoffs: Floats, variables: range, slacks: range) -> None:
        self.variables, self.slacks, self.basis = variables, slacks, list(slacks)
        cells = np.zeros((len(slacks), len(variables) + len(slacks) + 1), np.int64)
        cells[:, variables] = np.rint(payoffs * _GRID) + _GRID
        cells[range(len(slacks)), slacks] = cells[:, -1] = 1
        self.cells = cells.astype(object)
        self.determinant = 1

    def pivot(self, entering: int) -> int:
        """Bring a label into the basis, and return the one that leaves."""
        cells, column = self.cells, self.cells[:, entering]
        tied = np.flatnonzero(column > 0).tolist()
        for against in (-1, *self.slacks):
            ratios = [Fraction(cells[row, against], column[row]) for row in tied]
            least = min(ratios)
            tied = [row for row, ratio in zip(tied, ratios, strict=True) if ratio == least]
            if len(tied) == 1:
                break
        row = tied[0]
        self.cells = (cells * column[row] - np.outer(column, cells[row])) // self.determinant
        self.cells[row], self.determinant = cells[row], column[row]
        leaving: int = self.basis[row]
        self.basis[row] = entering
        return leaving

    def strategy(self) -> Floats:
        """The vertex, scaled to probabilities."""
        values = dict(zip(self.basis, self.cells[:, -1], strict=True))
        weights = [values.get(label, 0) for label in self.variables]
        total = sum(weights)
        return np.array([weight / total for weight in weights])
