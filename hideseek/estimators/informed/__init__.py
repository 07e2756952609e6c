"""The informed administrator: it names the nodes from which a known strategy gives the cases."""

from hideseek.estimators.informed.dandelion import rank_walks
from hideseek.estimators.informed.weighing import rank

__all__ = ["rank", "rank_walks"]
