"""Means with their standard errors, for the benchmarks of hiding and of monitors."""

import numpy as np


def standard_error(values):
    return np.std(values, ddof=1) / np.sqrt(len(values))


def mean_and_error(values, digits=1):
    return f"{np.mean(values):.{digits}f} ± {standard_error(values):.{digits}f}"


def ratio_and_error(values, others):
    """The ratio of the means of paired values, with its error by the delta method."""
    ratio = np.mean(values) / np.mean(others)
    return f"{ratio:.1f} ± {standard_error(values - ratio * others) / np.mean(others):.1f}"
