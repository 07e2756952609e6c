"""What the commands share: the service, progress bars and common options.

The commands import the use cases when they run, which keeps `--help` quick.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar, get_args

import typer

from hideseek.errors import InvalidInputError
from hideseek.interface import AdaptiveOn
from hideseek.strategies import Strategy
from loaders.writers import ExportFormat
from service.cli.output import console, print_json, warn

if TYPE_CHECKING:
    from rich.progress import Progress

    from service.operations import Service
    from service.store.launcher import Status

_Answer = TypeVar("_Answer")

Json = Annotated[bool, typer.Option("--json", help="Print the API's JSON.")]
NetworkName = Annotated[str, typer.Argument(metavar="NETWORK", help="A stored network's name.")]
Offset = Annotated[int, typer.Option(min=0, max=2**31 - 1, help="Skip this many.")]
Limit = Annotated[int, typer.Option(min=1, max=2**31 - 1, help="List at most this many.")]
Seed = Annotated[int, typer.Option(help="The same seed gives the same result.")]
Source = Annotated[str, typer.Option(help="A node's id, or its display name if that is unique.")]
Time = Annotated[
    float | None,
    typer.Option("--time", "--observation-time", help="When the administrator looks."),
]
Threshold = Annotated[
    int | None,
    typer.Option(
        "--threshold",
        "--observation-threshold",
        help="In place of a time: look once this many nodes can be infected.",
    ),
]
MaxRates = Annotated[
    str, typer.Option(help="The greatest rate of each hop, such as 2,1,0.5. The last repeats.")
]
StrategyOption = Annotated[Strategy, typer.Option(help="How the source spreads.")]
AdaptiveOnOption = Annotated[
    AdaptiveOn, typer.Option(help="Where adaptive diffusion measures its ball.")
]
TimeBudget = Annotated[float, typer.Option(help="Seconds that the optimal strategy may search.")]
Output = Annotated[
    Path | None,
    typer.Option("--output", "-o", dir_okay=False, help="By default, standard output."),
]
Format = Annotated[
    ExportFormat | None, typer.Option(help="By default, the output's ending, or else csv.")
]


class Bars:
    """Shows the current stage: as a bar on a terminal, else as a line for each stage."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._stage = ""
        self._bar: Progress | None = None
        self.muted = False

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if self.muted:
            return
        with self._lock:
            if stage != self._stage:
                self._begin(stage)
            if self._bar is not None:
                self._bar.update(self._bar.task_ids[0], completed=done, total=total)

    def clear(self) -> None:
        """Take the bar away. Call this before printing."""
        if self._bar is not None:
            self._bar.stop()
        self._bar, self._stage = None, ""

    def _begin(self, stage: str) -> None:
        self.clear()
        self._stage = stage
        if not sys.stderr.isatty():
            warn(f"{stage}...")
            return
        from rich import progress as bars

        self._bar = bars.Progress(
            bars.TextColumn("{task.description}", markup=False),
            bars.BarColumn(),
            bars.TaskProgressColumn(),
            bars.TimeElapsedColumn(),
            console=console(stderr=True),
            transient=True,
            redirect_stdout=False,
        )
        self._bar.add_task(stage, total=None)
        self._bar.start()


progress = Bars()


@contextmanager
def session() -> Iterator["Service"]:
    """The service, with progress bars. It says so if it leaves a new local server running."""
    from service.operations import open_service
    from service.settings import read_settings

    settings = read_settings()
    local = settings.local_server(progress) if settings.neo4j_uri is None else None
    is_new = local is not None and local.status() is None
    try:
        with open_service(settings, progress) as service:
            if local and is_new and (status := local.status()) and status.idle_seconds:
                progress.clear()
                warn(f"Neo4j stays up {lifetime(status)}. `hideseek db stop` stops it sooner.")
            yield service
    finally:
        progress.clear()


def lifetime(status: "Status") -> str:
    """Until when the local server runs."""
    if status.pinned:
        return "until `hideseek db stop`"
    if seconds := status.idle_seconds:
        span = f"{seconds / 60:g} minutes" if seconds >= 120 else f"{seconds:g} s"
        return f"until it has been idle for {span}"
    return "until the last command that uses it ends"


def run(case: Callable[..., _Answer], /, *args: Any, **kwargs: Any) -> _Answer:
    """One use case, in a session of its own."""
    with session() as service:
        return case(service, *args, **kwargs)


def show(answer: Any, as_json: bool, as_text: Callable[[Any], None]) -> None:
    (print_json if as_json else as_text)(answer)


def numbers(option: str, text: str) -> list[float]:
    try:
        return [float(part) for part in text.strip("[]").rstrip(", ").split(",")]
    except ValueError:
        raise InvalidInputError(
            f"{option} takes numbers with commas between them, such as 2,1,0.5, not {text!r}."
        ) from None


def export_format(format: ExportFormat | None, output: Path | None) -> ExportFormat:
    formats: tuple[ExportFormat, ...] = get_args(ExportFormat)
    ending = output.suffix.lower().lstrip(".") if output else ""
    chosen = format or next((f for f in formats if f == ending), None)
    if chosen is None and ending:
        raise InvalidInputError(
            f"The ending .{ending} names no format. Give --format: {', '.join(formats)}."
        )
    return chosen or "csv"
