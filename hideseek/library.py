"""The functions that `import hideseek` offers: the routes of the API, and the arena."""

import inspect
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeVar, Unpack

from hideseek.arenas import (
    Arena,
    ArenaOptions,
    ArenaStrategy,
    StrategyFunction,
    as_spreadings,
    run_arena,
)
from hideseek.errors import HideseekWarning, InvalidInputError
from hideseek.estimators import (
    COMPARED,
    Estimator,
    EstimatorFunction,
    Evidence,
    Location,
    SearchOptions,
    as_methods,
    locate_source,
)
from hideseek.games import (
    Game,
    GameOptions,
    Tradeoff,
    TradeoffOptions,
    play_game,
    trace_tradeoff,
)
from hideseek.interface import Distance, Result, takes
from hideseek.monitoring import Against, MonitorOptions, Monitors, choose_monitors
from hideseek.network import BfsTree, Conversion, NamedGraph, TreeOptions, tree_from
from hideseek.outbreaks import Outbreak, OutbreakOptions, run_outbreak
from hideseek.strategies import Plan, PlanOptions, compute_plan, whole_plan
from hideseek.tables import convert_any

if TYPE_CHECKING:
    from hideseek import keywords

_Result = TypeVar("_Result", bound=Result)


class Network:
    """A graph converted once, for many calls. Every function also takes what this takes.

    `graph` is a NetworkX graph of any class, an igraph graph, a SciPy sparse matrix, a pandas or
    Polars table, a list of pairs, or what `loaders.read_network` returns. Results name the
    caller's own nodes: for igraph the attribute `name`, `_nx_name` or `id`, or else the indices.

    `weight` names the column or attribute with the weights, where it is not `weight` or `value`,
    and `weight_means` says whether a larger one is faster (`"strength"`) or slower (`"length"`).
    `directed` overrides what the input says.

    A table is read as the same table in a file is, and the other options are those of
    `loaders.read_network`: `columns` names the two ends of an edge, `groups` the columns of a line
    list whose members are joined, and `time` the column with each contact's time.

    It costs a pass over the edges and a sort. Later changes to `graph` do not reach it.

    >>> network = Network([("ann", "bo"), ("bo", "cy")])
    >>> network
    <Network: 3 nodes, 2 edges>
    >>> network.nodes
    ['ann', 'bo', 'cy']
    """

    def __init__(
        self,
        graph: Any,
        *,
        columns: Sequence[Hashable] | None = None,
        weight: Hashable = None,
        weight_means: Literal["strength", "length"] = "strength",
        directed: bool | None = None,
        where: str | Sequence[str] | Mapping[Any, Any] | None = None,
        groups: Sequence[Hashable] | None = None,
        id_column: Hashable = None,
        missing: Any = None,
        time: Hashable = None,
        end: Hashable = None,
        duration: Hashable = None,
        date_format: str | None = None,
        merge_ids: bool = False,
        format: str | None = None,
    ) -> None:
        self._named: NamedGraph = _named(graph, Conversion.among(locals()))

    @property
    def nodes(self) -> list[Any]:
        """The nodes in the order that breaks ties: integers by value, then the rest by text."""
        return list(self._named.nodes)

    @property
    def node_count(self) -> int:
        return self._named.graph.node_count

    @property
    def edge_count(self) -> int:
        """The pairs of nodes that are joined, in either direction."""
        return self._named.graph.edge_count

    @property
    def directed(self) -> bool:
        return self._named.edges.directed

    @property
    def weighted(self) -> bool:
        return self._named.edges.weights is not None

    def __repr__(self) -> str:
        kinds = ", directed" * self.directed + ", weighted" * self.weighted
        return f"<Network: {self.node_count:,} nodes, {self.edge_count:,} edges{kinds}>"


@takes(PlanOptions)
def plan(
    graph: Any,
    source: Hashable,
    safety_margin: int | None = None,
    observation_time: float | None = None,
    **options: "Unpack[keywords.PlanKeywords]",
) -> Plan[Any]:
    """Spread from `source` as widely as possible, `safety_margin` hops from every Jordan center.

    The administrator looks at `observation_time`, or as soon as `observation_threshold` nodes can
    be infected. Hop `m` of a path has at most the rate `max_rates[m]`, and the last bound repeats.
    Distances are undirected hops, and only the source's piece of the network is infected.

    - `"dis"` is the largest plan on the breadth-first tree, in linear time.
    - `"optimal"` is the largest plan on the network. It is polynomial, and after `time_budget`
      seconds gives its best so far, with `proven_optimal` false.
    - `"adaptive"` is a ball around a node drawn with `seed`. It may fall short of the margin.
    - `"crowd"` takes `crowd_size` in place of a margin. It infects the largest set that each of at
      least so many nodes would infect too, at the cost of a few searches for each of them.

    Raises `ImpossiblePlanError` if the margin or the threshold is out of reach.

    >>> import networkx as nx
    >>> hidden = plan(nx.path_graph(9), source=2, safety_margin=2, observation_time=4)
    >>> hidden.infected, hidden.jordan_centers
    ([2, 3, 4, 5, 6], [4])
    """
    asked, network = PlanOptions.among({**locals(), **options}), _named(graph)
    return _told(whole_plan(network, *compute_plan(network, source, asked), asked.edge_limit))


@takes(SearchOptions)
def locate(
    graph: Any,
    infected: Iterable[Hashable] | None = None,
    *,
    recovered: Iterable[Hashable] | None = None,
    healthy: Iterable[Hashable] | None = None,
    infected_at: Mapping[Any, Any] | None = None,
    healthy_at: Mapping[Any, Any] | None = None,
    observed_at: Any = None,
    prior: Mapping[Any, float] | None = None,
    plan: Plan[Any] | None = None,
    source: Hashable = None,
    estimator: Estimator | EstimatorFunction = "jordan",
    compare: Sequence[Estimator | EstimatorFunction] = COMPARED,
    **options: "Unpack[keywords.LocateKeywords]",
) -> Location[Any]:
    """Rank the likely sources of an infection, and list the suspects within `radius` of the best.

    The evidence is who is `infected`, who has `recovered`, who is `healthy` (never infected) and
    `infected_at`, a number or a date for any case. On that clock, `healthy_at` has nodes' last
    negative tests, and `observed_at` is when the evidence ends. `prior` says how likely nodes are
    beforehand to be the source, relative to 1. A `plan` stands for its nodes and its source.
    With the true `source`, the estimators in `compare` are scored against it.

    - `"posterior"` uses all of it, and gives probabilities, a credible set and whom to test next.
      It infers what is left out of the model, and takes at most about `time_budget` seconds.
    - `"jordan"` names the nodes whose greatest distance to a case is least, in a few searches.
    - `"rumor"`, `"distance"` and `"arrival"` take a search for each case, and `"netsleuth"` one
      sparse eigenvector.
    - `"earliest"` ranks the cases by their times.
    - `"informed"` names the nodes from which the cases are a largest plan.
    - A function `f(graph, evidence)` returns `{node: score}`, where higher is likelier. It gets
      your own `graph`, and a dictionary like the `evidence` of `simulate`.

    Distances are undirected hops unless `directed` or `weighted` is set. Whatever is given and not
    used gets a warning. Raises `DisconnectedError` if no single source reaches all the cases.

    >>> import networkx as nx
    >>> found = locate(nx.path_graph(9), infected=[0, 1, 2, 8], radius=3)
    >>> found.centers, found.suspects
    ([4], [2, 1])
    """
    compare = _listed(compare)
    chosen = {} if callable(estimator) else {"estimator": estimator}
    asked = SearchOptions.among({**options, **chosen, "compare": _built_in(compare)})
    evidence = Evidence(infected, recovered, healthy, infected_at, healthy_at, observed_at, prior)
    evidence.require_cases_or_plan(plan is not None, source is not None)
    if plan is not None:
        if not isinstance(plan, Plan):
            raise InvalidInputError("`plan` must be a result of `hideseek.plan`.")
        evidence, source = replace(evidence, infected=plan.infected), plan.source
    network = _named(graph)
    methods = as_methods([estimator, *compare], graph, network)
    return _told(locate_source(network, evidence, asked, source, methods))


def jordan_centers(
    graph: Any,
    infected: Iterable[Hashable],
    *,
    distance: Distance = "network",
    directed: bool = False,
    weighted: bool = False,
) -> list[Any]:
    """All nodes, infected or not, whose greatest distance to an infected node is least.

    With `distance="infected"`, centers and paths stay among the infected. With `directed`, paths
    run from the center along the edges; with `weighted`, a length is the inverse of a weight.
    Bounds keep the cost to a few searches, and more where many nodes tie.
    Raises `DisconnectedError` if no node reaches all the infected.

    >>> jordan_centers([("a", "b"), ("b", "c"), ("c", "d")], ["a", "d"])
    ['b', 'c']
    """
    options = SearchOptions.among(locals() | {"top": 1})
    return _told(locate_source(_named(graph), Evidence(infected), options)).centers


@takes(OutbreakOptions)
def simulate(
    graph: Any, source: Hashable | list[Any], **options: "Unpack[keywords.SimulateKeywords]"
) -> Outbreak[Any]:
    """A random outbreak from `source`, or from a list of sources, exact and without time steps.

    Under `"si"`, crossing an edge takes an exponential time with rate `infection_rate`, times the
    edge's weight if `weighted`. Under `"sir"`, nodes also recover at `recovery_rate`. Under
    `"ic"`, each edge gets one chance, `probability`. It stops after `max_time`, at `max_infected`
    nodes, or when it dies out. The cost is O(m log m) for the m edges at infected nodes.

    `generation_time`, `incubation`, `outside_rate`, `mixing_rate` and `temporal` give the model
    that `locate` assumes under those names.

    The result's `evidence` is what an investigator would have: a share `reporting_rate` of the
    cases, `timing_rate` of their times, and `testing_rate` of their healthy contacts.

    >>> import networkx as nx
    >>> outbreak = simulate(nx.path_graph(9), source=0, max_infected=3)
    >>> outbreak.evidence
    {'infected': [0, 1, 2], 'recovered': None, 'healthy': [3], 'infected_at': {}}
    """
    asked = OutbreakOptions.among(options)
    sources = source if isinstance(source, Hashable) else _listed(source)
    return _told(run_outbreak(_named(graph), sources, asked))


@takes(ArenaOptions)
def arena(
    graph: Any,
    strategies: Sequence[ArenaStrategy | StrategyFunction],
    estimators: Sequence[Estimator | EstimatorFunction],
    observation_time: float,
    runs: int = 100,
    seed: int = 0,
    **options: "Unpack[keywords.ArenaKeywords]",
) -> Arena[Any]:
    """Play each strategy against each estimator, from a random source in each of `runs`.

    At `observation_time` every estimator sees exactly who is infected, and the times of those that
    are `monitors`, counted from the first of them. Distances are undirected hops.

    - A strategy is one of `plan`'s, `"flood"` for full speed, `"dandelion"` for a random walk and
      then a flood, `"si"` for a random outbreak, or a function
      `f(graph, source, observation_time, rng)` that returns `{node: time of infection}`.
      Times that break `max_rates` are refused. `rng` is a NumPy generator.
    - An estimator is one of `locate`'s, or a function `f(graph, evidence)` that returns
      `{node: score}`, where higher is likelier. `"informed"` is told each built-in strategy.

    Functions get your own `graph`. If one raises or returns what cannot be used, a
    `UserFunctionError` names it and the run. It costs a plan for each strategy and a search for
    each pair, in every run.

    >>> import networkx as nx
    >>> arena(nx.cycle_graph(30), ["flood", "dis"], ["jordan"], 4, runs=5, progress=False)
    Runs              5
    Observation time  4
    Strategy flood    infects 9; named by jordan 100%
    Strategy dis      infects 7; named by jordan 0%
    """
    strategies, estimators = _listed(strategies), _listed(estimators)
    names = {"strategies": _built_in(strategies), "estimators": _built_in(estimators)}
    asked, network = ArenaOptions.among({**locals(), **options, **names}), _named(graph)
    spreadings = as_spreadings(strategies, graph, network, asked)
    return _told(run_arena(network, spreadings, as_methods(estimators, graph, network), asked))


@takes(GameOptions)
def game(graph: Any, source: Hashable, **options: "Unpack[keywords.GameKeywords]") -> Game[Any]:
    """The payoff table of the source's margins against the administrator's radii, solved.

    The source earns `source_gain` for each node infected, and pays `source_cost` if caught. The
    administrator earns `admin_gain` for a catch, and pays `admin_cost` for each suspect within the
    radius of a Jordan center. A list gives a value for each radius. It costs a plan and its
    centers for each margin.

    >>> import networkx as nx
    >>> stakes = dict(source_gain=1, source_cost=10, admin_gain=5, admin_cost=2)
    >>> solved = game(nx.path_graph(13), 6, observation_time=4, **stakes)
    >>> solved.infected_counts, solved.equilibria[0].kind
    ([9, 7, 5], 'mixed')
    """
    asked = GameOptions.among(options)
    return _told(play_game(_named(graph), source, asked))


@takes(TradeoffOptions)
def tradeoff(
    graph: Any,
    source: Hashable,
    observation_time: float | None = None,
    **options: "Unpack[keywords.TradeoffKeywords]",
) -> Tradeoff[Any]:
    """What hiding costs: for each strategy, the nodes infected at every margin that has a plan.

    It costs a plan and its centers for each margin. A strategy's margins share `time_budget`.

    >>> import networkx as nx
    >>> tradeoff(nx.path_graph(13), 6, observation_time=4, strategies=["dis"])
    Source                    6
    Infected by margin (dis)  0: 9, 1: 7, 2: 5
    """
    asked = TradeoffOptions.among({**locals(), **options})
    return _told(trace_tradeoff(_named(graph), source, asked))


def monitors(
    graph: Any,
    count: int,
    against: Against = "flood",
    *,
    existing: Iterable[Hashable] = (),
    excluded: Iterable[Hashable] = (),
    seed: int = 0,
) -> Monitors[Any]:
    """Choose `count` nodes that will report their time of infection, and say what each gains.

    Against a `"flood"`, they tell as many sources apart as they can. Against a random outbreak,
    `"si"`, they lie as near to every node as they can. They add to the monitors that are
    `existing`, and are never `excluded`. Distances are undirected hops. The choice is a heuristic,
    which costs a search from each node of a small network and from a sample of a large one.

    >>> import networkx as nx
    >>> placed = monitors(nx.path_graph(9), 2)
    >>> placed.nodes, placed.told_apart
    ([0, 8], 1.0)
    """
    options = MonitorOptions.among(locals())
    return _told(choose_monitors(_named(graph), existing, excluded, options))


def bfs_tree(graph: Any, source: Hashable, depth: int | None = None) -> BfsTree[Any]:
    """The breadth-first tree within `depth` undirected hops of `source`, in linear time.

    A node's parent is its first neighbour, in node order, that is one hop nearer the source.

    >>> bfs_tree([(0, 1), (0, 2), (1, 3), (2, 3)], 0).nodes[-1]
    {'id': 3, 'parent': 1, 'depth': 2, 'subtree_size': 1, 'height': 0}
    """
    options = TreeOptions.among(locals())
    return _told(tree_from(_named(graph), source, options.depth))


def _named(graph: Any, how: Conversion | None = None) -> NamedGraph:
    how = how or Conversion()
    if isinstance(graph, Network):
        if changed := how.changed(Conversion.model_fields):
            raise InvalidInputError(f"`{changed[0]}` needs the original graph, not a `Network`.")
        return graph._named
    network, found = convert_any(graph, how)
    _warn(found)
    return network


def _listed(choices: Any) -> list[Any]:
    """One name or function stands for a list of it."""
    is_list = isinstance(choices, Iterable) and not isinstance(choices, str)
    return list(choices) if is_list else [choices]


def _built_in(choices: list[Any]) -> list[Any]:
    """Those that are no functions, for an options class to check."""
    return [choice for choice in choices if not callable(choice)]


def _told(result: _Result) -> _Result:
    _warn(result.warnings)
    return result


def _warn(texts: Iterable[str]) -> None:
    """Each warning points to the first line outside this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("hideseek."):
        level, frame = level + 1, frame.f_back
    for text in texts:
        warnings.warn(text, HideseekWarning, stacklevel=level)
