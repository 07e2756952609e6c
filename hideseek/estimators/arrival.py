"""The node whose distances to the cases best follow their times (Brockmann and Helbing, 2013)."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hideseek.errors import DisconnectedError, InvalidInputError
from hideseek.estimators.observation import Observation
from hideseek.estimators.options import SearchOptions
from hideseek.estimators.outliers import far_off
from hideseek.estimators.ranking import Ranking, by_score
from hideseek.network import UNREACHED, Floats, Nodes, Strengths
from hideseek.runtime import check_deadline, claim_memory

_FEWEST = 3
_FEW = 8
_SHUFFLES = 19
"""Times that have nothing to do with the network beat all these shuffles once in 20."""
_WEAK = 0.5


def rank(seen: Observation, options: SearchOptions) -> Ranking:
    """The score is Pearson's correlation. The cost is one search for each case with a time."""
    timed, times, _ = seen.timed()
    if len(times) < _FEWEST or np.ptp(times) == 0:
        found = f"All {len(times):,} are equal" if len(times) >= _FEWEST else f"It has {len(times)}"
        raise InvalidInputError(
            f"The estimator `arrival` needs the times of at least {_FEWEST} cases in "
            f"`infected_at`, not all equal. {found}. The estimator `posterior` needs none."
        )
    seen.region("network")
    warnings, usual = [], ~far_off(seen)
    if _FEWEST <= usual.sum() < len(times) and np.ptp(times[usual]) > 0:
        warnings.append(
            f"The estimator `arrival` leaves out the time of {seen.quoted(timed[~usual])}, which "
            "would outweigh all the others."
        )
        timed, times = timed[usual], times[usual]
    random = np.random.default_rng(options.seed)
    shuffled = [random.permutation(times) for _ in range(_SHUFFLES)]
    candidates, scores = _correlations(seen, options, timed, [times, *shuffled])
    ranking = by_score(candidates, scores[0], options.top, highest=True, tie=1e-9)
    best, by_luck = scores[0].max(), scores[1:].max()
    if len(times) < _FEW:
        warnings.append(
            f"With only {len(times)} times, many nodes fit by chance. The estimator `posterior` "
            "says how sure it is."
        )
    elif best <= by_luck or best < _WEAK:
        cause = "is weak" if best > by_luck else f"is matched by shuffled times, at {by_luck:.2f}"
        warnings.append(
            f"The best correlation, {best:.2f}, {cause}, so this ranking means little. The "
            "estimator `posterior` says how sure it is."
        )
    return replace(ranking, warnings=tuple(warnings))


def _correlations(
    seen: Observation, options: SearchOptions, timed: Nodes, orders: list[Floats]
) -> tuple[Nodes, Floats]:
    """The nodes that reach all of `timed`, and their scores in a row for each of `orders`."""
    count = seen.graph.node_count
    claim_memory((64 + 16 * len(orders)) * count, "the estimator `arrival`")
    times = (np.array(orders) - orders[0].mean()) / np.ptp(orders[0])
    towards = _distances(seen, options)
    # Sums of the differences from the first distance lose little to rounding.
    first = towards(int(timed[0]))
    able = np.isfinite(first)
    first[~able] = 0
    sums, squares = np.zeros((2, count))
    products = np.zeros((len(orders), count))
    for case, its_times in zip(timed[1:].tolist(), times.T[1:], strict=True):
        check_deadline()
        distances = towards(case)
        able &= np.isfinite(distances)
        distances = np.where(able, distances - first, 0)
        sums += distances
        squares += distances**2
        for row, time in zip(products, its_times, strict=True):
            row += distances * time
    able[seen.healthy] = False
    if not able.any():
        raise DisconnectedError(
            f"Along the edges' direction and weights, no single source reaches all of "
            f"{seen.quoted(timed)}. Leave out `directed` and `weighted`, or allow several "
            "`sources` with the estimator `posterior`."
        )
    spread = squares - sums**2 / len(timed)
    products /= np.sqrt(np.where(spread > 1e-18, spread, np.inf) * (times[0] ** 2).sum())
    return np.flatnonzero(able).astype(np.int32), products.clip(-1, 1, out=products)[:, able]


def _distances(seen: Observation, options: SearchOptions) -> Callable[[int], Floats]:
    """From every node to one: hops, or with weights the effective distance.

    An edge's effective length is 1 - ln(its share of its node's outgoing weight).
    """
    graph, strengths = seen.graph, seen.strengths
    if strengths is None:
        return lambda node: np.where((hops := graph.distances(node)) == UNREACHED, np.inf, hops)
    claim_memory(80 * len(graph.indices), "the estimator `arrival`")
    rows = np.repeat(np.arange(graph.node_count), np.diff(graph.indptr))
    totals = np.bincount(rows, strengths.outgoing, graph.node_count).astype(float)

    def inverse_lengths(weights: Floats, senders: Floats) -> Floats:
        inverses, used = np.zeros(len(weights)), weights > 0
        logs = np.log(weights[used]) - np.log(senders[used]) if options.weighted else 0
        inverses[used] = 1 / (1 - logs)
        return inverses

    outgoing = inverse_lengths(strengths.outgoing, totals[rows])
    incoming = inverse_lengths(strengths.incoming, totals[graph.indices])
    return Strengths(graph, outgoing, incoming).lengths_to
