"""Files, named datasets and generators, as one plain edge table."""

from loaders.cases import Cases
from loaders.datasets import DATASETS, read_dataset
from loaders.edges import AmbiguousTableError, EdgeTable, Limits
from loaders.formats import FORMATS
from loaders.generators import GENERATORS, generate
from loaders.reading import preview, read_cases, read_network, read_node_list

__all__ = [
    "DATASETS",
    "FORMATS",
    "GENERATORS",
    "AmbiguousTableError",
    "Cases",
    "EdgeTable",
    "Limits",
    "generate",
    "preview",
    "read_cases",
    "read_dataset",
    "read_network",
    "read_node_list",
]
