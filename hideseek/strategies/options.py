"""What can be asked of a plan, beside its source."""

from typing import Any, Self

from pydantic import model_validator

from hideseek.interface import (
    AdaptiveOn,
    Amount,
    Count,
    Options,
    PositiveCount,
    Rates,
    Seconds,
    Seed,
)
from hideseek.strategies.registry import STRATEGIES, Strategy


class SpreadOptions(Options):
    """What every call that makes plans says."""

    observation_time: Amount | None = None
    """When the administrator looks. Give this or `observation_threshold`."""
    observation_threshold: PositiveCount | None = None
    """The administrator looks at the first time that this many nodes can be infected."""
    max_rates: Rates = [1.0]
    """The greatest rate of each hop from the source; the last value repeats."""
    seed: Seed = 0
    adaptive_on: AdaptiveOn = "tree"
    """Where adaptive diffusion measures its ball."""
    time_budget: Seconds = 30.0
    """Seconds to search for the optimal plan and for centers, before giving the best so far."""

    @model_validator(mode="after")
    def _time_or_threshold(self) -> Self:
        if (self.observation_time is None) == (self.observation_threshold is None):
            raise ValueError("Give exactly one of observation_time and observation_threshold")
        return self

    def keywords(self) -> dict[str, Any]:
        """As `make_plan` and `plans_by_margin` take them."""
        return {
            "time": self.observation_time,
            "threshold": self.observation_threshold,
            "max_rates": self.max_rates,
            "seed": self.seed,
            "adaptive_on": self.adaptive_on,
            "time_budget": self.time_budget,
        }


class PlanOptions(SpreadOptions):
    safety_margin: Count | None = None
    """The least number of hops between the source and every Jordan center."""
    strategy: Strategy = "dis"
    """How the source spreads."""
    crowd_size: PositiveCount | None = None
    """For `crowd` and `relay`, in place of a margin: so many nodes would infect the same set."""
    edge_limit: Count | None = None
    """Answer with only the earliest this many edges."""

    @model_validator(mode="after")
    def _margin_or_crowd(self) -> Self:
        if not STRATEGIES[self.strategy].by_margin:
            if self.crowd_size is None or self.safety_margin:
                raise ValueError(
                    f"The strategy `{self.strategy}` takes crowd_size in place of safety_margin"
                )
        elif self.crowd_size is not None:
            raise ValueError(
                f"crowd_size is for the strategy `crowd` or `relay`, and `{self.strategy}` takes "
                "safety_margin"
            )
        elif self.safety_margin is None:
            raise ValueError("safety_margin: Field required")
        return self
