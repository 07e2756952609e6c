"""A placement of monitors, as users get it."""

from typing import TYPE_CHECKING, Annotated, Generic

from hideseek.interface import LABELS, Node, Record, Result, node_list
from hideseek.monitoring.placing import Against

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class MonitorStep(Record, Generic[Node]):
    """One further monitor, and what it achieves together with those before it."""

    id: Node
    told_apart: float
    mean_hops: float
    gain: float | None
    """The rise of `told_apart` against a flood, and else the fall of `mean_hops`. The first
    monitor in a piece of the network has no fall, since it changes which nodes count."""


class Monitors(Result, Generic[Node]):
    """The nodes to watch, and what their times will say about a source.

    `to_frame()` has a row for each of the `steps`, and `plot()` draws the monitors.
    """

    against: Against
    nodes: list[Node]
    """In order of choice: each adds the most to those before it. `existing` is not repeated."""
    existing: list[Node]
    told_apart: float
    """The different patterns of times that floods would leave, as a share of all sources. That is
    the chance of naming a source that is drawn uniformly."""
    mean_hops: float
    """From a node to its nearest monitor, over the nodes that have a path to one."""
    steps: list[MonitorStep[Node]]
    """One for each of `nodes`."""
    labels: Annotated[dict[Node, str], LABELS]

    def facts(self) -> dict[str, object]:
        return {
            "Against": "a flood" if self.against == "flood" else "a random outbreak",
            "Monitors": node_list(self.nodes, self.labels),
            "Existing": node_list(self.existing, self.labels) if self.existing else None,
            "Sources told apart": f"{self.told_apart:.1%}",
            "Mean hops to a monitor": f"{self.mean_hops:.2f}",
        }

    def _table(self) -> tuple[list[str], list[MonitorStep[Node]]]:
        return list(MonitorStep.model_fields), self.steps

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the monitors on the network, with each node's hops to the nearest."""
        from hideseek.plots import draw_monitors

        return draw_monitors(self._drawn_on, vars(self), ax)
