"""An option is declared once, and reaches the library, the API, the command and editors.

`python -m tests.hideseek.test_keywords` rewrites `hideseek/keywords.py` from the options classes.
"""

import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Annotated, get_args

import pytest
import typer.main
from typer.testing import CliRunner

import hideseek as hs
from hideseek import library
from hideseek.estimators import ESTIMATORS, Estimator
from hideseek.interface import Delay, Options, Rates, takes
from service import schemas
from service.cli.commands import app
from service.cli.model_options import Flags, Given, with_flags

ROOT = Path(__file__).parents[2]
GENERATED = ROOT / "hideseek/keywords.py"
HEADER = '''"""The keyword arguments of the library's functions, for editors and type checkers.

Generated from the options classes by `python -m tests.hideseek.test_keywords`. Do not edit it.
"""

from collections.abc import Hashable, Mapping, Sequence
from typing import Literal, Required, TypedDict
'''


def written(annotation):
    members = get_args(annotation) if re.match(r"typing.(Union|Opt)", repr(annotation)) else ()
    text = " | ".join(map(inspect.formatannotation, members or [annotation]))
    return re.sub(r"typing\.|collections\.abc\.", "", text).replace("NoneType", "None")


def generate():
    lines = [HEADER]
    for name, function in vars(library).items():
        if inspect.isfunction(function) and hasattr(function, "fields"):
            lines.append(f"class {name.title()}Keywords(TypedDict, total=False):")
            for key, field in function.fields.items():
                kind = written(function.__annotations__[key])
                lines.append(f"    {key}: {f'Required[{kind}]' if field.is_required() else kind}")
                if field.description:
                    words = textwrap.fill(field.description, 90).replace("\n", "\n    ")
                    lines.append(f'    """{words}"""')
    ruff = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(GENERATED)]
    return subprocess.check_output(ruff, input="\n".join(lines), text=True, cwd=ROOT)


def test_the_file_for_editors_is_up_to_date():
    assert GENERATED.read_text() == generate(), "Run python -m tests.hideseek.test_keywords"


def test_editors_are_offered_the_choices():
    assert get_args(Estimator) == tuple(ESTIMATORS)
    assert "'posterior'" in str(inspect.signature(hs.locate).parameters["estimator"])
    assert "'optimal'" in str(inspect.signature(hs.plan).parameters["strategy"])


@pytest.mark.parametrize(
    ("name", "request_class"),
    [("locate", schemas.LocateRequest), ("simulate", schemas.OutbreakRequest)],
)
def test_every_field_is_a_flag_and_is_in_the_manual(name, request_class):
    options = typer.main.get_command(app).commands[name].params
    flags = {flag for option in options for flag in option.opts}
    manual = (ROOT / "docs/locating.md").read_text()
    for field in request_class.model_fields.keys() - {"infected"}:
        assert f"--{field.replace('_', '-')}" in flags
        assert f"`{field}`" in manual


def test_a_misspelt_argument_is_refused_with_the_nearest_one():
    with pytest.raises(TypeError, match=r"unexpected keyword argument 'incubaton'.*'incubation'"):
        hs.locate([(0, 1)], [0], incubaton={"mean": 1, "sd": 1})


class Timing(Options):
    heading = "About time"

    delay: Delay | None = None
    """How long it takes."""


class Invented(Timing):
    rates: Rates = [1.0]  # noqa: RUF012
    count: int = 3
    by_node: dict[str, float] | None = None


def test_a_new_field_reaches_a_function():
    @takes(Invented)
    def function(graph, **options):
        """Summary."""
        return Invented.among(options)

    assert list(inspect.signature(function).parameters) == [
        "graph",
        *Invented.by_heading()["Options"],
        "delay",
    ]
    assert "About time:\n- `delay`: How long it takes." in function.__doc__
    assert function(None, delay={"mean": 2, "sd": 1}).delay.shape == 4


def test_a_new_field_reaches_a_command_which_is_told_only_what_was_given():
    invented, calls = typer.Typer(), []

    @invented.command()
    @with_flags
    def command(options: Annotated[Given, Flags(Invented)]):
        calls.append(Invented.among(options).model_dump(exclude_unset=True))

    run = CliRunner().invoke
    run(invented, ["--delay", "2,1", "--rates", "3,0.5", "--by-node", "a=b=2"])
    run(invented, ["--count", "3"])
    assert calls == [
        {"delay": {"mean": 2, "sd": 1}, "rates": [3, 0.5], "by_node": {"a=b": 2}},
        {"count": 3},
    ]
    assert re.search("About time.*--delay.*How long", run(invented, ["--help"]).output, re.S)


if __name__ == "__main__":
    GENERATED.write_text(generate())
