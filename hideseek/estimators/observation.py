"""What the administrator has seen: the one input of every estimator."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from hideseek.interface import Distance, quoted
from hideseek.network import (
    UNREACHED,
    Contacts,
    EdgeKinds,
    Floats,
    Graph,
    Nodes,
    Strengths,
    connect,
    disconnected,
    induced,
)


@dataclass(frozen=True, eq=False)
class Observation:
    """Nodes are ascending ranks. A node that is neither a case nor healthy is of unknown state."""

    graph: Graph
    cases: Nodes
    """All who are known to have been infected, the recovered included. Never empty."""
    healthy: Nodes = field(default_factory=lambda: np.empty(0, np.int32))
    """Known never to have been infected."""
    recovered: Nodes | None = None
    """The cases that have recovered, while the others have not. None if nobody says."""
    times: Floats | None = None
    """For each case its time of infection or onset, or NaN. All times here share one clock."""
    time_step: float = 0.0
    """The widest span that a time stands for: 1 for dates and whole numbers, 7 for weeks."""
    strengths: Strengths | None = None
    """Direction and weights, where they are to be used."""
    names: Any = None
    """The owner's name of each node, by rank."""
    dated: bool = False
    """Whether times are days since 2000-01-01 UTC, and not the owner's own numbers."""
    observed_at: float | None = None
    """When the evidence ends. It is an instant: for a date, the end of that day."""
    healthy_at: Mapping[int, float] = field(default_factory=dict)
    """When a node last tested negative. It may be a case, and is never in `healthy`."""
    prior: Mapping[int, float] = field(default_factory=dict)
    """How likely a node is beforehand to be the source, relative to 1 for those left out."""
    time_widths: Floats | None = None
    """For each case, the span that its time stands for. None if that is `time_step` for all."""
    kinds: EdgeKinds | None = None
    contacts: Contacts | None = None
    """Only where their times are to be used."""

    def widths(self) -> Floats:
        """For each case: its time `t` stands for all from `t` to `t` plus this."""
        if self.time_widths is None:
            return np.full(len(self.cases), float(self.time_step))
        return self.time_widths

    def timed(self) -> tuple[Nodes, Floats, Floats]:
        """The cases that have a time, with those times and their widths."""
        times = np.full(len(self.cases), np.nan) if self.times is None else self.times
        known = ~np.isnan(times)
        return self.cases[known], times[known], self.widths()[known]

    def quoted(self, nodes: Nodes) -> str:
        """The first few of `nodes` as their owner knows them, for a message."""
        return quoted([node if self.names is None else self.names[node] for node in nodes.tolist()])

    def of_cases(self, cases: Nodes) -> Self:
        """The same, had only these of its cases been seen."""
        kept = np.isin(self.cases, cases)
        return replace(
            self,
            cases=cases,
            recovered=None if self.recovered is None else np.intersect1d(self.recovered, cases),
            times=None if self.times is None else self.times[kept],
            time_widths=self.widths()[kept],
        )

    def inside(self, nodes: Nodes) -> Self:
        """The cases and the healthy on the subgraph of `nodes`, which hold all the cases."""
        if len(nodes) == self.graph.node_count:
            return self
        graph = induced(self.graph, nodes)
        return type(self)(
            graph,
            np.searchsorted(nodes, self.cases).astype(np.int32),
            np.flatnonzero(np.isin(nodes, self.healthy)).astype(np.int32),
            strengths=self.strengths and self.strengths.inside(graph, nodes),
        )

    def not_healthy(self) -> Nodes:
        possible = np.ones(self.graph.node_count, bool)
        possible[self.healthy] = False
        return np.flatnonzero(possible).astype(np.int32)

    def region(self, distance: Distance) -> Nodes:
        """The nodes that paths may run through. Raises `DisconnectedError` if there are none."""
        if distance == "infected":
            seen, nodes = self.inside(self.cases), self.cases
        else:
            seen, nodes = self, np.arange(self.graph.node_count, dtype=np.int32)
        reached = seen.graph.distances(seen.cases[0]) != UNREACHED
        if not reached[seen.cases].all():
            raise disconnected(seen.graph, seen.cases, self.cases, distance)
        region: Nodes = nodes[reached]
        return region

    def cut_off(self) -> Nodes:
        """The cases that only paths through healthy nodes join to the first case."""
        open_to_it = self.inside(self.not_healthy())
        hops = open_to_it.graph.distances(open_to_it.cases[0])
        apart: Nodes = self.cases[hops[open_to_it.cases] == UNREACHED]
        return apart

    def infection_graph(self, distance: Distance) -> Nodes:
        """The cases, and short paths that join them. These avoid the healthy where they can."""
        self.region(distance)
        if not self.healthy.size or self.cut_off().size:
            return connect(self.graph, self.cases)
        nodes = self.not_healthy()
        seen = self.inside(nodes)
        return nodes[connect(seen.graph, seen.cases)]
