"""One version of a stored network, in memory."""

import sys

from hideseek.network import NamedGraph
from hideseek.runtime import claim_memory
from loaders import EdgeTable
from service.store import Row

_BYTES_PER_NAME = 110  # A list slot, a dictionary entry and an integer.
_BYTES_PER_EDGE = 16  # Its two ends, in the table and in the graph.
_BYTES_PER_WEIGHT = 96  # With the strengths and lengths that searches keep.
_BYTES_PER_KINDS = 6  # A mask for the edge, and one for each of its ends.
_BYTES_PER_TIMED_EDGE = 72
_BYTES_PER_CONTACT = 49  # As given, and joined with and without direction.


class Snapshot(NamedGraph):
    name: str

    def __init__(self, record: Row, table: EdgeTable) -> None:
        names = [*table.ids, *filter(None, table.labels or ())]
        rich = table.directed or table.weights is not None
        self.bytes = sum(map(sys.getsizeof, names)) + _BYTES_PER_NAME * len(names)
        self.bytes += table.edge_count * (_BYTES_PER_EDGE + rich * _BYTES_PER_WEIGHT)
        self.bytes += table.edge_count * _BYTES_PER_KINDS * (table.kinds is not None)
        if table.contacts is not None:
            self.bytes += table.edge_count * _BYTES_PER_TIMED_EDGE
            self.bytes += len(table.contacts) * _BYTES_PER_CONTACT
        claim_memory(_BYTES_PER_NAME * len(names) + 56 * table.edge_count, "this network")
        super().__init__(table.ids, table, table.labels, record["name"])
        self.record, self.table = record, table
