"""The command that makes a random outbreak."""

from pathlib import Path
from typing import Annotated

import typer

from hideseek.interface import node_name
from service.cli.model_options import Flags, Given, with_flags
from service.cli.network_file import NetworkFile
from service.cli.output import print_rest, print_table, print_warnings, save, say, warn
from service.cli.quick_look import NetworkOrFile, Plot, ask, check_plot, save_plot
from service.cli.session import Json, show
from service.schemas import NetworkFileOptions, Outbreak, OutbreakRequest

_INFECTION_ROWS = 20


@with_flags
def simulate(
    network: NetworkOrFile,
    source: Annotated[
        list[str], typer.Option(help="A node's id or unique display name. Repeat it for several.")
    ],
    request: Annotated[Given, Flags(OutbreakRequest, without=["source"])],
    network_file: NetworkFile,
    evidence: Annotated[
        Path | None,
        typer.Option(
            dir_okay=False, help="Save what an investigator would have, as CSV for `locate --file`."
        ),
    ] = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Run a random outbreak, and show who infected whom.

    Example: hideseek simulate power-grid --source 0 --max-infected 200 --evidence cases.csv
    """
    check_plot(plot)
    asked = OutbreakRequest.among(request | {"source": source if len(source) > 1 else source[0]})
    outbreak = ask("simulate_outbreak", network, asked, how=NetworkFileOptions.among(network_file))
    show(outbreak, as_json, _print_outbreak)
    if evidence is not None:
        from service.operations import export_evidence

        save(export_evidence(outbreak), evidence)
        if (end := outbreak.evidence.get("observed_at")) is not None:
            warn(f"The file does not say when the evidence ends. Give locate --observed-at {end}")
    save_plot(outbreak, plot)


def _print_outbreak(outbreak: Outbreak) -> None:
    _, *fields = outbreak.infections[0]
    rows = [
        (node_name(node, outbreak.labels), *rest)
        for node, *rest in (case.values() for case in outbreak.infections[:_INFECTION_ROWS])
    ]
    print_table(["Node", *(field.replace("_", " ").capitalize() for field in fields)], rows)
    print_rest(len(rows), outbreak.infected_count, "--json gives all.")
    if outbreak.started_at is not None:
        say(f"These times count from {outbreak.started_at} on the contacts' clock.")
    print_warnings(outbreak.warnings)
