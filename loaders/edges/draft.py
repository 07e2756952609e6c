"""What a parser found, and the one way in which that becomes an `EdgeTable`."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

import polars as pl

from hideseek.errors import InvalidInputError
from hideseek.network import ContactTimes
from hideseek.runtime import Progress, check_deadline
from loaders.edges.declared import BATCH, Declared, check_length, checked_ids
from loaders.edges.edge_table import EdgeTable
from loaders.edges.folding import Directions, fold_rows
from loaders.edges.kinds import Kinds
from loaders.edges.limits import Limits
from loaders.edges.mentions import Mentions, are_among, as_list, distinct_ids, rank_ids
from loaders.edges.messages import counted, listed, quoted
from loaders.edges.options import DEFAULT_OPTIONS, EdgeOptions
from loaders.edges.spellings import settle_spellings, warn_of_lists
from loaders.edges.weights import Weights, weight_texts

_MOST_NAMES = 1000
_WEIGHT_NAMES = ("weight", "weights", "value", "strength")
_LENGTH = re.compile(r"(?i)(?<![a-z])(len|length|dist|distance|km|miles)(?![a-z])")
_Value = TypeVar("_Value")


@dataclass
class Draft:
    """Nodes and edges by id, as the file has them. Limits are checked as they are added.

    `says_directed` is what the file says of its edges, which each edge may overrule. If it is
    None the file does not say, and the order of each edge's ends is kept all the same. A reader
    that finds the times of contacts sets `times`, with an entry for each edge that it has added.
    """

    limits: Limits
    progress: Progress
    warnings: list[str] = field(default_factory=list)
    options: EdgeOptions = DEFAULT_OPTIONS
    says_directed: bool | None = None
    is_mirrored: bool = False  # the format lists an undirected edge from both of its ends
    is_table: bool = False  # whose cells may hold more than an id
    node_columns: list[int] = field(default_factory=list)  # of a table, from 0

    def __post_init__(self) -> None:
        self._declared = Declared(self.limits)
        self._numbered: dict[str, int] = {}
        self._ignored: dict[str, dict[str, None]] = {"node": {}, "edge": {}}
        self._weight_names: dict[tuple[str, ...], str | None] = {}
        self._waiting: list[Any] = []  # four items for each edge: tuples would busy the collector
        self._sources, self._targets = Mentions(), Mentions()
        self._weights, self._directions = Weights(), Directions()
        self.kinds = Kinds()
        self.times: ContactTimes | None = None

    def node(self, node: str, label: str | None = None) -> None:
        """Declare a node, which then stays even without edges."""
        self._declared.are_unique = True
        self._declared.add(node, label)

    def name(self, node: str, label: str | None) -> None:
        """Declare a node that may have been declared before."""
        self._declared.add(node, label)

    def number_nodes(self, count: int, prefix: str = "") -> None:
        """Declare the nodes 1 to `count`."""
        self.limits.check("nodes", count)
        self._numbered[prefix] = count

    @property
    def rows(self) -> int:
        return self._sources.count + len(self._waiting) // 4

    def edge(
        self, source: str, target: str, weight: object = None, directed: bool | None = None
    ) -> None:
        self._waiting += source, target, weight, directed
        if len(self._waiting) >= 4 * BATCH:
            self._flush()

    def edges(
        self,
        sources: pl.Series,
        targets: pl.Series,
        weights: pl.Series | None = None,
        directed: pl.Series | None = None,
        kinds: pl.Series | None = None,
    ) -> None:
        """Weights are numbers or their text, and kinds are names. A null is a row that has none."""
        first = self._sources.count
        self.limits.check("edges", (first + len(sources)) / (1 + self.is_mirrored))
        check_deadline()
        self._sources.add(sources)
        self._targets.add(targets)
        if weights is not None:
            self._weights.add(first, weights)
        if directed is not None:
            self._directions.add(first, directed)
        if kinds is not None:
            self.kinds.add(first, kinds)

    def weight_among(self, names: Sequence[str]) -> int | None:
        """The place of the column or attribute with the weights: as asked, else as usual."""
        asked = self.options.weight
        if asked in names:
            return names.index(asked)
        keys = [name.strip().lower() for name in names]
        wanted = (asked.lower(),) if asked else _WEIGHT_NAMES
        return next((keys.index(name) for name in wanted if name in keys), None)

    def weight_of(self, attributes: Mapping[str, _Value]) -> _Value | None:
        """The weight among an edge's attributes. The others are noted as ignored."""
        names = tuple(attributes)
        if names not in self._weight_names:
            place = self.weight_among(names)
            self.ignore("edge", (name for at, name in enumerate(names) if at != place))
            if len(self._weight_names) > 20:
                self._weight_names.clear()
            self._weight_names[names] = None if place is None else names[place]
        name = self._weight_names[names]
        return None if name is None else attributes[name]

    def refuse_weight_name(self) -> None:
        """For formats that have one place for a weight, and no name for it."""
        if self.weight_among(_WEIGHT_NAMES) is None:
            raise InvalidInputError(
                f"`weight` is {quoted(self.options.weight)}, but this file has no names for its "
                "weights. Leave `weight` out."
            )

    def ignore(self, holder: Literal["node", "edge"], names: Iterable[str]) -> None:
        """Note attributes or columns that are not kept, for one warning at the end."""
        noted = self._ignored[holder]
        for name in names:
            if len(noted) < _MOST_NAMES:
                noted[name] = None

    def ends(self) -> pl.Series:
        """The distinct ids that the edges name, in no order."""
        self._flush()
        return distinct_ids(self._sources, self._targets)

    def take_ends_for_places(self, ids: pl.Series) -> None:
        """The edges so far name their ends by their places in `ids`."""
        self._flush()
        self._sources.rename(ids)
        self._targets.rename(ids)

    def warn_of_undeclared(self) -> None:
        """For formats that list their nodes: say which ends of edges are not on the list."""
        self._declared.flush()
        if self._declared.ids.count:
            ends = self.ends()
            missing = ends.filter(~are_among(ends, distinct_ids(self._declared.ids)))
            if count := len(missing):
                examples = listed(missing.bottom_k(3).sort().to_list(), among=count)
                self.warnings.append(
                    f"Added {counted(count, 'node')} that edges name but the list of nodes "
                    f"lacks: {examples}."
                )

    def _flush(self) -> None:
        if self._waiting:
            sources, targets, weights, directed = (self._waiting[at::4] for at in range(4))
            self._waiting = []
            ends = checked_ids(sources, self.limits), checked_ids(targets, self.limits)
            self.edges(*ends, weight_texts(weights), pl.Series(directed, dtype=pl.Boolean))

    def finish(self, format: str) -> EdgeTable:
        self._flush()
        self._declared.flush()
        self._check_weight_options()
        self.progress("Ordering nodes", 0, None)
        columns = [self._sources, self._targets, self._declared.ids, self._numbered_ids()]
        ids, ranks = rank_ids(columns)
        del ranks[3]
        self._check(ids)
        warnings, options = self.warnings, self.options
        self._declared.warn_of_repeats(ids, ranks[2], warnings)
        if self.is_table:
            warn_of_lists(ids, warnings)
        ids, merged = settle_spellings(ids, options.merge_ids, warnings)
        if merged is not None:
            ranks = [merged[column] for column in ranks]
        labels = self._declared.labels(len(ids), ranks.pop(), warnings)
        kinds, times, self.times = self.kinds.of_rows(self.rows), self.times, None
        weights = self._weights.strengths(ranks[0] != ranks[1], options.weight_means, warnings)
        said = self._directions.said(self.rows, self.says_directed, options.directed)
        pairs, directed = fold_rows(
            (ranks[0], ranks[1]),
            weights,
            said,
            self.is_mirrored,
            warnings,
            kinds=kinds,
            times=times,
        )
        del ranks, weights, said, kinds, times
        self.limits.check("edges", len(pairs.sources))
        for holder, names in self._ignored.items():
            if names:
                is_unweighted = holder == "edge" and pairs.weights is None
                warnings.append(
                    f"Dropped the {holder}s' other attributes: {listed(list(names))}."
                    + " If one holds weights, name it with `weight`." * is_unweighted
                )
        return EdgeTable(
            as_list(ids),
            pairs.sources,
            pairs.targets,
            labels,
            tuple(warnings),
            format,
            pairs.directions,
            directed,
            pairs.weights,
            pairs.reverse_weights,
            pairs.kinds,
            pairs.contacts,
        )

    def _numbered_ids(self) -> Mentions:
        ids = Mentions()
        for prefix, count in self._numbered.items():
            for start in range(1, count + 1, 32 * BATCH):
                check_deadline()
                numbers = pl.int_range(start, min(start + 32 * BATCH, count + 1), eager=True)
                ids.add(prefix + numbers.cast(pl.String) if prefix else numbers)
        return ids

    def _check_weight_options(self) -> None:
        asked, is_length = self.options.weight, self.options.weight_means == "length"
        if self._weights or not self.rows:
            if asked and _LENGTH.search(asked) and not is_length:
                self.warnings.append(
                    f"A larger {quoted(asked)} counts as a stronger edge. "
                    "If it is a longer way, set `weight_means` to length."
                )
        elif asked:
            names = list(self._ignored["edge"])
            advice = f"Choose from {listed(names, 20)}." if names else "Leave `weight` out."
            raise InvalidInputError(f"`weight` is {quoted(asked)}, which no edge has. {advice}")
        elif is_length:
            self.warnings.append(
                "Ignored `weight_means`, since no weights were found. Name them with `weight`."
            )

    def _check(self, ids: pl.Series) -> None:
        if ids.is_empty():
            raise InvalidInputError(
                "The file holds no nodes or edges. An edge list has two ids on each line."
            )
        self.limits.check("nodes", len(ids))
        lengths = ids.str.len_chars()
        check_length(ids[lengths.arg_max() or 0], self.limits)
        if lengths.min() == 0:
            raise InvalidInputError("A node has an empty id. Give every node one.")
