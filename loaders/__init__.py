"""Files, named datasets and generators, as one plain edge table."""

from loaders._datasets import DATASETS, read_dataset
from loaders._formats import FORMATS
from loaders._generators import GENERATORS, generate
from loaders._limits import Limits
from loaders._read import read_network, read_node_list
from loaders._table import EdgeTable

__all__ = [
    "DATASETS",
    "FORMATS",
    "GENERATORS",
    "EdgeTable",
    "Limits",
    "generate",
    "read_dataset",
    "read_network",
    "read_node_list",
]
