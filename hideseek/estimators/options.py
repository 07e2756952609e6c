"""What can be asked of a search for the source, beside the nodes that were seen."""

from typing import Annotated, Literal

from pydantic import Field

from hideseek.estimators.registry import COMPARED, ESTIMATORS, Estimator
from hideseek.interface import (
    Amount,
    Count,
    Delay,
    Distance,
    Options,
    Rate,
    Rates,
    Seconds,
    Seed,
    Share,
)


class SearchOptions(Options):
    radius: Count = 0
    """Suspects are the observed nodes within this many hops of a center."""
    distance: Distance = "network"
    """Whether paths run through the whole network, or only through infected nodes."""
    estimator: Estimator = "jordan"
    """`posterior` uses all the evidence, and gives probabilities."""
    top: Annotated[int, Field(ge=1, le=10_000)] = 10
    """The length of the ranking."""
    fraction: Annotated[float, Field(gt=0, le=1)] = 1.0
    """Observe only this share of the infected nodes, drawn at random."""
    seed: Seed = 0
    compare: Annotated[list[Estimator], Field(max_length=len(ESTIMATORS), fail_fast=True)] = list(
        COMPARED
    )
    """The estimators to score against the true source. On large infections, fewer are quicker."""
    unknown_nodes: Literal["refuse", "skip"] = "refuse"
    """`skip` goes on without the ids that are not in the network, and lists them."""
    directed: bool = False
    """Use the edges' direction."""
    weighted: bool = False
    """Use the edges' weights."""
    reporting_rate: Share | None = None
    """The chance that a case is listed. 1: all unlisted nodes are healthy. 0: they say nothing."""
    model: Literal["si", "sir"] | None = None
    """Whether nodes recover. Like the rates and the time, it is inferred if left out."""
    infection_rate: Rate | None = None
    recovery_rate: Rate | None = None
    observation_time: Amount | None = None
    """From the outbreak's start."""
    incubation: Delay | None = None
    """The delay from infection to the times in `infected_at`, where those are onsets."""
    generation_time: Delay | None = None
    """A case's infectiousness over the time since its infection, in place of a recovery rate."""
    outside_rate: Amount | Literal["auto"] | None = None
    """Of infection from outside the network, for each node."""
    mixing_rate: Amount | Literal["auto"] | None = None
    """Of infection between any two nodes, for contacts that the network lacks."""
    sensitivity: Annotated[float, Field(gt=0, le=1)] = 1.0
    """The chance that an infected node tests positive."""
    temporal: bool = False
    """Use the contacts' times. `infection_rate` is then for a unit of time in contact."""
    sources: Annotated[int, Field(ge=1, le=100)] | Literal["auto"] = 1
    """How many sources there were."""
    level: Annotated[float, Field(gt=0, lt=1)] = 0.9
    """The probability with which the credible set holds the source."""
    strategy: Literal["dis", "optimal"] | None = None
    """For `informed`: what the source is thought to have played. By default, either."""
    max_rates: Rates | None = None
    """For `informed`: the source's rate bounds."""
    time_budget: Seconds = 30.0
    """Seconds after which `posterior` and `informed` answer with what they have, and say so."""


MODEL_OPTIONS = (
    "distance", "directed", "weighted", "reporting_rate", "model", "infection_rate",
    "recovery_rate", "observation_time", "sources", "level", "strategy", "max_rates",
    "incubation", "generation_time", "outside_rate", "mixing_rate", "sensitivity", "temporal",
)  # fmt: skip
"""The options that only some estimators read."""
