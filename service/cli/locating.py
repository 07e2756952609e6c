"""Commands that look for a source, and that list and delete stored searches."""

import sys
from io import BytesIO
from pathlib import Path
from typing import Annotated

import typer

from hideseek.errors import InvalidInputError
from hideseek.estimators import Table
from hideseek.interface import node_list, node_name
from service.cli import output as printing
from service.cli.model_options import Flags, Given, flag_of, with_flags
from service.cli.network_file import NetworkFileBesideCases
from service.cli.output import print_facts, print_rest, print_table, print_warnings, say, warn
from service.cli.quick_look import NetworkOrFile, Plot, ask, check_plot, save_plot
from service.cli.session import Json, Limit, NetworkName, Offset, run, show
from service.schemas import (
    CaseFileOptions,
    LocateOptions,
    LocateRequest,
    Location,
    NetworkFileOptions,
    Page,
    SearchSummary,
)

_SearchId = Annotated[str, typer.Argument(metavar="SEARCH", help="A stored search's id.")]
_SAVING = "Saving the answer"
_OF_A_LINE_LIST = ("id_column", "where", "encoding")
"""Where one file is both the network and the cases, these say how to read both."""


def _saved_as(help: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(
        *names, dir_okay=False, help=help, rich_help_panel=_SAVING
    )
    return option


_Ranking = Annotated[Path | None, _saved_as("The ranking, as CSV.", "--output", "-o")]
_Infectors = Annotated[Path | None, _saved_as("Each case's likely infectors, as CSV.")]
_LikelyInfected = Annotated[Path | None, _saved_as("The likely unlisted cases, as CSV.")]
_Timeline = Annotated[Path | None, _saved_as("Who infected whom and when, as PNG, SVG or PDF.")]


@with_flags
def locate(
    network: NetworkOrFile,
    infected: Annotated[
        list[str] | None, typer.Argument(help="Ids, or unique display names.")
    ] = None,
    *,
    file: Annotated[
        Path | None,
        typer.Option(
            exists=True,
            dir_okay=False,
            allow_dash=True,
            help="A file of cases, or -. With --groups, the network's file by default.",
            rich_help_panel="Evidence",
        ),
    ] = None,
    request: Annotated[
        Given,
        Flags(
            LocateRequest,
            without=["infected", "save"],
            names={"observation_time": ("--time", "--observation-time")},
        ),
    ],
    case_file: Annotated[Given, Flags(CaseFileOptions, panel="Reading the file of cases")],
    network_file: NetworkFileBesideCases,
    save: Annotated[
        bool, typer.Option(help="Store the search in Neo4j.", rich_help_panel=_SAVING)
    ] = False,
    output: _Ranking = None,
    infectors: _Infectors = None,
    likely_infected: _LikelyInfected = None,
    timeline: _Timeline = None,
    plot: Plot = None,
    as_json: Json = False,
) -> None:
    """Find the likely sources of an infection, and the suspects around them.

    Repeat a flag that takes a node for each further node.

    Example: hideseek locate power-grid 0 386 395 451 --estimator posterior
    """
    request |= {"infected": infected or None, "save": save}
    has_plan, has_ids = "plan" in request, bool(infected)
    has_cases = has_ids or has_plan or "infected_at" in request or "recovered" in request
    if file is None and not has_cases and "groups" in network_file:
        file = Path(network)
        shared = {k: v for k, v in (network_file | case_file).items() if k in _OF_A_LINE_LIST}
        network_file, case_file = shared | network_file, shared | case_file
    is_twice = has_ids or has_plan or "infected_at" in request
    if (has_ids and has_plan) or (is_twice if file is not None else not has_cases):
        raise InvalidInputError(
            "Give the infected nodes in one way: as ids, by --file or by --plan."
        )
    check_plot(plot)
    check_plot(timeline, "--timeline")
    how, reading = CaseFileOptions.among(case_file), NetworkFileOptions.among(network_file)
    options = (LocateRequest if file is None else LocateOptions).among(request)
    if (infectors or likely_infected or timeline) and options.estimator != "posterior":
        raise InvalidInputError(
            "--infectors, --likely-infected and --timeline need --estimator posterior."
        )
    if file is not None:
        opened = BytesIO(sys.stdin.buffer.read()) if str(file) == "-" else file
        found = ask("locate_in_file", network, options, how, opened, how=reading)
    else:
        for name in how.changed(CaseFileOptions.model_fields):
            warn(f"Warning: {flag_of(name)} is ignored without --file.")
        found = ask("locate", network, options, how=reading)
    show(found, as_json, _print_location_and_ranking)
    _save(found, output, infectors, likely_infected, timeline)
    save_plot(found, plot)


def searches(
    network: NetworkName, offset: Offset = 0, limit: Limit = 100, as_json: Json = False
) -> None:
    """List a network's stored searches, newest first.

    Example: hideseek searches power-grid
    """
    from service.operations import list_searches

    show(run(list_searches, network, offset, limit), as_json, _print_searches)


def show_search(
    search: _SearchId,
    output: _Ranking = None,
    infectors: _Infectors = None,
    likely_infected: _LikelyInfected = None,
    timeline: _Timeline = None,
    as_json: Json = False,
) -> None:
    """Show a stored search.

    Example: hideseek show-search 5f3a9c0e7b2d4186
    """
    from service.operations import get_search

    check_plot(timeline, "--timeline")
    found = run(get_search, search)
    show(found, as_json, _print_location_and_ranking)
    _save(found, output, infectors, likely_infected, timeline)


def delete_search(search: _SearchId) -> None:
    """Delete a stored search.

    Example: hideseek delete-search 5f3a9c0e7b2d4186
    """
    from service import operations

    run(operations.delete_search, search)
    warn(f"Deleted the search {search}.")


def _save(
    found: Location,
    ranking: Path | None,
    infectors: Path | None,
    likely_infected: Path | None,
    timeline: Path | None,
) -> None:
    from service.operations import export_search

    files: dict[Table, Path | None] = {
        "ranking": ranking,
        "infectors": infectors,
        "likely_infected": likely_infected,
    }
    for table, file in files.items():
        if file is not None:
            printing.save(export_search(found, table), file)
    if timeline is not None:
        from hideseek.plots import timeline_size

        save_plot(found, timeline, timeline_size(found.observed_count), kind="timeline")


def print_location(found: Location) -> None:
    labels = found.labels
    stored = {"Search": found.id, "In Neo4j Browser": found.browser_url}
    print_facts({"Read": found.reading and found.reading.summary} | found.facts() | stored)
    print_warnings(found.warnings)
    if found.estimates:
        say()
        print_table(
            ["Estimator", "Hops from source", "Chance of a hit", "Centers"],
            (
                (e.estimator, e.hop_error, e.detection_probability, node_list(e.centers, labels))
                for e in found.estimates
            ),
        )


def _print_location_and_ranking(found: Location) -> None:
    print_location(found)
    say()
    rows = ((node_name(r.id, found.labels), r.score) for r in found.ranking)
    print_table(["Candidate", "Score" if found.credible_set is None else "Probability"], rows)


def _print_searches(page: Page[SearchSummary]) -> None:
    rows = ((s.id, s.estimator, s.observed_count, node_list(s.centers, {})) for s in page.items)
    print_table(["Search", "Estimator", "Observed", "Centers"], rows)
    print_rest(len(page.items), page.total, "See --offset and --limit.")
