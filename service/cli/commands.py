"""Gathers the commands, and turns errors into one line and an exit code."""

import sys
from collections.abc import Collection
from importlib import import_module
from typing import Annotated

import typer

from hideseek import __version__, errors
from service.cli.output import warn

# By panel of the help: each command, and its file and function here. A run imports only its own.
_PANELS = {
    "Run": {"demo": "demo.demo", "serve": "serve.serve", "db": "database.app"},
    "Networks": {
        "load": "networks.load",
        "dataset": "networks.dataset",
        "generate": "networks.generate",
        "networks": "networks.networks",
        "describe": "networks.describe",
        "nodes": "networks.nodes",
        "tree": "networks.tree",
        "export": "networks.export",
        "delete": "networks.delete",
        "import": "importing.import_graph",
    },
    "Plans": {
        "plan": "plans.plan",
        "plans": "plans.plans",
        "show-plan": "plans.show_plan",
        "export-plan": "plans.export_plan",
        "delete-plan": "plans.delete_plan",
    },
    "Searches": {
        "locate": "locating.locate",
        "simulate": "outbreaks.simulate",
        "monitors": "monitors.monitors",
        "searches": "locating.searches",
        "show-search": "locating.show_search",
        "delete-search": "locating.delete_search",
    },
    "Game": {"game": "games.game", "tradeoff": "games.tradeoff"},
    "Studies": {"experiment": "experiment.experiment"},
}
_COMMANDS = {name: (panel, at) for panel, names in _PANELS.items() for name, at in names.items()}

_EXIT_CODES = {
    errors.InvalidInputError: 2,
    errors.TooLargeError: 2,
    errors.NotFoundError: 3,
    errors.NameTakenError: 4,
}
_UNAVAILABLE = 5


def _build(names: Collection[str]) -> typer.Typer:
    app = typer.Typer(
        name="hideseek",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for name in names:
        panel, at = _COMMANDS[name]
        file, function = at.split(".")
        command = getattr(import_module(f"service.cli.{file}"), function)
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=panel)
        else:
            app.command(name, rich_help_panel=panel)(command)
    return app


def __getattr__(name: str) -> typer.Typer:
    """`app` has all the commands."""
    if name != "app":
        raise AttributeError(name)
    return _build(_COMMANDS)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"hideseek {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Plan infections that hide their source, and look for the sources of others, on Neo4j."""


def run_command() -> None:
    """Run the command in `sys.argv`, and exit."""
    name = "".join(sys.argv[1:2])
    try:
        _build([name] if name in _COMMANDS else _COMMANDS)(prog_name="hideseek")
    except errors.HideseekError as error:
        warn(f"Error: {error}")
        sys.exit(
            next((c for kind, c in _EXIT_CODES.items() if isinstance(error, kind)), _UNAVAILABLE)
        )
    except ValueError as error:
        from pydantic import ValidationError

        from hideseek.interface import explain

        if not isinstance(error, ValidationError):
            raise
        warn(f"Error: {explain(error.errors())}")
        sys.exit(2)
