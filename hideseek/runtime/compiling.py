"""The one way that loops are compiled: cached on disk, and run without the interpreter lock."""

import sys
import threading
from collections.abc import Callable, Sequence
from functools import partial, update_wrapper
from importlib import import_module
from typing import Any, TypeVar, cast

from hideseek.runtime.interpreting import Interpreter
from hideseek.runtime.lifetime import is_one_shot

_Function = TypeVar("_Function", bound=Callable[..., Any])
_handing_over = threading.Lock()
_interpreter = Interpreter(seconds=0.4)  # Loading Numba takes a little longer.


def kernel(function: _Function) -> _Function:
    """Compile `function` at its first call. Until then Numba is not even imported.

    Callers allocate the arrays: each NumPy function that a kernel calls is compiled too, and takes
    as long as the loop itself. Nothing can interrupt a kernel, so each does a bounded step, and
    its caller checks the deadline.
    """
    return cast(_Function, _Kernel(function))


def simple_kernel(function: _Function) -> _Function:
    """A `kernel` that a one-shot process runs as plain Python while its inputs are small.

    It must mean the same there: it loops by `range`, only indexes its arrays, computes with
    integers that never wrap around, and calls no other kernel.
    """
    return cast(_Function, _SimpleKernel(function, None))


def kernel_like(in_numpy: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """A `kernel` for which a one-shot process calls `in_numpy` while its inputs are small."""

    def decorate(function: _Function) -> _Function:
        return cast(_Function, _SimpleKernel(function, in_numpy))

    return decorate


class _Kernel:
    """Stands in for Numba's dispatcher, also where one kernel calls another."""

    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        self.py_func = function
        self._dispatcher: Any = None

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return (self._dispatcher or self._hand_over())(*args, **kwargs)

    @property
    def _numba_type_(self) -> Any:
        return self._hand_over()._numba_type_

    @property
    def signatures(self) -> list[Any]:
        """The argument types for which it has been compiled."""
        return list(self._dispatcher.signatures) if self._dispatcher else []

    def _hand_over(self) -> Any:
        import numba

        with _handing_over:
            if self._dispatcher is None:
                if is_one_shot() and threading.current_thread() is threading.main_thread():
                    _load_numba_without_blas()
                compiled = partial(numba.njit, self.py_func, nogil=True, no_cfunc_wrapper=True)
                try:
                    self._dispatcher = compiled(cache=True)
                except RuntimeError:  # Neither the package's folder nor the user's can be written.
                    self._dispatcher = compiled()
        return self._dispatcher


class _SimpleKernel(_Kernel):
    def __init__(self, function: Callable[..., Any], in_numpy: Callable[..., Any] | None) -> None:
        super().__init__(function)
        self._in_numpy = in_numpy

    def interpreted(self, interpreter: Interpreter, args: Sequence[Any]) -> Any:
        return interpreter.run(self._in_numpy or self.py_func, args, plain=not self._in_numpy)

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if is_one_shot() and not kwargs and "numba" not in sys.modules:
            result = self.interpreted(_interpreter, args)
            if result is not NotImplemented:
                return result
        return (self._dispatcher or self._hand_over())(*args, **kwargs)


def _load_numba_without_blas() -> None:
    """Numba imports scipy.linalg, a quarter of its start, to learn whether `convolve` has BLAS."""
    blas = "scipy.linalg.cython_blas"
    if blas not in sys.modules:
        sys.modules[blas] = None  # type: ignore[assignment]
        try:
            import_module("numba.np.arraymath")
        finally:
            del sys.modules[blas]
