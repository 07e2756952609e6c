"""The check of rates, probabilities, gains and costs."""

import math
from numbers import Real

from hideseek.errors import InvalidInputError

LARGEST = 1e100
"""Sums and products of numbers up to this stay finite."""


def real_number(name: str, value: object, *, zero: bool = True, most: float = LARGEST) -> float:
    """`value` as a float from 0 to `most`. Without `zero`, its inverse is at most `LARGEST`."""
    least = 0 if zero else 1 / LARGEST
    try:
        number = float(value) if isinstance(value, Real) else math.nan
    except OverflowError:
        number = math.inf
    if not least <= number <= most:
        raise InvalidInputError(
            f"The {name} must be a number from {least:g} to {most:g}, not {value!r}."
        )
    return number
