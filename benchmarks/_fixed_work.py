"""Searches by the posterior that give the same answers on a busy machine as on a quiet one."""

from contextlib import contextmanager

from hideseek.estimators.posterior.sampler import sampling

UNHURRIED = 3600


@contextmanager
def work_of(seconds):
    """A search whose `time_budget` is `UNHURRIED` does the work of a budget of `seconds`."""
    usual = sampling.WORK_PER_SECOND
    sampling.WORK_PER_SECOND = usual * seconds / UNHURRIED
    try:
        yield
    finally:
        sampling.WORK_PER_SECOND = usual
