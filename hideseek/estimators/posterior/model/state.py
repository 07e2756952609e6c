"""A history of the outbreak, with the model's parameters: what the sampler changes."""

from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.network import MAX_KINDS, Floats
from hideseek.runtime import Int32, Struct, Structs, codes

IMPOSSIBLE = -1e9
"""In place of the logarithm of 0. It is finite, so a move can pass through an impossible history,
and a chain that starts in one can find its way out."""

MOST_SOURCES = 100
MIXING_BINS = 2048

DIRECT, BY_MIXING, SOURCE = codes(3)
"""A node's `route`. `DIRECT` is along any of its arcs or from outside: those are summed over."""

OUTSIDE, MIXING, RECOVERY = codes(MAX_KINDS + 3)[MAX_KINDS:]
"""Places among the rates. The places before them are those of the kinds of edge."""

PerRate = Annotated[Floats, (np.float64, MAX_KINDS + 3)]
_PerBin = Annotated[Floats, (np.float64, MIXING_BINS)]


class Parameters(Struct):
    rates: PerRate
    """0 where the model has no such event. So the rate of recovery is 0 under SI."""
    start: float
    """When the sources were infected."""
    end: float
    """When the evidence ends. A history has no events after that."""
    reporting_rate: float
    date_error: float
    """The standard deviation of a date's usual error."""
    outlier_share: float
    """The share of the dates that are far out, such as in the wrong month."""


class NodeState(Struct):
    infection: float
    recovery: float
    route: int
    hazard: float
    """Of an infected node: the sum over its arcs, at the moment of its infection."""
    infectors: Int32
    """How many of those terms are positive."""
    infected_neighbours: Int32
    """How many infected nodes have an arc to it. With any, a node that is no case is exposed."""
    infected_place: Int32
    exposed_place: Int32


class Counts(Struct):
    infected: int
    exposed: int
    by_status: Annotated[NDArray[np.int64], (np.int64, 4)]
    """The infected nodes of each status."""
    source_count: int
    sources: Annotated[NDArray[np.int64], (np.int64, MOST_SOURCES)]
    work: int
    """What the changes to this state have cost so far, in arcs read."""


class MixingBins(Struct):
    """The sums that mixing needs, on a grid of times. See `mixing.py`."""

    origin: float
    width: float
    infectiousness: _PerBin
    susceptible_time: _PerBin
    infections: _PerBin


class State(NamedTuple):
    parameters: Parameters
    nodes: Structs[NodeState]
    counts: Counts
    infected: NDArray[np.int64]
    """Its first `counts.infected` entries. The cases come first, and keep their places."""
    exposed: NDArray[np.int64]
    bins: MixingBins


class Totals(Struct):
    """For each rate r, the log density has the terms `events * log(r) - r * exposure`."""

    events: PerRate
    exposures: PerRate
