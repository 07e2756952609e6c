"""Telling the kinds of table apart: edge lists, adjacency lists and matrices."""

import re

import polars as pl

from hideseek.errors import InvalidInputError
from loaders.edges import Draft, quoted
from loaders.tables.adjacency_lists import is_adjacency_list, read_adjacency_list
from loaders.tables.cells import SPACES, Row, Sheet, is_number, is_whole
from loaders.tables.columns import BLANK_SPELLINGS, Column
from loaders.tables.contact_times import TimeColumns
from loaders.tables.edge_lists import EdgeListReader
from loaders.tables.ends import ends_of, find_ends, lists_neighbours
from loaders.tables.groups import read_groups
from loaders.tables.headers import Role, find_column, named_ends
from loaders.tables.layout import Layout, find_layout
from loaders.tables.matrices import find_matrix, is_matrix, refuse_spoilt_matrix
from loaders.tables.matrix_entries import read_matrix
from loaders.tables.options import TableOptions
from loaders.tables.previews import showing
from loaders.tables.selection import Where, cells_of, chosen_column
from loaders.tables.totals import cut_totals

_NO_OPTIONS = TableOptions()
_numbered_line = re.compile(r"\n[ \t]*\d")


def read_table(
    text: str,
    draft: Draft,
    *,
    format: str | None,
    options: TableOptions = _NO_OPTIONS,
    has_header: bool = False,
) -> str:
    """Read a table of the given format, or of whichever it is. Returns the format."""
    sheet = Sheet(text, "," if has_header else None, has_header)
    is_told = bool(options.about_columns)
    if format == "adjacency-list":
        read_adjacency_list(sheet.rows(), draft, options.missing)
        return format
    if format in ("matrix", "two-mode") and not is_told:
        matrix = find_matrix(sheet)
        if not matrix:
            raise InvalidInputError("The file holds no matrix of two rows or more. Check `format`.")
        read_matrix(matrix, draft, format == "two-mode")
        return format
    if not is_told and format != "edge-list":
        _refuse_lgl(sheet)
    if not is_told and _read_sideways(sheet, draft):
        return "edge-list"
    layout = find_layout(sheet, options.named_columns)
    with showing(layout.names, layout.body):
        is_open = format != "edge-list" and not is_told and not layout.names_ends
        if is_open and (matrix := find_matrix(sheet)) and is_matrix(matrix):
            read_matrix(matrix, draft, is_two_mode=False)
            return "matrix"
        if layout.body and cut_totals(sheet, layout.body[0].line, draft.warnings):
            layout = find_layout(sheet, options.named_columns)
        is_bare = not layout.names and not layout.warnings
        if is_open and is_bare and is_adjacency_list(sheet, layout.body):
            draft.warnings.append(
                "Each line was read as a node and its neighbours. "
                "If each line is one edge, set `columns` to 1,2."
            )
            read_adjacency_list(sheet.rows(), draft, options.missing)
            return "adjacency-list"
        if is_open:
            refuse_spoilt_matrix(sheet)
        return _read_columns(sheet, layout, draft, options, format == "two-mode")


def _read_columns(
    sheet: Sheet, layout: Layout, draft: Draft, options: TableOptions, is_two_mode: bool
) -> str:
    """Read a table whose columns each have a role."""
    if not layout.body:
        each = "person" if options.groups else "edge"
        raise InvalidInputError(f"The file has a header but no edges. Add a row for each {each}.")
    if options.groups and not is_two_mode:
        read_groups(sheet, layout, draft, options)
        return "edge-list"
    if options.groups or options.id_column:
        raise InvalidInputError(
            "`groups` joins people to each other. Leave out the `format` two-mode."
            if options.groups
            else "`id_column` goes with `groups`. For the two ends of an edge, set `columns`."
        )
    if not layout.names:
        _skip_sizes(sheet, layout)
    chosen = [chosen_column("columns", n, layout.names, layout.body) for n in options.columns]
    if len({column.indices for column in chosen}) < len(chosen):
        raise InvalidInputError("`columns` names one column twice. Name two, such as 1,2.")
    times = TimeColumns.chosen(options, layout)
    taken = times.indices if times else set()
    if any(taken.intersection(column.indices) for column in chosen):
        raise InvalidInputError("`columns` names a column of the contacts' times. Name the nodes'.")
    if times and len(chosen) > 2:
        raise InvalidInputError("With `time`, a row is one contact. Name two `columns`.")
    first, *others = layout.columns
    is_open = not chosen and not times
    if is_open and len(others) > 1 and all(lists_neighbours([first], c) for c in others):
        draft.warnings.append(f"Read the other columns as the neighbours of column {first}.")
        chosen = layout.columns
    if len(chosen) > 2:
        _read_neighbours(sheet, layout, chosen, draft, options)
        return "adjacency-list"
    if chosen:
        ends = ends_of(chosen[0], chosen[1], is_named=True)
    else:
        ends = find_ends(layout, sheet.separator == SPACES, taken)
    draft.warnings += layout.warnings
    draft.node_columns = [ends.source.index, ends.target.index]
    EdgeListReader(sheet, layout, ends, draft, options, is_two_mode, times).read()
    return "edge-list"


def _read_neighbours(
    sheet: Sheet, layout: Layout, columns: list[Column], draft: Draft, options: TableOptions
) -> None:
    """Join the node in the first of the columns to the node in each of the others."""
    where = Where(options.where, layout.names, layout.body)
    cells = pl.concat_list(map(cells_of, columns))
    draft.node_columns = [column.index for column in columns]
    are_infectors = all(column.role is Role.INFECTOR for column in columns[1:])
    nobody, count = {*options.missing, *BLANK_SPELLINGS}, 0
    for block, _ in sheet.blocks(layout.body[0].line):
        kept = where.filter(block).select("line", cells).rows()
        rows = [Row(line, found) for line, found in kept if any(found)]
        if lacking := [row.line for row in rows if not row.cells[0]]:
            raise InvalidInputError(
                f"Line {lacking[0]} has no id in column {columns[0]}. "
                "Complete the row, or remove it."
            )
        read_adjacency_list(rows, draft, nobody, are_infectors)
        count += len(rows)
    where.require_rows(count)


def _refuse_lgl(sheet: Sheet) -> None:
    """`# node` above its neighbours and weights would pass for a comment above edges."""
    heads = re.findall(r"(?m)^#(.*)", sheet.text[: 2**16]) if sheet.text[:2] == "# " else []
    names = [head.strip() for head in heads]
    if not names or len(set(names)) < len(names) or any(" " in name for name in names):
        return
    rows = [row.cells for row in sheet.head]
    is_shaped = all(len(cells) < 3 and all(map(is_number, cells[1:])) for cells in rows)
    if is_shaped and not {cells[0] for cells in rows}.isdisjoint(names):
        raise InvalidInputError(
            "This looks like an LGL file, which cannot be read. Save it as an edge list (NCOL) or "
            "GraphML. If its lines with # are comments, set `format` to edge-list."
        )


def _read_sideways(sheet: Sheet, draft: Draft) -> bool:
    """Two long rows that share ids hold an edge in each column, as PyTorch Geometric keeps them."""
    rows = [row.cells for row in sheet.head[:4] if not row.is_marked]
    if len(rows) == 3 and all(cell in (str(n), str(n - 1), "") for n, cell in enumerate(rows[0])):
        rows = [cells[not rows[0][0] :] for cells in rows[1:]]  # pandas' names and row numbers
    if len(rows) != 2 or len(sheet.head) > 3 or not len(rows[0]) == len(rows[1]) > 3:
        return False
    named = named_ends([rows[0][0], rows[1][0]])
    named = named if named and named.is_sure else None
    sources, targets = (rows[named.source][1:], rows[named.target][1:]) if named else rows
    pairs = zip(sources[2:], targets[2:], strict=True)
    later = {node for pair in pairs if pair[0] != pair[1] for node in pair}
    shared = set(sources) & set(targets)
    is_binary = {*sources, *targets} <= {"0", "1"}
    if is_binary or not (named or (later & shared and all(map(is_whole, sources + targets)))):
        return False
    if len(sources) == 4 and not named:
        raise InvalidInputError(
            "The table could hold an edge in each of its 2 rows, or in each of its 4 columns. "
            "Set `columns` to 1,2 for the rows; for the columns, write one edge a line."
        )
    draft.warnings.append(
        "Each column was read as an edge. If each of the 2 lines is one, set `columns` to 1,2."
    )
    draft.edges(pl.Series(sources), pl.Series(targets))
    return True


def _skip_sizes(sheet: Sheet, layout: Layout) -> None:
    """Many lists open with the numbers of nodes and edges, which look like one more edge."""
    first, rest = layout.body[0], layout.body[1:]
    cells = first.filled
    if len(rest) < 2 or len(cells) not in (2, 3) or not all(map(is_whole, cells)):
        return
    ids = [cell for row in rest for cell in row.filled[:2]]
    if not all(map(is_whole, ids)) or (len(cells) == 3 and cells[0] != cells[1]):
        return
    nodes, edges = int(cells[0]), int(cells[-1])
    lines = sheet.text.count("\n") + 1
    if max(map(int, ids)) > nodes or not 0.45 * lines - first.line <= edges <= lines:
        return
    if sum(1 for _ in _numbered_line.finditer(sheet.text, sheet.offset(first.line))) != edges:
        return
    shown = quoted(" ".join(cells))
    if edges > nodes or len(cells) == 3 or all(len(row.filled) != len(cells) for row in rest):
        layout.body = rest
        layout.warnings.append(f"Skipped line {first.line}, {shown}, as the network's size.")
    else:
        layout.warnings.append(
            f"Line {first.line}, {shown}, was read as an edge. "
            "If it gives the numbers of nodes and edges, remove it."
        )


def read_node_table(text: str, draft: Draft) -> bool:
    """Declare the nodes of a table with an `Id` column, as Gephi keeps beside its edges."""
    sheet = Sheet(text)
    keys = ("id", "nodeid", "node", "vertex", "index", "name")
    header = next(
        (row for row in sheet.head[:5] if find_column(row.cells, *keys) is not None), None
    )
    names, first_line = (header.cells, header.line + 1) if header else ([], 1)
    if sheet.comments and not header:
        names, first_line = sheet.comments[-1].split(sheet.separator), 1
    node = find_column(names, *keys)
    if node is None:
        return False
    label = find_column(names, "label", "name")
    for row in sheet.rows(first_line):
        if row.cell(node):
            draft.name(row.cell(node), None if label is None else row.cell(label))
    return True
