"""Networks in JSON, as NetworkX, D3, Cytoscape, vis.js, graphology, pandas and APOC write them."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import polars as pl

from hideseek.errors import InvalidInputError
from loaders.edges import Draft, Mentions, are_among, claim, distinct_ids
from loaders.formats.json_shapes import (
    IDS,
    INNER,
    Shape,
    are_distinct,
    check_numbered,
    fields_of,
    find_shape,
    gathered,
    id_of,
)
from loaders.formats.json_text import Array, LongArray, Number, Object, open_json
from loaders.tables import EdgeAttributes, Sheet, find_matrix, is_matrix, named_ends

_LABELS = ("label", "name", "title")
_NOT_EDGE_DATA = frozenset({"id", "key", "directed", "undirected", "type", *INNER})
_NOT_NODE_DATA = frozenset({"id", "key", "children", *INNER})
_APOC_ENDS = ("start", "end")
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_SURE_MATRIX = 100  # rows, each of as many numbers


def read_json(text: str, draft: Draft) -> None:
    document = open_json(text, draft.limits)
    if _is_matrix(document):
        _read_matrix(document, draft)
        return
    shape = find_shape(document, draft)
    links = _LinkReader(draft)
    links.read(shape.links)
    ids = _node_ids(shape, links.is_numeric, draft)
    for node, item in zip(ids, shape.nodes(), strict=True):
        if isinstance(item, str):
            draft.node(node)
            continue
        fields = fields_of(item)
        label = next((fields[key] for key in _LABELS if isinstance(fields.get(key), str)), None)
        draft.node(node, label and str(label))
        if not _NOT_NODE_DATA.issuperset(fields):
            kept = (node, label, "node")  # the last is APOC's "type"
            others = (k for k, value in fields.items() if value not in kept)
            draft.ignore("node", (key for key in others if key not in _NOT_NODE_DATA))
    draft.warn_of_undeclared()


def _is_matrix(rows: Any) -> bool:
    if not isinstance(rows, Array) or not all(
        isinstance(row, Array) and len(row) == len(rows) and {Number}.issuperset(map(type, row))
        for row in rows
    ):
        return False
    if len(rows) >= _SURE_MATRIX:
        return True
    matrix = find_matrix(Sheet("\n".join(map(",".join, rows)), ","))
    return bool(matrix and is_matrix(matrix))


def _read_matrix(rows: Any, draft: Draft) -> None:
    draft.number_nodes(len(rows))
    draft.is_mirrored = True
    draft.refuse_weight_name()
    has_weights = not all({"0", "1"}.issuperset(row) for row in rows)
    is_above = is_below = False
    for number, row in enumerate(rows, 1):
        values = np.fromiter(map(float, row), np.float64, len(row))
        columns = np.flatnonzero(values) + 1
        is_above |= bool((columns > number).any())
        is_below |= bool((columns < number).any())
        weights = pl.Series(values[columns - 1]) if has_weights else None
        draft.edges(pl.Series(np.full(len(columns), number)), pl.Series(columns), weights)
    draft.says_directed = (is_above and is_below) or None


class _LinkReader:
    """`is_numeric` is whether every end so far is a number."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.annotations = draft, EdgeAttributes(draft)
        self.keys = ("source", "target")
        self.is_numeric = True

    def read(self, links: Iterable[Any]) -> None:
        for piece in links.tables() if isinstance(links, LongArray) else [links]:
            if isinstance(piece, pl.DataFrame):
                self._add_columns(piece)
            else:
                for link in piece:
                    self._add(link)
        self.annotations.finish()

    def _add_columns(self, table: pl.DataFrame) -> None:
        self.is_numeric = self.is_numeric and not any(
            column.str.starts_with('"').any() for column in table.get_columns()[:2]
        )
        sources, targets, *rest = (column.str.strip_chars('"') for column in table)
        weights = self.draft.weight_of({"weight": rest[0]}) if rest else None
        self.draft.edges(sources, targets, weights)

    def _add(self, link: Any) -> None:
        draft = self.draft
        source = target = weight = directed = None
        if type(link) is list:
            if 2 <= len(link) <= 3:
                source, target = link[0], link[1]
            if len(link) == 3:
                is_data = isinstance(link[2], Object)
                weight = draft.weight_of(fields_of(link[2]) if is_data else {"weight": link[2]})
        else:
            fields = fields_of(link)
            if "start" in fields and all(isinstance(fields.get(k), Object) for k in _APOC_ENDS):
                self.keys = _APOC_ENDS  # whatever its properties are called
            elif self.keys[0] not in fields and (named := named_ends(names := list(fields))):
                self.keys = names[named.source], names[named.target]
            source, target = fields.pop(self.keys[0], None), fields.pop(self.keys[1], None)
            if not _NOT_EDGE_DATA.isdisjoint(fields):
                directed = _take_direction(fields)
                fields = {k: v for k, v in fields.items() if k == "type" or k not in _NOT_EDGE_DATA}
            self.annotations.take(id_of(source), id_of(target), fields)
            weight = draft.weight_of(fields)
        self.is_numeric = self.is_numeric and type(source) is type(target) is Number
        source, target = id_of(source), id_of(target)
        if not source or not target:
            raise InvalidInputError(
                f'Link {draft.rows + 1:,} of the JSON needs a "source" and a "target". '
                "Give it both."
            )
        draft.edge(source, target, weight, directed)


def _take_direction(fields: dict[str, Any]) -> bool | None:
    """What a link says of its own direction."""
    kind = fields.get("type")
    if isinstance(kind, str) and kind.lower() in (*_TYPES, "relationship"):
        return _TYPES.get(fields.pop("type").lower())
    if isinstance(directed := fields.get("directed"), bool):
        return directed
    return False if fields.get("undirected") is True else None


def _node_ids(shape: Shape, is_numeric: bool, draft: Draft) -> Iterable[str]:
    """The ids of the nodes, which links name by id, by name or by their place in the list."""
    ids = gathered(map(id_of, shape.nodes()), draft)
    if not ids.count:
        return ()
    has_ids = all(not f or "id" in f or "key" in f for f in map(fields_of, shape.nodes()))
    used, distinct = draft.ends(), distinct_ids(ids)
    is_known, is_lacking = are_among(used, distinct), "" in distinct
    if has_ids and is_lacking:
        place = next(place for place, node in enumerate(_each(ids), 1) if not node)
        raise InvalidInputError(f'Node {place:,} of the JSON has no "id". Give it one.')
    if has_ids and is_known.all():
        return _each(ids)
    if (is_numeric or not (has_ids or is_known.all())) and _are_places(used, ids.count):
        if is_lacking or len(distinct) < ids.count:
            check_numbered(ids.count, shape.nodes())
            return map(str, range(ids.count))
        if has_ids and is_known.any():
            draft.warnings.append("Links were read as places in the list of nodes, from 0.")
        claim(16 * ids.count)
        draft.take_ends_for_places(pl.concat(list(ids), rechunk=True))
        return _each(ids)
    for key in IDS:
        if all(key in fields_of(item) for item in shape.nodes()):
            names = gathered((id_of(fields_of(item)[key]) for item in shape.nodes()), draft)
            if are_distinct(names) and are_among(used, distinct_ids(names)).all():
                return _each(names)
    if is_lacking or (is_numeric and not is_known.any()):
        raise InvalidInputError(
            'The links of the JSON name neither the "id" of its nodes nor their places in the '
            'list, from 0. Give every node the "id" that the links use.'
        )
    return _each(ids)


def _are_places(ends: pl.Series, count: int) -> bool:
    is_plain = ends.str.contains(r"^(0|[1-9][0-9]{0,8})$").all()
    return bool(is_plain and (ends.cast(pl.Int32) < count).all())


def _each(column: Mentions) -> Iterable[str]:
    return (node for batch in column for node in batch.to_list())
