"""The command for the simulation studies."""

import hashlib
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from hideseek.errors import InvalidInputError, NotFoundError
from hideseek.interface import in_prose, text
from service.cli.experiment_report import print_report
from service.cli.model_options import with_flags
from service.cli.network_file import NetworkFile
from service.cli.output import print_warnings, warn
from service.cli.quick_look import is_file, open_file, require_no_file_options
from service.cli.session import numbers, progress, session, show
from service.experiments import (
    ALL_STRATEGIES,
    ALL_STUDIES,
    ARENA_ONLY,
    ARENA_RUNS,
    BY_CROWD,
    CROWD_SIZES,
    ESTIMATOR_RUNS,
    ESTIMATORS,
    LONGEST_TIME,
    MONITOR_COSTS,
    MONITORS,
    PAPER_NETWORKS,
    RUNS,
    STRATEGIES,
    STUDIES,
    TIME_BUDGET,
    ArenaSettings,
    Overrides,
    Settings,
    Study,
    chosen,
    levels,
)
from service.schemas import NetworkFileOptions

if TYPE_CHECKING:
    from service.experiments import Network


@with_flags
def experiment(
    networks: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="NETWORK",
            help="Stored networks, or files such as ./friends.csv, which need no Neo4j. By "
            "default, the paper's.",
        ),
    ] = None,
    *,
    network_file: NetworkFile,
    paper: Annotated[
        str | None, typer.Option(help=f"The paper's networks: any of {', '.join(PAPER_NETWORKS)}.")
    ] = None,
    studies: Annotated[
        str | None,
        typer.Option(help=f"With commas: {', '.join(ALL_STUDIES)}. By default all but the arena."),
    ] = None,
    strategies: Annotated[
        str | None,
        typer.Option(
            help=f"With commas. By default all of {', '.join(ALL_STRATEGIES)}. "
            f"Only the arena plays {', '.join(ARENA_ONLY)}."
        ),
    ] = None,
    runs: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=100_000,
            help=f"On each network. By default {RUNS}, {ESTIMATOR_RUNS} for the estimators, and "
            f"{ARENA_RUNS} for the arena.",
        ),
    ] = None,
    seed: Annotated[
        int, typer.Option(min=0, max=2**63 - 1, help="The same seed gives the same numbers.")
    ] = 0,
    time: Annotated[
        int | None,
        typer.Option(min=2, max=LONGEST_TIME, help="By default the paper's, or one that suits."),
    ] = None,
    source_costs: Annotated[
        str | None, typer.Option(help="Costs of being caught, in infected nodes: 400,1200,2000.")
    ] = None,
    admin_gains: Annotated[
        str | None, typer.Option(help="Gains from a catch, in suspects: 1,50,200.")
    ] = None,
    observed: Annotated[str, typer.Option(help="Percentages for the heat maps.")] = "1,10,50",
    estimator_margin: Annotated[
        int | None,
        typer.Option(min=0, help="The margin that the estimators face. By default a middle one."),
    ] = None,
    estimators: Annotated[
        str | None, typer.Option(help=f"For the arena. By default all of {', '.join(ESTIMATORS)}.")
    ] = None,
    crowd_sizes: Annotated[
        str | None,
        typer.Option(help=f"For the arena. By default {','.join(map(str, CROWD_SIZES))}."),
    ] = None,
    time_budget: Annotated[
        float | None,
        typer.Option(help=f"For the arena: seconds for each search. By default {TIME_BUDGET:g}."),
    ] = None,
    monitors: Annotated[
        str | None,
        typer.Option(
            help="For the arena, beside none: shares of the nodes up to 1, or larger numbers to be "
            f"placed. By default {','.join(map(text, MONITORS))}."
        ),
    ] = None,
    monitor: Annotated[
        list[str] | None,
        typer.Option(help="For the arena: a node of your own list of monitors. Repeat it."),
    ] = None,
    monitor_costs: Annotated[
        str | None,
        typer.Option(
            help="For the arena: costs of one monitor, in suspects. By default "
            f"{','.join(map(text, MONITOR_COSTS))}."
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", file_okay=False, help="By default, a folder in results/."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, max=1024, help="Processes. By default, one per core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(help="A Dask scheduler's address, to run on its cluster.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the results as JSON.")] = False,
) -> None:
    """Run the paper's studies, on its networks or on yours. Repeat the command to resume.

    Example: hideseek experiment --runs 20
    """
    from service.experiments import RESUME, require_dask, run_experiment

    wanted = STUDIES if studies is None else chosen("--studies", studies, ALL_STUDIES)
    played = None if strategies is None else chosen("--strategies", strategies, ALL_STRATEGIES)
    arena = _arena(wanted, played, estimators, crowd_sizes, runs, time_budget)
    settings = Settings(
        studies=wanted,
        strategies=_by_margin(wanted, played),
        arena=_with_monitors(arena, monitors, monitor, monitor_costs),
        runs=runs or RUNS,
        estimator_runs=runs or ESTIMATOR_RUNS,
        seed=seed,
        observed_percents=levels("--observed", numbers("--observed", observed), most=100),
    )
    overrides = Overrides(
        time,
        estimator_margin,
        _stakes("--source-costs", source_costs),
        _stakes("--admin-gains", admin_gains),
    )
    if scheduler is not None:
        if workers is not None:
            raise InvalidInputError("Give --workers or --scheduler: a cluster has its own workers.")
        require_dask()
    given = list(dict.fromkeys(networks or ()))
    files, how = _named_files(given), NetworkFileOptions.among(network_file)
    if not files:
        require_no_file_options(how, "no file is given")
    usual = () if given else PAPER_NETWORKS
    kinds = usual if paper is None else chosen("--paper", paper, PAPER_NETWORKS)
    own = [files.get(argument, argument) for argument in given]
    if both := sorted({*kinds} & {*own}):
        raise InvalidInputError(f"{both[0]!r} is named twice. Leave it out of --paper.")
    title = _folder_name([*kinds, *own]) if given or kinds != PAPER_NETWORKS else "paper"
    if settings.arena:
        title += ".arena"  # The default run may have that folder already.
    try:
        read = {name: _read_file(file, name, how, overrides) for file, name in files.items()}
        read |= _read(kinds, [name for name in given if name not in files], overrides)
        report = run_experiment(
            [read[name] for name in (*kinds, *own)],
            settings,
            output or Path("results", title),
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    except KeyboardInterrupt:
        progress.clear()
        warn(f"Interrupted. {RESUME}")
        raise typer.Exit(130) from None
    finally:
        progress.clear()
    show(report, as_json, print_report)


def _by_margin(studies: Sequence[Study], played: tuple[str, ...] | None) -> tuple[str, ...]:
    """The strategies of the studies that vary or set a margin."""
    if played is None:
        return STRATEGIES
    kept = tuple(name for name in played if name not in ARENA_ONLY)
    if kept != played and ("arena" not in studies or (not kept and len(studies) > 1)):
        names = in_prose([name for name in played if name in ARENA_ONLY], "and")
        raise InvalidInputError(
            f"Only the arena plays {names}, since the other studies need a margin. "
            "Give --studies arena."
        )
    return kept


def _arena(
    studies: Sequence[Study],
    played: tuple[str, ...] | None,
    estimators: str | None,
    crowd_sizes: str | None,
    runs: int | None,
    time_budget: float | None,
) -> ArenaSettings | None:
    if "arena" not in studies:
        if (estimators, crowd_sizes, time_budget) != (None, None, None):
            raise InvalidInputError(
                "--estimators, --crowd-sizes and --time-budget are for --studies arena."
            )
        return None
    played = played or ALL_STRATEGIES
    sizes: tuple[int, ...] = CROWD_SIZES if {*BY_CROWD} & {*played} else ()
    if crowd_sizes is not None:
        given = levels("--crowd-sizes", numbers("--crowd-sizes", crowd_sizes), most=1e9)
        if not sizes or any(size % 1 for size in given):
            raise InvalidInputError("--crowd-sizes takes whole numbers, for crowd and relay.")
        sizes = tuple(map(int, given))
    if time_budget is not None and not 0 < time_budget <= 1e7:
        raise InvalidInputError("--time-budget takes seconds, above 0 and at most 1e+07.")
    return ArenaSettings(
        strategies=played,
        crowd_sizes=sizes,
        estimators=ESTIMATORS
        if estimators is None
        else chosen("--estimators", estimators, ESTIMATORS),
        runs=runs or ARENA_RUNS,
        time_budget=time_budget or TIME_BUDGET,
    )


def _with_monitors(
    arena: ArenaSettings | None, amounts: str | None, nodes: list[str] | None, costs: str | None
) -> ArenaSettings | None:
    if arena is None:
        if amounts is not None or nodes or costs is not None:
            raise InvalidInputError(
                "--monitors, --monitor and --monitor-costs are for --studies arena."
            )
        return None
    wanted: tuple[float, ...] = () if nodes else MONITORS
    if amounts is not None:
        given = [amount for amount in numbers("--monitors", amounts) if amount != 0]
        wanted = levels("--monitors", given, most=1e9) if given else ()
    return replace(
        arena,
        monitors=wanted,
        monitor_nodes=tuple(sorted({*(nodes or ())})),
        monitor_costs=_stakes("--monitor-costs", costs) or MONITOR_COSTS,
    )


def _stakes(option: str, given: str | None) -> tuple[float, ...] | None:
    return None if given is None else levels(option, numbers(option, given))


def _named_files(networks: Sequence[str]) -> dict[str, str]:
    """The arguments that are files, each with its name, or as given if another has that name."""
    names = [Path(network).name for network in networks]
    return {
        network: name if names.count(name) == 1 else network
        for network, name in zip(networks, names, strict=True)
        if is_file(network)
    }


def _read_file(file: str, name: str, how: NetworkFileOptions, overrides: Overrides) -> "Network":
    from service.experiments import stored_network

    look = open_file(file, how)
    progress.clear()
    print_warnings([f"{name}: {warning}" for warning in look.warnings])
    progress("Choosing times and stakes", 0, None)
    return stored_network(name, look.network.graph, look.network.nodes, overrides)


def _read(
    kinds: Sequence[str], stored: Sequence[str], overrides: Overrides
) -> dict[str, "Network"]:
    """Each network is read once. A server started for that stops before the runs begin."""
    from loaders import DATASETS
    from service.experiments import generated_network, stored_network
    from service.operations import ensure_dataset

    found = {kind: generated_network(kind, overrides) for kind in kinds if kind not in DATASETS}
    snapshots = []
    if names := [name for name in (*kinds, *stored) if name not in found]:
        with session() as service:
            for name in names:
                try:
                    if name in kinds:
                        ensure_dataset(service, name)
                    snapshots.append(service.on_network(name, lambda snapshot: snapshot))
                except NotFoundError as error:
                    if name not in PAPER_NETWORKS:
                        raise
                    raise NotFoundError(f"{error} For the paper's, give --paper {name}.") from None
    for name, snapshot in zip(names, snapshots, strict=True):
        progress("Choosing times and stakes", 0, None)
        found[name] = stored_network(name, snapshot.graph, snapshot.table.ids, overrides)
    return found


def _folder_name(names: Sequence[str]) -> str:
    """One plain file name. A digest keeps apart names that had to be changed."""
    joined = "+".join(names)
    plain = re.sub(r"[^A-Za-z0-9_+-]+", "_", joined).strip("_+-")[:60]
    if plain == joined != "paper":
        return plain
    return f"{plain or 'network'}-{hashlib.sha256(joined.encode()).hexdigest()[:8]}"
