"""Commands that load, list, export and delete networks."""

import json
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from hideseek.errors import InvalidInputError
from hideseek.interface import node_name
from service.cli.output import print_facts, print_rest, print_table, print_warnings, save, say, warn
from service.cli.session import (
    Format,
    Json,
    Limit,
    NetworkName,
    Offset,
    Output,
    Seed,
    Source,
    export_format,
    run,
    show,
)

if TYPE_CHECKING:
    from service.schemas import Dataset, Generator, Network, Node, Page, Tree

_Name = Annotated[str | None, typer.Option("--name", "-n", help="The name to store it under.")]
_Replace = Annotated[
    bool, typer.Option("--replace", help="Replace a network of that name, and delete its plans.")
]
_TREE_ROWS = 100


def load(
    file: Annotated[
        Path,
        typer.Argument(
            exists=True, dir_okay=False, allow_dash=True, help="Or - for standard input."
        ),
    ],
    name: _Name = None,
    format: Annotated[str | None, typer.Option(help="Where the file does not tell it.")] = None,
    columns: Annotated[
        str | None, typer.Option(help="The columns with an edge's ends: 2,3 or from,to.")
    ] = None,
    where: Annotated[
        list[str] | None, typer.Option(help="Read only rows such as ward=A; repeat for more.")
    ] = None,
    groups: Annotated[
        list[str] | None,
        typer.Option(help="Join the people of a line list who share a value: household,class."),
    ] = None,
    id_column: Annotated[str | None, typer.Option(help="With --groups: the people's ids.")] = None,
    time: Annotated[str | None, typer.Option(help="The column with a contact's time.")] = None,
    end: Annotated[str | None, typer.Option(help="The column with a contact's end.")] = None,
    duration: Annotated[str | None, typer.Option(help="The column with its length.")] = None,
    date_format: Annotated[str | None, typer.Option(help="dmy, mdy, ymd or a pattern.")] = None,
    encoding: Annotated[str | None, typer.Option(help="Such as cp1252.")] = None,
    missing: Annotated[
        list[str] | None, typer.Option(help="Spellings for nobody or no group, such as NA,0.")
    ] = None,
    merge_ids: Annotated[
        bool, typer.Option("--merge-ids", help="Take 2 and 2.0, or @Bo and bo, for one node.")
    ] = False,
    weight: Annotated[
        str | None, typer.Option(help="The weights' column or attribute, if not weight or value.")
    ] = None,
    weight_means: Annotated[
        Literal["strength", "length"], typer.Option(help="A larger strength is faster.")
    ] = "strength",
    directed: Annotated[
        bool | None, typer.Option("--directed/--undirected", help="Where the file does not say.")
    ] = None,
    replace: _Replace = False,
    as_json: Json = False,
) -> None:
    """Load a network from a file of any usual format, packed or not.

    Example: hideseek load friends.csv --name friends
    """
    given = dict(locals())
    from service.operations import load_file
    from service.schemas import FileRequest

    piped = str(file) == "-"
    if piped and name is None:
        raise InvalidInputError("Give a --name for the network on standard input.")
    if name is None:
        given["name"] = Path(file.stem).stem if _is_packed(file) else file.stem
    request = FileRequest.among(given)
    show(run(load_file, request, sys.stdin.buffer if piped else file), as_json, print_network)


def dataset(
    dataset: Annotated[str | None, typer.Argument(help="Leave out to list them.")] = None,
    name: _Name = None,
    replace: _Replace = False,
    as_json: Json = False,
) -> None:
    """Load a public network by name.

    Example: hideseek dataset power-grid
    """
    from service.operations import list_datasets, load_dataset
    from service.schemas import DatasetRequest

    if dataset is None:
        show(list_datasets(), as_json, _print_datasets)
        return
    request = DatasetRequest(name=name, replace=replace)
    show(run(load_dataset, dataset, request), as_json, print_network)


def generate(
    kind: Annotated[str | None, typer.Argument(help="Leave out to list the kinds.")] = None,
    parameters: Annotated[
        list[str] | None, typer.Argument(help="Such as nodes=1000 or degrees=2,3.")
    ] = None,
    name: _Name = None,
    seed: Seed = 0,
    replace: _Replace = False,
    as_json: Json = False,
) -> None:
    """Generate and store a model network.

    Example: hideseek generate scale-free nodes=1000 --seed 1
    """
    from service.operations import generate_network, list_generators
    from service.schemas import GeneratorRequest

    if kind is None:
        show(list_generators(), as_json, _print_generators)
        return
    values = dict(map(_parameter, parameters or ()))
    request = GeneratorRequest(name=name, seed=seed, parameters=values, replace=replace)
    show(run(generate_network, kind, request), as_json, print_network)


def networks(offset: Offset = 0, limit: Limit = 100, as_json: Json = False) -> None:
    """List the stored networks.

    Example: hideseek networks
    """
    from service.operations import list_networks

    show(run(list_networks, offset, limit), as_json, _print_networks)


def describe(network: NetworkName, as_json: Json = False) -> None:
    """Show a network's size, and the warnings from its load.

    Example: hideseek describe power-grid
    """
    from service.operations import describe_network

    show(run(describe_network, network), as_json, print_network)


def nodes(
    network: NetworkName,
    search: Annotated[str, typer.Option(help="Part of an id or a display name.")] = "",
    offset: Offset = 0,
    limit: Limit = 20,
    as_json: Json = False,
) -> None:
    """List a network's nodes.

    Example: hideseek nodes power-grid --search 42
    """
    from service.operations import list_nodes

    show(run(list_nodes, network, search, offset, limit), as_json, _print_nodes)


def tree(
    network: NetworkName,
    source: Source,
    depth: Annotated[int | None, typer.Option(min=0, help="By default, no limit.")] = None,
    as_json: Json = False,
) -> None:
    """Show the breadth-first tree of a source, from Cypher.

    Example: hideseek tree power-grid --source 0 --depth 2
    """
    from service.operations import bfs_tree

    show(run(bfs_tree, network, source, depth), as_json, _print_tree)


def export(network: NetworkName, output: Output = None, format: Format = None) -> None:
    """Write a network as a file for Gephi, NetworkX or a spreadsheet.

    Example: hideseek export power-grid -o power-grid.gexf
    """
    from service.operations import export_network

    save(run(export_network, network, export_format(format, output)), output)


def delete(network: NetworkName) -> None:
    """Delete a network and its plans.

    Example: hideseek delete friends
    """
    from service.operations import delete_network

    run(delete_network, network)
    warn(f"Deleted the network {network!r} and its plans.")


def print_network(network: "Network") -> None:
    has = ["direction"] * network.directed + ["weights"] * network.weighted
    kinds = ", ".join(f"{kind} ({count:,})" for kind, count in network.kinds.items())
    timed = network.contacts
    span = timed and f"{timed.count:,}, from {_moment(timed.first)} to {_moment(timed.last)}"
    print_facts(
        {
            "Network": network.name,
            "Nodes": network.nodes,
            "Edges": network.edges,
            "Read as": network.format,
            "Has": " and ".join(has) or None,
            "Kinds of edge": kinds or None,
            "Contacts": span,
        }
    )
    for warning in network.warnings:  # They are part of its description.
        say(f"Warning: {warning}")


def _moment(time: float | datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M:%S}" if isinstance(time, datetime) else f"{time:,.15g}"


def _is_packed(file: Path) -> bool:
    return file.suffix.lower() in (".gz", ".bz2", ".xz", ".zip")


def _parameter(setting: str) -> tuple[str, Any]:
    name, _, value = setting.partition("=")
    try:
        return name, json.loads(f"[{value.strip('[]')}]" if "," in value else value)
    except ValueError:
        raise InvalidInputError(
            f"Write a parameter like nodes=1000 or degrees=2,3, not {setting!r}."
        ) from None


def _print_datasets(datasets: "list[Dataset]") -> None:
    rows = ((d.name, d.description, d.credit) for d in datasets)
    print_table(["Dataset", "Description", "Credit"], rows)


def _print_generators(generators: "list[Generator]") -> None:
    def defaults(generator: "Generator") -> str:
        pairs = generator.parameters.items()
        return " ".join(f"{k}={str(v).strip('[]').replace(' ', '')}" for k, v in pairs)

    rows = ((g.kind, defaults(g), g.description) for g in generators)
    print_table(["Kind", "Defaults", "Description"], rows)


def _print_networks(page: "Page[Network]") -> None:
    if not page.total:
        say("No network is stored. Try `hideseek load FILE` or `hideseek dataset power-grid`.")
        return
    rows = ((n.name, n.nodes, n.edges, f"{n.created_at:%Y-%m-%d %H:%M}") for n in page.items)
    print_table(["Network", "Nodes", "Edges", "Loaded (UTC)"], rows)
    print_rest(len(page.items), page.total, "See --offset and --limit.")


def _print_nodes(page: "Page[Node]") -> None:
    print_table(["Id", "Display name", "Degree"], ((n.id, n.label, n.degree) for n in page.items))
    print_rest(len(page.items), page.total, "See --offset and --limit.")


def _print_tree(tree: "Tree") -> None:
    rows = [
        (node_name(n["id"], tree.labels), n["parent"], n["depth"], n["subtree_size"], n["height"])
        for n in tree.nodes[:_TREE_ROWS]
    ]
    print_table(["Node", "Parent", "Depth", "Subtree size", "Height"], rows)
    print_rest(len(rows), len(tree.nodes), "--json gives all.")
    print_warnings(tree.warnings)
