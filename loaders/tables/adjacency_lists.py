"""Lines that hold a node and its neighbours."""

import re
from collections.abc import Collection, Iterable, Sequence

from hideseek.errors import InvalidInputError
from loaders.edges import Draft
from loaders.tables.cells import SPACES, Row, Sheet, is_whole


def is_adjacency_list(sheet: Sheet, body: Sequence[Row]) -> bool:
    """Rows of many lengths, each beginning with another node."""
    rows = [row.filled for row in body]
    if not rows or any(cells[-1].endswith("}") for cells in rows):
        return False
    if len(rows) > 1 and all(cells[0].endswith(":") for cells in rows):
        return True
    if any("adjlist" in line for line in sheet.comments):
        return True
    firsts = {cells[0] for cells in rows}
    widths = {len(cells) for cells in rows}
    if len(widths) < 3 or len(firsts) < len(rows):
        return False
    ids = firsts | {cells[1] for cells in rows if len(cells) > 1}
    later = [cell for cells in rows for cell in cells[2:]]
    if all(map(is_whole, ids)):
        return all(map(is_whole, later))
    stems = {node.rstrip("0123456789") for node in ids}
    return sum(cell.rstrip("0123456789") in stems for cell in later) > 0.8 * len(later)


def read_adjacency_list(
    rows: Iterable[Row], draft: Draft, missing: Collection[str], are_infectors: bool = False
) -> None:
    """Each row is a node and then its neighbours."""
    draft.is_mirrored = True
    draft.says_directed = are_infectors or None
    for row in rows:
        if row.is_marked:
            continue
        node, *neighbours = row.filled
        if found := re.fullmatch(r"([^:]+):(?:\s+(.*))?", node):
            node, neighbours = found[1].strip(), [found[2], *neighbours] if found[2] else neighbours
            neighbours = list(filter(None, (other.rstrip(",;") for other in neighbours)))
        draft.name(node, None)
        for neighbour in neighbours:
            if neighbour not in missing:
                draft.edge(*((neighbour, node) if are_infectors else (node, neighbour)))


def read_sif(text: str, draft: Draft) -> None:
    """Cytoscape's lines: a node alone, or a node, a kind of link and its neighbours."""
    for row in Sheet(text, "\t" if "\t" in text else SPACES).rows():
        if row.is_marked:
            continue
        node, *rest = row.filled
        if len(rest) == 1:
            raise InvalidInputError(
                f"Line {row.line} must hold a node, a kind of link and another node. "
                "Complete it, or set `format` to edge-list."
            )
        draft.name(node, None)
        for neighbour in rest[1:]:
            draft.edge(node, neighbour)
