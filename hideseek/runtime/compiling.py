"""The one way that loops are compiled: cached on disk, and run without the interpreter lock."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial, update_wrapper
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast, overload

from hideseek.runtime.clock import budget_clock

_Function = TypeVar("_Function", bound=Callable[..., Any])
_handing_over = threading.Lock()


@overload
def kernel(function: _Function, /) -> _Function: ...
@overload
def kernel(*, inline: bool) -> Callable[[_Function], _Function]: ...
def kernel(function: Callable[..., Any] | None = None, /, *, inline: bool = False) -> Any:
    """Compile `function` at its first call. Until then Numba is not even imported.

    Callers allocate the arrays: each NumPy function that a kernel calls is compiled too, and takes
    as long as the loop itself. Nothing can interrupt a kernel, so each does a bounded step, and
    its caller checks the deadline. Division by zero gives what it does in NumPy, and never raises.

    With `inline`, the kernels that call this one get a copy of its body, which saves passing the
    arguments and takes longer to compile.
    """
    if function is None:
        return partial(_Kernel, inline=inline)
    return _Kernel(function, inline=inline)


class _Kernel:
    """Stands in for Numba's dispatcher, also where one kernel calls another.

    The dispatcher is made at the first use, when all that the function refers to has been defined.
    """

    def __init__(self, function: Callable[..., Any], *, inline: bool) -> None:
        update_wrapper(self, function)
        self.py_func = cast(FunctionType, function)
        self.targetoptions = {
            "nogil": True,
            "no_cfunc_wrapper": True,
            "error_model": "numpy",
            "inline": "always" if inline else "never",
        }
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
        with _handing_over:
            if self._dispatcher is None:
                budget_clock.pause()
                try:
                    self._dispatcher = _dispatcher_for(self.py_func, self.targetoptions)
                finally:
                    budget_clock.resume()
        return self._dispatcher


def _dispatcher_for(function: FunctionType, options: dict[str, Any]) -> Any:
    """Numba names its cache files after the function, so it gets one named by its fingerprint."""
    from hideseek.runtime.fingerprints import fingerprint

    # This module's own source holds the options, so it is among the sources of every kernel.
    version = fingerprint(function, _Kernel)
    named = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    named.__qualname__ = f"{function.__qualname__}@{version}"
    try:
        dispatcher = _numba().njit(named, cache=True, **options)
    except RuntimeError:  # Neither the package's folder nor the user's can be written.
        return _numba().njit(named, **options)
    if not function.__closure__:  # Closures share a name, and each has a version of its own.
        _remove_other_versions(Path(dispatcher.stats.cache_path), function, version)
    return dispatcher


def _remove_other_versions(folder: Path, function: FunctionType, version: str) -> None:
    prefix = f"{Path(function.__code__.co_filename).stem}.{function.__qualname__}@"
    for file in folder.glob(f"{prefix}*.nb[ci]"):
        if not file.name.startswith(prefix + version):
            with suppress(OSError):  # Another process was quicker, or has it open.
                file.unlink()


@cache
def _numba() -> ModuleType:
    """Import Numba, and have it pause the budgets' clock while a thread is in its compiler."""
    import numba
    from numba.core import event

    class Pausing(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            budget_clock.pause()

        def on_end(self, _: object) -> None:
            budget_clock.resume()

    event.register("numba:compiler_lock", Pausing())
    return cast(ModuleType, numba)
