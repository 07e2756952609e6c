"""A gamma-distributed delay as a table, which kernels can read quickly."""

from typing import Annotated

import numpy as np

from hideseek.interface import Delay
from hideseek.network import Floats
from hideseek.runtime import Struct, kernel

_CELLS = 1024
_LEFT_OUT = 1e-6
_FLOOR = 1e-7


class DelayTable(Struct):
    """The density is constant within each of many cells. An `average` of 0 means no delay.

    It never falls below a tiny `floor`, even beyond the table. So a delay that is far too long or
    too short makes a history unlikely, and never impossible.
    """

    average: float
    sd: float
    length: float
    floor: float
    cells_per_time: float
    cumulative: Annotated[Floats, (np.float64, _CELLS + 1)]


def delay_table(delay: Delay | None) -> DelayTable:
    if delay is None:
        return DelayTable.new()
    from scipy import special

    length = max(special.gammainccinv(delay.shape, _LEFT_OUT) * delay.scale, delay.mean)
    times, floor = np.linspace(0, length, _CELLS + 1), _FLOOR / delay.mean
    return DelayTable.new(
        average=delay.mean,
        sd=delay.sd,
        length=length,
        floor=floor,
        cells_per_time=_CELLS / length,
        cumulative=special.gammainc(delay.shape, times / delay.scale) + floor * times,
    )


@kernel(inline=True)
def delay_density(table: DelayTable, delay: float) -> float:
    if delay <= 0:
        return 0.0
    place = delay * table.cells_per_time
    if place >= _CELLS:
        return table.floor
    cell = int(place)
    return float((table.cumulative[cell + 1] - table.cumulative[cell]) * table.cells_per_time)


@kernel(inline=True)
def delay_cumulative(table: DelayTable, delay: float) -> float:
    """The integral of the density up to `delay`."""
    if delay <= 0:
        return 0.0
    place = delay * table.cells_per_time
    if place >= _CELLS:
        return float(table.cumulative[_CELLS] + table.floor * (delay - table.length))
    cell = int(place)
    below = table.cumulative[cell]
    return float(below + (table.cumulative[cell + 1] - below) * (place - cell))


@kernel(allocates=False)
def delay_quantile(table: DelayTable, share: float) -> float:
    """The inverse of `delay_cumulative`."""
    if share >= table.cumulative[_CELLS]:
        return float(table.length + (share - table.cumulative[_CELLS]) / table.floor)
    low, high = 0, _CELLS
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if table.cumulative[middle] <= share else (low, middle)
    within = (share - table.cumulative[low]) / (table.cumulative[high] - table.cumulative[low])
    return float((low + within) / table.cells_per_time)
