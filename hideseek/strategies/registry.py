"""The strategies. Each is listed here, and has a file of its name that offers `planner`."""

from importlib import import_module
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from hideseek.strategies.route import Planner, Setting


MarginStrategy = Literal["dis", "optimal", "adaptive"]
CrowdStrategy = Literal["crowd", "relay"]
Strategy = Literal[MarginStrategy, CrowdStrategy]


class Entry(NamedTuple):
    title: str
    summary: str
    stretch: int
    """The last hop budget that can matter, in multiples of the source's eccentricity."""
    uses: str
    """The options that it reads, beside those that all do."""

    @property
    def searches(self) -> bool:
        """Whether it may run out of time, and says what it has proven."""
        return "time_budget" in self.uses

    @property
    def random(self) -> bool:
        return "seed" in self.uses

    @property
    def by_margin(self) -> bool:
        """Whether it is asked for a margin. If not, it is asked for a crowd's size."""
        return "safety_margin" in self.uses


STRATEGIES: dict[str, Entry] = {
    "dis": Entry("DIS", "The largest plan on the BFS tree, in linear time.", 1, "safety_margin"),
    "optimal": Entry("Optimal", "The largest plan on the network.", 2, "safety_margin time_budget"),
    "adaptive": Entry(
        "Adaptive diffusion", "A ball around a random node.", 4, "safety_margin seed adaptive_on"
    ),
    "crowd": Entry("Crowd", "What a whole crowd of sources would infect alike.", 2, "crowd_size"),
    "relay": Entry(
        "Relay", "Through the crowd's hub, so that the times are alike too.", 3, "crowd_size"
    ),
}


def planner(strategy: str, setting: "Setting") -> "Planner":
    made: Planner = import_module(f"{__package__}.{strategy}").planner(setting)
    return made
