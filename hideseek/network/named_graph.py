"""A network with its owner's names for the nodes, and the way between those and their ranks."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from hideseek.errors import InvalidInputError
from hideseek.interface import in_prose, quoted
from hideseek.network.contacts import Contacts, PairContacts
from hideseek.network.entries import entry_pairs
from hideseek.network.graph import Floats, Graph, Nodes
from hideseek.network.kinds import EdgeKinds
from hideseek.network.strengths import Strengths

ROW_BYTES = 600
"""What a row of named nodes takes in a result, as a dictionary and then as JSON."""

_SUGGESTED_FOR = 5
_SUGGESTIONS = 3
_FLAGS = frozenset([bool, np.bool_])


@runtime_checkable
class Edges(Protocol):
    """Sorted pairs of ranks, with their direction, weights, kinds and contacts as in `Pairs`."""

    @property
    def sources(self) -> Nodes: ...
    @property
    def targets(self) -> Nodes: ...
    @property
    def directions(self) -> NDArray[np.int8] | None: ...
    @property
    def directed(self) -> bool: ...
    @property
    def weights(self) -> Floats | None: ...
    @property
    def reverse_weights(self) -> Floats | None: ...
    @property
    def kinds(self) -> EdgeKinds | None: ...
    @property
    def contacts(self) -> PairContacts | None: ...


class NamedGraph:
    """`nodes` is in node order, and a node's place there is its rank. Safe to share by threads."""

    def __init__(
        self,
        nodes: Sequence[Any],
        edges: Edges,
        labels: Sequence[str | None] | None = None,
        name: str | None = None,
    ) -> None:
        self.nodes, self.edges, self.labels, self.name = nodes, edges, labels, name
        self.graph = Graph.from_edges(len(nodes), edges.sources, edges.targets)
        self._ranks: dict[Hashable, int] = {node: rank for rank, node in enumerate(nodes)}
        self._strengths: dict[tuple[bool, bool], Strengths] = {}
        self._contacts: dict[bool, Contacts] = {}

    def knows(self, name: Any) -> bool:
        return bool(self._matches(name))

    def rank(self, name: Any) -> int:
        return int(self.ranks([name])[0])

    def ranks(self, names: Iterable[Any]) -> Nodes:
        """The rank of each of `names`: a node, a node's text, or a unique display name."""
        listed = list(names)
        if _FLAGS.isdisjoint(map(type, listed)):
            with suppress(KeyError, TypeError):  # Usually they are all nodes.
                return np.fromiter(map(self._ranks.__getitem__, listed), np.int32, len(listed))
        matches = list(map(self._matches, listed))
        if not all(matches):
            raise InvalidInputError(
                f"{self.missing([n for n, m in zip(listed, matches, strict=True) if not m])} Give "
                "ids as they stand in the network, or unique display names."
            )
        for name, found in zip(listed, matches, strict=True):
            if len(found) > 1:
                raise InvalidInputError(
                    f"{len(found)} nodes have the display name {str(name)!r}. Give one of their "
                    f"ids: {quoted(self.named(np.array(found)))}."
                )
        return np.array(matches, np.int32).reshape(-1)

    def missing(self, names: Sequence[Any]) -> str:
        """Sentences that say that `names` are no nodes, and which nodes come nearest."""
        texts = list(dict.fromkeys(map(str, names)))
        hints = []
        for text in texts[:_SUGGESTED_FOR]:
            if options := [quoted([found]) for found in self.nearest(text)]:
                hints.append(f" For {quoted([text])}, did you mean {in_prose(options, 'or')}?")
        network = "The network" if self.name is None else f"The network {self.name!r}"
        return f"{network} has no node {quoted(texts)}.{''.join(hints)}"

    def nearest(self, text: str) -> list[str]:
        """The few ids or display names that are most like `text`, if any is close."""
        from rapidfuzz import fuzz, process

        near = process.extract(
            text[:1000],
            [*(node for node in self.nodes if isinstance(node, str)), *self._by_text],
            scorer=fuzz.ratio,
            processor=str.casefold,
            limit=_SUGGESTIONS,
            score_cutoff=60,
        )
        return [found for found, score, _ in near if score > near[0][1] - 10]

    def named(self, ranks: NDArray[Any]) -> list[Any]:
        nodes = self.nodes
        return [nodes[rank] for rank in ranks.tolist()]

    def labels_of(self, *groups: NDArray[Any]) -> dict[Any, str]:
        if self.labels is None:
            return {}
        ranks = np.unique(np.concatenate(groups)).tolist()
        return {self.nodes[r]: label for r in ranks if (label := self.labels[r]) is not None}

    def strengths(self, directed: bool, weighted: bool) -> Strengths | None:
        """What is asked for and the network has of direction and weights. None for plain hops."""
        edges = self.edges
        key = (directed and edges.directions is not None, weighted and edges.weights is not None)
        if any(key) and key not in self._strengths:
            self._strengths[key] = Strengths.from_pairs(self.graph, *_both_ways(edges, *key))
        return self._strengths.get(key)

    @cached_property
    def kinds(self) -> EdgeKinds | None:
        """The kinds of each entry of `graph.indices`, if the network's edges have kinds."""
        kinds = self.edges.kinds
        return None if kinds is None else kinds[entry_pairs(self.graph)[0]]

    def contacts(self, directed: bool) -> Contacts | None:
        """When each node can infect each neighbour, if the network has its contacts' times.

        With `directed`, a contact that has a direction, such as a message, passes only that way.
        """
        given = self.edges.contacts
        if given is None:
            return None
        directed = directed and given.backward is not None
        if directed not in self._contacts:
            contacts = given if directed else given.undirected()
            self._contacts[directed] = Contacts.from_pairs(self.graph, contacts)
        return self._contacts[directed]

    def required_contacts(self, directed: bool) -> Contacts:
        """As `contacts`, for a caller who has set `temporal`. Raises if the network has none."""
        contacts = self.contacts(directed)
        if contacts is None:
            raise InvalidInputError(
                "`temporal` needs the times of the contacts, and the network has none. Load it "
                "with `time` set to their column, or leave out `temporal`."
            )
        return contacts

    def usage_warnings(
        self, directed: bool, weighted: bool, advice: Callable[[str], str]
    ) -> list[str]:
        """Where the use of direction and weights differs from what the network has.

        `advice` gives a sentence for the options that would use what is left unused.
        """
        edges, warnings = self.edges, []
        if directed and edges.directions is None:
            warnings.append("The network has no direction, so `directed` changes nothing.")
        elif directed and not edges.directed:
            warnings.append(
                "The network's edges do not say that they are directed. Each is taken to run "
                "from its first node to its second."
            )
        if weighted and edges.weights is None:
            warnings.append("The network has no weights, so `weighted` changes nothing.")
        unused = {}
        if edges.directed and not directed:
            unused["direction"] = "`directed`"
        if edges.weights is not None and not weighted:
            unused["weights"] = "`weighted`"
        if unused:
            warnings.append(
                f"This answer does not use the network's {' and '.join(unused)}. "
                + advice(" and ".join(unused.values()))
            )
        return warnings

    def _matches(self, name: Any) -> Sequence[int]:
        """A node wins over a node's text, and that over a display name."""
        try:
            rank = self._ranks.get(name)
        except TypeError:
            return ()
        # True equals 1, but a mask is no list of nodes.
        if rank is not None and (type(name) not in _FLAGS or type(self.nodes[rank]) in _FLAGS):
            return (rank,)
        text = str(name)
        return (self._ranks[text],) if text in self._ranks else self._by_text.get(text, ())

    @cached_property
    def _by_text(self) -> dict[str, list[int]]:
        texts: dict[str, list[int]] = {}
        labelled: dict[str, list[int]] = {}
        for rank, node in enumerate(self.nodes):
            if not isinstance(node, str):
                texts.setdefault(str(node), []).append(rank)
        for rank, label in enumerate(self.labels or ()):
            if label is not None:
                labelled.setdefault(label, []).append(rank)
        return labelled | texts


def _both_ways(edges: Edges, directed: bool, weighted: bool) -> tuple[Floats, Floats]:
    """Each edge's strength towards its higher rank, and back."""
    if not weighted or edges.weights is None:
        assert edges.directions is not None
        return (edges.directions >= 0).astype(float), (edges.directions <= 0).astype(float)
    if edges.reverse_weights is None:
        return edges.weights, edges.weights
    if directed:
        return edges.weights, edges.reverse_weights
    total = edges.weights + edges.reverse_weights
    return total, total
