"""A parser for each file format that is not a table."""

from loaders.formats.dot import DotReader
from loaders.formats.gml import read_gml
from loaders.formats.graphml_gexf import XmlReader
from loaders.formats.json_shapes import IDS, INNER, fields_of, id_of
from loaders.formats.json_text import parse_json
from loaders.formats.node_link_json import read_json
from loaders.formats.numbered import is_metis, read_dimacs, read_matrix_market, read_metis
from loaders.formats.pajek import PajekReader
from loaders.formats.signatures import FORMATS, format_named, recognise

__all__ = [
    "FORMATS",
    "IDS",
    "INNER",
    "DotReader",
    "PajekReader",
    "XmlReader",
    "fields_of",
    "format_named",
    "id_of",
    "is_metis",
    "parse_json",
    "read_dimacs",
    "read_gml",
    "read_json",
    "read_matrix_market",
    "read_metis",
    "recognise",
]
