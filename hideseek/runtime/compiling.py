"""The one way that loops are compiled: cached on disk, and run without the interpreter lock."""

import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial, update_wrapper
from importlib import import_module
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any, TypeVar, cast, overload

from hideseek.runtime.clock import budget_clock

_Function = TypeVar("_Function", bound=Callable[..., Any])
_handing_over = threading.Lock()


@overload
def kernel(function: _Function, /) -> _Function: ...
@overload
def kernel(*, allocates: bool = ..., inline: bool = ...) -> Callable[[_Function], _Function]: ...
def kernel(
    function: Callable[..., Any] | None = None, /, *, allocates: bool = True, inline: bool = False
) -> Any:
    """Compile `function` at its first call. Until then Numba is not even imported.

    Callers allocate the arrays: each NumPy function that a kernel calls is compiled too, and takes
    as long as the loop itself. Nothing can interrupt a kernel, so each does a bounded step, and
    its caller checks the deadline. Division by zero gives what it does in NumPy, and never raises.

    Numba counts the references to every array that one kernel passes to another, which can cost
    more than the work. A kernel that `allocates` no array or list, and returns none, is spared it.
    With `inline`, which implies that, the kernels that call this one get a copy of its code.
    """
    options = {
        "nogil": True,
        "no_cfunc_wrapper": True,
        "error_model": "numpy",
        "forceinline": inline,
        "_nrt": allocates and not inline,
    }
    return partial(_Kernel, options=options) if function is None else _Kernel(function, options)


class _Kernel:
    """Stands in for Numba's dispatcher, also where one kernel calls another.

    The dispatcher is made at the first use, when all that the function refers to has been defined.
    Other kernels get one of their own, without the code that unpacks Python's objects: that takes
    longer to compile than most kernels do.
    """

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func = cast(FunctionType, function)
        self._options = options
        self._dispatchers: dict[str, Any] = {}

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        return (self._dispatchers.get("python") or self._hand_over("python"))(*args, **kwargs)

    @property
    def _numba_type_(self) -> Any:
        return self._hand_over("kernels")._numba_type_

    @property
    def signatures(self) -> list[Any]:
        """The argument types for which it has been compiled."""
        dispatchers = self._dispatchers.values()
        return list(dict.fromkeys(types for each in dispatchers for types in each.signatures))

    def _hand_over(self, caller: str) -> Any:
        with _handing_over:
            if caller not in self._dispatchers:
                budget_clock.pause()
                try:
                    options = self._options | {"no_cpython_wrapper": caller != "python"}
                    self._dispatchers[caller] = _dispatcher_for(self.py_func, caller, options)
                finally:
                    budget_clock.resume()
        return self._dispatchers[caller]


def _dispatcher_for(function: FunctionType, caller: str, options: dict[str, Any]) -> Any:
    """Numba names its cache files after the function, so it gets one named by its fingerprint."""
    from hideseek.runtime.fingerprints import fingerprint

    # This module's own source holds the options, so it is among the sources of every kernel.
    version = fingerprint(function, _Kernel)
    named = FunctionType(
        function.__code__, function.__globals__, None, function.__defaults__, function.__closure__
    )
    named.__qualname__ = f"{function.__qualname__}@{version}_for_{caller}"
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
    numba, event = import_module("numba"), import_module("numba.core.event")

    class Pausing(event.Listener):  # type: ignore[misc, name-defined]
        def on_start(self, _: object) -> None:
            budget_clock.pause()

        def on_end(self, _: object) -> None:
            budget_clock.resume()

    event.register("numba:compiler_lock", Pausing())
    return numba
