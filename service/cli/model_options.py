"""A command's flags, from the fields of an options class.

A field's name gives the flag, its type how the value is written, its docstring the help, and its
class's `heading` the panel. Checking the values is left to the class.
"""

import inspect
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial, wraps
from types import NoneType
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

import typer
from pydantic.fields import FieldInfo

from hideseek.errors import InvalidInputError
from hideseek.interface import Delay, Options, alternatives
from service.cli.session import numbers

Given = dict[str, Any]
"""The fields whose flags were given, with their values."""


@dataclass(frozen=True, eq=False)
class Flags:
    """Annotates a command's parameter of the type `Given`: it stands for the fields of `model`.

    `names` has other spellings for some fields, and `panel` replaces the class's headings.
    """

    model: type[Options]
    without: Collection[str] = ()
    names: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    panel: str | None = None


class _Flag(NamedTuple):
    owner: str
    field: str
    parameter: inspect.Parameter
    read: Callable[[Any], Any]


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Put the flags in the place of each parameter that is annotated with `Flags`."""
    context = inspect.Parameter("context", inspect.Parameter.KEYWORD_ONLY, annotation=typer.Context)
    parameters, owners, flags = [context], [], []
    for name, parameter in inspect.signature(command).parameters.items():
        if isinstance(marker := get_args(parameter.annotation)[-1], Flags):
            owners.append(name)
            flags += (own := list(_flags(name, marker)))
            parameters += [flag.parameter for flag in own]
        else:
            parameters.append(parameter.replace(kind=parameter.KEYWORD_ONLY))

    @wraps(command)
    def run(context: typer.Context, **arguments: Any) -> None:
        given: dict[str, Given] = {owner: {} for owner in owners}
        for flag in flags:
            value = arguments.pop(flag.parameter.name)
            origin = context.get_parameter_source(flag.parameter.name)
            if origin is not None and origin.name != "DEFAULT":
                given[flag.owner][flag.field] = flag.read(value)
        command(**arguments, **given)

    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run


def flag_of(field: str) -> str:
    return f"--{field.replace('_', '-')}"


def _flags(owner: str, flags: Flags) -> Iterator[_Flag]:
    for heading, fields in flags.model.by_heading().items():
        for name in fields:
            if name in flags.without:
                continue
            declared = flags.model.model_fields[name]
            names = flags.names.get(name, (flag_of(name),))
            kind, metavar, read = _written(declared, names[0])
            option = typer.Option(
                *names,
                help=(declared.description or "").partition("\n\n")[0].replace("\n", " "),
                metavar=metavar,
                rich_help_panel=flags.panel or heading,
            )
            parameter = inspect.Parameter(
                f"{owner}_{name}",
                inspect.Parameter.KEYWORD_ONLY,
                default=_default(declared, kind),
                annotation=Annotated[kind, option],
            )
            yield _Flag(owner, name, parameter, read)


def _written(declared: FieldInfo, flag: str) -> tuple[Any, str | None, Callable[[Any], Any]]:
    """The type that Typer parses, how the help shows it, and the way on to the field's value."""
    kinds = [kind for kind in alternatives(declared.annotation) if kind is not NoneType]
    first, origin = kinds[0], get_origin(kinds[0])
    if len(kinds) == 1 and (first in (bool, int, float, str) or origin is Literal):
        return first | None, None, _as_it_is
    if first is Delay:
        return str | None, "MEAN,SD", _as_it_is
    if origin is dict:
        return list[str] | None, "NAME=VALUE", partial(_by_name, flag)
    if origin is list:
        item = alternatives(get_args(first)[0])[0]
        if item is str:  # Such text may hold commas, so the flag is repeated.
            return list[str] | None, None, _as_it_is
        if get_origin(item) is Literal:
            return str | None, "NAME,...", lambda text: text.replace(",", " ").split()
        return str | None, "NUMBER,...", partial(numbers, flag)
    words = [word for kind in kinds if get_origin(kind) is Literal for word in get_args(kind)]
    metavar = "|".join(["NUMBER", *words]) if words else None
    return str | None, metavar, _number_or_text if float in kinds else _as_it_is


def _default(declared: FieldInfo, kind: Any) -> Any:
    """As the help shows it."""
    if declared.is_required():
        return inspect.Parameter.empty
    default = declared.get_default()
    if default is None or kind != (str | None):
        return default
    return ",".join(map(str, default)) if isinstance(default, list) else str(default)


def _as_it_is(value: Any) -> Any:
    return value


def _number_or_text(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text


def _by_name(flag: str, settings: list[str]) -> dict[str, float | str]:
    values = {}
    for setting in settings:
        name, _, value = setting.rpartition("=")
        if not name:
            raise InvalidInputError(
                f"Write {flag} as NAME=VALUE, like ann=2024-03-01 or ann=3, not {setting!r}."
            )
        values[name] = _number_or_text(value)
    return values
