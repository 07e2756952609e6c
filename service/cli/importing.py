"""The command that copies a graph from Neo4j."""

import sys
from typing import Annotated, Literal

import typer

from hideseek.errors import InvalidInputError
from service.cli.networks import print_network
from service.cli.session import Json, run, show


def import_graph(
    name: Annotated[str, typer.Option("--name", "-n", help="The name to store it under.")],
    relationship: Annotated[
        str | None, typer.Option(metavar="TYPE", help="Copy the relationships of this type.")
    ] = None,
    label: Annotated[
        str | None, typer.Option(help="Only between nodes with this label, and all of those.")
    ] = None,
    id: Annotated[
        str | None,
        typer.Option(metavar="PROPERTY", help="The nodes' ids. By default id, or else name."),
    ] = None,
    weight: Annotated[
        str | None,
        typer.Option(metavar="PROPERTY", help="The edges' weights, if not called weight."),
    ] = None,
    time: Annotated[
        str | None,
        typer.Option(metavar="PROPERTY", help="When each contact begins. Or a query's column."),
    ] = None,
    end: Annotated[
        str | None, typer.Option(metavar="PROPERTY", help="With --time: when it ends.")
    ] = None,
    duration: Annotated[
        str | None, typer.Option(metavar="PROPERTY", help="With --time: how long it lasts.")
    ] = None,
    date_format: Annotated[
        str | None, typer.Option(help="For dates that are text: dmy, mdy, ymd or a pattern.")
    ] = None,
    query: Annotated[
        str | None,
        typer.Option(
            metavar="CYPHER", help="In place of a type: returns source, target and perhaps weight."
        ),
    ] = None,
    weight_means: Annotated[
        Literal["strength", "length"], typer.Option(help="A length is stored as its inverse.")
    ] = "strength",
    directed: Annotated[
        bool | None,
        typer.Option("--directed/--undirected", help="Whether the arrows mean anything."),
    ] = None,
    from_uri: Annotated[
        str | None,
        typer.Option("--from", metavar="URI", help="Another server, such as neo4j://host:7687."),
    ] = None,
    from_user: Annotated[
        str | None,
        typer.Option(
            help="By default neo4j. Its password is HIDESEEK_FROM_PASSWORD, or is asked for."
        ),
    ] = None,
    from_database: Annotated[
        str | None, typer.Option(help="By default hideseek's own, or there the user's home.")
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace a network of that name, and its plans.")
    ] = False,
    as_json: Json = False,
) -> None:
    """Copy a graph that is already in Neo4j. The original is only read.

    Example: hideseek import --name people --relationship KNOWS --label Person --id email
    """
    from loaders.edges import EdgeOptions
    from service import operations
    from service.store import Origin, Selection

    if (relationship is None) == (query is None):
        raise InvalidInputError("Give either --relationship or --query.")
    if query is not None and (label, id, weight) != (None, None, None):
        raise InvalidInputError(
            "--label, --id and --weight go with --relationship. A query chooses its own nodes, "
            "and returns source, target and perhaps weight."
        )
    if (end and duration) or ((end or duration or date_format) and not time):
        raise InvalidInputError("--date-format, and one of --end and --duration, go with --time.")
    if from_uri is None and from_user is not None:
        raise InvalidInputError("--from-user goes with --from, the other server's address.")
    network = run(
        operations.import_graph,
        name,
        Selection(query, relationship, label, id, weight, time, end, duration, date_format),
        Origin(from_uri, None if from_uri is None else _auth(from_user or "neo4j"), from_database),
        EdgeOptions(weight_means=weight_means, directed=directed),
        replace=replace,
    )
    show(network, as_json, print_network)


def _auth(user: str) -> tuple[str, str] | None:
    """Never hideseek's own password: that is for its own server."""
    from service.settings import read_settings

    if secret := read_settings().from_password:
        return user, secret.get_secret_value()
    if not sys.stdin.isatty():
        return None
    asked = f"The password of {user} there (none, if it needs none)"
    password = typer.prompt(asked, "", hide_input=True, show_default=False, err=True)
    return (user, password) if password else None
