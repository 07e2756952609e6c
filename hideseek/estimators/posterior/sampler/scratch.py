"""A chain's working space, apart from the model and the state, and its random numbers."""

import math
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.model import MOST_SOURCES, Totals
from hideseek.network import Floats
from hideseek.runtime import Int32, Struct, Structs, codes, kernel

_STRIDE, _MIX, _REMIX = np.array(
    [0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9, 0x94D049BB133111EB], np.uint64
)
_CHEAP_DEGREE = 64

BRANCH, REFLECTION, EXCHANGE, STEM = codes(4)
"""The moves that suit only some networks."""
_PerMove = Annotated[Floats, (np.float64, 4)]


class Chain(Struct):
    random: Annotated[np.uint64, np.uint64]
    log_density: float
    """Of the state. Each accepted move adds its change."""
    pending: float
    """The change of the steps that the present move has made."""
    steps: int
    start_before: float
    """The start before the present move changed it, or NaN."""
    tree_number: int
    horizon_number: int
    samples: int
    source_changes: int
    tried: _PerMove
    accepted: _PerMove
    """For each of the moves that suit only some networks."""
    work_limit: int


class Plan(Struct):
    """How often a sweep makes each move. To follow the present state would bias the chain."""

    infected: float
    """About how many nodes are infected."""
    exposed_birth_rate: float
    stray_birth_rate: float
    """How often a node is tried for infection, for each time that an infected one is tried for
    sparing: if it has an infected neighbour, and in any case."""
    turnover: float
    """The times that each unlisted infected node is tried for sparing."""
    stem_moves: float
    """The further moves that put a node before the source or take it away."""
    focus: float
    """Of the usual number, how many moves go to the beginning."""
    shares: _PerMove
    """Of its usual number, how often each of the moves that suit only some networks is tried."""


class Saved(Struct):
    node: int
    infection: float
    recovery: float
    route: int


class Room(Struct):
    """What the rest of the history leaves to one node. See `placement.py`."""

    earliest: float
    latest: float
    needed_until: float
    slope: float
    illness_rate: float
    background: float
    total_hazard: float


class TreeNode(Struct):
    tree_number: int
    horizon_number: int
    """That of the last horizon which this case helped to set."""
    parent: Int32
    branch_size: Int32
    place: Int32


class Scratch(NamedTuple):
    chain: Chain
    plan: Plan
    room: Room
    totals: Totals
    saved: Structs[Saved]
    tree: Structs[TreeNode]
    found: NDArray[np.int32]
    line: NDArray[np.int32]
    sums: Floats
    visits: Floats
    """For each node, in how many of the chain's samples it was a source."""


def new_scratch(node_count: int, seed: int) -> Scratch:
    return Scratch(
        Chain.new(random=seed, start_before=math.nan, work_limit=2**62),
        Plan.new(infected=1, exposed_birth_rate=1, focus=1, shares=1),
        Room.new(),
        Totals.new(),
        Saved.table(node_count + MOST_SOURCES),
        TreeNode.table(node_count),
        np.zeros(node_count, np.int32),
        np.zeros(node_count, np.int32),
        np.zeros(node_count),
        np.zeros(node_count),
    )


@kernel(inline=True)
def uniform(chain: Chain) -> float:
    """Strictly between 0 and 1, by SplitMix64, whose whole state fits in the chain's record."""
    chain.random += _STRIDE
    bits = chain.random
    bits = (bits ^ (bits >> np.uint64(30))) * _MIX
    bits = (bits ^ (bits >> np.uint64(27))) * _REMIX
    return float((np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(12)) + 0.5) * 2.0**-52)


@kernel(inline=True)
def symmetric(chain: Chain) -> float:
    """Uniform between -1 and 1."""
    return 2 * uniform(chain) - 1


@kernel(inline=True)
def accepts(chain: Chain, log_odds: float) -> bool:
    return log_odds >= 0 or (log_odds > -36 and uniform(chain) < math.exp(log_odds))


@kernel(inline=True)
def is_worth_trying(chain: Chain, degree: int) -> bool:
    """Moves of a hub cost as much as it has arcs, so most of them are left out."""
    return degree <= _CHEAP_DEGREE or uniform(chain) ** 4 < (_CHEAP_DEGREE / degree) ** 3
