"""A pandas or Polars table as a `NamedGraph`, by the rules for the same table in a file.

Those rules live with the readers of files, so this is the one module here that imports them.
"""

import sys
from typing import Any

from hideseek.network import Conversion, NamedGraph, convert, is_adjacency_table, is_table


def convert_any(graph: Any, how: Conversion) -> tuple[NamedGraph, list[str]]:
    """As `convert`, and also for tables."""
    if not is_table(graph) or (is_adjacency_table(graph) and not how.for_tables):
        return convert(graph, how)
    import loaders

    limits = loaders.Limits(nodes=sys.maxsize, edges=sys.maxsize, id_length=sys.maxsize // 8)
    options = {name: getattr(how, name) for name in Conversion.model_fields}
    return convert(loaders.read_network(graph, limits=limits, **options), Conversion())
