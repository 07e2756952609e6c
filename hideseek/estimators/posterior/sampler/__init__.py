"""Markov chains over the histories. They know the model only by its `density` and `changes`.

`sweeps` calls the moves of `local`, `sources`, `beginning`, `branches`, `clock` and `parameters`.
`sampling` runs several chains from `outlines` and `starts`, until `diagnostics` finds them agreed.
"""

from hideseek.estimators.posterior.sampler.chain import Draw, History
from hideseek.estimators.posterior.sampler.diagnostics import TOLERANCE
from hideseek.estimators.posterior.sampler.roots import Roots
from hideseek.estimators.posterior.sampler.sampling import CHAINS, Samples, sample

__all__ = ["CHAINS", "TOLERANCE", "Draw", "History", "Roots", "Samples", "sample"]
