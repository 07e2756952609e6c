"""A network's file in place of a stored name, and a picture of the answer."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hideseek.errors import (
    DatabaseUnavailableError,
    HideseekError,
    InvalidInputError,
    NotFoundError,
)
from service.cli.network_file import flags_named_in
from service.cli.output import print_warnings, warn
from service.cli.session import run

if TYPE_CHECKING:
    from service.operations import QuickLook
    from service.schemas import NetworkFileOptions

NetworkOrFile = Annotated[
    str,
    typer.Argument(
        metavar="NETWORK",
        help="A stored network's name, or a file such as ./friends.csv, which needs no Neo4j.",
    ),
]
Plot = Annotated[
    Path | None, typer.Option(dir_okay=False, help="Draw the answer in this PNG, SVG or PDF file.")
]
Directed = Annotated[bool, typer.Option("--directed", help="Use the edges' direction.")]
Weighted = Annotated[bool, typer.Option("--weighted", help="Use the edges' weights.")]


def ask(
    operation: str, network: str, *arguments: Any, how: "NetworkFileOptions | None" = None
) -> Any:
    """Run an operation on a stored network, or else on that file, read as `how` says."""
    from service import operations

    if not is_file(network):
        require_no_file_options(how, f"{network!r} names a stored network")
        return run(getattr(operations, operation), network, *arguments)
    look = open_file(network, how)
    try:
        return getattr(look, operation)(*arguments)
    except HideseekError:
        print_warnings(look.warnings)  # A misread file is often why the request fails.
        raise


def open_file(network: str, how: "NetworkFileOptions | None") -> "QuickLook":
    """The readers advise in the names of `load`, so this adds what they are called here.

    `how` is None in a command that has no flags for reading the file.
    """
    from service.operations import QuickLook
    from service.settings import read_settings

    try:
        look = QuickLook(Path(network), read_settings().limits, how)
    except InvalidInputError as error:
        advice = "Such options are for `hideseek load`." * ("`" in str(error))
        error.args = (f"{error} {advice if how is None else flags_named_in(str(error))}".strip(),)
        raise
    if how is not None and (advice := flags_named_in(" ".join(look.warnings))):
        warn(advice)
    return look


def require_no_file_options(how: "NetworkFileOptions | None", cause: str) -> None:
    if how and (changed := how.changed(type(how).model_fields)):
        raise InvalidInputError(
            f"`{changed[0]}` is for a network's file, and {cause}. Give the file, or give the "
            "option to `hideseek load`."
        )


def is_file(network: str) -> bool:
    """Whether the argument stands for a file, and not for a stored network."""
    return _may_be_file(network) and not _is_stored(network)


def _may_be_file(network: str) -> bool:
    """No stored name holds a slash, so that is a file even if it is missing."""
    return Path(network).name != network or (len(network) < 200 and Path(network).is_file())


def _is_stored(network: str) -> bool:
    """A stored network wins over a file of its name, wherever one can exist."""
    from hideseek.runtime import silent
    from service import operations
    from service.settings import read_settings

    settings = read_settings()
    has_store = settings.neo4j_uri or settings.local_server(silent).password_file.exists()
    if Path(network).name != network or not has_store:
        return False
    try:
        run(operations.describe_network, network)
    except (NotFoundError, DatabaseUnavailableError):
        warn(f"Reading the file. Write ./{network} to skip the look for a stored network.")
        return False
    return True


def check_plot(file: Path | None, flag: str = "--plot") -> None:
    """Refuse before any work is done."""
    if file is not None and file.suffix.lower() not in (".png", ".svg", ".pdf", ".jpg", ".jpeg"):
        raise InvalidInputError(f"{flag} takes a .png, .svg, .pdf or .jpg file, not {file.name!r}.")
    if file is not None and not file.parent.is_dir():
        raise InvalidInputError(f"Cannot write {file}: there is no folder {file.parent}.")


def save_plot(
    answer: Any, file: Path | None, size: tuple[float, float] = (9, 7), **how: Any
) -> None:
    if file is None:
        return
    from io import BytesIO

    from matplotlib.figure import Figure

    from loaders.writers import Export
    from service.cli.output import save

    figure, picture = Figure(figsize=size, layout="constrained"), BytesIO()
    answer.plot(figure.subplots(), **how)
    figure.savefig(picture, format=file.suffix[1:].lower(), dpi=150)
    save(Export(file.name, "", iter([picture.getvalue()])), file)
