"""A plan, as users get it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, Generic, cast

from typing_extensions import TypedDict

from hideseek.errors import InvalidInputError
from hideseek.interface import LABELS, AdaptiveOn, Node, Result, node_list, node_name
from hideseek.network import Conversion, convert
from hideseek.strategies.registry import Strategy

if TYPE_CHECKING:
    import networkx
    from matplotlib.axes import Axes

if TYPE_CHECKING:
    PlanEdge = dict[str, Node | float]
else:
    # `from` is a keyword, so a class cannot declare it.
    class PlanEdge(TypedDict("From", {"from": Node}), Generic[Node]):
        to: Node
        rate: float
        infected_at: float
        dominant: bool


class PlanSummary(Result, Generic[Node]):
    """What a plan achieves, without its edges."""

    source: Node
    strategy: Strategy
    safety_margin: int
    """The margin that was asked for: 0 for a crowd or relay plan."""
    crowd_size: int | None = None
    """Crowd and relay plans only: the size that was asked for."""
    crowd: list[Node] | None = None
    """With `crowd_size`: the nodes that would have infected the same set, the source included."""
    hub: Node | None = None
    """Relay plans only: the node from which the flood starts."""
    stem: list[Node] | None = None
    """Relay plans only: the path from the source to the hub, with both its ends."""
    observation_time: float
    observation_threshold: int | None = None
    max_rates: list[float]
    seed: int | None = None
    """Adaptive plans only."""
    adaptive_on: AdaptiveOn | None = None
    infected_count: int
    """The source included."""
    dominant_path: list[Node]
    """A longest path from the source. In a relay, the longest that begins with the stem."""
    jordan_centers: list[Node]
    """With distances through the whole network."""
    infection_range: int
    """Hops from those centers to the farthest infected node."""
    achieved_margin: int
    """Hops from the source to the nearest of those centers."""
    tree_centers: list[Node]
    """The Jordan centers on the plan's own tree."""
    tree_margin: int
    infected_centers: list[Node]
    """The Jordan centers with distances inside the infected subgraph."""
    infected_margin: int
    proven_optimal: bool | None = None
    """Optimal plans only: false if the time budget ran out first."""
    upper_bound: int | None = None
    """Optimal plans only: no plan with this margin infects more."""


class Plan(PlanSummary[Node], Generic[Node]):
    """How a source spreads: a tree of edges with a rate each. Every other edge has rate 0.

    `infected` lists the nodes, `to_frame()` has a row for each edge, `to_networkx()` gives the
    tree and `plot()` draws it. A plan that is read back from JSON does the same, if it has all
    its `edges`.
    """

    edges: list[PlanEdge[Node]]
    """In order of infection."""
    labels: Annotated[dict[Node, str], LABELS]

    @property
    def infected(self) -> list[Node]:
        """Every infected node, in order of infection, whatever `edge_limit` was."""
        if self._drawn_on is None:
            return [self.source, *(cast(Node, edge["to"]) for edge in self._all_edges())]
        network, edges = self._drawn_on
        return [self.source, *network.named(edges.children)]

    def facts(self) -> dict[str, object]:
        labels = self.labels
        asked = "" if self.crowd else f"asked for {self.safety_margin}; "
        return {
            "Strategy": self.strategy,
            "Source": node_name(self.source, labels),
            "Observation time": self.observation_time,
            "Infected": self.infected_count,
            "Proven optimal": self.proven_optimal,
            "Upper bound": self.upper_bound,
            f"Crowd of {len(self.crowd or ()):,}": self.crowd and node_list(self.crowd, labels),
            "Hub": None if self.hub is None else node_name(self.hub, labels),
            "Stem": self.stem and node_list(self.stem, labels, " > "),
            "Margin": f"{self.achieved_margin} ({asked}"
            f"{self.infected_margin} inside the infected subgraph, {self.tree_margin} on the tree)",
            "Jordan centers": node_list(self.jordan_centers, labels),
            "Dominant path": node_list(self.dominant_path, labels, " > "),
        }

    def _table(self) -> tuple[list[str], list[PlanEdge[Node]]]:
        return list(PlanEdge.__annotations__), self.edges

    def _all_edges(self) -> list[PlanEdge[Node]]:
        if len(self.edges) == self.infected_count - 1:
            return self.edges
        if self._drawn_on is None:
            raise InvalidInputError(
                f"This plan was saved with {len(self.edges):,} of its {self.infected_count - 1:,} "
                "edges, so it does not say who is infected. Make it without `edge_limit`."
            )
        network, edges = self._drawn_on
        rows: list[PlanEdge[Node]] = edges.rows(network)
        return rows

    def _node_records(self) -> Iterator[tuple[Node, dict[str, Any]]]:
        """Each infected node, with its time and its part in the plan."""
        centers, path = set(self.jordan_centers), set(self.dominant_path)
        crowd, stem = set(self.crowd or ()), set(self.stem or ())
        times = [0.0, *(edge["infected_at"] for edge in self._all_edges())]
        for number, (node, time) in enumerate(zip(self.infected, times, strict=True)):
            yield (
                node,
                {
                    "infected_at": time,
                    "is_source": not number,
                    "is_jordan_center": node in centers,
                    "on_dominant_path": node in path,
                }
                | ({"in_crowd": node in crowd} if crowd else {})
                | ({"is_hub": node == self.hub, "on_stem": node in stem} if stem else {}),
            )

    def to_networkx(self) -> "networkx.DiGraph[Any]":
        """The whole plan as a directed tree, with the attributes that its exports have."""
        import networkx

        tree: networkx.DiGraph[Any] = networkx.DiGraph()
        tree.add_nodes_from(self._node_records())
        for edge in self._all_edges():
            data: dict[str, Any] = dict(edge)
            tree.add_edge(data.pop("from"), data.pop("to"), **data)
        return tree

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the plan's tree, with its source, Jordan centers and dominant path.

        A plan that was read back has no network, and is drawn without the nodes around it.
        """
        from hideseek.plots import draw_plan

        if self._drawn_on is None:
            tree = self.to_networkx().to_undirected()
            tree.add_nodes_from(self.jordan_centers)
            network = convert(tree, Conversion())[0]
            network.labels = [self.labels.get(node) for node in network.nodes]
        else:
            network = self._drawn_on[0]
        return draw_plan(network, vars(self) | {"edges": self._all_edges()}, ax)
