"""The Jordan center: the node whose greatest distance to a case is least."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from hideseek.errors import DisconnectedError
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.ranking import Ranking, Standing, by_score, standing_among
from hideseek.network import Floats, Nodes, arrivals, jordan_centers, least_eccentric
from hideseek.runtime import check_deadline

ROUNDING = 1e-11
"""Sums of lengths that differ by less than this share are equal."""

_MOST_MISSES = 200
"""In hops, after so many bounds have proved too low, whole ties are settled together."""

_MOST_STEPS = 10**9
"""Beyond so many cases times edges, a node's standing is known only within the `top`."""
_STEPS_PER_WEIGHTED_EDGE = 50

_Search = Callable[[int], Floats | Nodes]


def rank(seen: Observation, options: SearchOptions) -> Ranking:
    """Usually a few searches. In hops, ties cost a search for every 64; in lengths, one each."""
    region = seen.region(options.distance)
    seen, top = seen.inside(region), options.top
    bounds = np.zeros(seen.graph.node_count)
    if seen.strengths is None:
        candidates = seen.not_healthy() if seen.healthy.size else None
        centers = jordan_centers(seen.graph, seen.cases, candidates=candidates)
        ranges = dict.fromkeys(centers.nodes.tolist(), float(centers.infection_range))
        bounds += centers.infection_range + 1
        away: _Search = seen.graph.distances
        towards = away
    else:
        ranges, away, towards = {}, seen.strengths.lengths_from, seen.strengths.lengths_to
    bounds[seen.healthy] = bounds[list(ranges)] = np.inf
    patience = _MOST_MISSES if seen.strengths is None else np.inf
    _measure_best(seen.cases, ranges, bounds, top, away, towards, patience)
    while len(ranges) < top and (rest := np.flatnonzero(bounds < np.inf).astype(np.int32)).size:
        guide = seen.graph.distances(rest[0])[seen.cases]
        tied, reach = least_eccentric(seen.graph, seen.cases, guide, rest)
        ranges |= dict.fromkeys(tied.tolist(), float(reach))
        bounds[tied] = np.inf
    if not ranges:
        raise out_of_reach()
    nodes = sorted(ranges)
    scores = np.array([ranges[node] for node in nodes])
    tie = ROUNDING * scores.min()
    ranking = by_score(np.array(nodes, np.int32), scores, top, highest=False, tie=tie)
    return replace(ranking, standing=partial(_standing, seen, ranking, tie)).among(region)


def _standing(seen: Observation, ranking: Ranking, tie: float, node: int) -> Standing | None:
    """Unless the ranking holds all that tie with `node`, this takes a search from each case."""
    is_settled = ranking.scores < ranking.scores[-1]
    if node in ranking.centers or node in ranking.nodes[is_settled]:
        return ranking.standing(node)
    steps = len(seen.cases) * len(seen.graph.indices)
    if steps * (1 if seen.strengths is None else _STEPS_PER_WEIGHTED_EDGE) > _MOST_STEPS:
        return None
    if seen.strengths is None:
        hops = np.zeros(seen.graph.node_count, np.int32)
        for batch in arrivals(seen.graph, seen.cases):
            np.maximum.at(hops, batch.nodes, batch.hops)
        ranges = hops.astype(float)
    else:
        ranges = np.zeros(seen.graph.node_count)
        for case in seen.cases.tolist():
            check_deadline()
            np.maximum(ranges, seen.strengths.lengths_to(case), out=ranges)
    ranges[seen.healthy] = np.inf
    candidates = np.flatnonzero(ranges < np.inf).astype(np.int32)
    return standing_among(candidates, ranges[candidates], tie, node)


def out_of_reach() -> DisconnectedError:
    return DisconnectedError(
        "Along the edges' direction and weights, no single source reaches all the infected nodes. "
        "Leave out `directed` and `weighted`, or allow several `sources` with the estimator "
        "`posterior`."
    )


def _measure_best(
    cases: Nodes,
    ranges: dict[int, float],
    bounds: Floats,
    top: int,
    away: _Search,
    towards: _Search,
    patience: float,
) -> None:
    """Add to `ranges` until it has the `top` nodes and all that tie for first place.

    The node with the least lower bound comes next if its bound is exact. If not, the case
    farthest from it raises all the bounds.
    """
    least = min(ranges.values(), default=np.inf)
    while patience and (bound := bounds.min()) < np.inf:
        if len(ranges) >= top and bound > least * (1 + ROUNDING):
            return
        check_deadline()
        node = int((bounds <= bound * (1 + ROUNDING)).argmax())
        reach = away(node)[cases]
        if reach.max() <= bounds[node] * (1 + ROUNDING):
            ranges[node], bounds[node] = float(reach.max()), np.inf
            least = min(least, ranges[node])
        else:
            np.maximum(bounds, towards(int(cases[reach.argmax()])), out=bounds)
            bounds[node] = reach.max()
            patience -= 1
