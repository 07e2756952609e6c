"""Times that lie so far from all the others that they are probably mistyped."""

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.observation import Observation

_FEWEST_UNITS = 100
"""A gap of fewer days, or of fewer whole numbers, may be one long generation."""
_CHANCE = 0.01
_LEAST_FACTOR = 3


def far_off(seen: Observation) -> NDArray[np.bool_]:
    """For each of `seen.timed()`, whether a gap parts it from the bulk of the times.

    That holds for at most a tenth of them, or one. A wrong year moves a date by more than most
    outbreaks last, so for dates the gap must exceed the span of the bulk. Numbers have no such
    scale. Of n uniform times, an outermost lies f spans from the rest with the chance
    2 / (1 + f)^(n - 2), and f is set to make that rare.
    """
    _, times, _ = seen.timed()
    count, order = len(times), np.argsort(times)
    is_far = np.zeros(count, bool)
    if count < 3:
        return is_far
    by_chance = (2 / _CHANCE) ** (1 / (count - 2)) - 1
    factor = 1 if seen.dated else max(_LEAST_FACTOR, by_chance)
    least = _FEWEST_UNITS * (1 if seen.dated else seen.time_step)
    times, most = times[order], max(1, count // 10)
    gaps = np.diff(times)
    # On each side the bulk ends at the last time, or at the widest gap among the outermost few.
    low, high = int(gaps[:most].argmax()) + 1, int(gaps[::-1][:most].argmax()) + 1
    for early, late in ((low, high), (low, 0), (0, high)):
        if early + late > most:
            continue
        span = times[count - 1 - late] - times[early] + seen.time_step
        gap = min(gaps[early - 1] if early else np.inf, gaps[-late] if late else np.inf)
        if gap > max(factor * span, least) > 0:
            is_far[order[:early]] = is_far[order[count - late :]] = True
            break
    return is_far
