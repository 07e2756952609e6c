"""What every writer takes: a graph as records."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from loaders.edges import EdgeTable
from loaders.writers.edge_records import edge_columns, edge_records

Record = Sequence[Any]


@dataclass(frozen=True)
class Drawing:
    """A graph to write. Each kind of record may be asked for more than once."""

    directed: bool
    labels: dict[str, str]
    nodes: Callable[[], Iterable[Record]]
    """Each an id, then the values of `node_columns`."""
    edges: Callable[[], Iterable[Record]]
    """Each two ids, then the values of `edge_columns`."""
    isolated: Sequence[str] = ()
    node_columns: dict[str, type] = field(default_factory=dict)
    edge_columns: dict[str, type] = field(default_factory=dict)
    ordered: bool = False
    """The graph is not said to be directed, but the order of each edge's ends is to be kept."""
    csv_type: str | None = None
    """What a CSV says of each edge's direction, in a column `type` as Gephi has it."""
    kinds: Sequence[str] = ()
    """The names that the edges' kinds have."""
    has_parallel_edges: bool = False

    def texts(self) -> Iterator[str]:
        """Every id, display name and kind."""
        yield from (node[0] for node in self.nodes())
        yield from self.labels.values()
        yield from self.kinds


def draw_table(table: EdgeTable) -> Drawing:
    ids, columns = table.ids, edge_columns(table)
    is_annotated = table.kinds is not None or table.contacts is not None
    is_linked = np.zeros(len(ids), bool)
    is_linked[table.sources] = is_linked[table.targets] = True
    says_undirected = bool(columns) and table.directions is None
    return Drawing(
        directed=table.directed,
        labels={ids[rank]: label for rank, label in enumerate(table.labels or ()) if label},
        nodes=lambda: zip(ids),
        edges=lambda: edge_records(table),
        isolated=[ids[rank] for rank in np.flatnonzero(~is_linked).tolist()],
        edge_columns=columns,
        # Ends that all come in node order are how any undirected network is written.
        ordered=not table.directed
        and table.directions is not None
        and (is_annotated or bool((table.directions != 1).any())),
        csv_type="Directed" if table.directed else "Undirected" if says_undirected else None,
        kinds=() if table.kinds is None else table.kinds.names,
        has_parallel_edges=is_annotated,
    )


def plain(value: Any) -> str:
    """A value as every format spells it."""
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
