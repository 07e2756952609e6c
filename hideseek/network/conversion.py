"""Other libraries' graphs and matrices as a `NamedGraph`. None of those libraries is imported."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from os import PathLike
from typing import Any, Literal

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.interface import Options, quoted
from hideseek.network.graph import Floats, Nodes
from hideseek.network.named_graph import Edges, NamedGraph
from hideseek.network.pairs import Pairs, fold_edges

_WEIGHTS = ("weight", "value")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,3999}")


class Conversion(Options):
    """As `loaders.read_network` takes them. All but the first three are for tables alone."""

    weight: Any = None
    weight_means: Literal["strength", "length"] = "strength"
    directed: bool | None = None
    columns: Any = None
    where: Any = None
    groups: Any = None
    id_column: Any = None
    missing: Any = None
    time: Any = None
    end: Any = None
    duration: Any = None
    date_format: str | None = None
    merge_ids: bool = False
    format: str | None = None

    @property
    def for_tables(self) -> list[str]:
        """The options that are set, and that only a table can use."""
        return self.changed(list(Conversion.model_fields)[3:])


@dataclass(frozen=True)
class _Given:
    """Edges between places in `nodes`. `directed` is None where the input does not say."""

    nodes: Sequence[Any]
    sources: Nodes
    targets: Nodes
    directed: bool | None
    weights: Any = None
    labels: Sequence[Any] | None = None


def convert(graph: Any, how: Conversion) -> tuple[NamedGraph, list[str]]:
    """The network, and warnings of what could not be kept."""
    if isinstance(graph, Edges) and hasattr(graph, "ids"):
        if changed := how.changed(Conversion.model_fields):
            raise InvalidInputError(f"For a file, give `{changed[0]}` to `loaders.read_network`.")
        return _from_edge_table(graph), list(getattr(graph, "warnings", ()))
    given = _read(graph, how)
    if not len(given.nodes):
        raise InvalidInputError("The network has no nodes.")
    if how.weight is not None and given.weights is None:
        raise InvalidInputError(f"No edge has the weight {how.weight!r}.")
    order = node_order(given.nodes)
    ranks = np.empty(len(order), np.int32)
    ranks[order] = np.arange(len(order), dtype=np.int32)
    weights, warnings = _strengths(given.weights, how)
    says = given.directed if how.directed is None else how.directed
    pairs = fold_edges(ranks[given.sources], ranks[given.targets], weights, says is not False)
    directed = pairs.directions is not None and bool(says or pairs.mutual_count)
    labels = given.labels and [
        x if isinstance(x := given.labels[at], str) else None for at in order
    ]
    nodes = [given.nodes[at] for at in order]
    edges = _Folded(**vars(pairs), directed=directed)
    return NamedGraph(nodes, edges, labels), [*_doubts_of(nodes), *warnings]


def is_table(graph: Any) -> bool:
    """Whether it is a pandas or Polars table, which only the readers of files can interpret."""
    return _is(graph, "pandas", "DataFrame") or _is(graph, "polars", "DataFrame")


def is_adjacency_table(graph: Any) -> bool:
    """Whether it is a pandas table whose rows and columns have the same names."""
    if not _is(graph, "pandas", "DataFrame") or not 0 < len(graph) == len(graph.columns):
        return False
    return sorted(map(str, graph.index)) == sorted(map(str, graph.columns))


def _from_edge_table(table: Any) -> NamedGraph:
    """One that was read from a frame has the frame's own values as `nodes`."""
    labels, nodes = getattr(table, "labels", None), getattr(table, "nodes", None)
    is_plain = nodes is not None and table.kinds is None and table.contacts is None
    order = node_order(nodes) if nodes and is_plain else []
    if nodes is None or order == sorted(order):
        return NamedGraph(nodes or table.ids, table, labels)
    # 2.0 comes after 10.0 in node order, although its id in the table was 2.
    pairs = Pairs(
        table.sources, table.targets, table.directions, table.weights, table.reverse_weights
    )
    tails, heads, weights = pairs.arcs()
    ranks = np.argsort(order).astype(np.int32)
    pairs = fold_edges(ranks[tails], ranks[heads], weights, table.directions is not None)
    edges = _Folded(**vars(pairs), directed=table.directed)
    return NamedGraph([nodes[at] for at in order], edges, labels and [labels[at] for at in order])


def _doubts_of(nodes: Sequence[Any]) -> list[str]:
    """Nodes that a gap or a change of type in a table has made."""
    if set(map(type, nodes)) in ({int}, {str}):
        return []
    found = [
        f"{node!r} is a node, so everything that it is joined to is two hops apart. If it stands "
        "for an empty cell, remove it."
        for node in list(filter(is_missing, nodes))[:1]
    ]
    texts = {node for node in nodes if isinstance(node, str)}
    numbers = (node for node in nodes if isinstance(node, Real) and not is_missing(node))
    if alike := [(n, text) for n in numbers if (text := str(n).removesuffix(".0")) in texts]:
        found.append(
            f"Kept {2 * len(alike):,} nodes apart that differ only in their type, such as "
            f"{alike[0][0]} and {alike[0][1]!r}. If they are the same, give them one type."
        )
    return found


def node_order(nodes: Sequence[Any]) -> list[int]:
    """Places in `nodes`, ordered by the nodes' text as a file's ids are.

    Plain integers come first, by value, and the rest by code point.
    """
    if all(type(node) is int for node in nodes):
        return sorted(range(len(nodes)), key=nodes.__getitem__)

    def key(at: int) -> tuple[bool, int, str, str]:
        kind: Any = type(nodes[at])
        # Such an object prints as its address, which differs from run to run.
        nameless = kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__
        text = "" if nameless else str(nodes[at])
        number = _INTEGER.fullmatch(text)
        return not number, int(text) if number else 0, text, kind.__name__

    return sorted(range(len(nodes)), key=key)


def _read(graph: Any, how: Conversion) -> _Given:
    if how.for_tables:
        raise InvalidInputError(f"`{how.for_tables[0]}` is for a pandas or Polars table.")
    if is_adjacency_table(graph):
        return _from_square_table(graph)
    if _is(graph, "networkx", "Graph"):
        return _from_networkx(graph, how)
    if _is(graph, "igraph", "Graph"):
        return _from_igraph(graph, how)
    if _is(graph, "scipy.sparse", "sparray") or _is(graph, "scipy.sparse", "spmatrix"):
        return _from_matrix(graph, None)
    if isinstance(graph, str | bytes | PathLike):
        raise InvalidInputError("To use a file, read it first: `loaders.read_network(path)`.")
    if isinstance(graph, np.ndarray):
        if graph.ndim == 2 and graph.shape[0] == graph.shape[1]:
            raise InvalidInputError(
                "A square array could be a matrix or a list of edges. Give "
                "`scipy.sparse.csr_array(array)` for the one, or `array.tolist()` for the other."
            )
        graph = graph.tolist()
    if _is(graph, "networkx.classes.reportviews", "OutEdgeView"):
        graph = [(*edge[:2], data) for edge, data in graph.items()]  # Without a multigraph's keys.
    if isinstance(graph, Mapping) or not isinstance(graph, Iterable):
        raise InvalidInputError(
            f"A {type(graph).__name__} is not a network. Give a NetworkX or igraph graph, a SciPy "
            "sparse matrix, a pandas or Polars table of edges, or a list of pairs."
        )
    return _from_rows(list(graph), how)


def _is(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _weight_among(names: Iterable[Any], how: Conversion) -> Any:
    if how.weight is not None:
        return how.weight if how.weight in names else None
    return next((name for usual in _WEIGHTS for name in names if str(name).lower() == usual), None)


def _weights_in(attributes: Sequence[Mapping[Any, Any]], how: Conversion) -> list[Any] | None:
    name = _weight_among(dict.fromkeys(name for each in attributes for name in each), how)
    return None if name is None else [each.get(name) for each in attributes]


def _from_networkx(graph: Any, how: Conversion) -> _Given:
    places = {node: at for at, node in enumerate(graph)}
    # Tuples that are not kept spare the garbage collector most of its rounds.
    sources, targets, attributes = [], [], []
    for source, target, data in graph.edges(data=True):
        sources.append(places[source])
        targets.append(places[target])
        attributes.append(data)
    labels = [label for _, label in graph.nodes(data="label")]
    return _Given(
        list(places),
        np.array(sources, np.int32),
        np.array(targets, np.int32),
        graph.is_directed(),
        _weights_in(attributes, how),
        labels if any(isinstance(label, str) for label in labels) else None,
    )


def _igraph_nodes(graph: Any) -> Sequence[Any]:
    """The ids that a graph has kept from NetworkX or a file are its nodes, unless it has names."""
    indices, attributes = range(graph.vcount()), graph.vs.attributes()
    for name in ("name", "_nx_name", "id"):
        nodes = graph.vs[name] if name in attributes else []
        if name == "id":
            if nodes == [f"n{index}" for index in indices]:  # igraph's own, in GraphML
                return indices
            nodes = [int(n) if isinstance(n, float) and n.is_integer() else n for n in nodes]
        if nodes and len(set(nodes)) == len(nodes):
            return nodes
    if "name" in attributes and indices:
        raise InvalidInputError(
            "Some vertices share a `name`. Make the names unique, or delete that attribute to "
            "know the vertices by their indices."
        )
    return indices


def _from_igraph(graph: Any, how: Conversion) -> _Given:
    attributes, nodes = graph.vs.attributes(), _igraph_nodes(graph)
    ends = np.array(graph.get_edgelist(), np.int32).reshape(-1, 2)
    weight = _weight_among(graph.es.attributes(), how)
    weights = None if weight is None else graph.es[weight]
    labels = graph.vs["label"] if "label" in attributes else None
    return _Given(nodes, ends[:, 0], ends[:, 1], graph.is_directed(), weights, labels)


def _from_matrix(matrix: Any, nodes: Sequence[Any] | None) -> _Given:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InvalidInputError(f"An adjacency matrix must be square, not {matrix.shape}.")
    cells = matrix.tocoo(copy=True)
    cells.sum_duplicates()
    cells.eliminate_zeros()
    return _Given(nodes or range(matrix.shape[0]), cells.row, cells.col, True, cells.data)


def _from_square_table(table: Any) -> _Given:
    from scipy import sparse

    names, places = list(table.index), {str(name): at for at, name in enumerate(table.columns)}
    if len(places) < len(names):
        raise InvalidInputError("The adjacency table has a name twice. Give each node its own.")
    table = table.iloc[:, [places[str(name)] for name in names]]
    if list(table.columns) == list(range(len(names))) and len(names) <= 3:
        raise InvalidInputError(
            "The table could be a matrix or a list of edges. Give "
            "`scipy.sparse.csr_array(table)` for the one, or name its `columns` for the other."
        )
    try:
        return _from_matrix(sparse.coo_array(table.fillna(0).to_numpy(float)), names)
    except (TypeError, ValueError):
        raise InvalidInputError("An adjacency matrix must hold only numbers.") from None


def _from_rows(rows: list[Any], how: Conversion) -> _Given:
    for number, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) not in (2, 3):
            raise InvalidInputError(
                f"Edge {number} is {quoted([row])}. An edge is two nodes, and perhaps a weight."
            )
    third: list[Any] = [row[2] if len(row) == 3 else {} for row in rows]
    if all(isinstance(each, dict) for each in third):
        weights = _weights_in(third, how)
    else:
        weights = [None if isinstance(each, dict) and not each else each for each in third]
    return _from_ends([row[0] for row in rows], [row[1] for row in rows], weights)


def _from_ends(sources: list[Any], targets: list[Any], weights: list[Any] | None) -> _Given:
    places: dict[Any, int] = {}
    try:
        ends = [
            np.array([places.setdefault(node, len(places)) for node in side], np.int32)
            for side in (sources, targets)
        ]
    except TypeError as error:
        raise InvalidInputError(f"A node must be hashable: {error}.") from None
    for node, at in places.items():
        if is_missing(node):
            row = int(((ends[0] == at) | (ends[1] == at)).argmax())
            raise InvalidInputError(
                f"Edge {row} lacks one of its ends: it is {node}. Drop such rows, or fill them in."
            )
    return _Given(list(places), ends[0], ends[1], None, weights)


def is_missing(value: object) -> bool:
    """Whether this is how Python, NumPy or pandas say that there is no value."""
    return not isinstance(value, str) and str(value) in ("None", "nan", "NaT", "<NA>")


def _strengths(given: Any, how: Conversion) -> tuple[Floats | None, list[str]]:
    if given is None:
        return None, []
    if isinstance(given, list) and not set(map(type, given)) <= {int, float}:
        given = [None if is_missing(weight) else weight for weight in given]
    try:
        weights = np.array(given, np.float64)
    except (TypeError, ValueError, OverflowError):
        return None, ["Dropped the weights: some are not numbers."]
    blank, warnings = np.isnan(weights), []
    if blank.any():
        warnings.append(f"{blank.sum():,} edges have no weight, and count as 1.")
        weights[blank] = 1
    if how.weight_means == "length":
        with np.errstate(divide="ignore"):
            weights = 1 / weights
    if weights.ndim != 1 or not ((weights >= 0) & (weights <= 1e100)).all():
        return None, ["Dropped the weights: as strengths, some would be negative or infinite."]
    return None if (weights == 1).all() else weights, warnings


@dataclass(frozen=True, eq=False)
class _Folded(Pairs):
    directed: bool = False
