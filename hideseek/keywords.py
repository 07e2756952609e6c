"""The keyword arguments of the library's functions, for editors and type checkers.

Generated from the options classes by `python -m tests.hideseek.test_keywords`. Do not edit it.
"""

from collections.abc import Hashable, Mapping, Sequence
from typing import Literal, Required, TypedDict


class PlanKeywords(TypedDict, total=False):
    strategy: Literal["dis", "optimal", "adaptive", "crowd", "relay"]
    """How the source spreads."""
    crowd_size: int | None
    """For `crowd` and `relay`, in place of a margin: so many nodes would infect the same set."""
    edge_limit: int | None
    """Answer with only the earliest this many edges."""
    observation_threshold: int | None
    """The administrator looks at the first time that this many nodes can be infected."""
    max_rates: Sequence[float]
    """The greatest rate of each hop from the source; the last value repeats."""
    seed: int
    """The same seed gives the same result."""
    adaptive_on: Literal["tree", "network"]
    """Where adaptive diffusion measures its ball."""
    time_budget: float
    """Seconds to search for the optimal plan and for centers, before giving the best so far."""


class LocateKeywords(TypedDict, total=False):
    unknown_nodes: Literal["refuse", "skip"]
    """`skip` goes on without the ids that are not in the network, and lists them."""
    fraction: float
    """Observe only this share of the infected nodes, drawn at random."""
    sensitivity: float
    """The chance that an infected node tests positive."""
    top: int
    """The length of the ranking."""
    radius: int
    """Suspects are the observed nodes within this many hops of a center."""
    level: float
    """The probability with which the credible set holds the source."""
    time_budget: float
    """Seconds after which `posterior` and `informed` answer with what they have, and say so."""
    seed: int
    """The same seed gives the same result."""
    directed: bool
    """Use the edges' direction."""
    weighted: bool
    """Use the edges' weights."""
    temporal: bool
    """Use the contacts' times. `infection_rate` is then for a unit of time in contact."""
    distance: Literal["network", "infected"]
    """Whether paths run through the whole network, or only through infected nodes."""
    model: Literal["si", "sir"] | None
    """Whether nodes recover."""
    infection_rate: float | None
    """For each edge."""
    recovery_rate: float | None
    """Under `sir`."""
    observation_time: float | None
    """From the outbreak's start."""
    reporting_rate: float | None
    """The chance that a case is listed. 1: all unlisted nodes are healthy. 0: they say nothing."""
    incubation: Mapping[str, float] | None
    """The delay from infection to the times in `infected_at`, where those are onsets."""
    generation_time: Mapping[str, float] | None
    """A case's infectiousness over the time since its infection, in place of a recovery rate."""
    outside_rate: float | Literal["auto"] | None
    """Of infection from outside the network, for each node. `auto` infers it."""
    mixing_rate: float | Literal["auto"] | None
    """Of infection between any two nodes, for contacts that the network lacks. `auto` infers it."""
    sources: int | Literal["auto"]
    """How many sources there were. `auto` infers it."""
    strategy: Literal["dis", "optimal", "crowd", "relay"] | None
    """What the source is thought to have played. By default, `dis` or `optimal`."""
    crowd_size: int | None
    """The size of the source's crowd. The strategies `crowd` and `relay` need it."""
    max_rates: Sequence[float] | None
    """The source's rate bounds."""


class SimulateKeywords(TypedDict, total=False):
    model: Literal["si", "sir", "ic"]
    """Susceptible-infected, the same with recovery, or independent cascade."""
    infection_rate: float
    """Per edge, in `si` and `sir`."""
    recovery_rate: float
    """In `sir`."""
    probability: float
    """That an edge passes the infection on, in `ic`."""
    max_time: float | None
    """Stop so long after the start."""
    max_infected: int | None
    """Stop once so many nodes are infected."""
    seed: int
    """The same seed gives the same result."""
    directed: bool
    """Spread only along the edges' direction."""
    weighted: bool
    """An edge's rate is `infection_rate` times its weight. In `ic`, it gets that many chances."""
    kind_rates: Mapping[str, float] | None
    """Rates for kinds of edge, in place of `infection_rate`. An edge then has its kinds' sum."""
    temporal: bool
    """Spread only during contacts. `infection_rate` is then for a unit of time in contact."""
    start_after: float
    """With `temporal`, the time from the first contact to the outbreak's start."""
    generation_time: Mapping[str, float] | None
    """In `si`, a case's infectiousness over the time since its infection. It adds up to 1."""
    incubation: Mapping[str, float] | None
    """The delay from infection to onset. `evidence` then has the onsets that came by the end."""
    outside_rate: float
    """Of infection from outside the network, for each node."""
    mixing_rate: float
    """Of infection between any two nodes, for contacts that the network lacks."""
    reporting_rate: float
    """For `evidence`: the chance that a case is listed."""
    timing_rate: float
    """For `evidence`: the chance that a listed case has its time."""
    testing_rate: float
    """For `evidence`: the chance that a healthy contact of a listed case is listed as healthy."""


class ArenaKeywords(TypedDict, total=False):
    progress: bool
    """Show how many runs are done."""
    safety_margin: int | None
    """For the strategies that keep one, and the steps of Dandelion's walk. By default a quarter
    of the hops that fit the time."""
    crowd_size: int
    """For the strategies that hide in a crowd."""
    max_rates: Sequence[float]
    """The greatest rate of each hop from the source; the last value repeats. Not for `si`."""
    infection_rate: float
    """For `si`, on each edge."""
    max_infected: int | None
    """For `si`: the administrator looks early, once this many nodes are infected."""
    monitors: float | Sequence[Hashable]
    """Who reports a time of infection: a share up to 1 that each run draws anew, a larger number
    to be placed as by `monitors`, or a list of nodes."""
    against: Literal["flood", "si"]
    """What a number of monitors is placed against."""
    level: float
    """Of the credible sets, whose `coverage` is measured."""
    time_budget: float
    """Seconds for each search by `posterior` or `informed`."""


class GameKeywords(TypedDict, total=False):
    source_gain: Required[float]
    """For each node infected."""
    source_cost: Required[float | Sequence[float]]
    """For being caught: a number, or a list by radius whose last value repeats."""
    admin_gain: Required[float | Sequence[float]]
    """For catching the source: a number, or a list by radius."""
    admin_cost: Required[float | Sequence[float]]
    """A number is the cost of each suspect; a list is the whole cost at each radius."""
    share_gain: bool
    """Divide the administrator's gain by the number of suspects."""
    strategy: Literal["dis", "optimal", "adaptive"]
    payoffs: Literal["measured", "paper"]
    """`paper`: caught exactly when radius >= margin. `measured`: from the plans' real centers."""
    max_radius: int | None
    """By default, the largest radius that can matter."""
    max_margin: int
    """Leave out larger margins."""
    observation_time: float | None
    """When the administrator looks. Give this or `observation_threshold`."""
    observation_threshold: int | None
    """The administrator looks at the first time that this many nodes can be infected."""
    max_rates: Sequence[float]
    """The greatest rate of each hop from the source; the last value repeats."""
    seed: int
    """The same seed gives the same result."""
    adaptive_on: Literal["tree", "network"]
    """Where adaptive diffusion measures its ball."""
    time_budget: float
    """Seconds to search for the optimal plan and for centers, before giving the best so far."""


class TradeoffKeywords(TypedDict, total=False):
    strategies: Sequence[Literal["dis", "optimal", "adaptive", "crowd", "relay"]]
    crowd_sizes: Sequence[int]
    """The sizes to try for the strategies `crowd` and `relay`."""
    max_margin: int
    """Leave out larger margins."""
    observation_threshold: int | None
    """The administrator looks at the first time that this many nodes can be infected."""
    max_rates: Sequence[float]
    """The greatest rate of each hop from the source; the last value repeats."""
    seed: int
    """The same seed gives the same result."""
    adaptive_on: Literal["tree", "network"]
    """Where adaptive diffusion measures its ball."""
    time_budget: float
    """Seconds to search for the optimal plan and for centers, before giving the best so far."""
