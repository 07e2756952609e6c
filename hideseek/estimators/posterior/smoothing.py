"""One answer from chains that differ: their mean, spread out as far as they disagree."""

import numpy as np

from hideseek.estimators.posterior.model import IMPOSSIBLE, Problem
from hideseek.estimators.posterior.sampler import TOLERANCE, Roots, Samples
from hideseek.network import Floats
from hideseek.runtime import check_deadline

_STEPS = (0, 1, 2, 4, 8, 16)
_FITTING_ROUNDS = 100


def pooled(problem: Problem, samples: Samples) -> Floats:
    """A mixture of the chains' mean after several numbers of steps of a lazy random walk.

    The weights are those with which the other chains best predict each chain's samples. So chains
    that agree are left as they are, and chains that have each seen a different part of the
    answer also vouch for the nodes nearby. The walk goes against the arcs, since whoever can infect
    a possible source is one too. It keeps to the nodes that some draw has infected, and that the
    tests and the order of any contacts allow.

    No chain can show a bias that all share, such as from their starts. So the mixture is also
    flattened, by a power that falls with the error, and faster once that is past the tolerance.
    """
    from scipy import sparse

    region, agreement = problem.region, samples.agreement
    graph, count = region.graph, len(agreement.shares)
    ever = np.zeros(graph.node_count, bool)
    for history in samples.histories:
        ever[history.nodes] = True
    ever &= region.nodes["log_source_prior"][:-1] > IMPOSSIBLE
    if problem.options.sensitivity == 1:
        latest_start = max(draw.parameters.start for draw in samples.draws)
        ever &= problem.model.evidence["negative_at"][:-1] < latest_start
    if problem.seen.contacts is not None and not problem.has_background:
        others = np.setdiff1d(np.flatnonzero(ever), agreement.visited)
        ever[others] = Roots(problem).reach_all(others)
    ever[agreement.visited] = True
    shares = np.zeros((count, ever.sum()))
    shares[:, np.searchsorted(np.flatnonzero(ever), agreement.visited)] = agreement.shares
    is_open = region.arcs["outgoing"][region.inner] > 0
    links = (is_open.astype(np.float32), graph.indices, graph.indptr)
    infects = sparse.csr_array(links, (graph.node_count, graph.node_count))[ever][:, ever]
    ways: Floats = np.reshape(infects.sum(axis=0), (-1, 1)) + 1
    sampled = np.nonzero(shares.T)
    walked, means, predictions = np.ascontiguousarray(shares.T, np.float32), [], []
    for step in range(_STEPS[-1] + 1):
        check_deadline()
        if step in _STEPS:
            means.append(walked.mean(axis=1, dtype=float))
            others = count * means[-1][sampled[0]] - walked[sampled]
            predictions.append(others.clip(1e-30))
        walked /= ways
        walked += infects @ walked
    means[0] = shares.mean(axis=0)
    weights = _best_mixture(np.array(predictions), shares.T[sampled])
    mixed: Floats = np.einsum("s,sn->n", weights, np.array(means))
    flat = np.zeros(graph.node_count)
    flat[ever] = mixed ** (1 / (1 + agreement.error + agreement.error**2 / TOLERANCE))
    flat *= means[0].sum() / flat.sum()
    return np.minimum(flat, 1)


def _best_mixture(predictions: Floats, counts: Floats) -> Floats:
    """The weights of most likelihood: Newton steps from the worst part in use to the best.

    EM would be simpler, but where the parts are alike it stays near its starting weights.
    """
    weights = np.full(len(predictions), 1 / len(predictions))
    for _ in range(_FITTING_ROUNDS):
        check_deadline()
        ratios = predictions / np.einsum("s,sn->n", weights, predictions)
        slopes = np.einsum("sn,n->s", ratios, counts)
        best, worst = slopes.argmax(), np.where(weights > 1e-9, slopes, np.inf).argmin()
        gain = slopes[best] - slopes[worst]
        if gain < 1e-7:
            break
        curve = (counts * (ratios[best] - ratios[worst]) ** 2).sum()
        moved = min(gain / curve, 0.9 * weights[worst])
        weights[best] += moved
        weights[worst] -= moved
    return weights
