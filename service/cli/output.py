"""Printing. Users' text is never read as markup or as terminal codes."""

import shutil
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from hideseek.errors import InvalidInputError
from hideseek.interface import escaped_json, text

if TYPE_CHECKING:
    from pydantic import BaseModel
    from rich.console import Console

    from loaders.writers import Export

_GAP = "   "


def say(line: str = "") -> None:
    print(text(line), flush=True)


def warn(line: str) -> None:
    print(text(line), file=sys.stderr, flush=True)


def console(*, stderr: bool = False) -> "Console":
    """For tables and bars. Rich is slow to import, and plain lines do without it."""
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, stderr=stderr)


def print_json(answer: "BaseModel | Sequence[BaseModel]") -> None:
    from pydantic_core import to_json

    sys.stdout.buffer.write(escaped_json(to_json(answer, indent=2).decode()).encode() + b"\n")


def print_facts(facts: Mapping[str, object]) -> None:
    """A line for each fact that has a value. Lines are not wrapped, so that links stay whole."""
    shown = {name: value for name, value in facts.items() if value is not None}
    width = max(map(len, shown))
    for name, value in shown.items():
        say(f"{name:<{width}}  {text(value)}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Rich's tables are slow to import, so they serve only where cells must be folded."""
    from rich.cells import cell_len

    listed = list(rows)
    numeric = [any(type(row[at]) in (int, float) for row in listed) for at in range(len(header))]
    cells = [list(map(text, row)) for row in (header, *listed)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    total = sum(widths) + len(_GAP) * (len(widths) - 1)
    if sys.stdout.isatty() and total > shutil.get_terminal_size().columns:
        _print_folded(cells, numeric)
        return

    def padded(cell: str, width: int, right: bool) -> str:
        room = " " * (width - cell_len(cell))
        return room + cell if right else cell + room

    lines = [_GAP.join(map(padded, row, widths, numeric)) for row in cells]
    rule = "─" if sys.stdout.encoding.lower().startswith("utf") else "-"
    print(lines[0], rule * total, *lines[1:], sep="\n", flush=True)


def _print_folded(cells: Sequence[Sequence[str]], numeric: Sequence[bool]) -> None:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style=None)
    for name, right in zip(cells[0], numeric, strict=True):
        table.add_column(name, justify="right" if right else "left", overflow="fold")
    for row in cells[1:]:
        table.add_row(*row)
    console().print(table)


def print_rest(shown: int, total: int, way: str) -> None:
    if shown < total:
        say(f"{shown:,} of {total:,} shown. {way}")


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        warn(f"Warning: {warning}")


def save(export: "Export", output: Path | None) -> None:
    """Write to standard output, or to a file that is replaced only by a whole export."""
    from loaders.files import staged

    if output is None:
        sys.stdout.buffer.writelines(export.chunks)
        return
    in_place = output.exists() and not output.is_file()  # A pipe or a device.
    destination = nullcontext(output) if in_place else staged(output)
    try:
        with destination as path, path.open("wb") as file:
            file.writelines(export.chunks)
    except OSError as error:
        raise InvalidInputError(f"Cannot write {output}: {error.strerror}.") from None
    warn(f"Wrote {output}.")
