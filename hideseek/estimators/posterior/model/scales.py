"""The priors' scales, from the cases and the edges that join them."""

import math

import numpy as np

from hideseek.estimators import Observation, SearchOptions
from hideseek.estimators.posterior.model.priors import MIXING_CASES, Priors
from hideseek.estimators.posterior.model.reach import earliest
from hideseek.estimators.posterior.model.region import Region, contact_span
from hideseek.estimators.posterior.model.state import OUTSIDE, RECOVERY, Parameters
from hideseek.network import Nodes

DURATION_SLACK = 5.0
"""The prior's mean duration is this many times that in which the cases could come one by one."""
_LEAST_DELAYS = 2.0
_RATE_SPREAD = 3.0
_GAUGE_SPREAD = 0.3


def set_scales(
    priors: Priors,
    given: Parameters,
    seen: Observation,
    options: SearchOptions,
    region: Region,
    time_span: float,
) -> None:
    """`given` has the rates that are known, and `time_span` is that of the dates, or 0."""
    cases = region.places(seen.cases)
    strength = float(np.median(region.nodes["strength"][cases]))
    generation = options.generation_time.mean if options.generation_time else 0.0
    if seen.contacts is not None:
        time_span = priors.duration_in_time = max(time_span, contact_span(seen))
        strength = strength or 1 / time_span
    else:
        strength = max(strength, 1)
        steps = _tree_length(region, cases, by_hops=bool(generation))
        if time_span:  # The dates' span stands for most of the steps.
            steps /= max(len(seen.timed()[0]), 1)
        steps = max(steps, _LEAST_DELAYS)
        priors.duration_in_time = DURATION_SLACK * (steps * generation + time_span)
        priors.duration_in_delays = 0.0 if generation else DURATION_SLACK * steps
    priors.recovery_ratio = strength / 2
    priors.mixing_center = MIXING_CASES / priors.network_size if generation else 0.0

    priors.log_rate_spread = _RATE_SPREAD
    if generation:
        priors.log_rate_center = -math.log(strength)
    elif time_span:
        priors.log_rate_center = -math.log(strength * time_span)
    elif options.observation_time is not None or given.rates[RECOVERY]:
        priors.log_rate_spread = math.inf  # Their own priors tie the infection rate to them.
    elif given.rates[OUTSIDE:].any():
        priors.log_rate_center = math.log(given.rates[OUTSIDE:].max() * priors.network_size)
    elif options.incubation:
        priors.log_rate_center = -math.log(strength * options.incubation.mean)
    else:
        priors.log_rate_spread = _GAUGE_SPREAD


def _tree_length(region: Region, cases: Nodes, by_hops: bool) -> float:
    """That of a shortest tree that joins the cases, by Mehlhorn's method, whatever the direction.

    An edge is as long as its mean delay, or else 1. A case in a piece of its own adds 1.
    """
    from scipy import sparse
    from scipy.sparse.csgraph import minimum_spanning_tree

    graph, arcs = region.graph, region.arcs[region.inner]
    strengths = np.maximum(arcs["outgoing"], arcs["incoming"]).astype(float)
    lengths = np.full(len(strengths), np.inf)
    lengths[strengths > 0] = 1.0 if by_hops else 1 / strengths[strengths > 0]
    distances, _, nearest = earliest(graph, lengths, cases)
    rows = np.repeat(np.arange(graph.node_count, dtype=np.int32), np.diff(graph.indptr))
    crossing = np.flatnonzero((nearest[rows] < nearest[graph.indices]) & (strengths > 0))
    rows, columns = rows[crossing], graph.indices[crossing]
    paths = distances[rows] + lengths[crossing] + distances[columns]
    pairs = np.searchsorted(cases, nearest[rows]) * len(cases)
    pairs, path_pair = np.unique(
        pairs + np.searchsorted(cases, nearest[columns]), return_inverse=True
    )
    shortest = np.full(len(pairs), np.inf)
    np.minimum.at(shortest, path_pair, paths)
    ends = np.array(np.divmod(pairs, len(cases)), np.int32)
    tree = minimum_spanning_tree(sparse.csr_array((shortest, tuple(ends)), (len(cases),) * 2))
    return float(tree.sum()) + len(cases) - 1 - tree.nnz
