"""Choosing monitors: greedily, and then by exchanges where the network is small enough."""

from collections.abc import Iterator
from copy import copy
from typing import Literal, NamedTuple

import numpy as np

from hideseek.monitoring.candidates import Candidates, Hops
from hideseek.monitoring.nearness import Nearness
from hideseek.monitoring.splitting import Splitting
from hideseek.network import Graph, Mask, Nodes
from hideseek.runtime import check_deadline

Against = Literal["flood", "si"]

# Exchanges stop by counts and not by the clock, so that a seed gives the same monitors anywhere.
_ROUNDS_PER_MONITOR = 8
_MOST_ROUNDS = 600
_MOST_WORK = 3_000_000_000  # Distances read.
_MOST_EXCHANGED = 4


class Standing(NamedTuple):
    """What some monitors achieve."""

    classes: int
    """Of sources that their times do not tell apart, in a flood."""
    reached: int
    """The nodes that a path joins to one of them."""
    hops: int
    """The sum over those nodes of the hops to the nearest."""


def place_monitors(
    graph: Graph, count: int, against: Against, existing: Nodes, allowed: Mask, seed: int
) -> tuple[Nodes, list[Standing]]:
    """`count` of the `allowed` nodes, each the one of them that adds most to those before it.

    With them come the standing of the `existing` monitors alone, and that after each further one.
    """
    random = np.random.default_rng(seed)
    candidates = Candidates(graph, allowed, random)
    if not candidates.is_sample and count < len(candidates.nodes):
        search = _Search(candidates, against, existing)
        for _ in search.fill(count):
            pass
        candidates = candidates.only(sorted(_improved(search, random).chosen))
    search = _Search(candidates, against, existing)
    nodes, standings = [], [search.standing()]
    for node in search.fill(count):
        nodes.append(node)
        standings.append(search.standing())
    return np.array(nodes, np.int32), standings


class _Search:
    """`chosen` lists places among the candidates."""

    def __init__(self, candidates: Candidates, against: Against, existing: Nodes) -> None:
        self.candidates, self.against = candidates, against
        count, far = candidates.graph.node_count, candidates.far
        self.splitting = Splitting(count, far)
        self._to_existing: Hops = np.full(count, far, candidates.rows.dtype)
        for node in existing.tolist():
            hops = candidates.hops_from(node)
            self.splitting.add(node, hops)
            self._to_existing = np.minimum(self._to_existing, hops)
        self.nearness = Nearness(self._to_existing)
        self.chosen: list[int] = []
        self._existing = existing

    def copy(self) -> "_Search":
        other = copy(self)
        other.splitting, other.nearness = copy(self.splitting), copy(self.nearness)
        other.chosen = list(self.chosen)
        return other

    @property
    def work(self) -> int:
        return self.splitting.work + self.nearness.work

    def standing(self) -> Standing:
        hops = self.nearness.hops[self.nearness.hops < self.candidates.far]
        return Standing(self.splitting.class_count(), len(hops), int(hops.sum()))

    def score(self) -> tuple[int, int]:
        classes = self.splitting.class_count() if self.against == "flood" else 0
        return classes, -int(self.nearness.hops.sum())

    def fill(self, count: int) -> Iterator[int]:
        """Add `count` monitors, and give each once it is added."""
        candidates, openings = self.candidates, self._openings(count)
        for _ in range(count):
            place = self.best(next(openings, None))
            node = int(candidates.nodes[place])
            self.add(place)
            if candidates.renew(place):
                self.chosen.remove(place)
                self.splitting.rescore(candidates, place)
                self.nearness.rescore(candidates, place)
            yield node

    def best(self, among: Mask | None = None) -> int:
        """The place of the candidate that adds most. Against a flood, nearness breaks ties."""
        check_deadline()
        places = np.ones(len(self.candidates.nodes), bool)
        places[self.chosen] = False
        if among is not None and (places & among).any():
            places &= among
        measures = (self.splitting, self.nearness) if self.against == "flood" else (self.nearness,)
        for measure in measures:
            if places.sum() > 1:
                gains = measure.gains(self.candidates)
                places &= gains == gains[places].max()
        return int(places.argmax())

    def add(self, place: int) -> None:
        hops = self.candidates.rows[place]
        self.chosen.append(place)
        self.splitting.add(int(self.candidates.nodes[place]), hops)
        self.nearness.hops = np.minimum(self.nearness.hops, hops)

    def remove(self, place: int) -> None:
        rows, hops = self.candidates.rows, self.nearness.hops.copy()
        self.chosen.remove(place)
        self.splitting.add(int(self.candidates.nodes[place]), rows[place], -1)
        served = np.flatnonzero(rows[place] == hops)
        chosen = np.array(self.chosen, np.intp)
        others = rows[np.ix_(chosen, served)].min(axis=0, initial=self.candidates.far)
        hops[served] = np.minimum(others, self._to_existing[served])
        self.nearness.hops = hops

    def _openings(self, count: int) -> Iterator[Mask]:
        """Where the first monitors against a flood must stand.

        One monitor alone in a piece splits nothing, so greed would neither pick it well nor turn
        to a second piece. Each piece whose share is two monitors or more therefore starts with
        its most eccentric candidate, and then with its best.
        """
        if self.against != "flood":
            return
        candidates, sizes = self.candidates, self.candidates.piece_sizes
        deserving = sizes * (count + len(self._existing)) >= 2 * sizes.sum()
        deserving[sizes.argmax()] = count > 1
        deserving[candidates.pieces[self._existing]] = False
        for piece in sorted(np.flatnonzero(deserving), key=lambda piece: -sizes[piece]):
            inside = candidates.pieces[candidates.nodes] == piece
            reach = np.zeros(len(inside), np.int64)
            for place in np.flatnonzero(inside):
                row = candidates.rows[place]
                reach[place] = (row * (row < candidates.far)).max()
            yield inside & (reach == reach.max())
            yield candidates.pieces[candidates.nodes] == piece


def _improved(search: _Search, random: np.random.Generator) -> _Search:
    """Take a few monitors away at random and add the best again. Keep what is no worse.

    The first that is added must be a new one, which leads away from a local optimum.
    """
    count, score, work = len(search.chosen), search.score(), 0
    for _ in range(min(_ROUNDS_PER_MONITOR * count + 50, _MOST_ROUNDS)):
        trial, new = search.copy(), np.ones(len(search.candidates.nodes), bool)
        size = random.integers(1, min(_MOST_EXCHANGED, count), endpoint=True)
        for place in random.choice(search.chosen, size, replace=False).tolist():
            trial.remove(place)
            new[place] = False
        for added in range(size):
            trial.add(trial.best(None if added else new))
        work += trial.work - search.work
        if (tried := trial.score()) >= score:
            search, score = trial, tried
        if work > _MOST_WORK:
            break
    return search
