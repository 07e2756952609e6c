"""Running a kernel without Numba, where that is over before Numba would have been loaded."""

import time
from collections.abc import Callable, Iterator, Sequence
from types import FunctionType
from typing import Any

_MOST_ELEMENTS = 600_000


class Interpreter:
    """Gives up for good at the first large input, or when it has used up its `seconds` of CPU."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds

    def run(self, function: Callable[..., Any], arguments: Sequence[Any], *, plain: bool) -> Any:
        """The function's result, or else `NotImplemented`, with the arrays as they were.

        A `plain` function only indexes its arrays. Either kind loops by `range`.
        """
        arrays = [argument for argument in arguments if getattr(argument, "ndim", 0)]
        if self.seconds <= 0 or sum(array.size for array in arrays) > _MOST_ELEMENTS:
            self.seconds = 0
            return NotImplemented
        saved = [(array, array.copy()) for array in arrays if array.flags.writeable]
        end, earliest_end = time.thread_time() + self.seconds, time.monotonic() + self.seconds

        def timed_range(*bounds: int) -> Iterator[int]:
            for step in range(*bounds):
                if time.monotonic() > earliest_end and time.thread_time() > end:  # The dearer last.
                    raise TimeoutError
                yield step

        timed = FunctionType(function.__code__, function.__globals__ | {"range": timed_range})
        try:
            result = timed(*map(_plain, arguments) if plain else arguments)
        except TimeoutError:
            for array, copy in saved:
                array[...] = copy
            result = NotImplemented
        self.seconds = end - time.thread_time()
        return result


def _plain(argument: Any) -> Any:
    """Python's own integers are quicker than NumPy's, and like Numba's do not overflow 32 bits."""
    if not hasattr(argument, "ndim"):
        return argument
    return argument.data if argument.ndim else argument.item()
