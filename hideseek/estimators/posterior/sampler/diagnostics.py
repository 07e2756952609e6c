"""Whether the chains have converged, by how they differ from each other and from their past."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hideseek.estimators.posterior.sampler.chain import Batch
from hideseek.network import Floats

TOLERANCE = 0.1
"""The chains have converged if at most this share of the probability is likely to be misplaced."""
_MOST_R_HAT = 2.0


class Agreement(NamedTuple):
    visited: NDArray[np.int64]
    shares: Floats
    """For each chain and each of the `visited`, the share of samples in which it was a source."""
    error: float
    """The share of the probability that is likely to be misplaced."""
    r_hat: float
    """Gelman and Rubin's ratio for the log density: about 1 if the chains are in the same mode."""
    is_stuck: bool
    """Every chain is still at the source where all began, though another could be the source."""

    @property
    def modes_differ(self) -> bool:
        return self.r_hat > _MOST_R_HAT

    @property
    def has_converged(self) -> bool:
        return self.error <= TOLERANCE and not self.modes_differ and not self.is_stuck


def agreement(chains: Sequence[Sequence[Batch]], has_never_moved: bool) -> Agreement:
    """From each chain's batches after its burn-in."""
    visited = np.unique(np.concatenate([batch.visited for chain in chains for batch in chain]))
    shares = np.array([_shares(visited, chain) for chain in chains])
    sources = shares.mean(axis=0).sum()
    errors = shares.std(axis=0, ddof=1) / math.sqrt(len(shares))
    error = errors.sum() / math.sqrt(2 * math.pi) / sources

    # Chains that drift the same way agree with each other. By chance alone, two halves differ by
    # twice the error.
    middle = (2 * len(chains[0]) + 1) // 3
    if 0 < middle < len(chains[0]):
        before = _shares(visited, [batch for chain in chains for batch in chain[:middle]])
        after = _shares(visited, [batch for chain in chains for batch in chain[middle:]])
        error = max(error, np.abs(before - after).sum() / 2 / sources - 2 * error)

    densities = [[draw.log_density for batch in chain for draw in batch.draws] for chain in chains]
    between = np.var([np.mean(each) for each in densities], ddof=1)
    r_hat = math.sqrt(1 + between / (np.mean([np.var(each) for each in densities]) + 1))
    is_stuck = has_never_moved and len(visited) < sources + 0.5
    return Agreement(visited, shares, float(min(error, 1)), r_hat, bool(is_stuck))


def _shares(visited: NDArray[np.int64], batches: Sequence[Batch]) -> Floats:
    visits = np.zeros(len(visited))
    for batch in batches:
        visits[np.searchsorted(visited, batch.visited)] += batch.visits
    return visits / max(sum(batch.samples for batch in batches), 1)
