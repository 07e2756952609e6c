"""What can be asked of an arena."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from hideseek.estimators import Estimator, Level
from hideseek.interface import (
    Amount,
    Count,
    Options,
    PositiveCount,
    Rate,
    Rates,
    Seconds,
    Seed,
)
from hideseek.monitoring import Against, Monitors
from hideseek.strategies import Strategy, hop_budget

ArenaStrategy = Literal["flood", Strategy, "dandelion", "si"]


class _Strategies(Options):
    heading = "The strategies"

    strategies: list[ArenaStrategy]
    observation_time: Amount
    safety_margin: Count | None = None
    """For the strategies that keep one, and the steps of Dandelion's walk. By default a quarter
    of the hops that fit the time."""
    crowd_size: PositiveCount = 10
    """For the strategies that hide in a crowd."""
    max_rates: Rates = [1.0]
    """The greatest rate of each hop from the source; the last value repeats. Not for `si`."""
    infection_rate: Rate = 1.0
    """For `si`, on each edge."""
    max_infected: PositiveCount | None = None
    """For `si`: the administrator looks early, once this many nodes are infected."""

    @property
    def margin(self) -> int:
        if self.safety_margin is not None:
            return self.safety_margin
        return (hop_budget(self.observation_time, self.max_rates) + 2) // 4


def _as_list(monitors: Any) -> Any:
    if isinstance(monitors, Monitors):
        return monitors.existing + monitors.nodes
    if isinstance(monitors, str | bytes | Mapping):
        raise ValueError("Give a share, a number or a list of nodes")
    return list(monitors) if isinstance(monitors, Iterable) else monitors


class _Estimators(Options):
    heading = "The estimators"

    estimators: list[Estimator]
    monitors: Annotated[Amount | list[Hashable], BeforeValidator(_as_list)] = 0.0
    """Who reports a time of infection: a share up to 1 that each run draws anew, a larger number
    to be placed as by `monitors`, or a list of nodes."""
    against: Against = "flood"
    """What a number of monitors is placed against."""
    level: Level = 0.9
    """Of the credible sets, whose `coverage` is measured."""
    time_budget: Seconds = 30.0
    """Seconds for each search by `posterior` or `informed`."""


class ArenaOptions(_Strategies, _Estimators):
    heading = "The runs"

    runs: Annotated[int, Field(ge=1, le=1_000_000)] = 100
    seed: Seed = 0
    progress: bool = True
    """Show how many runs are done."""
