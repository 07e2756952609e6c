"""Node-link JSON as NetworkX reads it, written piece by piece."""

import json
from collections.abc import Iterable, Iterator

from loaders.edges import ORDERED
from loaders.writers.drawing import Drawing, Record, plain


def write_json(drawing: Drawing) -> Iterator[str]:
    encode = json.JSONEncoder(ensure_ascii=False).encode

    def objects(keys: list[str], records: Iterable[Record]) -> Iterator[str]:
        for number, record in enumerate(records):
            item = dict(zip(keys, record, strict=True))
            if item.get("id") in drawing.labels:
                item["label"] = drawing.labels[item["id"]]
            yield (",\n" if number else "\n") + encode(item)

    about = encode({ORDERED: True} if drawing.ordered else {})
    yield f'{{"directed": {plain(drawing.directed)}, '
    yield f'"multigraph": {plain(drawing.has_parallel_edges)}, "graph": {about}, "nodes": ['
    yield from objects(["id", *drawing.node_columns], drawing.nodes())
    yield '\n], "edges": ['
    yield from objects(["source", "target", *drawing.edge_columns], drawing.edges())
    yield "\n]}\n"
