"""What the arguments of every function are checked with. The API's requests extend these."""

import inspect
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from hideseek.errors import InvalidInputError

Count = Annotated[int, Field(ge=0, le=2**31 - 1)]
PositiveCount = Annotated[int, Field(ge=1, le=2**31 - 1)]
Seed = Annotated[int, Field(ge=0, le=2**53, description="The same seed gives the same result.")]
Amount = Annotated[float, Field(ge=0, le=1e12)]
Rate = Annotated[float, Field(ge=1e-12, le=1e12)]
Rates = Annotated[list[Rate], Field(min_length=1, max_length=10_000, fail_fast=True)]
Share = Annotated[float, Field(ge=0, le=1)]
Seconds = Annotated[float, Field(gt=0, le=1e7)]

SHARED_CONFIG = ConfigDict(use_attribute_docstrings=True)

_MOST_FIELDS = 200


class Options(BaseModel):
    """A misspelt field is refused, not ignored."""

    model_config = SHARED_CONFIG | ConfigDict(extra="forbid", allow_inf_nan=False)

    heading: ClassVar[str] = "Options"
    """In the help, the title of the fields that this very class declares."""

    @classmethod
    def by_heading(cls) -> dict[str, list[str]]:
        """The fields under each heading, in the order of the bases."""
        groups: dict[str, list[str]] = {}
        listed: set[str] = set()
        for base in cls.__mro__:
            declared = inspect.get_annotations(base).keys() & cls.model_fields.keys() - listed
            if names := [name for name in inspect.get_annotations(base) if name in declared]:
                groups.setdefault(vars(base).get("heading", Options.heading), []).extend(names)
            listed |= declared
        return groups

    @model_validator(mode="before")
    @classmethod
    def _few_fields(cls, given: Any) -> Any:
        """Each unknown field would become an error of its own, and take far more memory."""
        if isinstance(given, dict) and len(given) > _MOST_FIELDS:
            raise ValueError(f"There are more than {_MOST_FIELDS} fields")
        return given

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """The options among a function's `arguments`, refused in the API's words."""
        given = {
            name: value
            for name, value in arguments.items()
            if name in cls.model_fields
            if value is not None or not cls.model_fields[name].is_required()
        }
        try:
            return cls.model_validate(given)
        except ValidationError as error:
            raise InvalidInputError(explain(error.errors())) from None

    def changed(self, names: Iterable[str]) -> list[str]:
        """Those of the options `names` that differ from their defaults."""
        fields = type(self).model_fields
        return [name for name in names if getattr(self, name) != fields[name].default]


def explain(errors: Iterable[Mapping[str, Any]]) -> str:
    """Pydantic's findings as one sentence: the first for each field, and at most five."""
    found: dict[str, str] = {}
    for error in errors:
        if error["type"] == "json_invalid":
            return f"The body is not valid JSON: {error['ctx']['error']}."
        place = ".".join(str(part) for part in error["loc"] if not _is_noise(part))
        if place in found and error["type"] == "literal_error":  # A word in place of a number.
            found[place] = f"{found[place].partition(', ')[0]}, or {error['ctx']['expected']}"
        found.setdefault(place, error["msg"].removeprefix("Value error, "))
    shown = [f"{place}: {text}" if place else text for place, text in found.items()]
    return "; ".join(shown[:5]) + "."


def _is_noise(part: object) -> bool:
    """Whether this part of an error's place names a part of the request or a union's member."""
    kinds = ("body", "query", "path", "str", "int", "float")
    return isinstance(part, str) and (part in kinds or "[" in part or "constrained-" in part)
