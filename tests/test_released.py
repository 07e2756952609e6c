"""Every Python name, argument, route, field and flag of a release is still there, with its default.

`python -m tests.test_released > tests/released.txt` adds those of a new release. Raise the version
straight after that: Dask workers and resumed studies tell releases apart by it.
"""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import typer.main
from packaging.version import Version

from hideseek import __version__

RELEASED = Path(__file__).with_name("released.txt")
MODULES = {  # With their public names, where those are not simply all that they offer.
    "hideseek": None,
    "hideseek.errors": None,
    "loaders": None,
    "service.api": ["create_app"],
    "service.cli": ["main"],
    "service.store.launcher": ["Address", "LocalServer", "Status"],
}
INTERNAL = {"extending", "facts", "of"}  # Methods of the results that the manual leaves out.
VERSION = "GET /health 200.version = "


def fields(document, schema, path):
    """A line for each field beneath `schema`, with its default and each of its choices."""
    if "$ref" in schema:
        schema = document["components"]["schemas"][schema["$ref"].rpartition("/")[2]] | schema
    if schema.get("default") is not None:
        yield f"{path} = {json.dumps(schema['default'])}"
    yield from (f"{path}: {choice}" for choice in schema.get("enum", ()))
    for inner in [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]:
        yield from fields(document, inner, path)
    for name, inner in schema.get("properties", {}).items():
        yield f"{path}.{name}"
        yield from fields(document, inner, f"{path}.{name}")


def routes(document):
    for address, methods in document["paths"].items():
        for method, operation in methods.items():
            route = f"{method.upper()} {address}"
            yield f"{route} {operation['operationId']}"
            for parameter in operation.get("parameters", ()):
                yield f"{route} ?{parameter['name']}"
                yield from fields(document, parameter["schema"], f"{route} ?{parameter['name']}")
            bodies = {code: body for code, body in operation["responses"].items() if code < "300"}
            for part, body in (bodies | {"body": operation.get("requestBody", {})}).items():
                for content in body.get("content", {}).values():
                    yield from fields(document, content.get("schema", {}), f"{route} {part}")


def flags(command, path):
    yield path
    for option in command.params:
        for name in (*option.opts, *option.secondary_opts):
            if name.startswith("-"):
                yield f"{path} {name}"
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(inner, f"{path} {name}")


def arguments(function, path):
    """A line for each argument, with its position if it has one, and its default if it is plain."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind in (argument.VAR_POSITIONAL, argument.VAR_KEYWORD):
            continue
        yield f"{path}({argument.name})"
        if argument.kind != argument.KEYWORD_ONLY:
            yield f"{path}({argument.name}) at {position}"
        if argument.default is not argument.empty:
            yield f"{path}({argument.name}) is optional"
        if isinstance(argument.default, int | float | str):
            yield f"{path}({argument.name}) = {json.dumps(argument.default)}"


def members(kind, path):
    """The fields and methods that a class has from this project, and its bases among the errors."""
    for base in kind.__mro__:
        if issubclass(base, BaseException):
            yield f"{path} is {base.__name__}"
        if base.__module__.partition(".")[0] not in ("hideseek", "loaders", "service"):
            continue
        for name in {*vars(base), *inspect.get_annotations(base)}:
            if not name.startswith(("_", "model_")) and name not in INTERNAL:
                yield f"{path}.{name}"
                if inspect.isfunction(method := inspect.getattr_static(kind, name, None)):
                    yield from arguments(method, f"{path}.{name}")


def python_names(module_name):
    module = import_module(module_name)
    classes = [name for name, _ in inspect.getmembers(module, inspect.isclass) if name[0] != "_"]
    for name in MODULES[module_name] or getattr(module, "__all__", classes):
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path
        if inspect.isclass(value):
            yield from members(value, path)
            value = value.__init__ if "__init__" in vars(value) else None
        if inspect.isfunction(value):
            yield from arguments(value, path)


def surface(api, commands):
    return {*routes(api.openapi()), *flags(typer.main.get_command(commands), "hideseek")}


def current():
    from service.api import create_app
    from service.cli.commands import app

    return surface(create_app(), app).union(*map(python_names, MODULES))


def test_nothing_released_is_gone():
    lines = RELEASED.read_text(encoding="utf-8").splitlines()
    released = {line for line in lines if not line.startswith(VERSION)}
    assert len(released) > 500
    assert sorted(released - current()) == []


def test_the_version_is_not_that_of_the_last_release():
    (released,) = re.findall(f'{VERSION}"(.*)"', RELEASED.read_text(encoding="utf-8"))
    assert Version(__version__) > Version(released)


if __name__ == "__main__":
    print(*sorted(current()), sep="\n")
