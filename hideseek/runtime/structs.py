"""Typed records that kernels can read and change, laid out as NumPy's structured types."""

from typing import (
    Annotated,
    Any,
    ClassVar,
    Protocol,
    Self,
    TypeVar,
    cast,
    get_args,
    get_type_hints,
    overload,
)

import numpy as np
from numpy.typing import NDArray

Int32 = Annotated[int, np.int32]
Float32 = Annotated[float, np.float32]

_Row = TypeVar("_Row", covariant=True)
_Struct = TypeVar("_Struct", bound="Struct")


class Structs(Protocol[_Row]):
    """An array of structs. Kernels take a row by its number, and Python a column by its name."""

    @overload
    def __getitem__(self, row: int, /) -> _Row: ...
    @overload
    def __getitem__(self, column: str, /) -> NDArray[Any]: ...
    @overload
    def __getitem__(self, rows: slice | NDArray[Any], /) -> Self: ...
    def __setitem__(self, column: str, values: object, /) -> None: ...
    def __len__(self) -> int: ...
    def copy(self) -> Self: ...


class Struct:
    """A subclass declares its fields by annotation, for type checkers and for NumPy alike.

    A field is a `bool`, an `int`, a `float`, or annotated with a NumPy type, which for an array of
    fixed length is a pair. A kernel gets a struct by reference, at the cost of one pointer.

    >>> class Point(Struct):
    ...     rank: Int32
    ...     place: Annotated[NDArray[np.float64], (np.float64, 2)]
    >>> point = Point.new(rank=3)
    >>> int(point.rank), point.place.tolist()
    (3, [0.0, 0.0])
    """

    dtype: ClassVar[np.dtype[np.void]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        del hints["dtype"]
        # On a record, a name such as `mean` or `size` would give NumPy's method, not the field.
        assert not any(hasattr(np.record, name) for name in hints)
        fields = [(name, (get_args(hint) or [hint])[-1]) for name, hint in hints.items()]
        cls.dtype = np.dtype(fields, align=True)

    @classmethod
    def table(cls, rows: int, **columns: object) -> Structs[Self]:
        """So many rows, with zeros in the columns that are not given."""
        table = np.zeros(rows, cls.dtype)
        for name, values in columns.items():
            table[name] = values
        return cast(Structs[Self], table)

    @classmethod
    def new(cls, **fields: object) -> Self:
        """A single struct, with zeros in the fields that are not given."""
        return cast(Self, np.asarray(cls.table(1, **fields)).view(np.recarray)[0])


def copy_of(struct: _Struct) -> _Struct:
    return cast(_Struct, np.array([struct]).view(np.recarray)[0])


def codes(count: int) -> list[int]:
    """0, 1, 2 and so on, as constants to pass between kernels.

    Numba compiles a kernel again for each plain integer constant that it is called with.
    """
    return cast(list[int], list(np.arange(count, dtype=np.int64)))
