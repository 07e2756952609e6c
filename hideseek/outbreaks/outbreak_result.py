"""A random outbreak, as users get it."""

from typing import TYPE_CHECKING, Annotated, Any, Generic, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from hideseek.interface import LABELS, Model, Node, Result, node_name

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes

# A result's schema declares every field to be present, even a `NotRequired` one, but for these.
_OPTIONAL = Field(exclude_if=lambda value: value is None)


class Infection(TypedDict, Generic[Node]):
    id: Node
    infected_by: Node | None
    infected_at: float
    recovered_at: float | None
    onset_at: NotRequired[Annotated[float, _OPTIONAL]]


class Evidence(TypedDict, Generic[Node]):
    infected: list[Node]
    recovered: list[Node] | None
    healthy: list[Node]
    infected_at: dict[Node, float | str]
    observed_at: NotRequired[Annotated[float | str, _OPTIONAL]]


class Outbreak(Result, Generic[Node]):
    """A simulated outbreak: who infected whom and when, and the evidence that it leaves."""

    source: Node
    """The first, where there are several."""
    sources: list[Node] | None = None
    """All of them, where there are several."""
    model: Model
    seed: int
    observation_time: float
    """When it was stopped, or else the time of its last event."""
    started_at: float | str | None = None
    """With `temporal`, its start on the contacts' clock, which `evidence` uses. The times of the
    `infections` are counted from here."""
    infected_count: int
    infected: list[Node]
    """All who were ever infected, in order: ready for `locate`."""
    infections: list[Infection[Node]]
    """Nobody infected a source, or a case from outside."""
    evidence: Evidence[Node]
    """What an investigator would have, in node order, as the fields of `locate`."""
    labels: Annotated[dict[Node, str], LABELS]

    def facts(self) -> dict[str, object]:
        recovered = sum(case["recovered_at"] is not None for case in self.infections)
        return {
            "Model": self.model,
            "Source": ", ".join(node_name(s, self.labels) for s in self.sources or [self.source]),
            "Observation time": self.observation_time,
            "Infected": self.infected_count,
            "Recovered of those": recovered if self.model == "sir" else None,
        }

    def _table(self) -> tuple[list[str], list[Infection[Node]]]:
        return list(self.infections[0]), self.infections

    def to_networkx(self) -> "networkx.DiGraph[Any]":
        """Who infected whom, as directed trees. Their nodes have their times."""
        import networkx

        tree: networkx.DiGraph[Any] = networkx.DiGraph()
        for case in self.infections:
            times = {name: time for name, time in case.items() if name.endswith("_at")}
            tree.add_node(case["id"], **{k: time for k, time in times.items() if time is not None})
            if case["infected_by"] is not None:
                tree.add_edge(case["infected_by"], case["id"])
        return tree

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw who infected whom and when, with the source."""
        from hideseek.plots import draw_outbreak

        return draw_outbreak(self._for_drawing(), vars(self), ax)
