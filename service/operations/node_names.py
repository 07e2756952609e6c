"""Telling which nodes a user's names stand for, and which come nearest to the others."""

from contextlib import suppress

import numpy as np

from hideseek.errors import InvalidInputError
from hideseek.network import NamedGraph
from service.operations.context import Service
from service.schemas import MatchRequest, NodeMatches, Suggestion, UnknownName

_MOST_SUGGESTED_FOR = 20
_MOST_SUGGESTIONS = 5


def match_nodes(service: Service, name: str, request: MatchRequest) -> NodeMatches:
    names = list(dict.fromkeys(map(str, request.names)))
    return service.on_network(name, lambda network: _match(network, names))


def _match(network: NamedGraph, names: list[str]) -> NodeMatches:
    spellings = {name: name if network.knows(name) else name.strip() for name in names}
    ranks: dict[str, int] = {}
    for name, spelling in spellings.items():
        if network.knows(spelling):
            with suppress(InvalidInputError):  # Several nodes have that display name.
                ranks[name] = network.rank(spelling)
    unknown = [name for name in names if name not in ranks]
    suggested = {
        name: _suggestions(network, spellings[name]) for name in unknown[:_MOST_SUGGESTED_FOR]
    }
    ids = network.nodes
    return NodeMatches(
        aliases={name: ids[rank] for name, rank in ranks.items() if ids[rank] != name},
        labels=network.labels_of(np.fromiter(ranks.values(), np.int32, len(ranks))),
        unknown=[UnknownName(name=name, suggestions=suggested.get(name, [])) for name in unknown],
    )


def _suggestions(network: NamedGraph, text: str) -> list[Suggestion]:
    near = [text] if network.knows(text) else network.nearest(text)
    ranks: list[int] = []
    for name in near:
        try:
            ranks.append(network.rank(name))
        except InvalidInputError:
            ranks += [rank for rank, label in enumerate(network.labels or ()) if label == name]
    return [
        Suggestion(id=network.nodes[rank], label=network.labels[rank] if network.labels else None)
        for rank in list(dict.fromkeys(ranks))[:_MOST_SUGGESTIONS]
    ]
