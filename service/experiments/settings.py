"""What an experiment is asked to do. This module stays light, for the command's help."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar, get_args

from hideseek.errors import InvalidInputError
from hideseek.estimators import ESTIMATORS as _ESTIMATORS
from hideseek.strategies import STRATEGIES as _STRATEGIES
from hideseek.strategies import CrowdStrategy

Study = Literal[
    "infection-size",
    "source-response",
    "admin-response",
    "partial-observation",
    "estimators",
    "arena",
]
PaperNetwork = Literal["random-tree", "scale-free", "power-grid", "facebook"]

ON_NETWORK = "-network"
"""The ending of a strategy whose ball is measured on the network, and not on the tree."""
FLOOD, DANDELION, RANDOM = "flood", "dandelion", "random"
BY_CROWD: tuple[CrowdStrategy, ...] = get_args(CrowdStrategy)
ARENA_ONLY = (*BY_CROWD, DANDELION)
LISTED = "listed"

ALL_STUDIES: tuple[Study, ...] = get_args(Study)
ALL_STRATEGIES = (
    *(
        name + ending
        for name, entry in _STRATEGIES.items()
        for ending in (("", ON_NETWORK) if "adaptive_on" in entry.uses else ("",))
    ),
    DANDELION,
)
ESTIMATORS = tuple(_ESTIMATORS)
# The default run, whose files must stay as they are.
STUDIES = tuple(study for study in ALL_STUDIES if study != "arena")
STRATEGIES = ("dis", "optimal", "adaptive", "adaptive-network")
PAPER_NETWORKS: tuple[PaperNetwork, ...] = get_args(PaperNetwork)

RUNS = 1000
ESTIMATOR_RUNS = 200
ARENA_RUNS = 100
CROWD_SIZES = (10, 50)
TIME_BUDGET = 1.0
MONITORS = (0.01, 0.1)
MONITOR_COSTS = (0.01, 1.0)
OBSERVED_PERCENTS = (1.0, 10.0, 50.0)
LONGEST_TIME = 100
MOST_LEVELS = 6
"""A figure has room for this many costs, gains or percentages."""

_Name = TypeVar("_Name", bound=str)


@dataclass(frozen=True)
class ArenaSettings:
    """`time_budget` is each estimator's, in seconds for each search."""

    strategies: tuple[str, ...] = ALL_STRATEGIES
    crowd_sizes: tuple[int, ...] = CROWD_SIZES
    estimators: tuple[str, ...] = ESTIMATORS
    runs: int = ARENA_RUNS
    time_budget: float = TIME_BUDGET
    monitors: tuple[float, ...] = MONITORS
    """Each a share of the nodes up to 1, or a larger number to be placed."""
    monitor_nodes: tuple[str, ...] = ()
    monitor_costs: tuple[float, ...] = MONITOR_COSTS
    """What the administrator pays for each monitor, in suspects."""

    @property
    def spreadings(self) -> tuple[str, ...]:
        """The rows of the arena's table."""
        names = (name if size is None else f"{name}-{size}" for name, size in self.plays)
        return FLOOD, *names, RANDOM

    @property
    def plays(self) -> list[tuple[str, int | None]]:
        """Each strategy, with each crowd size if it takes one."""
        return [
            (name, size)
            for name in self.strategies
            for size in (self.crowd_sizes if name in BY_CROWD else (None,))
        ]

    @property
    def watches(self) -> dict[str, float | tuple[str, ...]]:
        """The administrator's choices of monitors, by name. It may always have none."""
        watches: dict[str, float | tuple[str, ...]] = {"none": 0.0}
        for amount in filter(None, self.monitors):
            watches[f"{100 * amount:.10g}%" if amount <= 1 else f"{amount:.10g} placed"] = amount
        return watches | ({LISTED: self.monitor_nodes} if self.monitor_nodes else {})


@dataclass(frozen=True)
class Settings:
    """With the networks, these decide every number. The estimators have their own run count."""

    studies: tuple[Study, ...] = STUDIES
    strategies: tuple[str, ...] = STRATEGIES
    runs: int = RUNS
    estimator_runs: int = ESTIMATOR_RUNS
    seed: int = 0
    observed_percents: tuple[float, ...] = OBSERVED_PERCENTS
    arena: ArenaSettings | None = None
    """Set exactly when the arena is among the studies."""


class Overrides(NamedTuple):
    """What the user sets in place of each network's own values."""

    time: int | None = None
    estimator_margin: int | None = None
    source_costs: tuple[float, ...] | None = None
    admin_gains: tuple[float, ...] | None = None


def chosen(option: str, given: str, known: tuple[_Name, ...]) -> tuple[_Name, ...]:
    """The names between the commas of `given`, once each and in the order of `known`."""
    names = [name.strip() for name in given.split(",")]
    for name in names:
        if name not in known:
            raise InvalidInputError(
                f"{option} has no {name!r}. Choose from {', '.join(known)}, with commas between."
            )
    return tuple(name for name in known if name in names)


def levels(option: str, given: Sequence[float], most: float = 1e15) -> tuple[float, ...]:
    """The distinct values, ascending."""
    values = tuple(sorted(set(given)))
    if not 0 < len(values) <= MOST_LEVELS or not all(1e-9 <= value <= most for value in values):
        raise InvalidInputError(
            f"{option} takes 1 to {MOST_LEVELS} numbers, each from 1e-09 to {most:g}."
        )
    return values
