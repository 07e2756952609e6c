"""The informed administrator: it names the nodes from which a known strategy gives the cases."""

from hideseek.estimators.informed.weighing import rank

__all__ = ["rank"]
