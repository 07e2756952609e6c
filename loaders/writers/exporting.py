"""A network, a plan or a table as the chunks of a file.

NetworkX's writers need the whole graph and document in memory: gigabytes for a large network.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from loaders.edges import EdgeTable
from loaders.writers.csv_files import csv_lines, write_csv
from loaders.writers.drawing import Drawing, Record, draw_table
from loaders.writers.format_names import ExportFormat
from loaders.writers.json_files import write_json
from loaders.writers.xml_files import check_xml, write_gexf, write_graphml

FORMATS: dict[ExportFormat, tuple[Callable[[Drawing], Iterator[str]], str]] = {
    "csv": (write_csv, "text/csv"),
    "graphml": (write_graphml, "application/graphml+xml"),
    "gexf": (write_gexf, "application/gexf+xml"),
    "json": (write_json, "application/json"),
}
_RECORDS_PER_CHUNK = 5000
# XML and JSON allow these as they are, but a terminal obeys some, and loading drops the others.
_UNSAFE = re.compile("[\x7f-\x9f\u2028\u2029\ufeff]")


@dataclass(frozen=True)
class Export:
    filename: str
    media_type: str
    chunks: Iterator[bytes]


def export(drawing: Drawing, name: str, format: ExportFormat) -> Export:
    """Refuses before the first chunk, if at all."""
    writer, media_type = FORMATS[format]
    if is_xml := "xml" in media_type:
        check_xml(drawing)
    escape = "&#{};" if is_xml else "\\u{:04x}"
    texts = (
        _UNSAFE.sub(lambda found: escape.format(ord(found[0])), text)
        for text in _joined(writer(drawing))
    )
    return Export(f"{name}.{format}", media_type, map(str.encode, texts))


def export_table(table: EdgeTable, name: str, format: ExportFormat) -> Export:
    """The network with its names, direction, weights, kinds and contacts. It loads back equal."""
    return export(draw_table(table), name, format)


def export_rows(header: Sequence[str], rows: Iterable[Record], name: str) -> Export:
    """Any table as CSV, as `csv_lines` writes it."""
    return Export(f"{name}.csv", "text/csv", map(str.encode, _joined(csv_lines(header, rows))))


def _joined(pieces: Iterator[str]) -> Iterator[str]:
    while chunk := "".join(islice(pieces, _RECORDS_PER_CHUNK)):
        yield chunk
