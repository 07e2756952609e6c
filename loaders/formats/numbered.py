"""Formats that number their nodes from 1 and say how many: MatrixMarket, METIS and DIMACS.

SciPy's MatrixMarket reader allocates what a header claims, and refuses a file whose count is off.
"""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest

import polars as pl

from hideseek.errors import InvalidInputError
from hideseek.runtime import temporary_claims
from loaders.edges import Draft, Scratch, quoted
from loaders.formats.pacing import short_lines
from loaders.tables import SPACES, Sheet, is_number, is_whole, not_square, read_table

_SYMMETRIES = frozenset({"symmetric", "skew-symmetric", "hermitian"})
_FLOW_VALUES = ("minimum", "capacity", "cost")
_METIS_HEADER = re.compile(r"(?:\s++|(?:[%#]|```)[^\n]*+)*+[-+\d \t]{3,200}+(?:\n|\Z)")


def read_matrix_market(text: str, draft: Draft, is_two_mode: bool = False) -> None:
    banner = re.search(r"(?im)^[ \t]*%+[ \t]*MatrixMarket(.*)", text[:4096])
    kind = banner[1].lower().split() if banner else []
    sheet = Sheet(text, SPACES)
    size = next((row for row in sheet.head if not row.is_marked), None)
    if size and len(size.cells) == 2 and "coordinate" in kind and not is_two_mode:
        draft.warnings.append("The file has no size line, so it was read as a list of edges.")
        read_table(text, draft, format="edge-list")
        return
    if not size or len(size.cells) != 3 - ("array" in kind) or not all(map(is_whole, size.cells)):
        raise InvalidInputError(
            f"Line {size.line if size else 1} must give the numbers of rows, columns and entries "
            "of the MatrixMarket file. If it is an edge, set `format` to edge-list."
        )
    draft.refuse_weight_name()
    rows, columns, *stated = map(int, size.cells)
    draft.limits.check("nodes", rows + columns if is_two_mode else max(rows, columns))
    draft.limits.check("edges", sum(stated))
    if rows != columns and not is_two_mode:
        raise not_square(rows, columns)
    prefixes = ("row-", "column-") if is_two_mode else ("", "")
    draft.number_nodes(rows, prefixes[0])
    draft.number_nodes(columns, prefixes[1])
    draft.is_mirrored = not is_two_mode
    if kind or is_two_mode:
        draft.says_directed = not is_two_mode and not _SYMMETRIES.intersection(kind)
    if not stated:
        _read_dense(sheet, size.line + 1, (rows, columns), kind, prefixes, draft)
        return
    found = zeros = 0
    cells, u, v, value = map(pl.col, ("cells", "u", "v", "value"))
    for frame, reached in sheet.blocks(size.line + 1):
        parts = [cells.list.get(index, null_on_oob=True) for index in range(4)]
        frame = frame.filter(parts[0].str.contains("^[^%#]")).with_columns(
            u=parts[0].cast(pl.Int64, strict=False),
            v=parts[1].cast(pl.Int64, strict=False),
            value=parts[2].cast(pl.Float64, strict=False).abs()
            + (parts[3].cast(pl.Float64, strict=False).abs() if "complex" in kind else 0),
        )
        bad = frame.filter(~(u.is_between(1, rows) & v.is_between(1, columns)).fill_null(False))
        if len(bad):
            raise InvalidInputError(
                f"Line {bad['line'][0]} must hold a row from 1 to {rows:,} and a column from 1 to "
                f"{columns:,}, not {quoted(' '.join(bad['cells'][0]))}. Mend it or the size line."
            )
        kept = frame if "pattern" in kind else frame.filter(value.ne_missing(0))
        found, zeros = found + len(frame), zeros + len(frame) - len(kept)
        ends = [
            prefix + kept[end].cast(pl.String) if prefix else kept[end]
            for prefix, end in zip(prefixes, "uv", strict=True)
        ]
        weights = kept.select(_entry(parts[2], parts[3], kind)).to_series()
        draft.edges(ends[0], ends[1], weights)
        draft.progress("Reading edges", reached, len(text))
    if zeros:
        draft.warnings.append(f"Entries of value 0 are not edges: dropped {zeros:,}.")
    _compare(stated[0], found, draft)


def _entry(real: pl.Expr, imaginary: pl.Expr, kind: list[str]) -> pl.Expr:
    """An entry as a weight. A complex one is none, nor is one whose mirror image is negative."""
    if "complex" in kind:
        return real + "+" + imaginary + "i"
    return "-" + real.str.strip_chars_start("+-") if "skew-symmetric" in kind else real


def _read_dense(
    sheet: Sheet,
    first_line: int,
    shape: tuple[int, int],
    kind: list[str],
    prefixes: tuple[str, str],
    draft: Draft,
) -> None:
    """Values come column by column, and only from the diagonal down if they are symmetric."""
    skew, general = "skew-symmetric" in kind, "general" in kind
    places = (
        (row, column)
        for column in range(1, shape[1] + 1)
        for row in range(1 if general else column + skew, shape[0] + 1)
    )
    for line, cells in sheet.rows(first_line):
        for values in [cells] if "complex" in kind else [[cell] for cell in cells]:
            place = next(places, None)
            if place is None or not all(map(is_number, values)):
                raise InvalidInputError(f"Line {line} is not a value of the matrix. Remove it.")
            if any(float(value.replace(",", ".")) for value in values):
                entry = "+".join(values) + "i" * ("complex" in kind)
                weight = "-" + entry.lstrip("+-") if skew else entry
                draft.edge(f"{prefixes[0]}{place[0]}", f"{prefixes[1]}{place[1]}", weight)
    if next(places, None):
        raise InvalidInputError("The matrix has too few values. The file may be cut short.")


def _compare(stated: int, found: int, draft: Draft) -> None:
    if stated != found:
        draft.warnings.append(
            f"The header promises {stated:,} entries, but the file has {found:,}."
            + " It may be cut short." * (found < stated)
        )


class _Metis:
    """After the header, line i lists the neighbours of node i, so an empty line is a node too."""

    def __init__(self, text: str) -> None:
        self.lines = (
            (number, line.split())
            for number, line in short_lines(text)
            if not line.lstrip().startswith(("%", "#", "```"))
        )
        number, header = next(((n, cells) for n, cells in self.lines if cells), (1, []))
        flags = header[2].zfill(3) if len(header) > 2 else "000"
        if not 2 <= len(header) <= 4 or not all(map(is_whole, header)) or flags.strip("01"):
            raise InvalidInputError(
                f"Line {number} must give the numbers of nodes and edges of the METIS file. "
                "Check `format`."
            )
        self.nodes, self.edges = int(header[0]), int(header[1])
        node_weights = max(int(header[3]), 1) if len(header) > 3 else 1
        self.skipped = (flags[-3] == "1") + (flags[-2] == "1") * node_weights
        self.step = 1 + (flags[-1] == "1")

    def __iter__(self) -> Iterator[tuple[int, list[int], list[str]]]:
        """Each node with its neighbours, and the weights of its edges if the file has any."""
        for node, (number, cells) in enumerate(self.lines, 1):
            if node > self.nodes and cells:
                raise InvalidInputError(
                    f"Line {number} is past the {self.nodes:,} nodes of the METIS header, where an "
                    "empty line is a node. Remove stray empty lines, or set `format` to edge-list."
                )
            chosen = cells[self.skipped :: self.step]
            neighbours = [int(cell) if is_whole(cell) else 0 for cell in chosen]
            if neighbours and not 1 <= min(neighbours) <= max(neighbours) <= self.nodes:
                raise InvalidInputError(
                    f"Line {number} must list METIS nodes from 1 to {self.nodes:,}. "
                    "Mend it, or set `format` to edge-list."
                )
            yield node, neighbours, cells[self.skipped + 1 :: 2] if self.step == 2 else []


@temporary_claims()
def is_metis(text: str) -> bool:
    """Whether the lines agree with the header and with each other. An edge list soon fails."""
    if not _METIS_HEADER.match(text, 0, 2**20):
        return False
    owed: Counter[int] = Counter()  # the sum of the earlier nodes that list a node
    scratch = Scratch()
    try:
        graph, entries = _Metis(text), 0
        for node, neighbours, _ in graph:
            entries += len(neighbours)
            scratch.need(110 * (len(owed) + len(neighbours)))
            earlier = sum(other for other in neighbours if other < node)
            if entries > 2 * graph.edges or earlier != owed.pop(node, 0) or node in neighbours:
                return False
            for other in neighbours:
                if other > node:
                    owed[other] += node
    except InvalidInputError:
        return False
    return not owed and entries > 0 and entries in (graph.edges, 2 * graph.edges)


def read_metis(text: str, draft: Draft) -> None:
    graph, entries = _Metis(text), 0
    draft.number_nodes(graph.nodes)
    draft.limits.check("edges", graph.edges)
    draft.is_mirrored, draft.says_directed = True, False
    draft.refuse_weight_name()
    if graph.skipped:
        draft.ignore("node", ["weight"])
    for node, neighbours, weights in graph:
        entries += len(neighbours)
        for neighbour, weight in zip_longest(neighbours, weights):
            draft.edge(str(node), str(neighbour), weight)
    _compare(2 * graph.edges, entries, draft)


def read_dimacs(text: str, draft: Draft) -> None:
    """`p edge 5 4`, and then `e 1 2` or `1 2` for an edge, or `a 1 2 7` for an arc."""
    nodes, problem = 0, ""
    for number, line in short_lines(text):
        kind, *cells = line.lower().split() or ["c"]
        if is_whole(kind):
            kind, cells = "e", [kind, *cells]
        if kind == "p" and len(cells) > 2 and is_whole(cells[1]):
            draft.number_nodes(nodes := int(cells[1]))
            if (problem := cells[0]) != "min":
                draft.refuse_weight_name()
        elif (
            kind in ("e", "a")
            and len(cells) > 1
            and all(is_whole(cell) and 1 <= int(cell) <= nodes for cell in cells[:2])
        ):
            weight = cells[2] if len(cells) > 2 else None
            if problem == "min":
                weight = draft.weight_of(dict(zip(_FLOW_VALUES, cells[2:], strict=False)))
            draft.edge(str(int(cells[0])), str(int(cells[1])), weight, kind == "a")
        elif kind == "n":
            draft.ignore("node", ["value"])
        elif kind[0] not in "cn":
            raise InvalidInputError(
                f"Line {number} is not a DIMACS edge between nodes from 1 to {nodes:,}. Mend it."
            )
    if problem == "sp" and draft.options.weight_means != "length":
        draft.warnings.append(
            "The weights of a shortest-path problem are lengths, but were read as strengths. "
            "Set `weight_means` to length."
        )
