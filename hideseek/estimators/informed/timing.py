"""The cases' times, and how well the times of a plan fit them.

The start is unknown, so a plan fits if one start puts each of its times inside the span that was
seen. Where spans have a width, the fit is the share of starts that do so, against the most that
could: that is the likelihood of times that were rounded down. Exact times fit or do not.
"""

import numpy as np
from numpy.typing import ArrayLike

from hideseek.network import Floats, Graph, Mask
from hideseek.runtime import budget_clock, check_deadline
from hideseek.strategies import Clock

_PRECISION = 1e-5  # Exact times may be off by this share of the quickest hop.


def expired(stop: float) -> bool:
    check_deadline()
    return budget_clock() >= stop


class Timing:
    """`times` has one for each case, or NaN. `timed` lists the positions of those that have one."""

    def __init__(self, times: Floats, widths: ArrayLike, clock: Clock) -> None:
        self.times, self.widths, self.clock = times, np.broadcast_to(widths, len(times)), clock
        self.timed = np.flatnonzero(~np.isnan(times))
        known, spans = times[self.timed], self.widths[self.timed]
        self.width = float(spans.min())
        self.slack = _PRECISION / clock.bounds.max() + 1e-14 * np.abs(known).max()
        self.earliest = known - known.min()
        self.latest = self.earliest + spans

    def fit(self, planned: Floats) -> float:
        """Of the `planned` times of the timed cases, in which NaN stands for any time."""
        first = np.fmax.reduce(self.earliest - planned, initial=-np.inf)
        return float(self._fit_of(first, np.fmin.reduce(self.latest - planned, initial=np.inf)))

    def _fit_of(self, first_start: ArrayLike, last_start: ArrayLike) -> Floats:
        room = np.subtract(last_start, first_start)
        fits: Floats = (
            np.round(np.clip(room / self.width, 0, 1), 5)
            if self.width
            else 1.0 * (room >= -self.slack)
        )
        return fits

    def may_be_first(self) -> Mask:
        """The cases that are not known to come after another."""
        possible = np.ones(len(self.times), bool)
        possible[self.timed] = self._fit_of(self.earliest, self.latest.min()) > 0
        return possible

    def later_half(self) -> "Timing":
        """The same, had the earlier half of the times not been seen."""
        later = self.times >= np.median(self.times[self.timed])
        return Timing(np.where(later, self.times, np.nan), self.widths, self.clock)

    def at_full_speed(self, inside: Graph, stop: float) -> Floats:
        """For each case, the fit of spreading from it at full speed along the graph of the cases.

        A search from a case decides that case. One from a timed case narrows the starts of all.
        The two alternate, so the cost follows the fewer of the times and the cases that fit. A
        case that is undecided at `stop` gets NaN.
        """
        first, last = np.full(inside.node_count, -np.inf), np.full(inside.node_count, np.inf)
        fits, unheard = np.full(inside.node_count, np.nan), set(range(len(self.timed)))
        while unheard and np.isnan(fits).any() and not expired(stop):
            case = int(np.isnan(fits).argmax())
            planned = self.clock.times(inside.distances(case)[self.timed])
            fits[case] = self.fit(planned)
            worst = {int((self.earliest - planned).argmax()), int((self.latest - planned).argmin())}
            for witness in worst & unheard or {min(unheard)}:
                unheard.remove(witness)
                planned = self.clock.times(inside.distances(self.timed[witness]))
                first = np.maximum(first, self.earliest[witness] - planned)
                last = np.minimum(last, self.latest[witness] - planned)
            fits[self._fit_of(first, last) == 0] = 0
        return fits if unheard else self._fit_of(first, last)
