"""Reading networks and lists of nodes from files."""

from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from hideseek._progress import Progress, silent
from hideseek.errors import InvalidInputError
from loaders._decode import decode
from loaders._limits import DEFAULT_LIMITS, Limits
from loaders._table import EdgeTable
from loaders._unpack import read_bytes, unpack


def read_network(
    source: Path | BinaryIO,
    *,
    filename: str | None = None,
    format: str | None = None,
    columns: str | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    progress: Progress = silent,
) -> EdgeTable:
    """Read an edge list or GML."""
    from loaders._draft import Draft
    from loaders._gml import read_gml

    draft = Draft(limits, progress)
    members = unpack(read_bytes(source, limits), filename or "", limits)
    text = decode(members[0].data, encoding, draft.warnings)
    if format == "gml" or ("graph" in text[:1000] and "[" in text[:1000]):
        read_gml(text, draft)
        return draft.finish("gml")
    for number, line in enumerate(text.split("\n"), 1):
        cells = line.replace(",", " ").split()
        if not cells or cells[0][0] in "#%" or cells[0].lower() in ("source", "from"):
            continue
        if len(cells) < 2:
            raise InvalidInputError(f"Line {number} has one id, and an edge needs two.")
        draft.edge(cells[0], cells[1])
    return draft.finish("edge-list")


def read_node_list(
    source: Path | BinaryIO,
    *,
    filename: str | None = None,
    encoding: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    known: Callable[[str], bool] | None = None,
) -> list[str]:
    """Read node ids."""
    return decode(read_bytes(source, limits), encoding, []).replace(",", " ").split()
