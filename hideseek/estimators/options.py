"""What can be asked of a search for the source, beside the nodes that were seen.

Each class is a group in the help. A field here is an argument of the library's `locate`, a field of
the API's request and a flag of the command, and its docstring is its help in all three.
"""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hideseek.estimators.registry import COMPARED, ESTIMATORS, Estimator
from hideseek.interface import (
    Amount,
    Count,
    Delay,
    Distance,
    Options,
    PositiveCount,
    Rate,
    Rates,
    Seconds,
    Seed,
    Share,
)

Level = Annotated[float, Field(gt=0, lt=1)]


class _Answer(Options):
    heading = "The estimator and its answer"

    estimator: Estimator = "jordan"
    """`posterior` uses all the evidence, and gives probabilities."""
    top: Annotated[int, Field(ge=1, le=10_000)] = 10
    """The length of the ranking."""
    radius: Count = 0
    """Suspects are the observed nodes within this many hops of a center."""
    level: Level = 0.9
    """The probability with which the credible set holds the source."""
    compare: Annotated[list[Estimator], Field(max_length=len(ESTIMATORS), fail_fast=True)] = list(
        COMPARED
    )
    """The estimators to score against the true source. On large infections, fewer are quicker."""
    time_budget: Seconds = 30.0
    """Seconds after which `posterior` and `informed` answer with what they have, and say so."""
    seed: Seed = 0


class _Evidence(Options):
    heading = "Evidence"

    unknown_nodes: Literal["refuse", "skip"] = "refuse"
    """`skip` goes on without the ids that are not in the network, and lists them."""
    fraction: Annotated[float, Field(gt=0, le=1)] = 1.0
    """Observe only this share of the infected nodes, drawn at random."""
    sensitivity: Annotated[float, Field(gt=0, le=1)] = 1.0
    """The chance that an infected node tests positive."""


class _Network(Options):
    heading = "The network"

    directed: bool = False
    """Use the edges' direction."""
    weighted: bool = False
    """Use the edges' weights."""
    temporal: bool = False
    """Use the contacts' times. `infection_rate` is then for a unit of time in contact."""
    distance: Distance = "network"
    """Whether paths run through the whole network, or only through infected nodes."""


class _Model(Options):
    heading = "The model, inferred if left out"

    model: Literal["si", "sir"] | None = None
    """Whether nodes recover."""
    infection_rate: Rate | None = None
    """For each edge."""
    recovery_rate: Rate | None = None
    """Under `sir`."""
    observation_time: Amount | None = None
    """From the outbreak's start."""
    reporting_rate: Share | None = None
    """The chance that a case is listed. 1: all unlisted nodes are healthy. 0: they say nothing."""


class _RealOutbreaks(Options):
    heading = "The model, for real outbreaks"

    incubation: Delay | None = None
    """The delay from infection to the times in `infected_at`, where those are onsets."""
    generation_time: Delay | None = None
    """A case's infectiousness over the time since its infection, in place of a recovery rate."""
    outside_rate: Amount | Literal["auto"] | None = None
    """Of infection from outside the network, for each node. `auto` infers it."""
    mixing_rate: Amount | Literal["auto"] | None = None
    """Of infection between any two nodes, for contacts that the network lacks. `auto` infers it."""
    sources: Annotated[int, Field(ge=1, le=100)] | Literal["auto"] = 1
    """How many sources there were. `auto` infers it."""


class _Hiding(Options):
    heading = "A source that hides, for the estimator informed"

    strategy: Literal["dis", "optimal", "crowd", "relay"] | None = None
    """What the source is thought to have played. By default, `dis` or `optimal`."""
    crowd_size: PositiveCount | None = None
    """The size of the source's crowd. The strategies `crowd` and `relay` need it."""
    max_rates: Rates | None = None
    """The source's rate bounds."""


class SearchOptions(_Evidence, _Answer, _Network, _Model, _RealOutbreaks, _Hiding):
    @model_validator(mode="after")
    def _one_end_of_infectiousness(self) -> Self:
        if self.generation_time is not None and self.recovery_rate is not None:
            raise ValueError(
                "`generation_time` and `recovery_rate` both say how long a case is infectious. "
                "Give one of them"
            )
        return self


_FOR_ALL = {
    "estimator",
    "top",
    "radius",
    "compare",
    "time_budget",
    "seed",
    "unknown_nodes",
    "fraction",
}

MODEL_OPTIONS = tuple(
    name for names in SearchOptions.by_heading().values() for name in names if name not in _FOR_ALL
)
"""The options that only some estimators read."""
