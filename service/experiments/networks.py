"""The networks under study, each with its time, costs and gains: the paper's, or fitted to it."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

import loaders
from hideseek.arenas import Watch, set_watch
from hideseek.errors import InvalidInputError
from hideseek.games import suspect_counts
from hideseek.interface import quoted
from hideseek.network import Graph, Nodes, jordan_centers
from hideseek.strategies import plans_by_margin
from service.experiments.settings import Overrides, Settings

_PILOT_SOURCES = 31
_LONGEST_DEFAULT_TIME = 14


class Stakes(NamedTuple):
    """A catch costs the source so many infected nodes, and gains its finder so many suspects."""

    source_costs: tuple[float, ...]
    admin_gains: tuple[float, ...]
    partial_source_cost: float
    partial_admin_gain: float


# The paper has no lists for the scale-free network and the power grid. Theirs lie around its
# values for partial observation, in about the proportions that it uses on the trees.
_PAPER = {
    "random-tree": (14, Stakes((400, 1200, 2000), (1, 50, 200), 1200, 50)),
    "scale-free": (6, Stakes((2000, 6000, 10000), (1, 1500, 6000), 6000, 1500)),
    "power-grid": (14, Stakes((500, 1600, 2700), (1, 200, 800), 1600, 200)),
    "facebook": (6, Stakes((50, 500, 1500), (1, 500, 2000), 3000, 500)),
}


@dataclass(frozen=True, eq=False)
class Venue:
    """All that a worker needs of a network. Without a `graph`, each run draws one of `kind`."""

    graph: Graph | None
    kind: str
    time: int
    estimator_margin: int
    watches: tuple[Watch, ...] = ()
    """The monitors of each of the arena's choices."""

    @property
    def margins(self) -> range:
        return range(self.time // 2 + 1)

    def draw(self, seed: int, *, roomy: bool = False) -> tuple[Graph, int]:
        """A run's network and source. A `roomy` tree is the same tree, grown deeper."""
        random = np.random.default_rng(seed)
        if self.kind == "random-tree":
            return _generate(self.kind, seed, depth=self.time + roomy * self.time // 2), 0
        graph = self.graph or _generate(self.kind, seed)
        return graph, int(random.integers(graph.node_count))


@dataclass(frozen=True, eq=False)
class Network:
    """`ids` names the ranks, unless they are their own names. `origin` identifies the content."""

    name: str
    venue: Venue
    stakes: Stakes
    origin: dict[str, Any]
    ids: Sequence[str] | None = None

    def describe(self) -> dict[str, Any]:
        times = {"time": self.venue.time, "estimator_margin": self.venue.estimator_margin}
        return {"name": self.name, **self.origin, **times, **self.stakes._asdict()}


def generated_network(kind: str, overrides: Overrides) -> Network:
    """The paper's random trees or scale-free networks: a new one for every run."""
    time, stakes = _PAPER[kind]
    venue = _venue(None, kind, overrides.time or time, overrides)
    parameters = {k: v for k, v in loaders.GENERATORS[kind].defaults.items() if k != "depth"}
    return Network(kind, venue, _override(stakes, overrides), {"generator": kind, **parameters})


def stored_network(name: str, graph: Graph, ids: Sequence[str], overrides: Overrides) -> Network:
    """One fixed network. The paper's two datasets keep the paper's settings."""
    if not graph.edge_count:
        raise InvalidInputError(f"The network {name!r} has no edges, so nothing spreads on it.")
    dataset = loaders.DATASETS.get(name) if name in _PAPER else None
    if dataset and (dataset.nodes, dataset.edges) == (graph.node_count, graph.edge_count):
        time, stakes = _PAPER[name]
        venue = _venue(graph, "stored", overrides.time or time, overrides)
    else:
        sources = _pilot_sources(graph)
        venue = _venue(graph, "stored", overrides.time or _usual_time(graph, sources), overrides)
        stakes = _usual_stakes(graph, sources, venue.time)
    digest = hashlib.sha256(json.dumps(list(ids)).encode())
    digest.update(graph.indptr.astype("<i8").tobytes() + graph.indices.astype("<i4").tobytes())
    origin = {"nodes": graph.node_count, "edges": graph.edge_count, "sha256": digest.hexdigest()}
    return Network(name, venue, _override(stakes, overrides), origin, ids)


def watched(network: Network, settings: Settings) -> Network:
    """The same with the arena's monitors. Those that are placed are placed once, against floods."""
    if settings.arena is None:
        return network
    venue = network.venue
    watches: list[Watch] = []
    for name, asked in settings.arena.watches.items():
        if not isinstance(asked, tuple) and asked <= 1:
            watches.append(asked)
        elif venue.graph is None or network.ids is None:
            raise InvalidInputError(
                f"Each run draws a new {network.name} network, so it cannot have the monitors "
                f"{name!r}. Give --monitors only shares, or leave that network out."
            )
        elif not isinstance(asked, tuple):
            watches.append(set_watch(venue.graph, asked, "flood", settings.seed))
        elif unknown := sorted({*asked} - {*network.ids}):
            raise InvalidInputError(
                f"The network {network.name!r} has no node {quoted(unknown)}. Give --monitor ids "
                "as they stand in the network."
            )
        else:
            watches.append(np.flatnonzero(np.isin(network.ids, asked)).astype(np.int32))
    return replace(network, venue=replace(venue, watches=tuple(watches)))


def _generate(kind: str, seed: int, **parameters: Any) -> Graph:
    table = loaders.generate(kind, seed=seed, **parameters)
    return Graph.from_edges(table.node_count, table.sources, table.targets)


def _venue(graph: Graph | None, kind: str, time: int, overrides: Overrides) -> Venue:
    margin = overrides.estimator_margin
    if margin is not None and margin > time // 2:
        raise InvalidInputError(
            f"At time {time} the margin is at most {time // 2}. "
            "Lower --estimator-margin, or raise --time."
        )
    return Venue(graph, kind, time, _middle_margin(time) if margin is None else margin)


def _middle_margin(time: int) -> int:
    return (time // 2 + 1) // 2


def _override(stakes: Stakes, overrides: Overrides) -> Stakes:
    if costs := overrides.source_costs:
        stakes = stakes._replace(source_costs=costs, partial_source_cost=costs[len(costs) // 2])
    if gains := overrides.admin_gains:
        stakes = stakes._replace(admin_gains=gains, partial_admin_gain=gains[len(gains) // 2])
    return stakes


def _pilot_sources(graph: Graph) -> Nodes:
    """Nodes spread evenly over the largest piece. No seed, so defaults belong to the network."""
    links = (np.ones(len(graph.indices), bool), graph.indices, graph.indptr)
    matrix = sparse.csr_array(links, (graph.node_count, graph.node_count))
    piece = csgraph.connected_components(matrix, directed=False)[1]
    nodes = np.flatnonzero(piece == np.bincount(piece).argmax())
    places = np.linspace(0, len(nodes) - 1, min(len(nodes), _PILOT_SOURCES), dtype=int)
    return np.array(nodes[places], np.int32)


def _usual_time(graph: Graph, sources: Nodes) -> int:
    """The longest even time that a typical flood lasts, so that every margin is in reach."""
    reach = np.median([graph.distances(s, _LONGEST_DEFAULT_TIME).max() for s in sources])
    return max(2, int(reach) // 2 * 2)


def _usual_stakes(graph: Graph, sources: Nodes, time: int) -> Stakes:
    """Stakes at which hiding and searching pay never, sometimes and mostly."""
    floods, suspects = [], []
    for source in sources:
        plans = plans_by_margin(graph, int(source), time=time, max_margin=_middle_margin(time))
        sets = [plan.infected for plan in plans if plan is not None]
        center = jordan_centers(graph, sets[-1]).nodes[:1]
        floods.append(len(sets[0]))
        suspects.append(suspect_counts(graph, center, sets[-1], len(sets) - 1)[0, -1])
    costs = tuple(_two_digits(share * float(np.mean(floods))) for share in (0.25, 0.8, 1.4))
    gain = max(2.0, _two_digits(float(np.mean(suspects))))
    return Stakes(costs, (1.0, gain, 4 * gain), costs[1], gain)


def _two_digits(value: float) -> float:
    return float(f"{value:.2g}")
