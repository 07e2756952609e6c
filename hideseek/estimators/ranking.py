"""What every estimator returns, and the ways from scores to that."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, Self

import numpy as np

from hideseek.network import Floats, Nodes


class Standing(NamedTuple):
    """How many candidates have a better score than a node, and how many the same, itself too."""

    ahead: int
    tied: int


@dataclass(frozen=True, eq=False)
class Ranking:
    """The best candidates first, with their scores. No surely healthy node is among them."""

    nodes: Nodes
    scores: Floats
    centers: Nodes
    """All that tie for best. For several sources, one node for each."""
    standing: Callable[[int], Standing | None]
    """Any node's standing, in the `top` or not. None if it is no candidate."""
    warnings: tuple[str, ...] = ()
    sources: int = 1
    suspects: Nodes | None = None
    """In place of the cases within the radius of a center."""
    credible_set: Nodes | None = None
    """Set where the scores are probabilities. The likeliest come first."""
    assumed: Mapping[str, str] | None = None
    """For each part of the model, what was given or inferred, in plain words."""
    test_next: Mapping[int, float] | None = None
    """The bits that a test of a node is expected to give, the most first."""
    probabilities: tuple[Nodes, Floats] | None = None
    """Every possible source, ascending, and its probability. `nodes` holds only the best."""
    parameters: Mapping[str, tuple[float, float, float]] | None = None
    """The median of each parameter of the model, and the ends of its 90% interval."""
    infectors: tuple[Nodes, Nodes, Floats] | None = None
    """Rows of a case, its infector or -1, and the probability: by case, then likeliest first."""
    infecting_contacts: tuple[Floats, Floats] | None = None
    """For each row of `infectors`, the start and end of the likeliest contact, or NaN."""
    likely_infected: Mapping[int, float] | None = None
    """The probability that a node which is no listed case was infected, likeliest first."""
    infection_times: Mapping[int, float] | None = None
    """Each case's median time of infection, on the observation's clock."""

    def among(self, nodes: Nodes) -> Self:
        """A ranking of scores, made on the subgraph of `nodes`, in the whole network's ranks."""

        def standing(node: int) -> Standing | None:
            return self.standing(int(np.searchsorted(nodes, node))) if node in nodes else None

        centers = nodes[self.centers]
        return replace(self, nodes=nodes[self.nodes], centers=centers, standing=standing)


def by_score(
    candidates: Nodes,
    scores: Floats,
    top: int,
    *,
    highest: bool,
    tie: float = 0.0,
    without: Nodes | None = None,
) -> Ranking:
    """Rank the ascending `candidates`, but for those `without`. Ties go by node order.

    Scores within `tie` of the best that is left count as equal to it.
    """
    if without is not None:
        kept = ~np.isin(candidates, without)
        candidates, scores = candidates[kept], scores[kept]
    keys = -scores if highest else scores
    standing = partial(standing_among, candidates, keys, tie)
    order = np.argsort(keys)
    keys = keys[order]
    groups, levels, start = [], [], 0
    while start < min(top, len(order)):
        end = int(np.searchsorted(keys, keys[start] + tie, side="right"))
        groups.append(candidates[np.sort(order[start:end])])
        levels.append(np.full(end - start, scores[order[start]]))
        start = end
    return Ranking(np.concatenate(groups)[:top], np.concatenate(levels)[:top], groups[0], standing)


def standing_among(candidates: Nodes, keys: Floats, tie: float, node: int) -> Standing | None:
    """The lowest of `keys` is best, and those within `tie` of each other are equal."""
    own = keys[candidates == node]
    if not own.size:
        return None
    return Standing(int((keys < own - tie).sum()), int((np.abs(keys - own) <= tie).sum()))


def by_probability(candidates: Nodes, probabilities: Floats, top: int, level: float) -> Ranking:
    """Rank the ascending `candidates` that are possible at all, with a credible set.

    That is the fewest likeliest nodes that hold `level` of the total, and all that tie with the
    last of them: nothing tells those apart.
    """
    possible = probabilities > 0
    candidates, probabilities = candidates[possible], probabilities[possible]
    tie = 1e-9 * probabilities.max()
    descending = np.sort(probabilities)[::-1]
    held = np.cumsum(descending)
    last = descending[np.searchsorted(held, level * held[-1] * (1 - 1e-12))]
    size = int((descending >= last * (1 - 1e-9)).sum())
    ranking = by_score(candidates, probabilities, max(top, size), highest=True, tie=tie)
    return Ranking(
        ranking.nodes[:top],
        ranking.scores[:top],
        ranking.centers,
        ranking.standing,
        credible_set=ranking.nodes[:size],
        probabilities=(candidates, probabilities),
    )
