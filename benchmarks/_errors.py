"""Means with their standard errors, for the benchmarks of hiding and of monitors."""

import numpy as np


def standard_error(values):
    return np.std(values, ddof=1) / np.sqrt(len(values))


def mean_and_error(values, digits=1):
    return f"{np.mean(values):.{digits}f} ± {standard_error(values):.{digits}f}"
