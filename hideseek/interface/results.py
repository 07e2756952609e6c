"""What every result is built on. The API's answers extend these."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Annotated, Any, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from hideseek.errors import InvalidInputError
from hideseek.interface.frames import FrameLibrary, as_frame
from hideseek.interface.options import SHARED_CONFIG
from hideseek.interface.reading_back import as_node, restore_keys
from hideseek.interface.words import text

if TYPE_CHECKING:
    import pandas
    import polars

Node = TypeVar("Node", bound=Annotated[Any, AfterValidator(as_node)])
"""A node as its owner knows it: any hashable in the library, and text in the API."""

LABELS = Field(description="The display names of those nodes here that have one, by id.")


class Record(BaseModel):
    """Its fields can be read as attributes or, as in the API's JSON, as items."""

    model_config = SHARED_CONFIG | ConfigDict(
        json_schema_serialization_defaults_required=True, defer_build=True
    )

    def __init_subclass__(cls, **kwargs: Any) -> None:
        """`Plan[str]` inherits its descriptions, and has no source for Pydantic to search."""
        super().__init_subclass__(**kwargs)
        if "[" in cls.__name__:
            cls.model_config["use_attribute_docstrings"] = False

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        """The fields are collected by now. Subclasses and typed dictionaries need the search."""
        super().__pydantic_init_subclass__(**kwargs)
        if "[" in cls.__name__:
            cls.model_config.update(SHARED_CONFIG)

    def __getitem__(self, field: str) -> Any:
        return vars(self)[field]


class Result(Record):
    """An answer to one call. `model_dump()` gives its fields as plain lists and dictionaries.

    `model_dump_json()` saves them, and the class's `model_validate_json(text)` reads them back.
    """

    network: str | None
    """The network's name, where it has one."""
    warnings: list[str] = Field(default_factory=list)
    """What was left unused, skipped or cut short."""

    _drawn_on: Any = None

    @model_validator(mode="after")
    def _with_nodes_as_keys(self) -> Self:
        """Only a result that is read back is validated. The API's nodes are text throughout."""
        if self.__pydantic_generic_metadata__["parameters"]:
            restore_keys(vars(self))
        return self

    @classmethod
    def of(cls, drawn_on: object, /, **fields: Any) -> Self:
        """A result of trusted fields. `drawn_on` is whatever else its picture needs."""
        result = cls.model_construct(**fields)
        result._drawn_on = drawn_on
        return result

    @classmethod
    def extending(cls, result: "Result", /, **fields: Any) -> Self:
        """`result` as this class, with further `fields`."""
        return cls.of(result._drawn_on, **vars(result) | fields)

    def facts(self) -> dict[str, object]:
        """The short form: a few values by their captions. None stands for a value to leave out."""
        raise NotImplementedError

    def _table(self) -> tuple[Sequence[str], Iterable[Mapping[str, Any] | Record]]:
        raise NotImplementedError

    def _for_drawing(self) -> Any:
        if self._drawn_on is None:
            raise InvalidInputError(
                "This result was read back from JSON, so it lacks the network that its picture "
                "needs. Plot the result of the call itself."
            )
        return self._drawn_on

    def to_frame(self, library: FrameLibrary = "pandas") -> "pandas.DataFrame | polars.DataFrame":
        """The result's main table, as a pandas or a Polars frame."""
        return as_frame(*self._table(), library)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(self) == vars(other)

    def __repr__(self) -> str:
        lines = self._lines()
        width = max(len(caption) for caption, _ in lines)
        return "\n".join(f"{caption:<{width}}  {value}" for caption, value in lines)

    __str__ = __repr__

    def _repr_html_(self) -> str:
        rows = (
            f'<tr><th style="text-align:left">{escape(caption)}</th>'
            f'<td style="text-align:left">{escape(value)}</td></tr>'
            for caption, value in self._lines()
        )
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'

    def _lines(self) -> list[tuple[str, str]]:
        facts = [*self.facts().items(), *(("Warning", warning) for warning in self.warnings)]
        return [(text(caption), text(value)) for caption, value in facts if value is not None]
