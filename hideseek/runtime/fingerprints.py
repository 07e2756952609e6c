"""A digest of everything that goes into a kernel's machine code.

Numba copies into a kernel the kernels that it calls, the values of the globals that it reads and
the layout of the types that it takes, but notices a change only in the kernel's own file. So we
follow the same references. Values are digested as they are in memory, which also covers a constant
that was imported by name, or computed from others.
"""

import hashlib
import inspect
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import Enum
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, get_args, get_type_hints

import numpy as np

# Numba has its own code for what these offer, and keys its cache on its version and on Python's.
_KNOWN_TO_NUMBA = {*sys.stdlib_module_names, "llvmlite", "numba", "numpy", "scipy"}


def fingerprint(*roots: object) -> str:
    """Sixteen hexadecimal digits, which are the same in every process that has the same sources."""
    digest = hashlib.sha256()
    seen: set[FunctionType | type] = set()
    pending: list[Any] = list(roots)
    while pending:
        value = pending.pop()
        if callable(value) and not isinstance(value, type):
            value = inspect.unwrap(value)  # A kernel or an intrinsic stands for its function.
        if isinstance(value, FunctionType | type):
            if value in seen:
                continue
            seen.add(value)
        description, parts = _describe(value)
        digest.update(f"{type(value).__name__} {description}\0".encode())
        pending.extend(parts)
    return digest.hexdigest()[:16]


def _describe(value: Any) -> tuple[object, Iterable[Any]]:
    """What tells `value` from others of its type, and the values that it is made of."""
    if isinstance(value, Enum):
        return value.name, [type(value), value.value]
    if value is None or isinstance(value, int | float | complex | str | bytes | np.dtype):
        return repr(value), []
    if isinstance(value, np.ndarray | np.generic):
        return (value.dtype, value.shape, hashlib.sha256(value.tobytes()).hexdigest()), []
    if isinstance(value, tuple | list):
        return len(value), [type(value), *value]
    if isinstance(value, frozenset):
        return sorted(map(repr, value)), []
    if isinstance(value, CodeType):
        return (value.co_code, value.co_names, value.co_varnames), value.co_consts
    if isinstance(value, FunctionType | type) and _is_ours(value.__module__):
        parts = _class_parts(value) if isinstance(value, type) else _function_parts(value)
        return (value.__module__, value.__name__, _source_digest(value.__module__)), parts
    return getattr(value, "__name__", ""), get_args(value)


def _function_parts(function: FunctionType) -> Iterator[Any]:
    yield function.__code__
    yield function.__defaults__
    yield from _annotations(function)
    names = list(dict.fromkeys(_names_in(function.__code__)))
    values = [function.__globals__[name] for name in names if name in function.__globals__]
    values += [cell.cell_contents for cell in function.__closure__ or ()]
    opened = set()
    for value in values:  # It grows by what the function reads as `module.name`.
        if isinstance(value, ModuleType) and _is_ours(value.__name__) and value not in opened:
            opened.add(value)
            values += [vars(value)[name] for name in names if name in vars(value)]
        yield value


def _class_parts(kind: type) -> Iterator[Any]:
    """A named tuple's fields and their defaults, or an enumeration's members."""
    yield getattr(kind, "_fields", ())
    yield list(getattr(kind, "_field_defaults", {}).items())
    yield list(getattr(kind, "__members__", {}).values())
    yield from _annotations(kind)


def _annotations(owner: FunctionType | type) -> Iterable[Any]:
    """They lead to the named tuples that a kernel is given, which its code need not mention."""
    try:
        return get_type_hints(owner).values()
    except NameError:  # It names something that only type checkers import.
        return inspect.get_annotations(owner).values()


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _is_ours(module: str | None) -> bool:
    return (module or "").partition(".")[0] not in _KNOWN_TO_NUMBA


@cache
def _source_digest(module: str) -> str:
    """The file counts too, for what no name leads to, such as the body of an `@overload`."""
    with suppress(OSError):
        if file := getattr(sys.modules.get(module), "__file__", None):
            return hashlib.sha256(Path(file).read_bytes()).hexdigest()
    return ""
