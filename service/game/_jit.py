"""The one way that loops are compiled: cached on disk, and run without the interpreter lock."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

_Function = TypeVar("_Function", bound=Callable[..., Any])


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call."""
    return cast(_Function, numba.njit(cache=True, nogil=True)(function))
