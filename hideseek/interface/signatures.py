"""A function's keyword arguments, from the fields of an options class.

An option is declared once, as a field. The API validates its requests with the class, and the
library's functions and the commands take their arguments from it.
"""

import inspect
import textwrap
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from functools import reduce, wraps
from operator import or_
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, cast, get_args, get_origin

from pydantic.fields import FieldInfo

from hideseek.interface.options import Options

_Function = TypeVar("_Function", bound=Callable[..., Any])


def takes(model: type[Options]) -> Callable[[_Function], _Function]:
    """Let a function's `**options` be the fields of `model` that it does not name itself.

    They appear in its signature and its docstring, where `help` and notebooks find them. Editors
    read `hideseek.keywords`, which is generated from these signatures.
    """

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *named, _ = signature.parameters.values()
        fields = {
            name: model.model_fields[name]
            for names in model.by_heading().values()
            for name in names
            if name not in signature.parameters
        }
        parameters = [*named, *(_keyword(name, field) for name, field in fields.items())]
        known = [parameter.name for parameter in parameters]
        required = [name for name, field in fields.items() if field.is_required()]

        @wraps(function)
        def checked(*arguments: Any, **keywords: Any) -> Any:
            for name in keywords:
                if name not in known:
                    raise TypeError(_unexpected(function.__name__, name, known))
            for name in required:
                if name not in keywords:
                    raise TypeError(f"{function.__name__}() needs the keyword argument {name!r}")
            return function(*arguments, **keywords)

        checked.__doc__ = f"{inspect.getdoc(function)}\n\n{_described(model, fields)}"
        checked.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        checked.__annotations__["return"] = signature.return_annotation
        vars(checked).update(__signature__=signature.replace(parameters=parameters), fields=fields)
        return cast(_Function, checked)

    return decorate


def alternatives(annotation: Any) -> list[Any]:
    """The members of a union, or else the one type, without their constraints."""
    if get_origin(annotation) is Annotated:
        return alternatives(get_args(annotation)[0])
    if get_origin(annotation) in (Union, UnionType):
        return [kind for member in get_args(annotation) for kind in alternatives(member)]
    return [annotation]


def _keyword(name: str, field: FieldInfo) -> inspect.Parameter:
    return inspect.Parameter(
        name,
        inspect.Parameter.KEYWORD_ONLY,
        default=inspect.Parameter.empty if field.is_required() else field.get_default(),
        annotation=_accepted(field.annotation),
    )


def _accepted(annotation: Any) -> Any:
    """What a caller may pass for a field: any sequence for a list, and a mapping for a model."""
    kinds: list[Any] = []
    for kind in alternatives(annotation):
        if get_origin(kind) is list:
            kinds.append(Sequence[_accepted(get_args(kind)[0])])  # type: ignore[misc]
        elif get_origin(kind) is dict:
            kinds.append(Mapping[str, _accepted(get_args(kind)[1])])  # type: ignore[misc]
        elif isinstance(kind, type) and issubclass(kind, Options):
            kinds.append(Mapping[str, float])
        else:
            kinds.append(kind)
    return reduce(or_, kinds)


def _described(model: type[Options], fields: Mapping[str, FieldInfo]) -> str:
    paragraphs = []
    for heading, names in model.by_heading().items():
        entries = [
            textwrap.fill(f"- `{name}`: {words}", 96, subsequent_indent="  ")
            for name in names
            if name in fields and (words := fields[name].description)
        ]
        if entries:
            paragraphs.append("\n".join([f"{heading}:", *entries]))
    return "\n\n".join(paragraphs)


def _unexpected(function: str, name: str, known: Sequence[str]) -> str:
    hint = "".join(f". Did you mean {near!r}?" for near in get_close_matches(name, known, 1))
    return f"{function}() got an unexpected keyword argument {name!r}{hint}"
