"""Whom to test next: the unlisted nodes whose state says most about the source."""

import numpy as np

from hideseek.estimators.posterior.model import Problem, earliest
from hideseek.estimators.posterior.sampler import CHAINS, Draw
from hideseek.network import Floats, Graph, Nodes

_GROUPS = 12
_SHRINKING = 4
_MOST_NODES = 10_000
_MOST_LISTED = 200
_ALIKE = 0.6
_LEAST_BITS = 0.002
_STANDARD_ERRORS = 1.0


def best_tests(problem: Problem, draws: list[Draw], probabilities: Floats) -> dict[int, float]:
    """The mutual information of each node's state and the source, in bits, the most first.

    It is how much better the source predicts the state in one chain, by what the other chains
    saw. So the chance patterns of one chain count for nothing, and the figure errs low.
    A node is left out if its figure is within its own error, or if a better one says the same.
    """
    draws, cases = [draw for draw in draws if draw.history], len(problem.cases)
    lists = [draw.history.nodes[cases:].astype(np.int32) for draw in draws if draw.history]
    hidden = np.concatenate([np.empty(0, np.int32), *lists])
    counts = np.bincount(hidden)
    doubt = counts * (len(draws) - counts)
    nodes = np.argsort(-doubt, kind="stable")[: min(np.count_nonzero(doubt), _MOST_NODES)]
    if not nodes.size:
        return {}
    columns = np.full(len(counts), len(nodes))
    columns[nodes] = np.arange(len(nodes))
    rows = _groups(problem.region.graph, draws, probabilities) + [
        (_GROUPS + 1) * draw.chain for draw in draws
    ]
    cells = np.repeat(rows, [len(each) for each in lists]) * (len(nodes) + 1) + columns[hidden]
    shape = (CHAINS, _GROUPS + 1, -1)
    sizes = np.bincount(rows, minlength=CHAINS * (_GROUPS + 1)).reshape(shape)
    infected = np.bincount(cells, minlength=sizes.size * (len(nodes) + 1)).reshape(shape)[..., :-1]

    other_sizes, other_infected = sizes.sum(axis=0) - sizes, infected.sum(axis=0) - infected
    overall = (other_infected.sum(axis=1) + 0.5) / (other_sizes.sum(axis=1) + 1)
    overall = overall[:, np.newaxis]
    by_group = (other_infected + _SHRINKING * overall) / (other_sizes + _SHRINKING)
    gains = infected * np.log2(by_group / overall)
    gains += (sizes - infected) * np.log2((1 - by_group) / (1 - overall))
    by_chain = gains.sum(axis=1) / sizes.sum(axis=1).clip(1)
    bits, errors = by_chain.mean(axis=0), by_chain.std(axis=0, ddof=1) / np.sqrt(CHAINS)
    clear = np.flatnonzero(bits > np.maximum(_STANDARD_ERRORS * errors, _LEAST_BITS))
    best = clear[np.argsort(-bits[clear], kind="stable")[:_MOST_LISTED]]
    best = best[_unlike(nodes[best].astype(np.int32), lists)][: problem.options.top]
    return dict(
        zip(problem.region.ranks[nodes[best]].tolist(), bits[best].clip(0, 1).tolist(), strict=True)
    )


def _unlike(nodes: Nodes, lists: list[Nodes]) -> list[int]:
    """The places of those `nodes` whose state does not mostly follow that of one kept before."""
    hidden = np.concatenate(lists)
    kept: list[int] = []
    columns = np.full(hidden.max() + 1, len(nodes))
    columns[nodes] = np.arange(len(nodes))
    states = np.zeros((len(nodes) + 1, len(lists)))
    states[columns[hidden], np.repeat(np.arange(len(lists)), list(map(len, lists)))] = 1
    states = states[:-1] - states[:-1].mean(axis=1, keepdims=True)
    states /= np.linalg.norm(states, axis=1, keepdims=True)
    for place, state in enumerate(states):
        if not (np.einsum("kd,d->k", states[kept], state) > _ALIKE).any():
            kept.append(place)
    return kept


def _groups(graph: Graph, draws: list[Draw], probabilities: Floats) -> Nodes:
    """The draws are too few to tell all sources apart, so each counts as a likely node near it."""
    likeliest = np.sort(np.argsort(-probabilities, kind="stable")[:_GROUPS]).astype(np.int32)
    sources = np.array([draw.sources[turn % len(draw.sources)] for turn, draw in enumerate(draws)])
    nearest = earliest(graph, np.ones(len(graph.indices)), likeliest, until=sources)[2][sources]
    groups: Nodes = np.searchsorted(likeliest, nearest, side="right").astype(np.int32)
    return groups
