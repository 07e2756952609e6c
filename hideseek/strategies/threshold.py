"""The least hop budget at which a strategy infects a given number of nodes."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

from hideseek.network import UNREACHED, Nodes
from hideseek.runtime import budget_clock, check_deadline
from hideseek.strategies.route import Choice, Planner


def share(stop: float, parts: int) -> float:
    """The moment at which one of `parts` equal shares of the time until `stop` is over."""
    now = budget_clock()
    return now + (stop - now) / parts


class ThresholdSearch:
    """A search over hop budgets. It relies on sizes that never fall as the budget grows."""

    def __init__(
        self, from_source: Nodes, threshold: int, planner: Callable[[int], Planner], stretch: int
    ) -> None:
        flood = np.cumsum(np.bincount(from_source[from_source != UNREACHED]))
        self.threshold, self.planner = threshold, lru_cache(maxsize=3)(planner)
        self.last = stretch * (len(flood) - 1)
        # No plan outruns the flood.
        self.first = int(np.searchsorted(flood, threshold)) if threshold <= flood[-1] else None

    def unhurried(self) -> Planner:
        """The planner with all the hops that it can use."""
        return self.planner(self.last)

    def earliest(self, margin: int, stop: float) -> tuple[int | None, Choice, bool]:
        """The least budget found to be enough, its choice, and whether no smaller one can be."""
        if self.first is None or margin > self.last:
            return None, Choice(None), True
        low, high, stride = max(self.first, margin), self.last + 1, 1
        best, certain = Choice(None), True
        while low < high:
            check_deadline()
            # Strides double until one is enough, since deep probes cost the most. Then bisect.
            hops = (low + high) // 2 if best.route else min(low + stride - 1, self.last)
            stride *= 2
            choice = self.planner(hops).choose(margin, share(stop, 2))
            if choice.size >= self.threshold:
                high, best = hops, choice
            else:
                low, certain = hops + 1, choice.ceiling < self.threshold
        # A search that was cut short gets the rest of the time.
        high = min(high, self.last)
        if best.size < best.ceiling or (best.route is None and not certain):
            again = self.planner(high).choose(margin, stop)
            best = again if again.size >= max(best.size, self.threshold) else best
        return high if best.route else None, best, certain
